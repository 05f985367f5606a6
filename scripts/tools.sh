# shellcheck shell=bash
# Finds the tools that ./dev needs. What is missing is installed from the system's packages where
# that can be done without a question, and named otherwise.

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

# need COMMAND PACKAGE
need() {
  have "$1" || install_packages "$2"
}

need_build_tools() {
  have cargo || fail "please install Rust 1.88 or newer: https://rustup.rs"
  need cc build-essential
  if [[ -z ${JAVA_HOME:-} ]]; then
    need javac default-jdk-headless
    JAVA_HOME=$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')
    export JAVA_HOME
  fi
  need gradle gradle
}

need_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  have rustup || fail "please install rustfmt and clippy"
  echo "dev: installing rustfmt and clippy with rustup" >&2
  rustup component add rustfmt clippy
}

need_database_servers() {
  need mariadbd mariadb-server
  compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || need initdb postgresql
}

# In the C locale, Java cannot open a file whose name has an accent.
use_utf8_locale() {
  if [[ $(locale charmap 2>/dev/null) != UTF-8 && $(locale -a 2>/dev/null) =~ C\.(UTF-8|utf8) ]]; then
    export LC_ALL=${BASH_REMATCH[0]}
  fi
}
