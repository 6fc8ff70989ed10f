public_includes += include_directories('include')
public_headers += files('include/strew/instance.h', 'include/strew/select.h')
library_sources += files(
  'choices.c',
  'instance.c',
  'instance_table.c',
  'models/built_in.c',
  'models/gallery.c',
  'ranges.c',
  'select.c',
)
