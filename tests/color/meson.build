test_programs += {'name': 'color', 'sources': files('test_color.c')}
