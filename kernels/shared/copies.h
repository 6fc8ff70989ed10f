#ifndef STREW_COPIES_H
#define STREW_COPIES_H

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
