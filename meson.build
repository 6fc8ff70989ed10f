project(
  'strew',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'default_library=both', 'warning_level=3'],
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

# A user's flags, or a parent project's, come after the project's but before these, which undo those
# that would change results. core/runtime/arithmetic.c refuses the few that remain.
exact_args = ['-fno-fast-math', '-fno-math-errno', '-ffp-contract=off']
exact_args += compiler.get_supported_arguments('-fno-allow-store-data-races')
# Whatever it is told, GCC 12 fuses a complex product if it can, as with -march=native. The kernels
# for AVX2 and AVX-512 turn these on again, and a test looks through them.
if compiler.get_id() == 'gcc' and host_machine.cpu_family() in ['x86', 'x86_64']
  may_fuse = meson.is_subproject()
  foreach macro : ['__FMA__', '__FMA4__', '__AVX512F__']
    may_fuse = may_fuse or compiler.get_define(macro) != ''
  endforeach
  exact_args += may_fuse ? ['-mno-fma', '-mno-fma4', '-mno-avx512f'] : []
endif
exact_math = declare_dependency(compile_args: exact_args)

# Files share the names of their static functions. A game's debug build still needs a fast strew.
own_options = ['unity=off']
if meson.is_subproject() and get_option('optimization') in ['0', 'g'] and get_option('b_sanitize') == 'none'
  own_options += 'optimization=3'
endif

math = compiler.find_library('m', required: false)
libpng = dependency('libpng', required: get_option('png'))
libjpeg = dependency('libjpeg', required: get_option('jpeg'))
libexif = dependency('libexif', required: get_option('exif'))
libtiff = dependency('libtiff-4', version: '>=4.5', required: get_option('tiff'))
xxhash = dependency('libxxhash', version: '>=0.8')
xxhash_headers = xxhash.partial_dependency(compile_args: true, includes: true)
core_includes = include_directories('core/include')

# Each folder adds to these.
library_sources = []
library_parts = []
library_deps = [exact_math, math]
public_includes = [core_includes]
public_headers = []

subdir('packaging/folders')
subdir('kernels')
subdir('backends')
subdir('core')
subdir('plugins')

libstrew = library(
  'strew',
  library_sources,
  c_args: [
    '-DSTREW_VERSION="@0@"'.format(meson.project_version()),
    '-DSTREW_KNOWN_DRIVERS="@0@"'.format('","'.join(driver_names)),
  ],
  include_directories: [public_includes, kernel_includes, include_directories('core', 'plugins')],
  dependencies: library_deps,
  link_with: library_parts,
  override_options: own_options,
  gnu_symbol_visibility: 'hidden',
  soversion: 0,
  install: true,
)
strew_dep = declare_dependency(link_with: libstrew, include_directories: public_includes)
if get_option('default_library') == 'both'
  strew_static_dep = declare_dependency(
    link_with: libstrew.get_static_lib(),
    include_directories: public_includes,
  )
  meson.override_dependency('strew', strew_dep, static: false)
  meson.override_dependency('strew', strew_static_dep, static: true)
else
  meson.override_dependency('strew', strew_dep)
endif

commands = static_library(
  'commands',
  program_sources,
  dependencies: [strew_dep, exact_math, program_deps],
  override_options: own_options,
)
strew_program = executable(
  'strew',
  program_main,
  link_with: commands,
  dependencies: strew_dep,
  install: true,
  install_rpath: program_rpath,
)
meson.override_find_program('strew', strew_program)
programs = [strew_program]
mpi = dependency(
  'mpi',
  language: 'c',
  required: get_option('mpi').disable_auto_if(meson.is_subproject()),
  include_type: 'system',
)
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

if meson.is_subproject()
  # A static library cannot know where the parent's build folder keeps the modules.
  meson.add_devenv({'STREW_PLUGIN_PATH': meson.current_build_dir() / 'backends'}, method: 'append')
else
  subdir('packaging')
  subdir('examples')
endif
if get_option('bench')
  subdir('tests/bench')
endif

tests = get_option('tests').require(not meson.is_subproject(), error_message: 'a subproject has no tests').require(
  libpng.found() and libjpeg.found() and libexif.found() and libtiff.found() and get_option('default_library') != 'static',
  error_message: 'the tests need each image library, and the shared library',
)
cmocka = dependency('cmocka', required: tests)
has_tests = cmocka.found() and dependency('stb', required: tests).found()
if has_tests
  subdir('tests')
endif

summary(
  {
    'openmp': openmp.found(),
    'opencl': opencl.found(),
    'clblast': opencl.found() and get_option('clblast').allowed(),
    'mpi': mpi.found(),
    'png': libpng.found(),
    'jpeg': libjpeg.found(),
    'exif': libexif.found(),
    'tiff': libtiff.found(),
    'tests': has_tests,
  },
  section: 'Optional parts',
  bool_yn: true,
)
