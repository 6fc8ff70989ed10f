# All that is installed beside the programs, the libraries and the modules.
install_headers(public_headers, subdir: 'strew')

# Of xxHash only the header is used.
static_modules = []
foreach needed : library_deps
  if needed.type_name() == 'pkgconfig' and needed.name() not in static_modules + 'libxxhash'
    static_modules += needed.name()
  endif
endforeach

# Meson's own generator can make a movable file only for some folders. pkg-config leaves out the
# system's folders from its flags only if they are spelt plainly.
is_plain = not is_movable or get_option('prefix') == '/usr'
configure_file(
  input: 'strew.pc.in',
  output: 'strew.pc',
  configuration: {
    'PREFIX': is_plain ? get_option('prefix').replace(' ', '\\ ') : '${pcfiledir}/..' / ways_up['libdir'],
    'LIBDIR': ('${prefix}' / get_option('libdir')).replace(' ', '\\ '),
    'INCLUDEDIR': ('${prefix}' / get_option('includedir')).replace(' ', '\\ '),
    'VERSION': meson.project_version(),
    'MODULES': ' '.join(static_modules),
  },
  install_dir: get_option('libdir') / 'pkgconfig',
)

foreach name : ['strew-config.cmake', 'strew-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    format: 'cmake@',
    configuration: {
      'INCLUDEDIR': (is_movable ? '${_strew_libdir}' / ways_up['libdir'] : get_option('prefix')) / get_option('includedir'),
      'VERSION': meson.project_version(),
      'MODULES': ' '.join(static_modules),
      'POINTER_SIZE': compiler.sizeof('void *'),
    },
    install_dir: get_option('libdir') / 'cmake/strew',
  )
endforeach

data_folder = get_option('datadir') / 'strew'
foreach folder : ['configs', 'docs', 'examples']
  install_subdir('..' / folder, install_dir: data_folder, exclude_files: 'meson.build')
endforeach
install_data('../LICENSE', '../README.md', install_dir: data_folder)

# The tests hold the reference to the parameter tables. Going by it needs no program that can run
# here, so a cross build has the same page.
man_page = custom_target(
  input: ['man.awk', '../docs/reference.md', 'strew.1.in'],
  output: 'strew.1',
  command: [
    find_program('awk', native: true),
    ['-v', 'version=' + meson.project_version()],
    ['-v', 'data=' + get_option('prefix') / data_folder],
    ['-f', '@INPUT@'],
  ],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

# These ask the program, and so know the steps of modules too.
foreach script, path : {
  'strew.bash': 'bash-completion/completions/strew',
  'strew.fish': 'fish/vendor_completions.d/strew.fish',
  'strew.zsh': 'zsh/site-functions/_strew',
}
  install_data('completion' / script, rename: path, install_dir: get_option('datadir'))
endforeach

installed_targets = [programs, driver_modules, man_page]
if get_option('default_library') == 'both'
  installed_targets += libstrew.get_static_lib()
endif
