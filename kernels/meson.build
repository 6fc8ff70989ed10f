# A family is a folder with args.h, for the host too, and kernels.h. OpenCL builds one at a time.
kernel_families = ['probe', 'scan', 'sample', 'noise', 'mesh', 'color']

foreach header : ['args', 'kernels']
  includes = []
  foreach family : kernel_families
    includes += '#include "@0@/@1@.h"'.format(family, header)
  endforeach
  configure_file(
    input: 'family_headers.h.in',
    output: 'all_@0@.h'.format(header),
    configuration: {'INCLUDES': '\n'.join(includes)},
  )
endforeach

embed = executable('embed', 'embed.c', native: true)
embedded_kernels = custom_target(
  output: ['kernel_sources.h', 'kernel_fingerprint.h'],
  depfile: 'kernel_sources.d',
  command: [embed, meson.current_source_dir(), '@OUTPUT0@', '@OUTPUT1@', '@DEPFILE@', kernel_families],
)

kernel_includes = include_directories('.')
kernel_catalog = [files('catalog.c'), embedded_kernels]
host_entries = files('host_entries.c')
# Most kernels run on a line of items and ignore y.
host_entry_flags = ['-Wno-unused-parameter']

library_sources += kernel_catalog
