public_includes += include_directories('include')
public_headers += files('include/strew/simplify.h')
library_sources += files('angles.c', 'edges.c', 'exact.c', 'greedy.c', 'ground.c', 'mesh.c')
library_sources += files('bands.c', 'outline.c', 'output.c', 'search.c', 'simplify.c')
