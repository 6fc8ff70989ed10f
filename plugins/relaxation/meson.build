public_includes += include_directories('include')
public_headers += files('include/strew/relax.h')
library_sources += files('engine.c', 'frame.c', 'history.c', 'index.c', 'relax.c', 'relaxation.c')
