test_programs += {
  'name': 'input',
  'sources': files('../cli/program.c', 'common.c', 'test_growth.c', 'test_idle.c', 'test_limits.c', 'main.c', 'test_saved.c', 'test_text.c'),
  'dependencies': [program_deps, dependency('zlib')],
  'depends': strew_program,
  'c_args': [
    '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
    '-DIS_SANITIZED=@0@'.format((get_option('b_sanitize') != 'none').to_int()),
  ],
}
