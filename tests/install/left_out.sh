#!/usr/bin/env bash
# left_out.sh BARE FULL LIBRARY...: the program BARE lacks these image libraries.
# It names the one that a config needs before any step runs, and does all else as FULL does.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
bare=$1 full=$2
shift 2
sample='sample: {min_distance: 0.1}' grid='noise: {resolution: 9, wavelength: 1}'

# refuses LIBRARY STEP...
refuses() {
  local library=$1
  shift
  printf 'domain: {size: [1, 1]}\nsteps:\n' >job.yaml
  printf -- '- %s\n' "$@" >>job.yaml
  succeed "$full" check job.yaml --backend scalar
  expect 2 "this build of strew has no lib$library" "$bare" check job.yaml --backend scalar
  expect 2 "build it with -D$library=enabled" "$bare" run job.yaml --backend scalar --out out
  [[ ! -e out ]] || fail "$* left files"
}

without_png() {
  cp "$root/configs/coast.png" coast.png
  refuses png 'read: coast.png'
  refuses png 'sample: {min_distance: 0.1, domain: {size: [1, 1], mask: coast.png}}'
  refuses png "$sample" 'write: early.csv' 'write: dots.png'
  refuses png "$sample" noise triangulate 'write: {path: heights.png, depth: 16}'
  refuses png 'fill: {count: 9}' 'write: discs.png'
  refuses png "$sample" 'analyze: {plot: plot.svg}'
}

without_jpeg() {
  cp "$root/configs/balls.jpg" balls.jpg
  cp balls.jpg misnamed.png
  refuses jpeg 'read: balls.jpg'
  refuses jpeg 'read: misnamed.png'
}

# Reading it as it lies would be a silent mistake.
without_exif() {
  succeed "$bare" read "$root/configs/balls.jpg" --json --backend scalar
  {
    printf '\xFF\xD8\xFF\xE1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0'
    tail -c +3 "$root/configs/balls.jpg"
  } >turned.jpg
  refuses exif 'read: turned.jpg'
}

without_tiff() {
  succeed "$full" noise --size 1,1 --resolution 9 --wavelength 1 --backend scalar -o heights.tif
  refuses tiff 'read: heights.tif'
  refuses tiff "$grid" 'write: heights.tiff'
  refuses tiff "$sample" noise triangulate 'write: heights.tiff'
}

the_rest_works() {
  local job=(relax --size '1,1' --backend scalar --iterations 2 --plot plot.svg -o even.ply points.csv)
  succeed "$bare" sample --size 1,1 --min-distance 0.1 --backend scalar -o points.csv
  succeed "$bare" "${job[@]}" --out bare
  succeed "$full" "${job[@]}" --out full
  succeed diff -r bare full
}

run_checks "${@/#/without_}" the_rest_works
