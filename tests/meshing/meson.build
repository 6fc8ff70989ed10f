test_programs += {'name': 'triangulate', 'sources': files('test_triangulate.c'), 'dependencies': qhull}
