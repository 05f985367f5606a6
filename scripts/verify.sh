#!/usr/bin/env bash
# ./dev verify: checks the release as its users get it. Needs Linux with glibc.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/tools.sh
source "$root/scripts/tools.sh"
# shellcheck source=scripts/release.sh
source "$root/scripts/release.sh"
# shellcheck source=scripts/libraries.sh
source "$root/scripts/libraries.sh"

# Not the user's own repository. It is kept, but only for Maven's plugins and Derby.
repository=$root/.tools/maven-repository
published=$repository/dev/nativeblob/nativeblob/$version/nativeblob-$version

passed() {
  echo "ok: $*"
}

# install_from CHECKOUT
install_from() {
  rm -rf "$repository/dev/nativeblob"
  "$1/dev" install --repository "$repository" >/dev/null
}

# require_entry JAR PATH
require_entry() {
  jar --list --file "$1" | grep -Fx "$2" >/dev/null || fail "$1 lacks $2"
}

check_package() {
  grep -q '<name>Apache-2.0</name>' "$published.pom" || fail "the POM names no licence"
  if grep -q '<dependency>' "$published.pom"; then fail "the POM has a dependency"; fi
  require_entry "$published-sources.jar" org/mariadb/jdbc/NativeBlob.java
  require_entry "$published-sources.jar" rust/src/lib.rs
  require_entry "$published-javadoc.jar" org/mariadb/jdbc/NativeBlob.html
  require_entry "$published.jar" META-INF/licenses/libunwind.txt
  local core=$repository/dev/nativeblob/nativeblob-core/$version/nativeblob-core-$version
  if grep -q '<dependency>' "$core.pom"; then fail "the core's POM has a dependency"; fi
  if jar --list --file "$core.jar" | grep -E 'services/|internal/jdbc' >/dev/null; then fail "the core has more than the core"; fi
  passed "the package has sources, Javadoc, licences and no dependencies"
}

check_glibc_libraries() {
  local library
  (cd "$scratch" && jar --extract --file "$published.jar" META-INF/native)
  for library in "$scratch"/META-INF/native/linux-*-gnu/*.so; do
    check_glibc_library "$library"
    passed "${library#"$scratch"/} needs glibc $oldest_glibc and nothing else"
  done
}

# Poses as another machine by giving this one's library another platform's name.
check_merge() {
  local other=$scratch/other entry=META-INF/native/freebsd-x86_64/libnativeblob-$version.so
  local merged=$root/build/libs/nativeblob-$version.jar
  mkdir -p "$other/${entry%/*}"
  cp "$scratch"/META-INF/native/linux-*-gnu/*.so "$other/$entry"
  jar --create --file "$other.jar" -C "$other" .
  "$root/dev" jar --merge "$other.jar" >/dev/null
  require_entry "$merged" "$entry"

  mv "$other/$entry" "$other/${entry%/*}/libnativeblob-0.0.0.so"
  jar --create --file "$other.jar" -C "$other" .
  [[ $("$root/dev" jar --merge "$other.jar" 2>&1) == *"has no library of nativeblob-$version"* ]] ||
    fail "a library of another version was not refused"

  "$root/dev" jar >/dev/null
  cmp "$merged" "$published.jar" || fail "a merged library stayed in the next jar"
  passed "libraries of other machines are merged, unless they are of another version"
}

# Another linker and unwinder could change how the library unloads and how a panic is caught.
check_zig_linking() {
  local output
  output=$(gradle_in "$root" test -Prelease '-Ptests=BoundaryTest|ClassLoaderTest' 2>&1) ||
    fail "the release library failed its tests:"$'\n'"$output"
  passed "linked as for a release, the library catches panics and unloads"
}

# Poses as a machine without micromamba, whose wrapper file names a local copy of the Gradle in use.
check_gradle_download() {
  local home name properties=$scratch/wrapper.properties
  home=$(dirname "$(dirname "$(realpath "$gradle")")")
  name=${home##*/}
  (cd "$home/.." && jar --create --no-compress --no-manifest --file "$scratch/$name-bin.zip" "$name")
  printf 'distributionUrl=file\\://%s\ndistributionSha256Sum=0\n' "$scratch/$name-bin.zip" >"$properties"
  [[ $(download_gradle "$properties" "$scratch/gradle" 2>&1) == *"wrong checksum"* && ! -e $scratch/gradle/complete ]] ||
    fail "a download with a wrong checksum was not refused"
  sed -i "s/Sum=0/Sum=$(sha256_of "$scratch/$name-bin.zip")/" "$properties"
  download_gradle "$properties" "$scratch/gradle" 2>/dev/null
  is_new_enough "$scratch/gradle/bin/gradle" || fail "the downloaded Gradle does not run"
  passed "Gradle is installed from the wrapper file's address, if its checksum is right"
}

# run_consumers ORIGIN FIRST_ARTIFACT SECOND_ARTIFACT JAR_THAT_HAS_THE_BLOB HAS_DRIVER
run_consumers() {
  local project=$scratch/$1-consumer jar=$repository/dev/nativeblob/$4/$version/$4-$version.jar tool output
  for tool in maven gradle; do
    rm -rf "$project"
    cp -R "$root/tests/consumers/round-trip" "$project"
    output=$("run_$tool" "$project" "$2" "$3" 2>&1) || fail "the $tool project failed:"$'\n'"$output"
    [[ $output == *"Round trip succeeded with $jar, driver: $5"* ]] ||
      fail "the $tool project did not use $jar as expected:"$'\n'"$output"
    passed "a $tool project runs on $2 and $3, installed from the $1"
  done
}

run_maven() {
  mvn --batch-mode --quiet --file "$1" "-Dmaven.repo.local=$repository" "-DnativeblobVersion=$version" \
    "-Dfirst=$2" "-Dsecond=$3" compile exec:exec
}

run_gradle() {
  gradle_in "$1" "-Dmaven.repo.local=$repository" "-PnativeblobVersion=$version" "-Pfirst=$2" "-Psecond=$3" run
}

use_utf8_locale
need_build_tools
need mvn maven
need readelf binutils
need git git
PATH=$JAVA_HOME/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_from "$root"
check_package
check_glibc_libraries
check_merge
check_zig_linking
check_gradle_download
run_consumers checkout nativeblob-core nativeblob-core nativeblob-core false
run_consumers checkout nativeblob-jdbc nativeblob-hibernate nativeblob-core true
run_consumers checkout nativeblob-core nativeblob nativeblob-core true

# The clone has only what is committed, and builds its tools and libraries from nothing.
git clone --quiet "file://$root" "$scratch/a clone"
install_from "$scratch/a clone"
run_consumers clone nativeblob nativeblob nativeblob true
