files_support = declare_dependency(
  link_with: static_library(
    'files_support',
    'files.c',
    'glb.c',
    dependencies: [test_support, dependency('libpng'), dependency('jansson')],
  ),
  dependencies: [dependency('libpng'), dependency('jansson')],
)

foreach name : ['csv', 'drawings', 'files', 'models', 'npy', 'picture', 'png', 'read_models', 'solids']
  test_programs += {
    'name': 'formats_' + name,
    'sources': files('test_' + name + '.c'),
    'dependencies': files_support,
  }
endforeach
