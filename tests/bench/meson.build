add_languages('cpp', native: false)
cpp = meson.get_compiler('cpp')

# The peers get every advantage: this machine's instruction set, and fused multiply-add.
peers = static_library(
  'peers',
  'fill_peer.cpp',
  'lloyd_peers.cpp',
  'peers.cpp',
  cpp_args: ['-march=native', '-DNDEBUG'],
  dependencies: [cpp.find_library('gmp'), cpp.find_library('mpfr'), cpp.find_library('voro++')],
  override_options: ['cpp_std=c++17', 'warning_level=1'],
)

executable(
  'bench',
  ['bench.c', 'fill.c', 'halftones.c', 'jobs.c', 'lloyd.c', 'simplify.c', 'tiles.c', 'worlds.c'],
  ['hop.c', 'rivals.c', 'rules.c', chart_sources],
  c_args: [
    '-DBENCH_FOLDER="@0@"'.format(meson.project_build_root()),
    '-DHMM_SCRIPT="@0@"'.format(meson.current_source_dir() / 'hmm.py'),
  ],
  include_directories: include_directories('../../plugins'),
  dependencies: [strew_dep, math, chart_deps, dependency('libjpeg'), dependency('threads')],
  link_with: peers,
  link_depends: driver_modules,
)
