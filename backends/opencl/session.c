#include "session.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "arrays.h"
#include "blas.h"
#include "pending.h"
#include "programs.h"

/* Enough that a CPU's cores end together when items differ in cost. */
enum { RUNS_PER_UNIT = 64, MOST_RUNS = 32768 };

typedef struct mailbox {
  cl_ulong was_cut;
  char args[STREW_MAX_ARGS_SIZE];
} mailbox;

typedef struct built_kernel {
  const strew_kernel *kernel;
  bool is_for_batches;
  opencl_program program;
  struct built_kernel *next;
} built_kernel;

typedef struct opencl_session {
  opencl_device device;
  cl_context context;
  cl_command_queue queue;
  built_kernel *kernels;
  opencl_pending pending;
  opencl_blas blas;
  cl_mem mailbox;
  double compile_seconds;
} opencl_session;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

strew_status strew_opencl_open(const opencl_device *device, void **handle, strew_reason *reason) {
  opencl_session *session = *handle = calloc(1, sizeof *session);
  if (!session)
    return strew_opencl_fail(reason, STREW_ERROR_MEMORY, "out of memory");
  session->device = *device;
  pthread_mutex_init(&session->pending.lock, NULL);
  const cl_context_properties properties[] = {CL_CONTEXT_PLATFORM,
                                              (cl_context_properties)device->platform, 0};
  cl_int code = CL_SUCCESS;
  session->context = clCreateContext(properties, 1, &device->id, NULL, NULL, &code);
  if (code == CL_SUCCESS)
    session->queue = clCreateCommandQueue(session->context, device->id, 0, &code);
  if (code == CL_SUCCESS && device->is_llvmpipe)
    session->mailbox =
        clCreateBuffer(session->context, CL_MEM_READ_WRITE, sizeof(mailbox), NULL, &code);
  return strew_opencl_check(reason, code, "opening the device");
}

static strew_status wait_for_kernels(opencl_session *session, strew_reason *reason) {
  const cl_int code = clFinish(session->queue);
  const strew_status status = strew_opencl_settle(&session->pending, reason);
  return status != STREW_OK ? status : strew_opencl_check(reason, code, "waiting for kernels");
}

static void forget_newest_kernel(opencl_session *session) {
  built_kernel *built = session->kernels;
  session->kernels = built->next;
  strew_opencl_program_release(&built->program);
  free(built);
}

void strew_opencl_close(void *handle) {
  opencl_session *session = handle;
  if (!session)
    return;
  if (session->queue) {
    /* A cancelled job leaves launches behind, which must not outlive the program. */
    clFinish(session->queue);
    strew_opencl_settle(&session->pending, &(strew_reason){0});
    clReleaseCommandQueue(session->queue);
  }
  strew_opencl_blas_close(&session->blas);
  while (session->kernels)
    forget_newest_kernel(session);
  if (session->mailbox)
    clReleaseMemObject(session->mailbox);
  if (session->context)
    clReleaseContext(session->context);
  pthread_mutex_destroy(&session->pending.lock);
  free(session);
}

strew_status strew_opencl_share(void *handle, void *host, size_t bytes, void **memory,
                                strew_reason *reason) {
  const opencl_session *session = handle;
  const uint64_t largest = session->device.described.info.largest_buffer_bytes;
  if (bytes > largest)
    return strew_opencl_fail(reason, STREW_ERROR_MEMORY,
                             "a buffer of %zu bytes is needed, but its largest holds %" PRIu64,
                             bytes, largest);
  cl_int code = CL_SUCCESS;
  *memory = strew_opencl_array_create(session->context, host, bytes, &code);
  return strew_opencl_check(reason, code, "allocating %zu bytes", bytes);
}

strew_status strew_opencl_allocate(void *handle, size_t bytes, void **memory,
                                   strew_reason *reason) {
  return strew_opencl_share(handle, NULL, bytes, memory, reason);
}

strew_status strew_opencl_reclaim(void *handle, void *memory, size_t bytes, strew_reason *reason) {
  opencl_session *session = handle;
  const cl_int code = strew_opencl_array_map(session->queue, memory, bytes);
  const strew_status status = wait_for_kernels(session, reason);
  return status != STREW_OK ? status : strew_opencl_check(reason, code, "mapping %zu bytes", bytes);
}

void strew_opencl_release(void *handle, void *memory) {
  strew_opencl_array_free(((const opencl_session *)handle)->queue, memory);
}

strew_status strew_opencl_upload(void *handle, void *memory, const void *from, size_t bytes,
                                 strew_reason *reason) {
  const opencl_session *session = handle;
  const cl_int code = clEnqueueWriteBuffer(session->queue, ((opencl_array *)memory)->buffer,
                                           CL_TRUE, 0, bytes, from, 0, NULL, NULL);
  return strew_opencl_check(reason, code, "uploading %zu bytes", bytes);
}

