no_pixels = files('no_pixels.c')
chart_sources = files('chart.c', 'page.c') + (libpng.found() ? files('pixels.c') : no_pixels)
chart_deps = [dependency('jansson'), libpng]
library_sources += chart_sources
library_deps += chart_deps
