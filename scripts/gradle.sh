# shellcheck shell=bash
# Finds a Gradle that can run the build, or installs the one that the wrapper file names.

oldest_gradle=8.11

# wrapper_property FILE NAME
wrapper_property() {
  sed -n "s/\\\\//g; s/^$2=//p" "$1"
}

is_new_enough() {
  local found
  found=$("$1" --version 2>/dev/null | sed -n 's/^Gradle \([0-9.]*\).*/\1/p') || true
  [[ -n $found && $(printf '%s\n' "$oldest_gradle" "$found" | sort -V | head -n 1) == "$oldest_gradle" ]]
}

sha256_of() {
  if have sha256sum; then sha256sum "$1"; else shasum -a 256 "$1"; fi | cut -d ' ' -f 1
}

# download_gradle WRAPPER_FILE FOLDER
download_gradle() {
  local url folder=$2
  url=$(wrapper_property "$1" distributionUrl)
  need curl curl
  echo "dev: installing $url into $folder" >&2
  rm -rf "$folder"
  mkdir -p "$folder"
  curl --fail --silent --show-error --location --output "$folder/all.zip" "$url" || fail "could not download $url"
  [[ $(sha256_of "$folder/all.zip") == "$(wrapper_property "$1" distributionSha256Sum)" ]] ||
    fail "$url has a wrong checksum"
  (cd "$folder" && "$JAVA_HOME/bin/jar" --extract --file all.zip && rm all.zip && mv gradle-*/* . && chmod +x bin/gradle)
  touch "$folder/complete"
}

# Sets $gradle.
need_gradle() {
  local wrapper=${root:?}/gradle/wrapper/gradle-wrapper.properties pinned folder
  pinned=$(wrapper_property "$wrapper" distributionUrl | sed 's/.*gradle-\(.*\)-bin.zip/\1/')
  folder=$root/.tools/gradle-$pinned
  gradle=$folder/bin/gradle
  if [[ -e $folder/complete ]]; then
    return
  elif have gradle && is_new_enough gradle; then
    gradle=$(command -v gradle)
  elif have micromamba; then
    install_from_conda "$folder" --no-deps "gradle=$pinned"
  else
    download_gradle "$wrapper" "$folder"
  fi
}

# gradle_in FOLDER ARGUMENT...
gradle_in() {
  "$gradle" --quiet --project-dir "$@"
}
