library_sources += files('progressive.c', 'tree.c')
