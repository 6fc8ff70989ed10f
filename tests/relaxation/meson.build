test_programs += {
  'name': 'relaxation',
  'sources': files(
    'common.c',
    'main.c',
    'oracle.c',
    'test_cells.c',
    'test_ground.c',
    'test_radius.c',
    'test_step.c',
  ),
  'dependencies': dependency('qhull_r'),
}
