foreach subject : ['commands', 'signals']
  test_programs += {
    'name': 'cli_' + subject,
    'sources': files('program.c', 'test_@0@.c'.format(subject)),
    'dependencies': program_deps,
    'depends': strew_program,
    'c_args': '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
  }
endforeach
