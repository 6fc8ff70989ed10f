#!/usr/bin/env bash
# thorough.sh [CHECK...]: builds the last commit as strangers would. ./dev test-install runs it, and
# provides the program and the harness that those builds are held to.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
reference=$root/build/strew harness=$root/build/tests/harness/harness
export OMP_WAIT_POLICY=passive STREW_CACHE_DIR=$scratch/cache

clone() { succeed git clone --quiet "file://$root" "$1"; }

# set_up SOURCE [OPTION...]
set_up() { succeed meson setup "$1/build" "$1" -Dwerror=true "${@:2}"; }

# Leaves pkg-config as it would be on a machine without cmocka.
hide_cmocka() {
  local folder
  mkdir -p modules
  for folder in $(pkg-config --variable pc_path pkg-config | tr : ' '); do
    [[ ! -d $folder ]] || find "$folder" -name '*.pc' ! -name cmocka.pc -exec cp {} modules \;
  done
  export PKG_CONFIG_LIBDIR=$PWD/modules CMAKE=false
}

# keeps_digests FOLDER: of the library there, and its modules.
keeps_digests() {
  local target
  fuses_no_complex_product "$1/libstrew.so.0" "$1/backends/strew-driver-openmp.so"
  LD_LIBRARY_PATH=$PWD/$1 expect 0 "$PWD/$1/libstrew.so.0" ldd "$harness"
  for target in scalar openmp_baseline openmp_avx2 openmp_avx512 "${@:2}"; do
    LD_LIBRARY_PATH=$PWD/$1 succeed "$harness" "$target"
  done
}

git_url() (
  clone 'my clone'
  hide_cmocka
  prefix="$PWD/Program Files/strew 1"
  set_up 'my clone' --prefix "$prefix" --libdir 'odd/deep libs' --bindir tools/bin
  expect 0 '[]' meson introspect --tests 'my clone/build'
  succeed meson install -C 'my clone/build'
  rm -rf 'my clone'
  unset PKG_CONFIG_LIBDIR
  "$here/installed.sh" "$prefix" "$prefix/tools/bin" "$prefix/odd/deep libs" "$reference" in-place
  "$here/completion.py" "$prefix" "$prefix/tools/bin" bash zsh fish
  same 'warnings of man' "$(PATH=$prefix/tools/bin:$PATH man --warnings -M "$prefix/share/man" strew 2>&1 >page.txt)" ''
  succeed grep min_distance page.txt
)

archive() {
  clone maker
  set_up maker -Dtests=disabled
  succeed meson dist -C maker/build --no-tests
  mkdir unpacked
  tar -xf maker/build/meson-dist/strew-*.tar.xz -C unpacked --strip-components 1
  rm -rf maker
  set_up unpacked -Dtests=disabled --prefix /usr --libdir lib64
  succeed meson install -C unpacked/build --destdir "$PWD/package"
  expect 0 prefix=/usr head -1 package/usr/lib64/pkgconfig/strew.pc
  succeed meson configure unpacked/build --prefix "$PWD/split here" --libdir "$PWD/libs elsewhere"
  succeed meson install -C unpacked/build
  succeed meson configure unpacked/build --prefix "$PWD/first" --libdir lib
  succeed meson install -C unpacked/build
  rm -rf unpacked
  mv first second
  "$here/installed.sh" "$PWD/second" "$PWD/second/bin" "$PWD/second/lib" "$reference"
  "$here/installed.sh" "$PWD/split here" "$PWD/split here/bin" "$PWD/libs elsewhere" "$reference" \
    in-place
  succeed package/usr/bin/strew run package/usr/share/strew/configs/island.yaml --backend openmp
}

left_out() {
  local strew=lean/build/strew job=(sample --size '1,1' --min-distance 0.1 -o points.csv)
  clone lean
  set_up lean -Dtests=disabled -Dclblast=disabled -Dexif=disabled
  succeed meson compile -C lean/build
  "$here/left_out.sh" "$PWD/$strew" "$reference" exif
  succeed "$strew" "${job[@]}"
  expect 0 'CLBlast is left out by -Dclblast=disabled' \
    "$strew" analyze points.csv --size 1,1 --spectrum exact --backend opencl

  rm -rf lean/build
  set_up lean -Dauto_features=disabled -Dpng=disabled
  succeed meson compile -C lean/build
  same 'optional libraries' "$(ldd "$strew" | grep -E 'png|jpeg|exif|tiff|libz|OpenCL|omp|mpi')" ''
  [[ ! -e $strew-mpi ]] || fail 'strew-mpi was built'
  "$here/left_out.sh" "$PWD/$strew" "$reference" png jpeg tiff
  echo 'steps: [sample: {min_distance: 0.1, domain: {size: [1, 1]}}]' >job.yaml
  expect 3 'build with -Dopencl=enabled' "$strew" check job.yaml --backend opencl
  expect 3 'build with -Dopenmp=enabled' "$strew" check job.yaml --backend openmp
}

static_only() {
  clone single
  set_up single -Ddefault_library=static --prefix "$PWD/before"
  succeed meson install -C single/build
  rm -rf single
  mv before after
  same 'shared libraries' "$(find after -name 'libstrew.so*')" ''
  succeed after/bin/strew run after/share/strew/configs/island.yaml --backend openmp
}

subproject() {
  cp -r "$here/client" game
  clone game/subprojects/strew
  succeed meson setup game/build game
  expect 0 '[]' meson introspect --tests game/build
  same "flags of the parent's own code" \
    "$(grep '"command".* \.\./client\.c"' game/build/compile_commands.json | grep -E 'GNU_SOURCE|contract=off|-O3|Wconversion')" ''
  succeed meson compile -C game/build
  local answer
  answer=$(game/build/shared openmp)
  same static "$(meson devenv -C game/build ./static openmp)" "$answer"
  succeed test -s game/build/points.csv
  keeps_digests game/build/subprojects/strew examples
}

eager_flags() {
  clone eager
  CFLAGS='-Ofast -march=native -ffp-contract=fast -funsigned-char' \
    succeed meson setup eager/build eager -Db_lto=true -Dtests=disabled -Dopencl=disabled
  succeed meson compile -C eager/build
  keeps_digests eager/build examples
}

debug_build() {
  clone debug
  set_up debug --buildtype debug -Dtests=disabled -Dopencl=disabled
  succeed meson compile -C debug/build
  keeps_digests debug/build
}

refused_flags() {
  local flag flags=(-fshort-enums -fsingle-precision-constant)
  [[ $(uname -m) != x86_64 ]] || flags+=(-mfpmath=387)
  clone refused
  set_up refused -Dtests=disabled -Dopenmp=disabled
  for flag in "${flags[@]}"; do
    succeed meson configure refused/build -Dc_args="$flag"
    expect 1 'strew cannot be built' ninja -C refused/build libstrew.so.0.p/core_runtime_arithmetic.c.o
  done
}

(($#)) || set -- git_url archive left_out static_only subproject eager_flags debug_build refused_flags
run_checks "$@"
