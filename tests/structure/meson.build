# These read the tree and the library's symbols, so the sanitizers add nothing.
if get_option('b_sanitize') == 'none' and get_option('default_library') != 'static'
  api = find_program('api.py')
  api_args = [strew_program, libstrew, compiler.cmd_array(), '--', public_headers]
  test('api', api, args: api_args)
  run_target('add-to-api', command: [api, '--add', api_args])
  test('includes', find_program('includes.py'))
endif
