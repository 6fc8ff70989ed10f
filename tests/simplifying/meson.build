test_programs += {
  'name': 'simplifying',
  'sources': files('oracle.c', 'test_simplify.c'),
  'dependencies': files_support,
  'c_args': '-I' + meson.current_source_dir() / '../formats',
}
