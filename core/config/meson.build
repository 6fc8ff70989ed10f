library_sources += files(
  'check.c',
  'document.c',
  'edit.c',
  'encoding.c',
  'groups.c',
  'idle.c',
  'index.c',
  'links.c',
  'numbers.c',
  'paths.c',
  'pipeline.c',
  'points.c',
  'proofread.c',
  'repeat.c',
  'run.c',
  'settings.c',
  'stages.c',
  'values.c',
  'words.c',
  'yaml.c',
)

library_deps += dependency('yaml-0.1')
