# The top level declares the program, so that it lands in the build folder itself.
program_sources = files(
  'commands.c',
  'compare/command.c',
  'compare/measure.c',
  'compare/page.c',
  'compare/saved.c',
  'compare/summary.c',
  'compare/table.c',
  'compare/trial.c',
  'compare/words.c',
  'complete.c',
  'describe.c',
  'devices.c',
  'help.c',
  'job.c',
  'json.c',
  'one_step.c',
  'options.c',
  'report.c',
  'schema.c',
  'terminal.c',
)
program_deps = [dependency('jansson'), math]
program_main = files('main.c')
mpi_main = files('mpi.c')
