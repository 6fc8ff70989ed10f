foreach name : ['drape', 'files', 'outputs', 'relief']
  test_programs += {
    'name': 'elevation_' + name,
    'sources': files('test_' + name + '.c'),
    'dependencies': [files_support, dependency('libtiff-4')],
    'c_args': '-I' + meson.current_source_dir() / '../formats',
  }
endforeach
