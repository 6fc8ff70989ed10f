public_includes += include_directories('include')
public_headers += files('include/strew/color.h')
library_sources += files('color.c')
