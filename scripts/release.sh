# shellcheck shell=bash
# Turns the options of ./dev jar and ./dev install into a release build.

# shellcheck disable=SC2034 # Read by the scripts that source this one.
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' "${root:?}/Cargo.toml")

all_targets=(
  {x86_64,aarch64}-unknown-linux-{gnu,musl}
  {x86_64,aarch64}-apple-darwin
  x86_64-pc-windows-gnu aarch64-pc-windows-gnullvm
)

absolute() {
  if [[ $1 == /* ]]; then echo "$1"; else echo "$PWD/$1"; fi
}

# run_release TASK OPTION...
run_release() {
  local task=$1 target targets='' jars='' flags=(-Prelease)
  shift
  need_build_tools
  while (($#)); do
    if [[ $1 == --all ]]; then
      shift
      for target in "${all_targets[@]}"; do set -- --target "$target" "$@"; done
    fi
    [[ $1 == --target || $1 == --merge || ($1 == --repository && $task != jar) ]] ||
      fail "unknown option $1; ./dev help lists the options"
    [[ -n ${2:-} ]] || fail "$1 needs a value"
    case $1 in
      --target)
        need_rust_target "$2"
        targets+=$2,
        ;;
      --merge)
        [[ -f $2 ]] || fail "cannot merge $2: no such file"
        jars+=$(absolute "$2"):
        ;;
      --repository)
        flags+=("-Dmaven.repo.local=$(absolute "$2")")
        ;;
    esac
    shift 2
  done
  if [[ -n $targets || $(cargo -vV) == *-unknown-linux-gnu* ]]; then
    need_zig "$root/scripts/zig-requirements.txt" "$root/.tools/zig"
  fi
  gradle_in "$root" "$task" "${flags[@]}" "-Ptargets=$targets" "-Pmerge=$jars"
}
