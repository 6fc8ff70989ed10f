test_programs += {
  'name': 'worlds',
  'sources': files(
    '../cli/program.c',
    'common.c',
    'main.c',
    'test_cuts.c',
    'test_runs.c',
    'test_windows.c',
  ),
  'dependencies': program_deps,
  'depends': [programs, stream_example],
  'c_args': [
    '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
    '-DHAS_MPI=@0@'.format(mpi.found() ? 1 : 0),
  ],
}
