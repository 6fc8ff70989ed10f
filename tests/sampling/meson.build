methods_oracles = declare_dependency(
  link_with: static_library('methods_oracles', 'methods_oracles.c', dependencies: test_support),
)
foreach name : ['methods', 'methods_order', 'methods_priority', 'methods_surface']
  test_programs += {
    'name': 'sampling_' + name,
    'sources': files('test_' + name + '.c'),
    'dependencies': methods_oracles,
  }
endforeach

foreach name : ['maximal', 'maximal_amounts']
  test_programs += {
    'name': 'sampling_' + name,
    'sources': files('test_' + name + '.c', 'gaps.c'),
    'dependencies': [methods_oracles, qhull],
  }
endforeach
