cramped_driver = shared_module(
  'strew-driver-cramped',
  'cramped_driver.c',
  name_prefix: '',
  dependencies: strew_dep,
)
test_programs += {
  'name': 'modules',
  'sources': files('../cli/program.c', 'main.c', 'test_batches.c', 'test_examples.c'),
  'dependencies': program_deps,
  'depends': [installed_targets, cramped_driver],
  'c_args': '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
}
