#!/usr/bin/env bash
# Fuzzes the protocol, in both directions, for so many seconds. The inputs that it has found useful stay in target/fuzz.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/tools.sh
source "$root/scripts/tools.sh"

seconds=${1:-60}
[[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "fuzz takes a number of seconds, not '$seconds'"
have cargo || fail "please install Rust 1.89 or newer: https://rustup.rs"
need c++ build-essential
PATH=$PATH:$root/.tools/cargo/bin
have cargo-fuzz || cargo install --quiet --locked --root "$root/.tools/cargo" cargo-fuzz@0.13.1

work=$root/target/fuzz
export CARGO_TARGET_DIR=$work
cd "$root"
cargo run --quiet --locked --manifest-path tests/fuzz/Cargo.toml --example seeds -- "$work/corpus"
# The protocol has no unsafe code, and without a sanitizer stable Rust will do.
cargo fuzz run --fuzz-dir tests/fuzz --sanitizer none --debug-assertions protocol "$work/corpus" -- \
  -max_total_time="$seconds" -max_len=8192 -timeout=10 -artifact_prefix="$work/" -print_final_stats=1
