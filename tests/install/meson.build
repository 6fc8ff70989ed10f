# These reuse this build. thorough.sh, behind ./dev test-install, makes builds of its own.
if get_option('default_library') == 'both' and get_option('b_sanitize') == 'none'
  if is_movable
    test(
      'install_staged',
      find_program('staged.sh'),
      args: [meson.project_build_root(), get_option('prefix'), get_option('bindir'), get_option('libdir')],
      depends: installed_targets,
      env: test_environment,
      timeout: 600,
    )
  endif

  # What a stand-in defines, the linker does not take from the static library.
  foreach name, lacks : {'images': ['png', 'jpeg', 'tiff'], 'exif': ['exif']}
    sources = 'png' in lacks ? [no_pixels] : []
    foreach library_name : lacks
      sources += stand_ins[library_name]
    endforeach
    lean = executable(
      'strew-without-' + name,
      [program_main, sources],
      objects: commands.extract_all_objects(recursive: false),
      include_directories: include_directories('../../plugins'),
      dependencies: strew_static_dep,
    )
    test(
      'install_without_' + name,
      find_program('left_out.sh'),
      args: [lean.full_path(), strew_program.full_path(), lacks],
      depends: [lean, strew_program],
      env: test_environment,
      timeout: 600,
    )
  endforeach
endif
