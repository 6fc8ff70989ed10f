library_sources += files(
  'regions/crossings.c',
  'regions/facets.c',
  'regions/index.c',
  'regions/loops.c',
  'regions/region.c',
  'regions/surface.c',
  'regions/table.c',
  'regions/tree.c',
  'results/build.c',
  'results/difference.c',
  'results/digest.c',
  'results/extras.c',
  'results/mask.c',
  'results/result.c',
  'runtime/arithmetic.c',
  'runtime/auto.c',
  'runtime/batches.c',
  'runtime/buffer.c',
  'runtime/cache.c',
  'runtime/context.c',
  'runtime/drivers.c',
  'runtime/job.c',
  'runtime/launch.c',
  'runtime/memory.c',
  'runtime/modules.c',
  'runtime/output.c',
  'runtime/pool.c',
  'runtime/selectors.c',
  'runtime/spares.c',
  'runtime/split.c',
  'runtime/tables.c',
  'steps/call.c',
  'steps/domain.c',
  'steps/like.c',
  'steps/params.c',
  'steps/plan.c',
  'steps/registry.c',
  'steps/spelling.c',
)

library_deps += [dependency('dl'), dependency('threads'), xxhash_headers]

# In a header, so that another prefix compiles only one file again.
configure_file(
  output: 'module_folders.h',
  configuration: {
    'MODULES_FROM_PROGRAM': '"/@0@"'.format(modules_from_program),
    'INSTALLED_MODULES': '"@0@"'.format(get_option('prefix') / module_folder),
  },
)

public_headers += files(
  'include/strew/base.h',
  'include/strew/chunks.h',
  'include/strew/compare.h',
  'include/strew/context.h',
  'include/strew/domain.h',
  'include/strew/driver.h',
  'include/strew/field.h',
  'include/strew/items.h',
  'include/strew/kernel.h',
  'include/strew/params.h',
  'include/strew/pipeline.h',
  'include/strew/result.h',
  'include/strew/step.h',
)

subdir('chunks')
subdir('config')
subdir('cli')
