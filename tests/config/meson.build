test_programs += [
  {'name': 'config_yaml', 'sources': files('configs.c', 'test_yaml.c')},
  {'name': 'config_pipeline', 'sources': files('configs.c', 'test_pipeline.c')},
  {'name': 'config_groups', 'sources': files('configs.c', 'test_groups.c')},
]