strew_status strew_opencl_download(void *handle, void *memory, size_t offset, void *to,
                                   size_t bytes, strew_reason *reason) {
  opencl_session *session = handle;
  const cl_int code = clEnqueueReadBuffer(session->queue, ((opencl_array *)memory)->buffer, CL_TRUE,
                                          offset, bytes, to, 0, NULL, NULL);
  const strew_status status = strew_opencl_settle(&session->pending, reason);
  return status != STREW_OK ? status
                            : strew_opencl_check(reason, code, "downloading %zu bytes", bytes);
}

static strew_status program_for(opencl_session *session, const strew_kernel *kernel,
                                bool is_for_batches, const opencl_program **program, bool *is_new,
                                strew_reason *reason) {
  built_kernel *built = session->kernels;
  while (built && (built->kernel != kernel || built->is_for_batches != is_for_batches))
    built = built->next;
  if (built) {
    *program = &built->program;
    return STREW_OK;
  }
  *is_new = true;
  built = malloc(sizeof *built);
  if (!built)
    return strew_opencl_fail(reason, STREW_ERROR_MEMORY, "out of memory");
  *built =
      (built_kernel){.kernel = kernel, .is_for_batches = is_for_batches, .next = session->kernels};
  session->kernels = built;
  const double start = now();
  const strew_status status = strew_opencl_program_build(session->context, &session->device, kernel,
                                                         is_for_batches, &built->program, reason);
  session->compile_seconds += now() - start;
  if (status == STREW_OK)
    *program = &built->program;
  else
    forget_newest_kernel(session);
  return status;
}

static cl_int post_arguments(const opencl_session *session, cl_kernel entry, const void *args,
                             size_t size) {
  mailbox letter = {0};
  if (!session->mailbox)
    return clSetKernelArg(entry, RANGE_SIZE, size, args);
  memcpy(letter.args, args, size);
  const cl_int code = clEnqueueWriteBuffer(session->queue, session->mailbox, CL_TRUE, 0,
                                           sizeof letter, &letter, 0, NULL, NULL);
  return code == CL_SUCCESS ? clSetKernelArg(entry, RANGE_SIZE, sizeof(cl_mem), &session->mailbox)
                            : code;
}

static cl_int set_arguments(const opencl_session *session, cl_kernel entry,
                            const cl_uint range[RANGE_SIZE], const strew_kernel *kernel,
                            const void *args, void *const *memories) {
  cl_mem buffers[STREW_MAX_KERNEL_BUFFERS];
  cl_int code = strew_opencl_arrays_lend(session->queue, memories, kernel->buffer_count,
                                         kernel->written_count, buffers);
  for (cl_uint index = 0; index < RANGE_SIZE && code == CL_SUCCESS; index++)
    code = clSetKernelArg(entry, index, sizeof *range, &range[index]);
  if (code == CL_SUCCESS)
    code = post_arguments(session, entry, args, kernel->args_size);
  for (cl_uint index = 0; index < kernel->buffer_count && code == CL_SUCCESS; index++)
    code = clSetKernelArg(entry, RANGE_SIZE + 1 + index, sizeof(cl_mem), &buffers[index]);
  return code;
}

/* Some runtimes make a kernel's code only at its first launch. One of no calls shows that time. */
static cl_int launch_empty(opencl_session *session, const opencl_program *program,
                           const strew_kernel *kernel, const void *args, void *const *memories) {
  static const cl_uint range[RANGE_SIZE] = {[RANGE_ACROSS] = 1, [RANGE_RUN] = 1};
  cl_int code = clFinish(session->queue);
  const double start = now();
  if (code == CL_SUCCESS)
    code = set_arguments(session, program->entry, range, kernel, args, memories);
  if (code == CL_SUCCESS)
    code = clEnqueueNDRangeKernel(session->queue, program->entry, 1, NULL, &program->group_size,
                                  &program->group_size, 0, NULL, NULL);
  if (code == CL_SUCCESS)
    code = clFinish(session->queue);
  session->compile_seconds += now() - start;
  return code;
}

static cl_int set_origins(cl_kernel entry, const strew_kernel *kernel, const uint64_t *origins) {
  cl_int code = CL_SUCCESS;
  for (cl_uint index = 0; origins && index < kernel->buffer_count && code == CL_SUCCESS; index++)
    code = clSetKernelArg(entry, RANGE_SIZE + 1 + kernel->buffer_count + index, sizeof *origins,
                          &origins[index]);
  return code;
}

