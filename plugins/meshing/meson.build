public_includes += include_directories('include')
public_headers += files('include/strew/subdivide.h', 'include/strew/triangulate.h')
library_sources += files('delaunay.c', 'qhull_engine.c', 'sample_engine.c', 'triangulate.c', 'trim.c')
library_sources += files('cell_lists.c', 'cells.c', 'host.c', 'space.c', 'tetrahedra.c')
library_sources += files('subdivision/net.c', 'subdivision/split.c', 'subdivision/subdivide.c')
qhull = dependency('qhull_r')
library_deps += qhull
