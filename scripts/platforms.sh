#!/usr/bin/env bash
# ./dev platforms: tests the jar for all platforms, as far as Debian on x86-64 can run it.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/tools.sh
source "$root/scripts/tools.sh"
# shellcheck source=scripts/release.sh
source "$root/scripts/release.sh"
# shellcheck source=scripts/runtimes.sh
source "$root/scripts/runtimes.sh"
# shellcheck source=scripts/libraries.sh
source "$root/scripts/libraries.sh"

all_checks=(files musl java11 java21 java25 no-avx linux-arm64 windows)
java21=21.0.10
jar=$root/build/libs/nativeblob-$version.jar

# The test classes that every runtime runs: loading, the contract, search, streams and serialization.
portable_tests='(Runtime|Creation|ReadAndWrite|FreeAndEquality|Position|InputStream|OutputStream|Serialization'
portable_tests+='|NativeClob|NativeClobStreams|NativeClobSerialization|[A-Za-z]*Channel)Test'

# What a check may change for its own JVMs.
drive=''
path_separator=:
first_classes=''
jni_checks=-XX:+CheckJNICalls

# run_tests TITLE CLASSES JAVA_COMMAND...
run_tests() {
  local title=$1 classes=$2 entries
  shift 2
  entries=$first_classes$(<"$root/build/classpath/platforms")
  # In a file, because Windows limits the length of a command.
  echo "-cp \"$drive${entries//:/$path_separator$drive}\"" >"$scratch/class-path"
  echo -n "$title: "
  timeout 30m "$@" "@$drive$scratch/class-path" -ea "$jni_checks" -Xmx1g \
    -XX:+IgnoreUnrecognizedVMOptions --enable-native-access=ALL-UNNAMED \
    "-Djava.io.tmpdir=$drive$scratch" "-Dtest.projectDir=$drive$root" "-Dtest.jar=$drive$jar" \
    "-Djava.util.logging.config.file=$drive$root/tests/platforms/logging.properties" \
    "-Dtest.version=$version" org.mariadb.jdbc.platforms.Suite "$classes" </dev/null
}

# run_portable_tests PLATFORM JAVA_RELEASE JAVA_COMMAND...
run_portable_tests() {
  local java=("${@:3}" "-Dtest.runtime=$1 $2")
  run_tests "$check, in memory" "$portable_tests" "${java[@]}"
  run_tests "$check, spilling" "$portable_tests" "${java[@]}" -Dnativeblob.maxMemory=256k
}

check_files() {
  local libraries library
  need readelf binutils
  need llvm-readobj llvm
  (cd "$scratch" && "$JAVA_HOME/bin/jar" --extract --file "$jar" META-INF/native)
  libraries=("$scratch"/META-INF/native/*/*)
  ((${#libraries[@]} == ${#all_targets[@]})) || fail "the jar has ${#libraries[@]} libraries"
  for library in "${libraries[@]}"; do
    check_library "$library" "$scratch"/META-INF/native/linux-x86_64-gnu/*
  done
  echo "files: ${#libraries[@]} passed, 0 failed"
}

check_musl() {
  need musl-gcc musl-tools
  run_tests musl MuslTest "$JAVA_HOME/bin/java"
}

check_java11() {
  local first_classes=$root/build/platforms/java11-classes:
  need_java_runtime 11.0.30 linux-64
  run_portable_tests linux-x86_64-gnu 11 "$runtime/bin/java"
}

check_java21() {
  need_java_runtime "$java21" linux-64
  run_portable_tests linux-x86_64-gnu 21 "$runtime/bin/java"
}

check_java25() {
  need_java_runtime 25.0.2 linux-64
  run_portable_tests linux-x86_64-gnu 25 "$runtime/bin/java"
}

# An emulator must translate all code that a JVM compiles, so the quick compiler alone is faster.
emulated=(-XX:TieredStopAtLevel=1 -XX:+UseSerialGC)

check_no_avx() {
  need qemu-x86_64 qemu-user
  need_java_runtime "$java21" linux-64
  run_portable_tests linux-x86_64-gnu 21 qemu-x86_64 -cpu qemu64 "$runtime/bin/java" "${emulated[@]}" \
    -Dtest.withoutAvx=true
}

check_linux_arm64() {
  need qemu-aarch64 qemu-user
  need_arm64_runtime
  run_portable_tests linux-aarch64-gnu 17 qemu-aarch64 -cpu cortex-a72 -L "$arm64_root" \
    "$runtime/bin/java" "${emulated[@]}"
}

check_windows() {
  local drive=Z: path_separator=';'
  # The JDK's own code for Windows fails the checks.
  local jni_checks=-XX:-CheckJNICalls
  need_wine
  # Java 21 crashes on its own under Wine 8.
  need_java_runtime 17.0.18 win-64
  run_portable_tests windows-x86_64 17 wine "$runtime/bin/java.exe"
  run_tests "windows, files" WindowsTest wine "$runtime/bin/java.exe"
}

checks=("${@:-${all_checks[@]}}")
for check in "${checks[@]}"; do
  [[ " ${all_checks[*]} " == *" $check "* ]] || fail "unknown platform $check; there are: ${all_checks[*]}"
done
[[ $(uname -sm) == 'Linux x86_64' ]] || fail "./dev platforms needs Linux on x86-64"

use_utf8_locale
run_release platformsClasspath --all
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
for check in "${checks[@]}"; do
  "check_${check//-/_}"
done
echo "ok: ${checks[*]}"
