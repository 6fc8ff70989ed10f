# A family is a folder with args.h, for the host too, kernels.h and list.h. Each compiles apart.
kernel_families = [
  'clip',
  'color',
  'drape',
  'fill',
  'halftone',
  'instance',
  'keep',
  'mesh',
  'noise',
  'objects',
  'probe',
  'relax',
  'sample',
  'scan',
  'select',
  'simplify',
  'spectrum',
  'spheres',
  'surface',
  'thin',
  'tile',
  'tileset',
]

includes = []
foreach family : kernel_families
  includes += '#include "@0@/args.h"'.format(family)
endforeach
configure_file(
  input: 'all_args.h.in',
  output: 'all_args.h',
  configuration: {'INCLUDES': '\n'.join(includes)},
)

embed = executable('embed', 'embed.c', native: true)
embedded_kernels = custom_target(
  output: ['kernel_sources.h', 'kernel_fingerprint.h'],
  depfile: 'kernel_sources.d',
  command: [embed, meson.current_source_dir(), '@OUTPUT0@', '@OUTPUT1@', '@DEPFILE@', kernel_families],
)

kernel_includes = include_directories('.')
kernel_catalog = [files('catalog.c'), embedded_kernels]
host_entries = files('host_entries.c')
host_table = files('host_table.c')

library_sources += kernel_catalog
