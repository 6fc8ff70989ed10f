test_programs += {
  'name': 'input',
  'sources': files('../cli/program.c', 'common.c', 'growth.c', 'idle.c', 'limits.c', 'main.c', 'saved.c', 'text.c'),
  'dependencies': [program_deps, dependency('zlib')],
  'depends': strew_program,
  'c_args': [
    '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
    '-DIS_SANITIZED=@0@'.format((get_option('b_sanitize') != 'none').to_int()),
  ],
}
