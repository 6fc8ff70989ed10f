test_programs += {
  'name': 'core',
  'sources': files('test_core.c'),
  'dependencies': declare_dependency(include_directories: kernel_includes),
}
