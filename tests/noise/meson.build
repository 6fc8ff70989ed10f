test_programs += {
  'name': 'perlin',
  'sources': files('test_noise.c'),
  'dependencies': declare_dependency(include_directories: kernel_includes),
}
