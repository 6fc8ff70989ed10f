test_programs += {'name': 'meshing_triangulate', 'sources': files('test_triangulate.c'), 'dependencies': qhull}
test_programs += {'name': 'meshing_subdivide', 'sources': files('test_subdivide.c')}
