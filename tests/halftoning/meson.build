test_programs += {
  'name': 'halftoning',
  'sources': files(
    'common.c',
    'main.c',
    'test_analysis.c',
    'test_dither.c',
    'test_maps.c',
    'test_photos.c',
    'test_stipple.c',
  ),
  'dependencies': [files_support, dependency('libjpeg'), dependency('stb', include_type: 'system')],
  'c_args': '-I' + meson.current_source_dir() / '../formats',
}
