/* CLBlast, loaded when it is first needed, so that the driver builds and works without it. */
#ifndef STREW_OPENCL_BLAS_H
#define STREW_OPENCL_BLAS_H

#include "errors.h"

/* Starts out zeroed. */
typedef struct opencl_blas {
  void *library;
} opencl_blas;

bool strew_opencl_has_blas(void);

/* As `multiply` of strew_driver. On success the caller owns the event `done`. */
strew_status strew_opencl_blas_multiply(opencl_blas *blas, cl_command_queue queue,
                                        strew_product shape, const cl_mem *memories, cl_event *done,
                                        strew_reason *reason);
void strew_opencl_blas_close(opencl_blas *blas);

#endif
