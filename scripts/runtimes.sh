# shellcheck shell=bash
# Installs the Java runtimes and emulators of ./dev platforms. The runtimes go to .tools/.

tools=${root:?}/.tools

# need_java_runtime VERSION CONDA_PLATFORM: sets $runtime to the home of conda-forge's OpenJDK.
need_java_runtime() {
  local folder=$tools/runtimes/$1-$2
  # Its dependencies are for fonts, sound and pictures.
  install_from_conda "$folder" --no-deps --platform "$2" "openjdk=$1"
  runtime=$folder/lib/jvm
  [[ -d $runtime ]] || runtime=$folder/Library/lib/jvm
}

arm64_root=$tools/runtimes/debian-arm64

# Sets $runtime. The packages are unpacked and not installed, so the system gains no architecture.
need_arm64_runtime() {
  runtime=$arm64_root/usr/lib/jvm/java-17-openjdk-arm64
  [[ -e $arm64_root/complete ]] && return
  echo "dev: unpacking Debian's Java 17 for ARM64 into $arm64_root" >&2
  local state=$arm64_root/apt log package link
  rm -rf "$arm64_root"
  mkdir -p "$state/lists/partial"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o Dir::State::status=/dev/null -o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state")
  log=$(cd "$state" && exec 2>&1 </dev/null
    "${apt[@]}" update
    "${apt[@]}" download openjdk-17-jre-headless libc6 libgcc-s1 libstdc++6 zlib1g) ||
    fail "could not download Java for ARM64:"$'\n'"$log"
  for package in "$state"/*.deb; do
    dpkg-deb --extract "$package" "$arm64_root"
  done
  # An absolute link would lead to this machine's own files.
  while read -r link; do
    ln -sfnr "$arm64_root$(readlink "$link")" "$link"
  done < <(find "$arm64_root" -type l -lname '/*')
  rm -r "$state"
  touch "$arm64_root/complete"
}

need_wine() {
  have wine || install_packages wine wine64
  # Without the overrides, Wine offers to download Mono and Gecko, and writes to the user's menus.
  export WINEPREFIX=$tools/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
  local random=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  [[ -f $random ]] && return
  echo "dev: setting up Wine in $WINEPREFIX" >&2
  local log
  log=$(wine wineboot --init 2>&1 </dev/null) || fail "could not set up Wine:"$'\n'"$log"
  [[ -f $random ]] || "$tools/zig/bin/python3" -m ziglang cc -target x86_64-windows-gnu -O2 -nostdlib \
    -shared -o "$random" "$root/tests/platforms/bcryptprimitives.c" -ladvapi32
}
