# A game with strew as its subproject, and the flags that games like.
project('client', 'c', default_options: ['buildtype=debug', 'c_std=gnu99', 'unity=on'])
add_global_arguments('-ffast-math', '-ffp-contract=fast', language: 'c')

executable('shared', 'client.c', dependencies: dependency('strew', fallback: 'strew'))
executable('static', 'client.c', dependencies: dependency('strew', static: true))
custom_target(
  output: 'points.csv',
  command: [find_program('strew'), 'sample', '--size', '1,1', '--count', '9', '-o', '@OUTPUT@'],
  build_by_default: true,
)
