#include "programs.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Whole wavefronts on every GPU, and few enough items for kernels that need many registers. */
enum { GPU_GROUP_SIZE = 64 };

/* The `__kernel` function around a kernel. With one lane the loop runs once, and compiles away.
 * In a batch, SHIFTED is where a buffer would begin if the device had all of it. */
static const char entry_format[] =
    "#define VARIANT %u\n"
    "%s\n"
    "typedef %s strew_args;\n"
    "struct strew_mailbox { ulong was_cut; strew_args args; };\n"
    "typedef char args_match_the_hosts[sizeof(strew_args) == %zu ? 1 : -1];\n"
    "#define SHIFTED(n) (__global void *)((uintptr_t)buffer_##n - (uintptr_t)origin_##n)\n"
    "__kernel void strew_entry(uint left, uint top, uint across, uint count, uint run,\n"
    "                          %s%s%s) {\n"
    "  const strew_args args = %s;\n"
    "  uint call = (uint)get_global_id(0) / STRIDE * (LANES == 1 ? 1 : run);\n"
    "  if (call >= count || get_global_id(0) %% STRIDE)\n"
    "    return;\n"
    "  const uint end = LANES == 1 ? call + 1 : min(call + run, count);\n"
    "  uint x = call %% across, y = call / across;\n"
    "  do {\n"
    "    %s(left + x * %s, top + y, &args%s);\n"
    "    if (++x == across)\n"
    "      x = 0, y++;\n"
    "  } while (++call != end);\n"
    "%s}\n";

/* With a run of 1 this loop takes four turns. A device that has stopped taking any counts one, or
 * two if it adds ahead of time. */
static const char loop_check[] = "  uint turns = 0;\n"
                                 "  do\n"
                                 "    turns++, run = run * run + 1;\n"
                                 "  while (run < 500);\n"
                                 "  if (turns < 4)\n"
                                 "    given->was_cut = 1;\n";

static void list_buffers(char *text, size_t size, const char *format, unsigned count) {
  *text = '\0';
  for (unsigned index = 0; index < count; index++)
    snprintf(text + strlen(text), size - strlen(text), format, index);
}

/* The caller frees it. */
static char *source_of(const strew_kernel *kernel, bool has_mailbox, bool is_for_batches) {
  char parameters[STREW_MAX_KERNEL_BUFFERS * 32];
  char origins[STREW_MAX_KERNEL_BUFFERS * 24];
  char arguments[STREW_MAX_KERNEL_BUFFERS * 24];
  list_buffers(parameters, sizeof parameters, ", __global void *buffer_%u", kernel->buffer_count);
  list_buffers(origins, sizeof origins, ", ulong origin_%u",
               is_for_batches ? kernel->buffer_count : 0);
  list_buffers(arguments, sizeof arguments, is_for_batches ? ", SHIFTED(%u)" : ", buffer_%u",
               kernel->buffer_count);
  char *source = NULL;
  const int length = asprintf(
      &source, entry_format, kernel->variant, kernel->source, kernel->args_type, kernel->args_size,
      has_mailbox ? "__global struct strew_mailbox *given" : "strew_args given", parameters,
      origins, has_mailbox ? "given->args" : "given", kernel->name,
      kernel->uses_lanes ? "LANES" : "1", arguments, has_mailbox ? loop_check : "");
  return length < 0 ? NULL : source;
}

static void append_build_log(cl_program built, cl_device_id device, strew_reason *reason) {
  size_t size = 0;
  if (clGetProgramBuildInfo(built, device, CL_PROGRAM_BUILD_LOG, 0, NULL, &size) != CL_SUCCESS)
    return;
  char *log = calloc(size + 1, 1);
  if (log &&
      clGetProgramBuildInfo(built, device, CL_PROGRAM_BUILD_LOG, size, log, NULL) == CL_SUCCESS &&
      *log) {
    /* An error message is one line. */
    for (char *at = log; *at; at++)
      if (iscntrl((unsigned char)*at))
        *at = ' ';
    strew_opencl_append(reason, ": %s", log);
  }
  free(log);
}

