# Modules are declared here, so that all of them land in one folder of the build tree.
driver_includes = [core_includes, kernel_includes]
driver_names = ['openmp', 'opencl']
driver_modules = []

openmp = dependency('openmp', required: get_option('openmp'))
instruction_sets = {'scalar': ['-DLANES=1']}
if openmp.found()
  instruction_sets += {'baseline': ['-DLANES=4']}
endif
if openmp.found() and host_machine.cpu_family() == 'x86_64'
  avx2 = ['-mavx2', '-mfma', '-mbmi', '-mbmi2', '-mpopcnt', '-mtune=haswell']
  avx512 = ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl', '-mprefer-vector-width=512']
  instruction_sets += {'avx2': ['-DLANES=8', avx2], 'avx512': ['-DLANES=16', avx2, avx512]}
endif

# Optimising sanitized kernels takes long, and repays only in the set that most tests run on.
unoptimised_sets = []
if get_option('b_sanitize') != 'none'
  usual_set = 'baseline'
  foreach set, macro : {'avx2': '__AVX2__', 'avx512': '__AVX512VL__'}
    if set in instruction_sets and compiler.get_define(macro, args: '-march=native') != ''
      usual_set = set
    endif
  endforeach
  foreach set, flags : instruction_sets
    unoptimised_sets += set == usual_set ? [] : set
  endforeach
endif

# Each family compiles apart, as it does in OpenCL.
vector_entries = []
all_families = []
foreach set, flags : instruction_sets
  families = []
  foreach family : kernel_families
    families += static_library(
      set + '_' + family,
      host_entries,
      c_args: [
        flags,
        '-DSET=' + set,
        '-DFAMILY_KERNELS="@0@/kernels.h"'.format(family),
        '-DFAMILY_LIST="@0@/list.h"'.format(family),
        '-Wno-unused-parameter', # Most kernels run on a line of items and ignore y.
      ],
      include_directories: driver_includes,
      dependencies: exact_math,
      override_options: own_options + (set in unoptimised_sets ? ['optimization=0'] : []),
      gnu_symbol_visibility: 'hidden',
      pic: true,
    )
  endforeach
  all_families += families
  entries = static_library(
    set + '_entries',
    host_table,
    c_args: '-DSET=' + set,
    link_with: families,
    include_directories: driver_includes,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  )
  if set == 'scalar'
    scalar_entries = entries
  else
    vector_entries += entries
  endif
endforeach

alias_target('host_kernels', all_families)

library_sources += files('scalar/scalar.c')
library_parts += scalar_entries

if openmp.found()
  driver_modules += shared_module(
    'strew-driver-openmp',
    'openmp/instruction_sets.c',
    'openmp/muster.c',
    'openmp/openmp.c',
    'openmp/pieces.c',
    embedded_kernels[1],
    name_prefix: '',
    include_directories: driver_includes,
    dependencies: [openmp, exact_math, math, dependency('threads')],
    override_options: own_options,
    link_with: vector_entries,
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: module_folder,
  )
endif

opencl = dependency('OpenCL', required: get_option('opencl'))
if opencl.found()
  # It has its own copy of the catalog for the probe kernel, which it runs before the core asks.
  driver_modules += shared_module(
    'strew-driver-opencl',
    'opencl/arrays.c',
    'opencl/blas.c',
    '../core/runtime/cache.c',
    'opencl/devices.c',
    'opencl/errors.c',
    'opencl/opencl.c',
    'opencl/pending.c',
    'opencl/programs.c',
    'opencl/session.c',
    'opencl/switches.c',
    kernel_catalog,
    name_prefix: '',
    include_directories: [driver_includes, include_directories('../core')],
    c_args: '-DSTREW_HAS_CLBLAST=@0@'.format(get_option('clblast').allowed().to_int()),
    dependencies: [opencl, exact_math, dependency('dl'), dependency('threads'), xxhash_headers],
    override_options: own_options,
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: module_folder,
  )
endif
