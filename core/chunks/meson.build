library_sources += files(
  'identity.c',
  'layout.c',
  'manifest.c',
  'one.c',
  'records.c',
  'scopes.c',
  'world.c',
)
library_deps += [dependency('jansson'), dependency('threads')]
