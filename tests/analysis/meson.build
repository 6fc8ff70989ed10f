plugin_headers = declare_dependency(include_directories: include_directories('../../plugins'))
test_programs += {
  'name': 'analysis_charts',
  'sources': [files('test_charts.c'), chart_sources],
  'dependencies': [chart_deps, plugin_headers],
}
foreach subject : ['gaps', 'spacing', 'spectra']
  test_programs += {
    'name': 'analysis_' + subject,
    'sources': files('sets.c', 'test_' + subject + '.c'),
    'c_args': '-DIS_SANITIZED=@0@'.format((get_option('b_sanitize') != 'none').to_int()),
  }
endforeach
test_programs += {
  'name': 'analysis_commands',
  'sources': files('test_commands.c', '../cli/program.c', '../config/configs.c'),
  'dependencies': program_deps,
  'depends': strew_program,
  'c_args': '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
}
