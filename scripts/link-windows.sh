#!/usr/bin/env bash
# Links a DLL with zig. cargo-zigbuild drops rustc's list of exports, and without one every symbol
# is exported. Zig takes the list as a plain input file, so this passes it as one.
set -euo pipefail

arguments=()
for argument; do
  if [[ $argument == -Wl,*/list.def ]]; then argument=${argument#-Wl,}; fi
  arguments+=("$argument")
done
exec "${CARGO_ZIGBUILD_PYTHON_PATH%/*}/cargo-zigbuild" zig cc -- \
  -fno-sanitize=all -target "$CARGO_ZIGBUILD_TARGET" "${arguments[@]}"
