stream_example = executable(
  'stream',
  'stream.c',
  dependencies: [strew_dep, math, dependency('threads')],
)
