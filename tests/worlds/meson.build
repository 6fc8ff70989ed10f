test_programs += {
  'name': 'chunking',
  'sources': files('../cli/program.c', 'common.c', 'cuts.c', 'main.c', 'runs.c', 'windows.c'),
  'dependencies': program_deps,
  'depends': [programs, stream_example],
  'c_args': [
    '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
    '-DHAS_MPI=@0@'.format(mpi.found() ? 1 : 0),
  ],
}
