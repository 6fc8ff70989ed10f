public_includes += include_directories('include')
public_headers += files('include/strew/noise.h')
library_sources += files('endless.c', 'lattices.c', 'noise.c', 'octaves.c', 'params.c', 'perlin.c', 'reach.c', 'relief.c')
