plugin_headers = declare_dependency(include_directories: include_directories('../../plugins'))
test_programs += {
  'name': 'charts',
  'sources': [files('charts.c'), chart_sources],
  'dependencies': [chart_deps, plugin_headers],
}
