if opencl.found()
  mock_drivers = []
  foreach name, version : {'flaky': 'STREW_DRIVER_VERSION', 'future': '99'}
    mock_drivers += shared_module(
      'strew-driver-' + name,
      'mock_driver.c',
      name_prefix: '',
      c_args: '-DMOCK_VERSION=' + version,
      include_directories: core_includes,
    )
  endforeach

  opencl_internals = declare_dependency(
    include_directories: [kernel_includes, include_directories('../../backends/opencl', '../../core')],
    dependencies: [xxhash_headers, keep_loaded],
  )
  opencl_client = executable(
    'client',
    ['client.c', kernel_catalog],
    dependencies: [strew_dep, opencl_internals, dependency('threads')],
  )

  faulty_layer = shared_module('faulty_layer', 'faulty_layer.c', name_prefix: '', dependencies: opencl)

  # The sanitizers add nothing to this.
  clang = find_program('clang', 'clang-15', required: false)
  if clang.found() and get_option('b_sanitize') == 'none'
    test(
      'opencl_standards',
      find_program('standards.sh'),
      args: [clang.full_path(), meson.project_source_root() / 'kernels', kernel_families],
      timeout: 300,
    )
  endif

  foreach name : ['binaries', 'devices', 'faults', 'kernels']
    test_programs += {
      'name': 'opencl_' + name,
      'sources': files('test_' + name + '.c', 'run_client.c', '../../core/runtime/cache.c'),
      'c_args': '-DCLIENT_FOLDER="@0@"'.format(meson.current_build_dir()),
      'dependencies': opencl_internals,
      'depends': [opencl_client, mock_drivers, faulty_layer],
    }
  endforeach
endif
