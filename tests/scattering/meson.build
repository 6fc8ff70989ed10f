test_programs += {'name': 'select', 'sources': files('test_select.c', 'clouds.c')}
