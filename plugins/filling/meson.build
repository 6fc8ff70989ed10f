public_includes += include_directories('include')
public_headers += files('include/strew/fill.h')
library_sources += files(
  'engine/batches.c',
  'engine/bins.c',
  'engine/bodies.c',
  'engine/border.c',
  'engine/epochs.c',
  'engine/forms.c',
  'fill.c',
  'filling.c',
  'hull.c',
  'law.c',
  'outline.c',
  'points.c',
  'table.c',
)
