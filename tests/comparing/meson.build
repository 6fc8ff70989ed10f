card = shared_module(
  'strew-driver-card',
  ['card.c', embedded_kernels[1]],
  name_prefix: '',
  include_directories: driver_includes,
  dependencies: strew_dep,
)
test_programs += {
  'name': 'comparing',
  'sources': files('../cli/program.c', 'main.c', 'test_compare.c', 'test_mixing.c'),
  'dependencies': program_deps,
  'depends': [strew_program, card],
  'c_args': [
    '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
    '-DCARD_FOLDER="@0@"'.format(meson.current_build_dir()),
  ],
}
