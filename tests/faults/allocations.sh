#!/bin/sh
# allocations.sh SWEEP [all]
# Fails allocations in the commands below; sweep/sweep.c says how. Without "all", only as many as
# suit every run of the tests.
set -u
sweep=$1
here=$(cd "$(dirname "$0")" && pwd)
configs=$here/../../configs
status=0

try() {
  printf '%s %s %s: ' "$mode" "$1" "${2##*/}"
  "$sweep" "$mode" "$@" || status=1
}

# run CONFIG [SETTING...]
run() {
  config=$1
  shift
  for setting; do
    shift
    set -- "$@" --set "$setting"
  done
  try run "$config" --out out --backend openmp --json "$@"
}

pipelines() {
  for name in files steps chunks; do run "$here/$name.yaml"; done
}

commands() {
  try sample --size 3,3 --min-distance 1 -o - -o out/points.csv
  try dither "$here/turned.jpg" --palette black,white -o out/dots.png -q
  try check "$here/steps.yaml" --backend scalar --json
  try compare "$here/chunks.yaml" --backend scalar,openmp --runs 1 --quiet \
    --report out/timed.json --report out/timed.html
  try help sample
  run "$here/rare.yaml"
}

# drawn EXAMPLE [SETTING...]
drawn() {
  example=$1
  shift
  run "$configs/$example.yaml" write.width=32 "$@"
}

examples() {
  drawn adaptive noise.resolution=65 'spacing.limits=[100,200]'
  drawn asteroids tile.min_distance=5
  run "$configs/cube-spectrum.yaml" tileset.points_per_tile=68 'domain.size=[2,2,2]' \
    analyze.max_frequency=3
  drawn field noise.resolution=40 'domain.size=[60,60]'
  for name in city coast pyramids regimes rings segments tori torus; do
    drawn "fill-$name" fill.count=30
  done
  drawn forest 'domain.size=[120,120]'
  for name in granite polka-dots; do drawn "$name" subdivide.levels=1; done
  run "$configs/hills.yaml" sample.min_distance=40
  drawn island sample.min_distance=40
  drawn landscape land.resolution=90 sample.min_distance=40
  drawn progressive sample.count=64
  run "$configs/relax-figure.yaml" sample.count=64 relax.iterations=2
  drawn relax-weighted sample.min_distance=0.2 relax.iterations=2
  drawn relax sample.count=60 relax.relative_radius=0.6
  drawn simplify noise.resolution=48
  drawn snowfall tile.min_distance=4 sample.min_distance=40 noise.resolution=20
  run "$configs/spectrum.yaml" sample.min_distance=0.1 analyze.runs=2
  run "$configs/sphere-spectrum.yaml" sample.count=100 analyze.max_frequency=6
  drawn stipple stipple.count=100 stipple.iterations=2
  drawn surface 'domain.size=[60,60]'
  drawn tetrahedra sample.min_distance=0.5
  drawn thinning 'domain.size=[60,40]'
  run "$configs/threshold-maps.yaml" threshold_map.resolution=16
  run "$configs/tile-spectra.yaml" 'domain.size=[2,2]' tileset.colors=2 analyze.max_frequency=3
  drawn windows sample.min_distance=5
  run "$configs/world.yaml" 'domain.size=[80,40]' chunks.size=40
  drawn classes
  run "$configs/e-paper.yaml"
}

if [ "${2:-}" = all ]; then
  mode=lasting && pipelines && commands
  mode=every && pipelines && commands && examples
else
  mode=sites && pipelines
fi
exit $status
