test_programs += {
  'name': 'filling',
  'sources': files('main.c', 'oracle.c', 'test_law.c', 'test_outputs.c', 'test_places.c'),
}