/* Finishes a program whose creation gave `code`. */
static cl_int make_entry(const opencl_device *device, opencl_program *program, cl_int code) {
  if (code == CL_SUCCESS)
    code = clBuildProgram(program->built, 1, &device->id, device->options, NULL, NULL);
  if (code == CL_SUCCESS)
    program->entry = clCreateKernel(program->built, "strew_entry", &code);
  return code;
}

static bool load(cl_context context, const opencl_device *device, opencl_program *program) {
  size_t size = 0;
  unsigned char *binary = strew_cache_load(program->key, &size);
  if (!binary)
    return false;
  cl_int code = CL_SUCCESS;
  program->built = clCreateProgramWithBinary(context, 1, &device->id, &size,
                                             &(const unsigned char *){binary}, NULL, &code);
  program->is_cached = make_entry(device, program, code) == CL_SUCCESS;
  free(binary);
  if (!program->is_cached)
    strew_opencl_program_release(program);
  return program->is_cached;
}

static cl_int compile(cl_context context, const opencl_device *device, const char *source,
                      opencl_program *program) {
  cl_int code = CL_SUCCESS;
  program->built = clCreateProgramWithSource(context, 1, &source, NULL, &code);
  return make_entry(device, program, code);
}

/* One size per kernel, since PoCL compiles again for each. With lanes a group is one work item. */
static cl_int choose_group_size(const opencl_device *device, opencl_program *program) {
  size_t limit = 1;
  const cl_int code = clGetKernelWorkGroupInfo(
      program->entry, device->id, CL_KERNEL_WORK_GROUP_SIZE, sizeof limit, &limit, NULL);
  size_t size = device->lanes == 1 ? GPU_GROUP_SIZE : 1;
  while (size > 1 && (size > limit || size > device->group_limit))
    size /= 2;
  program->group_size = size < device->stride ? device->stride : size;
  return code;
}

strew_status strew_opencl_program_build(cl_context context, const opencl_device *device,
                                        const strew_kernel *kernel, bool is_for_batches,
                                        opencl_program *program, strew_reason *reason) {
  *program = (opencl_program){0};
  if (kernel->args_size > STREW_MAX_ARGS_SIZE)
    return strew_opencl_fail(reason, STREW_ERROR_DEVICE, "the kernel %s has over %d bytes of args",
                             kernel->name, STREW_MAX_ARGS_SIZE);
  char *source = source_of(kernel, device->is_llvmpipe, is_for_batches);
  if (!source)
    return strew_opencl_fail(reason, STREW_ERROR_MEMORY, "out of memory");
  const strew_device_info *info = &device->described.info;
  program->key = strew_cache_key_of((const char *[]){source, device->options, info->platform,
                                                     info->name, device->versions, NULL});
  cl_int code =
      load(context, device, program) ? CL_SUCCESS : compile(context, device, source, program);
  free(source);
  if (code == CL_SUCCESS)
    code = choose_group_size(device, program);
  const strew_status status =
      strew_opencl_check(reason, code, "building the kernel %s", kernel->name);
  if (status != STREW_OK && program->built)
    append_build_log(program->built, device->id, reason);
  return status;
}

void strew_opencl_program_keep(opencl_program *program) {
  if (program->is_cached)
    return;
  program->is_cached = true;
  size_t size = 0;
  cl_int code = clGetProgramInfo(program->built, CL_PROGRAM_BINARY_SIZES, sizeof size, &size, NULL);
  unsigned char *binary = code == CL_SUCCESS && size ? calloc(size, 1) : NULL;
  if (!binary)
    return;
  code = clGetProgramInfo(program->built, CL_PROGRAM_BINARIES, sizeof binary, &binary, NULL);
  if (code == CL_SUCCESS)
    strew_cache_store(program->key, binary, size);
  free(binary);
}

void strew_opencl_program_release(opencl_program *program) {
  if (program->entry)
    clReleaseKernel(program->entry);
  if (program->built)
    clReleaseProgram(program->built);
  program->entry = NULL;
  program->built = NULL;
}
