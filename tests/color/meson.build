test_programs += {'name': 'ramps', 'sources': files('test_color.c')}
