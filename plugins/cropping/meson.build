public_includes += include_directories('include')
public_headers += files('include/strew/crop.h')
library_sources += files('crop.c')
