# shellcheck shell=bash
# Finds the tools that ./dev needs. What is missing is installed from the system's packages where
# that can be done without a question, and named otherwise.

# shellcheck source=scripts/gradle.sh
source "${root:?}/scripts/gradle.sh"

PATH=$PATH:/usr/sbin:${CARGO_HOME:-$HOME/.cargo}/bin

fail() {
  echo "dev: $*" >&2
  exit 1
}

have() {
  command -v "$1" >/dev/null
}

install_packages() {
  local as_root=()
  if [[ $(id -u) != 0 ]]; then
    as_root=(sudo)
    if ! have sudo || { [[ ! -t 0 ]] && ! sudo -n true 2>/dev/null; }; then
      fail "please install these packages, or your system's equivalents, and try again: $*"
    fi
  fi
  have apt-get || fail "please install your system's equivalents of these Debian packages: $*"

  echo "dev: installing $* with apt-get" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  local log
  # One unreachable source makes the update fail although the others may have all that is needed.
  log=$("${apt[@]}" update 2>&1 </dev/null; "${apt[@]}" install --yes --no-install-recommends "$@" 2>&1 </dev/null) ||
    fail "could not install $*:"$'\n'"$log"
}

# install_from_conda FOLDER OPTION_OR_PACKAGE...
install_from_conda() {
  local folder=$1
  shift
  [[ -e $folder/complete ]] && return
  have micromamba || fail "please install micromamba, which fetches ${*: -1}: https://mamba.readthedocs.io"
  echo "dev: installing ${*: -1} from conda-forge into $folder" >&2
  rm -rf "$folder"
  micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$folder" "$@" >&2 ||
    fail "could not install ${*: -1}"
  touch "$folder/complete"
}

# need COMMAND PACKAGE
need() {
  have "$1" || install_packages "$2"
}

need_build_tools() {
  have cargo || fail "please install Rust 1.89 or newer: https://rustup.rs"
  need cc build-essential
  if [[ -z ${JAVA_HOME:-} ]]; then
    need javac default-jdk-headless
    JAVA_HOME=$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')
    export JAVA_HOME
  fi
  need_gradle
}

need_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  have rustup || fail "please install rustfmt and clippy"
  echo "dev: installing rustfmt and clippy with rustup" >&2
  rustup component add rustfmt clippy
}

need_database_servers() {
  need mariadbd mariadb-server
  need openssl openssl
  compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || need initdb postgresql
}

# need_zig REQUIREMENTS FOLDER
need_zig() {
  local requirements=$1 venv=$2
  # Neither a changed pin nor a moved checkout leaves a usable environment.
  local stamp
  stamp=$venv$'\n'$(<"$requirements")
  [[ -x $venv/bin/python3 && $(cat "$venv/stamp" 2>/dev/null) == "$stamp" ]] && return
  python3 -c 'import ensurepip, venv' 2>/dev/null || install_packages python3-venv
  echo "dev: installing zig and cargo-zigbuild from PyPI into $venv" >&2
  python3 -m venv --clear "$venv"
  "$venv/bin/python3" -m pip install --quiet --requirement "$requirements" >&2 ||
    fail "could not install the packages in $requirements"
  echo "$stamp" >"$venv/stamp"
}

need_rust_target() {
  rustc --print target-list | grep -Fx -- "$1" >/dev/null ||
    fail "$1 is no Rust target; 'rustc --print target-list' names them"
  [[ -d $(rustc --print target-libdir --target "$1") ]] && return
  have rustup || fail "please install Rust's standard library for $1"
  echo "dev: installing the target $1 with rustup" >&2
  rustup target add "$1"
}

# In the C locale, Java cannot open a file whose name has an accent.
use_utf8_locale() {
  if [[ $(locale charmap 2>/dev/null) != UTF-8 && $(locale -a 2>/dev/null) =~ C\.(UTF-8|utf8) ]]; then
    export LC_ALL=${BASH_REMATCH[0]}
  fi
}
