test_programs += {
  'name': 'noise',
  'sources': files(
    'common.c',
    'perlin_oracle.c',
    'test_landscapes.c',
    'test_lattices.c',
    'test_noise.c',
  ),
  'dependencies': declare_dependency(include_directories: kernel_includes),
}
