public_includes += include_directories('include')
public_headers += files('include/strew/elevation.h')
library_sources += files('drape.c', 'heights.c', 'landing.c', 'relief.c', 'triangle_index.c')
