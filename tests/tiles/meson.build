test_programs += {
  'name': 'tilings',
  'sources': files('common.c', 'files.c', 'main.c', 'objects.c', 'sets.c', 'windows.c'),
}
