library_sources += files('bridson.c', 'crowd.c', 'darts.c')
