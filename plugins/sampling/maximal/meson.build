library_sources += files(
  'border.c',
  'buckets.c',
  'coast.c',
  'estimate.c',
  'general.c',
  'layer.c',
  'maximal.c',
  'obstacles.c',
  'outline.c',
  'plane.c',
  'spheres.c',
)
