#include "arrays.h"

#include <stdlib.h>

opencl_array *strew_opencl_array_create(cl_context context, void *host, size_t bytes,
                                        cl_int *code) {
  opencl_array *array = calloc(1, sizeof *array);
  *code = CL_OUT_OF_HOST_MEMORY;
  if (array)
    array->buffer = clCreateBuffer(context, CL_MEM_READ_WRITE | (host ? CL_MEM_USE_HOST_PTR : 0),
                                   bytes, host, code);
  if (*code == CL_SUCCESS)
    return array;
  free(array);
  return NULL;
}

cl_int strew_opencl_array_map(cl_command_queue queue, opencl_array *array, size_t bytes) {
  cl_int code = CL_SUCCESS;
  if (bytes && !array->mapped)
    array->mapped = clEnqueueMapBuffer(queue, array->buffer, CL_TRUE, CL_MAP_READ, 0, bytes, 0,
                                       NULL, NULL, &code);
  return code;
}

static cl_int unmap(cl_command_queue queue, opencl_array *array) {
  const cl_int code =
      array->mapped ? clEnqueueUnmapMemObject(queue, array->buffer, array->mapped, 0, NULL, NULL)
                    : CL_SUCCESS;
  array->mapped = NULL;
  /* rusticl 22 does not count the host's own array as mapped. */
  return code == CL_INVALID_VALUE ? CL_SUCCESS : code;
}

cl_int strew_opencl_arrays_lend(cl_command_queue queue, void *const *arrays, size_t count,
                                size_t written_count, cl_mem *buffers) {
  cl_int code = CL_SUCCESS;
  for (size_t index = 0; index < count; index++) {
    opencl_array *array = arrays[index];
    buffers[index] = array->buffer;
    if (code == CL_SUCCESS && index + written_count >= count)
      code = unmap(queue, array);
  }
  return code;
}

void strew_opencl_array_free(cl_command_queue queue, opencl_array *array) {
  if (array->mapped) {
    unmap(queue, array);
    clFinish(queue);
  }
  clReleaseMemObject(array->buffer);
  free(array);
}
