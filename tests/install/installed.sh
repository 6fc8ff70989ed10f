#!/usr/bin/env bash
# installed.sh PREFIX BINDIR LIBDIR REFERENCE [in-place]: uses an installed strew in each way that
# users do. Its results must equal those of the program REFERENCE.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
prefix=$1 strew=$2/strew libdir=$3 reference=$4 is_in_place=${5:-}
export PKG_CONFIG_PATH=$libdir/pkgconfig
driver=openmp
"$reference" sample --size 1,1 --min-distance 1 --backend openmp --json &>/dev/null || driver=scalar

# Fills the array `flags` as a makefile's shell would.
ask_pkg_config() {
  # shellcheck disable=SC2162
  read -a flags < <(pkg-config "$@" strew)
}

links_shared_strew() { readelf -d "$1" | grep -F '[libstrew.so.0]' >/dev/null; }

the_main_job_runs() {
  same library "$(realpath "$(ldd "$strew" | sed -n 's/.*libstrew.so.0 => \(.*\) (.*/\1/p')")" \
    "$(realpath "$libdir/libstrew.so.0")"
  local small=(--set write.width=64 --backend "$driver")
  succeed "$strew" run "$prefix/share/strew/configs/island.yaml" "${small[@]}" --out installed
  succeed "$reference" run "$root/configs/island.yaml" "${small[@]}" --out built
  succeed diff -r installed built
}

each_example_has_its_inputs() {
  succeed diff -r "$root/configs" "$prefix/share/strew/configs"
}

each_header_compiles_alone() {
  local header strict=(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -fsyntax-only)
  same headers "$(ls "$prefix/include/strew")" \
    "$(find "$root/core" "$root/plugins" -path '*/include/strew/*.h' -printf '%f\n' | sort)"
  mkdir alone
  for header in "$prefix"/include/strew/*.h; do
    printf '#include <strew/%s>\n' "${header##*/}" "${header##*/}" >"alone/${header##*/}.c"
  done
  ask_pkg_config --cflags
  succeed cc -std=c11 "${strict[@]}" -Wstrict-prototypes "${flags[@]}" alone/*.c
  succeed c++ -std=c++11 "${strict[@]}" "${flags[@]}" -x c++ alone/*.c
}

only_strew_symbols_are_exported() {
  nm --dynamic --defined-only --just-symbols "$libdir/libstrew.so" | sort >shared.txt
  nm --extern-only --defined-only --just-symbols "$libdir/libstrew.a" | sort >static.txt
  succeed grep -x strew_sample shared.txt
  same 'missing from libstrew.a' "$(comm -23 shared.txt static.txt)" ''
  same 'foreign symbols' "$(grep -v '^strew_' static.txt)" ''
  same 'symbols twice in libstrew.a' "$(uniq -d static.txt)" ''
  cat "$prefix"/include/strew/*.h | grep -ow 'strew_[a-z0-9_]*' | sort -u >declared.txt
  same 'exported, but in no header' "$(comm -23 shared.txt declared.txt)" ''
  local module
  while IFS= read -r module; do
    same "$module" "$(nm --dynamic --defined-only --just-symbols "$module")" strew_driver_entry
  done < <(find "$libdir" -name 'strew-driver-*.so')
}

nothing_is_fused() {
  local files
  mapfile -t files < <(find "$libdir" -name libstrew.so.0 -o -name strew-driver-openmp.so)
  fuses_no_complex_product "${files[@]}"
}

c_and_cxx_link_through_pkg_config() {
  ask_pkg_config --cflags --libs
  succeed cc "$here/client/client.c" "${flags[@]}" -Wl,-rpath,"$libdir" -o shared
  succeed c++ -x c++ "$here/client/client.c" "${flags[@]}" -Wl,-rpath,"$libdir" -o cxx
  answer=$(./shared "$driver")
  same scalar "$(./shared scalar)" "scalar ${answer#* }"
  same C++ "$(./cxx "$driver")" "$answer"
}

a_static_link_finds_the_drivers_or_says_why_not() {
  mkdir game
  ask_pkg_config --static --cflags --libs
  succeed cc "$here/client/client.c" "${flags[@]/#-lstrew/-l:libstrew.a}" -o game/static
  ! links_shared_strew game/static || fail 'the link is not static'
  same static "$(game/static scalar)" "scalar ${answer#* }"
  [[ $driver != scalar ]] || return 0
  # The original prefix of a moved installation may hold another.
  if [[ $is_in_place ]] || game/static openmp >/dev/null; then
    same 'installed modules' "$(game/static openmp)" "$answer"
  else
    expect 3 "linked statically, and finds no strew-driver-openmp.so" game/static openmp
  fi
  same variable "$(STREW_PLUGIN_PATH=$libdir/strew game/static openmp)" "$answer"
  cp -r "$libdir/strew" game
  same 'beside the program' "$(PATH=$PWD/game:$PATH static openmp)" "$answer"
}

cmake_links_it() {
  local way
  succeed cmake -S "$here/client" -B cmake -G Ninja -DCMAKE_PREFIX_PATH="$libdir/cmake"
  succeed cmake --build cmake
  for way in shared static pkg_config; do same "$way" "$("cmake/$way" "$driver")" "$answer"; done
  links_shared_strew cmake/shared || fail 'strew::strew is not shared'
  ! links_shared_strew cmake/static || fail 'strew::static is not static'
}

the_man_page_has_every_step_and_key() {
  local page=$prefix/share/man/man1/strew.1
  # shellcheck disable=SC2016
  "$strew" help --markdown | sed -n 's/^| `\([^`]*\)` .*/\1/p; s/^## \([a-z_]*\)$/\1/p' >keys.txt
  succeed grep -x min_distance keys.txt
  same keys "$(sed -n '/^.SH STEPS/,/^.SH EXIT/{s/^\\fB\(.*\)\\fR$/\1/p; s/^.SS //p}' "$page")" "$(<keys.txt)"
  succeed grep -F '\fB\-\-threads N\fR' "$page"
  succeed grep -F '\fBstrew run CONFIG\fR' "$page"
}

run_checks the_main_job_runs each_example_has_its_inputs each_header_compiles_alone \
  only_strew_symbols_are_exported nothing_is_fused c_and_cxx_link_through_pkg_config \
  a_static_link_finds_the_drivers_or_says_why_not the_man_page_has_every_step_and_key
if command -v cmake >/dev/null; then run_checks cmake_links_it; else echo 'skipped: no cmake'; fi
