library_sources += files('common/fields.c', 'common/frames.c', 'steps.c')
public_includes += include_directories('include')
public_headers += files('include/strew/strew.h')

subdir('color')
subdir('formats')
subdir('meshing')
subdir('noise')
subdir('sampling')
