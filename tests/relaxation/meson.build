test_programs += {
  'name': 'relaxation_all',
  'sources': files('cells.c', 'common.c', 'ground.c', 'main.c', 'oracle.c', 'radius.c', 'step.c'),
  'dependencies': dependency('qhull_r'),
}
