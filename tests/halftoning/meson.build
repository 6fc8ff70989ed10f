test_programs += {
  'name': 'halftoning_all',
  'sources': files('analysis.c', 'common.c', 'dither.c', 'main.c', 'maps.c', 'photos.c', 'stipple.c'),
  'dependencies': [files_support, dependency('libjpeg'), dependency('stb', include_type: 'system')],
  'c_args': '-I' + meson.current_source_dir() / '../formats',
}
