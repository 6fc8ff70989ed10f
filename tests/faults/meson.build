# The driver has to find what teams.c defines.
exported = declare_dependency(link_args: get_option('b_sanitize') == 'thread' ? '-rdynamic' : [])
test_programs += {
  'name': 'faults',
  'sources': files(
    '../cli/program.c',
    'main.c',
    'runs.c',
    'teams.c',
    'test_hosts.c',
    'test_outputs.c',
    'test_threads.c',
  ),
  'dependencies': [program_deps, exported, openmp, dependency('dl'), dependency('threads')],
  'depends': strew_program,
  'c_args': [
    '-DSTREW_PROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
    '-DCONFIG_FOLDER="@0@"'.format(meson.current_source_dir()),
  ],
}

# It stands in for glibc's malloc. Under ASan it works too, but forks too slowly for every run.
if compiler.has_function('__libc_malloc') and openmp.found()
  is_plain = get_option('b_sanitize') == 'none'
  sweep = executable(
    'sweep',
    files('sweep/folders.c', 'sweep/heap.c', 'sweep/sweep.c'),
    include_directories: include_directories('../../core/cli'),
    link_with: commands,
    dependencies: [strew_dep, program_deps],
    build_by_default: is_plain,
  )
  if is_plain
    test(
      'faults_allocations',
      find_program('allocations.sh'),
      args: sweep,
      depends: driver_modules,
      timeout: 600,
    )
  endif
endif
