# How installed files find each other: by relative paths, so that a prefix can be moved. Meson has
# already made each folder that lies inside the prefix relative to it.
fs = import('fs')
module_folder = get_option('libdir') / 'strew'

ways_up = {}
foreach name : ['bindir', 'libdir']
  steps = []
  foreach step : get_option(name).split('/')
    steps += step in ['', '.'] ? '.' : '..'
  endforeach
  ways_up += {name: '/'.join(steps)}
endforeach

is_movable = not (fs.is_absolute(get_option('bindir')) or fs.is_absolute(get_option('libdir')))
if is_movable
  program_rpath = '$ORIGIN' / ways_up['bindir'] / get_option('libdir')
  modules_from_program = ways_up['bindir'] / module_folder
else
  program_rpath = get_option('prefix') / get_option('libdir')
  modules_from_program = 'strew'
endif
