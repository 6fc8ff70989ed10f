# Modules are declared here, so that all of them land in one folder of the build tree.
driver_includes = [core_includes, kernel_includes]
driver_names = ['openmp', 'opencl']
driver_modules = []
driver_folder = get_option('libdir') / 'strew'

library_sources += files('scalar/scalar.c')
scalar_entries = static_library(
  'scalar_entries',
  host_entries,
  c_args: [host_entry_flags, '-DLANES=1', '-DENTRIES=strew_scalar_entries'],
  include_directories: driver_includes,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
library_parts += scalar_entries

openmp = dependency('openmp', required: get_option('openmp'))
if openmp.found()
  instruction_sets = {'baseline': ['-DLANES=4']}
  if host_machine.cpu_family() == 'x86_64'
    avx2 = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt', '-mtune=haswell']
    avx512 = ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl', '-mprefer-vector-width=512']
    instruction_sets += {'avx2': ['-DLANES=8', avx2], 'avx512': ['-DLANES=16', avx2, avx512]}
  endif
  vector_entries = []
  foreach name, flags : instruction_sets
    vector_entries += static_library(
      name + '_entries',
      host_entries,
      c_args: [host_entry_flags, flags, '-DENTRIES=strew_@0@_entries'.format(name)],
      include_directories: driver_includes,
      gnu_symbol_visibility: 'hidden',
      pic: true,
    )
  endforeach
  driver_modules += shared_module(
    'strew-driver-openmp',
    ['openmp/openmp.c', 'openmp/instruction_sets.c', embedded_kernels[1]],
    name_prefix: '',
    include_directories: driver_includes,
    dependencies: [openmp, math],
    link_with: vector_entries,
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: driver_folder,
  )
endif

opencl = dependency('OpenCL', required: get_option('opencl'))
if opencl.found()
  # It has its own copy of the catalog for the probe kernel, which it runs before the core asks.
  driver_modules += shared_module(
    'strew-driver-opencl',
    'opencl/cache.c',
    'opencl/devices.c',
    'opencl/errors.c',
    'opencl/opencl.c',
    'opencl/programs.c',
    'opencl/session.c',
    'opencl/switches.c',
    kernel_catalog,
    name_prefix: '',
    include_directories: driver_includes,
    dependencies: [opencl, dependency('threads'), xxhash_headers],
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: driver_folder,
  )
endif
