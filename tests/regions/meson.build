# The library hides plugins/common, so these tests take in its objects.
region_support = declare_dependency(
  link_whole: static_library(
    'region_support',
    'shapes.c',
    objects: libstrew.extract_all_objects(recursive: false),
    include_directories: [kernel_includes, include_directories('../../core', '../../plugins')],
    dependencies: test_support,
  ),
  link_with: library_parts,
  include_directories: [kernel_includes, include_directories('../../core', '../../plugins')],
  dependencies: library_deps,
)

foreach name : ['domains', 'fields', 'inside', 'trimming']
  test_programs += {
    'name': 'regions_' + name,
    'sources': files('test_' + name + '.c'),
    'dependencies': region_support,
  }
endforeach
