library_sources += files('fit.c', 'plan.c', 'run.c', 'scene.c', 'spots.c')
