cramped_driver = shared_module(
  'strew-driver-cramped',
  'cramped_driver.c',
  name_prefix: '',
  dependencies: strew_dep,
)
test_programs += {
  'name': 'modules_and_batches',
  'sources': files('../cli/program.c', 'batches.c', 'examples.c', 'main.c'),
  'dependencies': program_deps,
  'depends': [installed_targets, cramped_driver],
  'c_args': '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
}
