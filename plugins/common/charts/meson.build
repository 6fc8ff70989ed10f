chart_sources = files('chart.c', 'page.c')
chart_deps = [dependency('jansson'), dependency('libpng')]
library_sources += chart_sources
library_deps += chart_deps
