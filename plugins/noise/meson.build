public_includes += include_directories('include')
public_headers += files('include/strew/noise.h')
library_sources += files('noise.c', 'octaves.c')
