support_library = static_library(
  'test_support',
  'support/support.c',
  c_args: '-DSTREW_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  dependencies: [strew_dep, cmocka],
)
keep_loaded = declare_dependency(link_whole: static_library('keep_loaded', 'support/keep_loaded.c'))
test_support = declare_dependency(
  link_with: support_library,
  include_directories: include_directories('support'),
  dependencies: [strew_dep, cmocka, math],
)

# Tests leave the user's caches alone.
test_environment = environment({
  'XDG_CACHE_HOME': meson.project_build_root() / 'cache',
  'RUSTICL_ENABLE': 'llvmpipe',
  # Optimising takes llvmpipe far longer than the tests' small jobs.
  'GALLIVM_PERF': 'nopt',
  # Otherwise PoCL compiles twice: for the launch, and for the binary that strew keeps.
  'POCL_WORK_GROUP_SPECIALIZATION': '0',
  # Tests run side by side, so a thread that waits must not spin.
  'OMP_WAIT_POLICY': 'passive',
  # LLVM replaces a thread's signal stack, which ASan would then try to unmap.
  'ASAN_OPTIONS': 'use_sigaltstack=0',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(
    meson.current_source_dir() / 'opencl/runtime_leaks.supp',
  ),
})

# Each folder adds {'name': ..., 'sources': ..., and optionally 'dependencies', 'c_args', 'depends'}.
test_programs = []
subdir('analysis')
subdir('cli')
subdir('color')
subdir('comparing')
subdir('config')
subdir('core')
subdir('faults')
subdir('filling')
subdir('formats')
subdir('fuzz')
subdir('elevation')
subdir('halftoning')
subdir('harness')
subdir('docs') # After the harness, which it runs.
subdir('input')
subdir('install')
subdir('meshing')
subdir('modules')
subdir('noise')
subdir('opencl')
subdir('regions')
subdir('relaxation')
subdir('sampling')
subdir('scattering')
subdir('simplifying')
subdir('structure')
subdir('tetrahedra')
subdir('tiles')
subdir('worlds')

foreach program : test_programs
  test(
    program['name'],
    executable(
      'test_' + program['name'],
      program['sources'],
      c_args: program.get('c_args', []),
      dependencies: [test_support, keep_loaded, program.get('dependencies', [])],
    ),
    depends: [driver_modules, program.get('depends', [])],
    env: test_environment,
    timeout: 600,
  )
endforeach
