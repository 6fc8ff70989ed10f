test_programs += {
  'name': 'tiles',
  'sources': files(
    'common.c',
    'main.c',
    'test_files.c',
    'test_objects.c',
    'test_sets.c',
    'test_windows.c',
  ),
}
