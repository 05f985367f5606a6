# shellcheck shell=bash
# Checks what a release library demands of its system, by reading the file.

oldest_glibc=2.17
oldest_macos=11.0

# require_only REGEX WHAT LINES
require_only() {
  [[ -n $3 ]] || fail "found no $2"
  if grep -Eiv -- "$1" <<<"$3" | sed -n 1,10p | grep . >&2; then fail "the above must not be among the $2"; fi
}

# require_text TEXT PART WHAT
require_text() {
  [[ $1 == *"$2"* ]] || fail "$3 lacks '$2':"$'\n'"$1"
}

elf_dependencies() {
  readelf --dynamic "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'
}

check_glibc_library() {
  local newest
  require_only '^(libc|libm|libdl|libpthread|librt|ld-linux.*)\.so' "dependencies of $1" "$(elf_dependencies "$1")"
  # Names without a number, such as GLIBC_ABI_DT_RELR, sort last, and are all too new.
  newest=$(readelf --version-info --wide "$1" | sed -n 's/.*Name: GLIBC_\([^ ]*\).*/\1/p' | sort -V | tail -1)
  [[ -n $newest && $(printf '%s\n' "$newest" "$oldest_glibc" | sort -V | tail -1) == "$oldest_glibc" ]] ||
    fail "$1 needs glibc '$newest', but $oldest_glibc must do"
}

check_musl_library() {
  require_only '^libc\.so$' "dependencies of $1" "$(elf_dependencies "$1")"
}

check_macos_library() {
  local commands
  commands=$(llvm-objdump --macho --private-headers "$1" | tr -s ' ')
  require_text "$commands" "minos $oldest_macos" "$1"
  # The first is the library's own install name.
  require_only '^(@rpath/libnativeblob|/usr/lib/libSystem\.B)\.dylib$' "install names in $1" \
    "$(awk '$1 == "name" || $1 == "path" { print $2 }' <<<"$commands")"
  # On ARM64, macOS runs no code without a signature.
  if [[ $1 == *aarch64* ]]; then require_text "$commands" LC_CODE_SIGNATURE "$1"; fi
}

check_windows_library() {
  local system='api-ms-win-(core-synch|crt-[a-z]+)-l1-[12]-0|bcryptprimitives|kernel32|ntdll|userenv|ws2_32'
  require_only "^($system)\.dll$" "dependencies of $1" \
    "$(llvm-readobj --coff-imports "$1" | sed -n 's/^ *Name: //p')"
  require_only '^([0-9]|10)$' "versions of Windows that $1 demands" \
    "$(llvm-readobj --file-headers "$1" | sed -En 's/^ *Major(OperatingSystem|Subsystem)Version: //p')"
}

exports_of() {
  case $1 in
    *.so) llvm-nm --dynamic --defined-only --just-symbol-name "$1" ;;
    *.dylib) llvm-objdump --macho --exports-trie "$1" | sed -n 's/^0x[0-9A-F]* *_\{0,1\}//p' ;;
    *.dll) llvm-readobj --coff-exports "$1" | sed -n 's/^ *Name: //p' ;;
  esac | sort
}

# check_library FILE REFERENCE: both lie in their platforms' folders, and must export the same.
check_library() {
  local platform
  platform=$(basename "$(dirname "$1")")
  require_text "$(llvm-readobj "$1")" "Arch: $(cut -d- -f2 <<<"$platform")" "$1"
  require_only '^(Java|JNI)_' "exports of $1" "$(exports_of "$1")"
  diff <(exports_of "$1") <(exports_of "$2") >&2 || fail "$1 and $2 differ in their exports"
  if grep -qF "${root:?}/" "$1"; then fail "$1 contains the path of its build"; fi
  case $platform in
    linux-*-gnu) check_glibc_library "$1" ;;
    linux-*-musl) check_musl_library "$1" ;;
    darwin-*) check_macos_library "$1" ;;
    windows-*) check_windows_library "$1" ;;
  esac
}
