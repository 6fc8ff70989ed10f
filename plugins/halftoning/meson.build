public_includes += include_directories('include')
public_headers += files('include/strew/halftoning.h')
library_sources += files(
  'dither/dither.c',
  'dither/mixes.c',
  'dither/palette.c',
  'maps/rivals.c',
  'maps/threshold_map.c',
  'maps/voids.c',
  'stipple/ink.c',
  'stipple/stipple.c',
)
