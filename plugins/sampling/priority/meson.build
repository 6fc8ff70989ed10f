library_sources += files('priority.c', 'thinner.c')
