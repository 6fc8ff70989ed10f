/* A tile's points lie on whole steps from its lowest corner. */
#ifndef STREW_TILE_STEPS_H
#define STREW_TILE_STEPS_H

#include "dialect/lanes.h"

enum { TILE_BITS = 15, TILE_STEPS = 1 << TILE_BITS };

/* Whether to take the copy of some code that is made for 3D alone. OpenCL compilers take minutes
 * over two copies, and gain little by them. */
#ifdef __OPENCL_VERSION__
#define TAKES_SOLID_COPY(axes) false
#define OTHER_AXES(axes) (axes)
#else
#define TAKES_SOLID_COPY(axes) ((axes) == 3)
#define OTHER_AXES(axes) 2
#endif

#endif