static uint64_t shares_in(uint64_t amount, uint64_t share) { return (amount + share - 1) / share; }

static uint64_t run_length(const opencl_device *device, uint64_t calls) {
  const uint64_t runs = (uint64_t)device->described.info.compute_units * RUNS_PER_UNIT;
  return device->lanes == 1 ? 1 : shares_in(calls, runs < MOST_RUNS ? runs : MOST_RUNS);
}

strew_status strew_opencl_launch(void *handle, const strew_kernel *kernel, const void *args,
                                 void *const *memories, strew_items items, int threads,
                                 strew_reason *reason) {
  (void)threads;
  return strew_opencl_launch_batch(handle, kernel, args, memories, NULL, items, reason);
}

strew_status strew_opencl_launch_batch(void *handle, const strew_kernel *kernel, const void *args,
                                       void *const *memories, const uint64_t *origins,
                                       strew_items items, strew_reason *reason) {
  opencl_session *session = handle;
  const uint64_t across = shares_in(items.width, kernel->uses_lanes ? session->device.lanes : 1);
  const uint64_t calls = across * items.height;
  if (calls > INT32_MAX)
    return strew_opencl_fail(reason, STREW_ERROR_DEVICE, "too many items in one launch of %s",
                             kernel->name);
  const opencl_program *program = NULL;
  bool is_new = false;
  strew_status status = program_for(session, kernel, origins != NULL, &program, &is_new, reason);
  if (!program)
    return status;
  const uint64_t run = run_length(&session->device, calls);
  const cl_uint range[RANGE_SIZE] = {items.x, items.y, (cl_uint)across, (cl_uint)calls,
                                     (cl_uint)run};
  const size_t group = program->group_size;
  const size_t work_items =
      (size_t)shares_in(shares_in(calls, run) * session->device.stride, group) * group;
  cl_int code = set_origins(program->entry, kernel, origins);
  if (code == CL_SUCCESS && is_new)
    code = launch_empty(session, program, kernel, args, memories);
  if (code == CL_SUCCESS)
    code = set_arguments(session, program->entry, range, kernel, args, memories);
  cl_event event = NULL;
  if (code == CL_SUCCESS)
    code = clEnqueueNDRangeKernel(session->queue, program->entry, 1, NULL, &work_items, &group, 0,
                                  NULL, &event);
  if (code == CL_SUCCESS)
    status = strew_opencl_pend(&session->pending, event, kernel->name, reason);
  if (status != STREW_OK)
    return status;
  /* At once, since no later kernel may read what a cut one left. */
  cl_uint was_cut = 0;
  if (code == CL_SUCCESS && session->mailbox)
    code = clEnqueueReadBuffer(session->queue, session->mailbox, CL_TRUE, 0, sizeof was_cut,
                               &was_cut, 0, NULL, NULL);
  if (was_cut)
    return strew_opencl_fail(
        reason, STREW_ERROR_DEVICE,
        "the kernel %s needs more turns of its loops than the 65,535 that llvmpipe allows an item",
        kernel->name);
  return strew_opencl_check(reason, code, "launching the kernel %s", kernel->name);
}

strew_status strew_opencl_multiply(void *handle, strew_product shape, void *const *memories,
                                   strew_reason *reason) {
  opencl_session *session = handle;
  if (session->device.is_llvmpipe)
    return strew_opencl_fail(reason, STREW_ERROR_BACKEND,
                             "CLBlast would not notice if llvmpipe cut its loops short");
  cl_event event = NULL;
  cl_mem buffers[3];
  strew_status status =
      strew_opencl_check(reason, strew_opencl_arrays_lend(session->queue, memories, 3, 1, buffers),
                         "unmapping the sums");
  if (status == STREW_OK)
    status =
        strew_opencl_blas_multiply(&session->blas, session->queue, shape, buffers, &event, reason);
  if (status == STREW_OK)
    status = strew_opencl_pend(&session->pending, event, "of CLBlast", reason);
  /* Waiting keeps a cancelled job from leaving a long queue behind. */
  return status == STREW_OK ? wait_for_kernels(session, reason) : status;
}

strew_status strew_opencl_finish(void *handle, strew_reason *reason) {
  opencl_session *session = handle;
  const strew_status status = wait_for_kernels(session, reason);
  for (built_kernel *built = session->kernels; built && status == STREW_OK; built = built->next) {
    if (built->program.is_cached)
      continue;
    const double start = now();
    strew_opencl_program_keep(&built->program);
    session->compile_seconds += now() - start;
  }
  return status;
}

double strew_opencl_compile_seconds(void *handle) {
  return ((const opencl_session *)handle)->compile_seconds;
}
