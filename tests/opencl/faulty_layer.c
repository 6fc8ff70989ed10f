/* An OpenCL layer, which the loader puts between strew and a real runtime. OPENCL_FAULTS names
 * what goes wrong:
 *
 *   card     The device claims to be a fast GPU, and no longer knows a query that 2.0 deprecated.
 *   cramped  No buffer may be over 64 KiB.
 *   updated  The driver has another version.
 *   wrong    Kernels do not run, and nothing says so.
 *   refused  After the known-answer test, no kernel can be launched.
 *   strict   The device keeps its own copy of a host's array, which holds nonsense unless it is
 *            mapped. If either changes while it is, the process aborts.
 *   aborted  The next kernel is launched and ended early, which only its event tells.
 */
#define CL_TARGET_OPENCL_VERSION 300
#include <CL/cl_layer.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST = 65536, MOST_ARRAYS = 256, NONSENSE = 0xA5 };

static const cl_icd_dispatch *runtime;
static cl_icd_dispatch layer;
static cl_event aborted;

static bool has_fault(const char *name) {
  const char *faults = getenv("OPENCL_FAULTS");
  return faults && strstr(faults, name);
}

static cl_int CL_API_CALL get_device_info(cl_device_id device, cl_device_info what, size_t size,
                                          void *answer, size_t *needed) {
  if (what == CL_DEVICE_HOST_UNIFIED_MEMORY && has_fault("card"))
    return CL_INVALID_VALUE;
  const cl_int code = runtime->clGetDeviceInfo(device, what, size, answer, needed);
  if (code != CL_SUCCESS || !answer)
    return code;
  if (what == CL_DEVICE_TYPE && has_fault("card"))
    *(cl_device_type *)answer = CL_DEVICE_TYPE_GPU;
  if (what == CL_DEVICE_MAX_COMPUTE_UNITS && has_fault("card"))
    *(cl_uint *)answer = 1000;
  if (what == CL_DEVICE_MAX_MEM_ALLOC_SIZE && has_fault("cramped"))
    *(cl_ulong *)answer = LARGEST;
  if (what == CL_DRIVER_VERSION && has_fault("updated"))
    ++*(char *)answer;
  return code;
}

typedef struct shared_array {
  cl_mem buffer;
  char *host, *last_shown;
  size_t size, mapped_size;
} shared_array;

static shared_array arrays[MOST_ARRAYS];

static shared_array *array_of(cl_mem buffer) {
  for (size_t index = 0; index < MOST_ARRAYS; index++)
    if (arrays[index].buffer == buffer)
      return &arrays[index];
  return NULL;
}

static cl_mem share_strictly(cl_context context, size_t size, void *host, cl_int *code) {
  shared_array *array = array_of(NULL);
  char *copy = malloc(size);
  if (!array || !copy)
    abort();
  *array = (shared_array){
      runtime->clCreateBuffer(context, CL_MEM_READ_WRITE | CL_MEM_COPY_HOST_PTR, size, host, code),
      host, memcpy(copy, host, size), size, 0};
  memset(host, NONSENSE, size);
  return array->buffer;
}

static void *CL_API_CALL map_buffer(cl_command_queue queue, cl_mem buffer, cl_bool blocks,
                                    cl_map_flags flags, size_t offset, size_t size,
                                    cl_uint wait_count, const cl_event *waits, cl_event *event,
                                    cl_int *code) {
  shared_array *array = array_of(buffer);
  if (!array)
    return runtime->clEnqueueMapBuffer(queue, buffer, blocks, flags, offset, size, wait_count,
                                       waits, event, code);
  if (array->mapped_size || offset || flags != CL_MAP_READ)
    abort();
  array->mapped_size = size;
  *code = runtime->clEnqueueReadBuffer(queue, buffer, blocks, 0, size, array->host, wait_count,
                                       waits, event);
  return array->host;
}

