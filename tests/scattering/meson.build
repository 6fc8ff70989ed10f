test_programs += {
  'name': 'scattering',
  'sources': files(
    'clouds.c',
    'main.c',
    'test_instance.c',
    'test_scenes.c',
    'test_select.c',
    'test_tracing.c',
  ),
  'dependencies': files_support,
}
