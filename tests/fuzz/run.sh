#!/usr/bin/env bash
# run.sh BUILD NAME: fuzzes one target for FUZZ_SECONDS of CPU time, and goes on past findings.
# The corpus, the log and the findings stay in BUILD/runs/NAME.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
build=$(realpath "$1")
name=$2
left=${FUZZ_SECONDS:-600}
most_findings=5
folder=$build/runs/$name
[[ -d $here/inputs/$name ]] || {
  echo "fuzz: there is no target $name" >&2
  exit 2
}
mkdir -p "$folder/corpus"
flags=(-max_len=4096 -malloc_limit_mb=128 -timeout=3600 -report_slow_units=3600 -print_final_stats=1
  "-artifact_prefix=$folder/" "-dict=$folder/words")
cat "$here/dictionaries/$name.txt" >"$folder/words"
if [[ $name == config ]]; then
  mkdir -p "$folder/corpus/cases"
  cp "$here"/../../configs/*.yaml "$folder/corpus"
  cp "$here"/../harness/cases/*.yaml "$folder/corpus/cases"
  "$build/strew" schema | grep -oE '"[a-z_0-9]+"' | sort -u >>"$folder/words"
fi

findings=0
TIMEFORMAT='%0U %0S'
while ((left > 0 && findings < most_findings)); do
  scratch=$(mktemp -d -p /dev/shm 2>/dev/null || mktemp -d)
  verdict=clean
  { time (cd "$scratch" && XDG_CACHE_HOME=$scratch FUZZ_TARGET=$name FUZZ_SECONDS=$left \
    ASAN_OPTIONS=quarantine_size_mb=16:malloc_context_size=8:allocator_release_to_os_interval_ms=-1 \
    "$build/tests/fuzz/fuzzer" "${flags[@]}" "$folder/corpus" "$here/inputs/$name" \
    >"$folder/log" 2>&1); } 2>"$folder/time" || verdict=finding
  rm -r "$scratch"
  read -r user system < <(tail -n 1 "$folder/time")
  runs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$folder/log")
  edges=$(sed -n 's/.* cov: \([0-9]*\) .*/\1/p' "$folder/log" | tail -n 1)
  echo "$name: $((user + system)) CPU seconds, ${runs:-0} runs, ${edges:-0} edges, $verdict" |
    tee -a "$folder/ledger"
  [[ $verdict == finding ]] || break
  grep -E '^SUMMARY|Test unit written' "$folder/log" || true
  mv "$folder/log" "$folder/finding-$(date +%s).log"
  left=$((left - user - system)) findings=$((findings + 1))
done
((findings == 0))
