#include "blas.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* The little that is used of CLBlast's C interface. It returns OpenCL's codes and its own. */
enum { ROW_MAJOR = 101, NOT_TRANSPOSED = 111 };
typedef int complex_gemm_fn(int layout, int left_form, int right_form, size_t rows, size_t columns,
                            size_t depth, cl_float2 product_factor, cl_mem left, size_t left_offset,
                            size_t left_stride, cl_mem right, size_t right_offset,
                            size_t right_stride, cl_float2 sums_factor, cl_mem sums,
                            size_t sums_offset, size_t sums_stride, cl_command_queue *queue,
                            cl_event *event);
typedef int clear_cache_fn(void);

static void *load(strew_reason *reason) {
  if (!STREW_HAS_CLBLAST) {
    strew_opencl_fail(reason, STREW_ERROR_BACKEND, "CLBlast is left out by -Dclblast=disabled");
    return NULL;
  }
  const char *chosen = getenv("STREW_CLBLAST");
  if (chosen && !strcmp(chosen, "0")) {
    strew_opencl_fail(reason, STREW_ERROR_BACKEND, "STREW_CLBLAST=0 turns CLBlast off");
    return NULL;
  }
  /* It is never unloaded, since another context may still have work in its kernels. */
  void *library = dlopen(chosen && *chosen ? chosen : "libclblast.so.1", RTLD_LAZY | RTLD_NODELETE);
  if (library && dlsym(library, "CLBlastCgemm") && dlsym(library, "CLBlastClearCache"))
    return library;
  strew_opencl_fail(reason, STREW_ERROR_BACKEND, "CLBlast (libclblast1) does not load: %s",
                    dlerror());
  if (library)
    dlclose(library);
  return NULL;
}

bool strew_opencl_has_blas(void) {
  strew_reason unused;
  void *library = load(&unused);
  if (library)
    dlclose(library);
  return library != NULL;
}

strew_status strew_opencl_blas_multiply(opencl_blas *blas, cl_command_queue queue,
                                        strew_product shape, const cl_mem *memories, cl_event *done,
                                        strew_reason *reason) {
  if (!blas->library)
    blas->library = load(reason);
  if (!blas->library)
    return STREW_ERROR_BACKEND;
  complex_gemm_fn *gemm;
  *(void **)&gemm = dlsym(blas->library, "CLBlastCgemm");
  const cl_float2 one = {.s = {1, 0}};
  const int code = gemm(ROW_MAJOR, NOT_TRANSPOSED, NOT_TRANSPOSED, shape.rows, shape.columns,
                        shape.depth, one, memories[0], 0, shape.depth, memories[1], 0,
                        shape.columns, one, memories[2], 0, shape.columns, &queue, done);
  /* Each shape may need another kernel or a larger scratch buffer, so any call can be refused.
   * Only the last command of a product writes the sums. */
  if (code != CL_SUCCESS)
    return strew_opencl_fail(reason, STREW_ERROR_BACKEND,
                             "CLBlast's complex product gave status %d", code);
  return STREW_OK;
}

void strew_opencl_blas_close(opencl_blas *blas) {
  if (!blas->library)
    return;
  /* Its cache of programs would keep our OpenCL context alive. */
  clear_cache_fn *clear_cache;
  *(void **)&clear_cache = dlsym(blas->library, "CLBlastClearCache");
  clear_cache();
  dlclose(blas->library);
}
