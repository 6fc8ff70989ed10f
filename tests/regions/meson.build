# The library hides plugins/common, which needs only what it exports.
common_includes = [kernel_includes, include_directories('../../plugins')]
region_support = declare_dependency(
  link_with: static_library(
    'region_support',
    'shapes.c',
    '../../plugins/common/fields.c',
    '../../plugins/common/frames.c',
    '../../plugins/common/measure.c',
    '../../plugins/common/regions.c',
    include_directories: common_includes,
    dependencies: test_support,
  ),
  include_directories: common_includes,
)

foreach name : ['domains', 'fields', 'inside', 'trimming']
  test_programs += {
    'name': 'regions_' + name,
    'sources': files(name + '.c'),
    'dependencies': region_support,
  }
endforeach
