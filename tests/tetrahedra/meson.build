test_programs += {'name': 'tetrahedra', 'sources': files('oracle.c', 'test_tetrahedra.c')}
