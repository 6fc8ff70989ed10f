library_sources += files('surface.c', 'wedges.c')
