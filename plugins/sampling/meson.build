public_includes += include_directories('include')
public_headers += files('include/strew/sample.h')
library_sources += files('checks.c', 'sample.c')

subdir('maximal')
