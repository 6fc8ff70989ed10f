fuzz_sources = files('configs.c', 'program.c', 'readers.c', 'targets.c')
fuzz_args = ['-DSTREW_SOURCE_ROOT="@0@"'.format(meson.project_source_root())]
fuzz_deps = declare_dependency(
  link_with: commands,
  include_directories: include_directories('../../core'),
  dependencies: [strew_dep, program_deps, xxhash_headers, dependency('zlib')],
)
test_programs += {
  'name': 'fuzz_replay',
  'sources': [files('replay.c'), fuzz_sources],
  'c_args': fuzz_args,
  'dependencies': fuzz_deps,
}

# ./dev fuzz builds the library for libFuzzer. Other builds only describe this target to the linter.
executable(
  'fuzzer',
  ['libfuzzer.c', fuzz_sources],
  c_args: fuzz_args,
  link_args: '-fsanitize=fuzzer',
  dependencies: fuzz_deps,
  build_by_default: false,
)