static cl_int CL_API_CALL unmap(cl_command_queue queue, cl_mem buffer, void *mapped,
                                cl_uint wait_count, const cl_event *waits, cl_event *event) {
  shared_array *array = array_of(buffer);
  if (!array)
    return runtime->clEnqueueUnmapMemObject(queue, buffer, mapped, wait_count, waits, event);
  const cl_int code = runtime->clEnqueueReadBuffer(queue, buffer, CL_TRUE, 0, array->mapped_size,
                                                   array->last_shown, wait_count, waits, event);
  if (mapped != array->host || memcmp(array->host, array->last_shown, array->mapped_size) != 0)
    abort();
  memset(array->host, NONSENSE, array->size);
  array->mapped_size = 0;
  return code;
}

static cl_int CL_API_CALL release_buffer(cl_mem buffer) {
  shared_array *array = array_of(buffer);
  if (array && array->mapped_size)
    abort();
  if (array) {
    memcpy(array->host, array->last_shown, array->size);
    free(array->last_shown);
    array->buffer = NULL;
  }
  return runtime->clReleaseMemObject(buffer);
}

static cl_mem CL_API_CALL create_buffer(cl_context context, cl_mem_flags flags, size_t size,
                                        void *host, cl_int *code) {
  if (flags & CL_MEM_USE_HOST_PTR && has_fault("strict"))
    return share_strictly(context, size, host, code);
  if (size <= LARGEST || !has_fault("cramped"))
    return runtime->clCreateBuffer(context, flags, size, host, code);
  *code = CL_INVALID_BUFFER_SIZE;
  return NULL;
}

/* The first launch whose outcome is asked for is the known-answer test. */
static cl_int CL_API_CALL enqueue_kernel(cl_command_queue queue, cl_kernel kernel, cl_uint axes,
                                         const size_t *offset, const size_t *items,
                                         const size_t *group, cl_uint wait_count,
                                         const cl_event *waits, cl_event *event) {
  static int launches;
  const bool is_late = event && ++launches > 1;
  if (is_late && has_fault("refused"))
    return CL_OUT_OF_RESOURCES;
  if (!has_fault("wrong") && !(is_late && has_fault("aborted")))
    return runtime->clEnqueueNDRangeKernel(queue, kernel, axes, offset, items, group, wait_count,
                                           waits, event);
  const cl_int code = runtime->clEnqueueMarkerWithWaitList(queue, wait_count, waits, event);
  if (is_late && has_fault("aborted") && !aborted)
    aborted = *event;
  return code;
}

static cl_int CL_API_CALL get_event_info(cl_event event, cl_event_info what, size_t size,
                                         void *answer, size_t *needed) {
  const cl_int code = runtime->clGetEventInfo(event, what, size, answer, needed);
  if (event == aborted && what == CL_EVENT_COMMAND_EXECUTION_STATUS)
    *(cl_int *)answer = CL_OUT_OF_RESOURCES;
  return code;
}

cl_int CL_API_CALL clGetLayerInfo(cl_layer_info param_name, size_t param_value_size,
                                  void *param_value, size_t *param_value_size_ret) {
  const cl_layer_api_version version = CL_LAYER_API_VERSION_100;
  if (param_name != CL_LAYER_API_VERSION || (param_value && param_value_size < sizeof version))
    return CL_INVALID_VALUE;
  if (param_value)
    memcpy(param_value, &version, sizeof version);
  if (param_value_size_ret)
    *param_value_size_ret = sizeof version;
  return CL_SUCCESS;
}

/* The loader fills the gaps in the table. */
cl_int CL_API_CALL clInitLayer(cl_uint num_entries, const cl_icd_dispatch *target_dispatch,
                               cl_uint *num_entries_ret,
                               const cl_icd_dispatch **layer_dispatch_ret) {
  const cl_uint known = sizeof layer / sizeof layer.clGetDeviceInfo;
  runtime = target_dispatch;
  layer.clGetDeviceInfo = get_device_info;
  layer.clCreateBuffer = create_buffer;
  layer.clEnqueueMapBuffer = map_buffer;
  layer.clEnqueueUnmapMemObject = unmap;
  layer.clReleaseMemObject = release_buffer;
  layer.clEnqueueNDRangeKernel = enqueue_kernel;
  layer.clGetEventInfo = get_event_info;
  *num_entries_ret = num_entries < known ? num_entries : known;
  *layer_dispatch_ret = &layer;
  return CL_SUCCESS;
}
