project(
  'strew',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

compiler = meson.get_compiler('c')
if host_machine.endian() != 'little'
  error('strew needs a little-endian machine')
endif

# A fused multiply-add rounds once instead of twice, which would change results between machines.
add_project_arguments('-ffp-contract=off', '-fno-math-errno', '-D_GNU_SOURCE', language: 'c')
add_project_arguments(
  compiler.get_supported_arguments(
    '-Wconversion',
    '-Wformat=2',
    '-Wno-format-nonliteral',
    '-Wno-format-truncation',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
  ),
  language: 'c',
)

math = compiler.find_library('m', required: false)
xxhash = dependency('libxxhash', version: '>=0.8')
xxhash_headers = xxhash.partial_dependency(compile_args: true, includes: true)
core_includes = include_directories('core/include')

# Each folder adds to these.
library_sources = []
library_parts = []
library_deps = [math]
public_includes = [core_includes]
public_headers = []

subdir('kernels')
subdir('backends')
subdir('core')
subdir('plugins')

library = shared_library(
  'strew',
  library_sources,
  c_args: [
    '-DSTREW_VERSION="@0@"'.format(meson.project_version()),
    '-DSTREW_KNOWN_DRIVERS="@0@"'.format('","'.join(driver_names)),
  ],
  include_directories: [public_includes, kernel_includes, include_directories('core', 'plugins')],
  dependencies: library_deps,
  link_with: library_parts,
  gnu_symbol_visibility: 'hidden',
  soversion: 0,
  install: true,
)
strew_dep = declare_dependency(link_with: library, include_directories: public_includes)
commands = static_library('commands', program_sources, dependencies: [strew_dep, program_deps])
program_rpath = '$ORIGIN' / '..' / get_option('libdir')
strew_program = executable(
  'strew',
  program_main,
  link_with: commands,
  dependencies: strew_dep,
  install: true,
  install_rpath: program_rpath,
)
programs = [strew_program]
mpi = dependency('mpi', language: 'c', required: get_option('mpi'), include_type: 'system')
if mpi.found()
  programs += executable(
    'strew-mpi',
    mpi_main,
    link_with: commands,
    dependencies: [strew_dep, mpi],
    install: true,
    install_rpath: program_rpath,
  )
endif
alias_target('program', programs, driver_modules)
install_headers(public_headers, subdir: 'strew')
import('pkgconfig').generate(library, description: 'Poisson-disk samples, noise and terrain meshes')

subdir('examples')
if get_option('bench')
  subdir('tests/bench')
endif
if get_option('tests')
  subdir('tests')
endif
