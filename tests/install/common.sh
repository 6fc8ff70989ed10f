# shellcheck shell=bash
# What the scripts of this folder share. Each works in a folder of its own, which is removed.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck disable=SC2034
root=$(realpath "$here/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset STREW_BACKEND STREW_PLUGIN_PATH STREW_CLBLAST LD_LIBRARY_PATH DESTDIR

fail() {
  printf 'FAILED: %s\n' "$@" >&2
  exit 1
}

# expect STATUS TEXT COMMAND...: the command ends with that status, and has printed the text.
expect() {
  local wanted=$1 text=$2 status=0 output
  shift 2
  output=$("$@" 2>&1) || status=$?
  [[ $status == "$wanted" && $output == *"$text"* ]] ||
    fail "$*"$'\n'"expected status $wanted and '$text', got $status and:"$'\n'"$output"
}

succeed() { expect 0 '' "$@"; }

# same WHAT FOUND EXPECTED
same() { [[ $2 == "$3" ]] || fail "$1: expected '$3', got '$2'"; }

# fuses_no_complex_product FILE...: GCC 12 makes these instructions despite -ffp-contract=off.
fuses_no_complex_product() {
  objdump --disassemble --no-show-raw-insn "$@" >code.txt
  same 'fused instructions' "$(grep -E 'vfmaddsub|vfmsubadd|fcmla' code.txt)" ''
}

# run_checks FUNCTION...
run_checks() {
  local check
  for check; do
    "$check"
    echo "ok: ${check//_/ }"
  done
}
