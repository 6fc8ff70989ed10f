test_programs += {'name': 'meshing_tetrahedra', 'sources': files('oracle.c', 'test_tetrahedra.c')}
