test_programs += {'name': 'triangulate', 'sources': files('test_triangulate.c'), 'dependencies': qhull}
test_programs += {'name': 'subdivide', 'sources': files('test_subdivide.c')}
