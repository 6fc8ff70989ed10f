public_includes += include_directories('include')
public_headers += files('include/strew/sample.h')
library_sources += files('coast.c', 'maximal.c', 'outline.c', 'sample.c')
