library_sources += files('coast.c', 'maximal.c', 'outline.c', 'plane.c')
