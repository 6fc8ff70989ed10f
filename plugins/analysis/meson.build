public_includes += include_directories('include')
public_headers += files('include/strew/analyze.h')
library_sources += files(
  'analyze.c',
  'halftones/blur.c',
  'halftones/measure.c',
  'halftones/power.c',
  'output/halftone.c',
  'output/json.c',
  'output/plot.c',
  'output/points.c',
  'output/summary.c',
  'space.c',
  'spacing/gap.c',
  'spacing/spacing.c',
  'spectrum/band.c',
  'spectrum/exact.c',
  'spectrum/film.c',
  'spectrum/fourier.c',
  'spectrum/gridded.c',
  'spectrum/rings.c',
  'spectrum/spectrum.c',
)
library_deps += [dependency('jansson'), dependency('kissfft-float')]
