witness = shared_module(
  'strew-driver-witness',
  'witness.c',
  name_prefix: '',
  dependencies: strew_dep,
)
harness = executable(
  'harness',
  'harness.c',
  c_args: '-DHARNESS_FOLDER="@0@"'.format(meson.current_build_dir()),
  include_directories: kernel_includes,
  dependencies: [test_support, keep_loaded, xxhash_headers],
)

targets = ['scalar', 'every_kernel_has_a_small_case']
if openmp.found()
  targets += ['openmp_baseline', 'openmp_avx2', 'openmp_avx512']
endif
# Sanitizers see nothing inside an OpenCL runtime, and the examples are large.
is_sanitized = get_option('b_sanitize') != 'none'
if openmp.found() and not is_sanitized
  targets += 'examples'
endif
if opencl.found() and not is_sanitized
  targets += ['pocl', 'pocl_unoptimised', 'rusticl']
  oclgrind = find_program('oclgrind', required: false)
  if oclgrind.found()
    test(
      'harness_oclgrind',
      oclgrind,
      args: ['--data-races', '--log', meson.current_build_dir() / 'oclgrind.log', harness, 'oclgrind'],
      depends: driver_modules,
      env: test_environment,
      timeout: 900,
      priority: 2,
    )
  endif
endif
foreach target : targets
  test(
    'harness_' + target,
    harness,
    # Optimising every kernel would take PoCL minutes.
    args: target == 'pocl' ? [target, 'terrain-box'] : target,
    depends: [driver_modules, witness],
    env: test_environment,
    timeout: 900,
    priority: target in ['pocl_unoptimised', 'rusticl'] ? 3 : 1, # The longest go first.
  )
endforeach
