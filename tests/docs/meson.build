# These run programs that other tests have run under the sanitizers.
if get_option('b_sanitize') == 'none'
  test('docs_references', find_program('references.py'), env: {'PYTHONDONTWRITEBYTECODE': '1'})
  has_every_part = openmp.found() and opencl.found() and mpi.found()
  if has_every_part and is_movable and get_option('default_library') == 'both'
    test(
      'docs_examples',
      find_program('examples.py'),
      args: [meson.project_build_root(), get_option('prefix'), get_option('bindir'), get_option('libdir')],
      depends: [installed_targets, harness],
      env: {'PYTHONDONTWRITEBYTECODE': '1', 'OMP_WAIT_POLICY': 'passive'},
      timeout: 900,
    )
  endif
endif
