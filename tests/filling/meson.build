test_programs += {'name': 'fill', 'sources': files('main.c', 'oracle.c', 'law.c', 'outputs.c', 'places.c')}
