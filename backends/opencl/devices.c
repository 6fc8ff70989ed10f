#include "devices.h"

#include <CL/cl_ext.h>
#include <ctype.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "switches.h"

enum { MAX_PLATFORMS = 32, MAX_PLATFORM_DEVICES = 64, TEXT_SIZE = 160 };

/* Questions to a device, or to a platform if there is no device. Keeps the first error. */
typedef struct inquiry {
  cl_platform_id platform;
  cl_device_id device;
  cl_int code;
} inquiry;

static bool ask(inquiry *about, cl_uint what, size_t size, void *answer, size_t *needed) {
  if (about->code == CL_SUCCESS)
    about->code = about->device ? clGetDeviceInfo(about->device, what, size, answer, needed)
                                : clGetPlatformInfo(about->platform, what, size, answer, needed);
  return about->code == CL_SUCCESS;
}

static cl_uint ask_number(inquiry *about, cl_uint what) {
  cl_uint number = 0;
  ask(about, what, sizeof number, &number, NULL);
  return number;
}

static cl_ulong ask_long_number(inquiry *about, cl_uint what) {
  cl_ulong number = 0;
  ask(about, what, sizeof number, &number, NULL);
  return number;
}

/* An answer of any length, with zeros after it. The caller frees it. */
static void *ask_array(inquiry *about, cl_uint what) {
  size_t size = 0;
  if (!ask(about, what, 0, NULL, &size))
    return NULL;
  void *answer = calloc(size + sizeof(size_t), 1);
  if (!answer)
    about->code = CL_OUT_OF_HOST_MEMORY;
  else if (size)
    ask(about, what, size, answer, NULL);
  return answer;
}

/* Some runtimes pad their names with spaces. */
static void ask_text(inquiry *about, cl_uint what, char text[TEXT_SIZE]) {
  char *whole = ask_array(about, what);
  snprintf(text, TEXT_SIZE, "%s", whole ? whole + strspn(whole, " ") : "");
  free(whole);
  for (size_t end = strlen(text); end && isspace((unsigned char)text[end - 1]); end--)
    text[end - 1] = '\0';
}

static bool mentions(inquiry *about, cl_uint what, const char *word) {
  char *whole = ask_array(about, what);
  const bool is_there = whole && strstr(whole, word);
  free(whole);
  return is_there;
}

static size_t ask_group_limit(inquiry *about) {
  size_t limit = 1;
  ask(about, CL_DEVICE_MAX_WORK_GROUP_SIZE, sizeof limit, &limit, NULL);
  size_t *sides = ask_array(about, CL_DEVICE_MAX_WORK_ITEM_SIZES);
  if (sides && sides[0] < limit)
    limit = sides[0];
  free(sides);
  return limit;
}

/* Why a device cannot run our kernels, or NULL if it can. */
static const char *flaw_of(inquiry *about) {
  if (!ask_number(about, CL_DEVICE_AVAILABLE))
    return "is not available";
  if (!ask_number(about, CL_DEVICE_COMPILER_AVAILABLE))
    return "has no compiler";
  if (!ask_number(about, CL_DEVICE_ENDIAN_LITTLE))
    return "is big-endian";
  if (mentions(about, CL_DEVICE_OPENCL_C_VERSION, "OpenCL C 1.0") ||
      mentions(about, CL_DEVICE_OPENCL_C_VERSION, "OpenCL C 1.1"))
    return "is older than OpenCL C 1.2";
  if (mentions(about, CL_DEVICE_PROFILE, "EMBEDDED") &&
      !mentions(about, CL_DEVICE_EXTENSIONS, "cles_khr_int64"))
    return "has no 64-bit integers";
  return NULL;
}

/* Software that acts as a GPU, whatever type it claims. 0 for real hardware. */
static double imitation_speed(const char *name) {
  static const struct {
    const char *name;
    double speed;
  } imitations[] = {{"llvmpipe", 0.5},
                    {"softpipe", 0.01},
                    {"SwiftShader", 0.5},
                    {"Basic Render", 0.5},
                    {"Oclgrind", 0.001}};
  for (size_t index = 0; index < sizeof imitations / sizeof *imitations; index++)
    if (strcasestr(name, imitations[index].name))
      return imitations[index].speed;
  return 0;
}

/* OpenCL 2.0 deprecated the question, so a device need not answer it. */
static bool has_unified_memory(const inquiry *about) {
  inquiry apart = *about;
  return ask_number(&apart, CL_DEVICE_HOST_UNIFIED_MEMORY);
}

static double hardware_speed(inquiry *about, const strew_device_info *info) {
  /* Under the least that openmp rates itself, which is one thread without AVX2. So `auto` never
   * answers a limit on threads by taking every core through OpenCL. */
  if (info->kind == STREW_DEVICE_CPU)
    return 1.9;
  /* A compute unit of integrated graphics is far narrower than one of a card. */
  const double per_gigahertz = has_unified_memory(about) ? 1 : 8;
  const cl_uint megahertz = ask_number(about, CL_DEVICE_MAX_CLOCK_FREQUENCY);
  const double speed =
      info->compute_units * per_gigahertz * (megahertz > 300 ? megahertz : 300) / 1000;
  return speed < 2000 ? speed : 2000;
}

static void choose_build(inquiry *about, const opencl_switches *switches, opencl_device *device) {
  const bool has_doubles =
      !switches->soft_doubles && mentions(about, CL_DEVICE_EXTENSIONS, "cl_khr_fp64");
  device->lanes = 1;
  if (switches->lanes)
    device->lanes = switches->lanes;
  else if (device->is_real_cpu && has_doubles)
    device->lanes = ask_number(about, CL_DEVICE_NATIVE_VECTOR_WIDTH_INT) >= 16 ? 16 : 8;
  strew_device_info *info = &device->described.info;
  device->is_llvmpipe = strstr(info->name, "llvmpipe") && device->lanes == 1;
  device->stride = !device->is_llvmpipe ? 1 : strstr(info->name, "512 bits") ? 16 : 8;
  /* Oclgrind cannot interpret all that its own optimiser emits, such as llvm.abs. */
  snprintf(device->options, sizeof device->options, "-w -cl-std=%s -DLANES=%u -DSTRIDE=%u%s%s",
           switches->standard, device->lanes, device->stride, has_doubles ? "" : " -DSOFT_DOUBLES",
           strstr(info->name, "Oclgrind") ? " -cl-opt-disable -DNO_INLINING" : "");
  snprintf(info->features, sizeof info->features, "%s, %u lane%s, %s doubles", switches->standard,
           device->lanes, device->lanes > 1 ? "s" : "", has_doubles ? "native" : "soft");
}

static void describe(inquiry *about, const opencl_switches *switches, opencl_device *device) {
  strew_device_info *info = &device->described.info;
  const cl_device_type type = ask_long_number(about, CL_DEVICE_TYPE);
  const double imitation = imitation_speed(info->name);
  info->kind = imitation > 0 || type & CL_DEVICE_TYPE_CPU ? STREW_DEVICE_CPU
               : type & CL_DEVICE_TYPE_GPU                ? STREW_DEVICE_GPU
                                                          : STREW_DEVICE_OTHER;
  const cl_uint units = ask_number(about, CL_DEVICE_MAX_COMPUTE_UNITS);
  info->compute_units = units ? units : 1;
  info->memory_bytes = ask_long_number(about, CL_DEVICE_GLOBAL_MEM_SIZE);
  info->largest_buffer_bytes = ask_long_number(about, CL_DEVICE_MAX_MEM_ALLOC_SIZE);
  device->described.speed = imitation > 0 ? imitation : hardware_speed(about, info);
  device->group_limit = ask_group_limit(about);
  device->is_real_cpu = info->kind == STREW_DEVICE_CPU && imitation == 0;
  device->described.shares_memory =
      !switches->own_memory && (device->is_real_cpu || has_unified_memory(about));
  choose_build(about, switches, device);
}

static void identify(inquiry *about, opencl_device *device) {
  char versions[3][TEXT_SIZE];
  inquiry platform = {.platform = about->platform};
  ask_text(&platform, CL_PLATFORM_NAME, device->described.info.platform);
  ask_text(&platform, CL_PLATFORM_VERSION, versions[0]);
  about->code = platform.code;
  ask_text(about, CL_DEVICE_NAME, device->described.info.name);
  ask_text(about, CL_DEVICE_VERSION, versions[1]);
  ask_text(about, CL_DRIVER_VERSION, versions[2]);
  snprintf(device->versions, sizeof device->versions, "%s\n%s\n%s", versions[0], versions[1],
           versions[2]);
}

typedef struct search {
  opencl_switches switches;
  opencl_device *devices;
  size_t count;
  strew_reason last_refusal;
} search;

/* The loader's order of platforms follows a folder's listing, so it may change. */
static cl_int insert(search *found, const opencl_device *device) {
  opencl_device *devices = realloc(found->devices, (found->count + 1) * sizeof *devices);
  if (!devices)
    return CL_OUT_OF_HOST_MEMORY;
  found->devices = devices;
  size_t at = found->count++;
  const char *platform = device->described.info.platform;
  for (; at && strcmp(devices[at - 1].described.info.platform, platform) > 0; at--)
    devices[at] = devices[at - 1];
  devices[at] = *device;
  return CL_SUCCESS;
}

static void consider(search *found, cl_platform_id platform, cl_device_id id) {
  opencl_device device = {.platform = platform, .id = id};
  inquiry about = {platform, id, CL_SUCCESS};
  identify(&about, &device);
  const char *name = device.described.info.name;
  const char *flaw = flaw_of(&about);
  if (flaw && about.code == CL_SUCCESS) {
    strew_opencl_fail(&found->last_refusal, STREW_ERROR_BACKEND, "%s %s", name, flaw);
    return;
  }
  describe(&about, &found->switches, &device);
  if (about.code == CL_SUCCESS)
    about.code = insert(found, &device);
  strew_opencl_check(&found->last_refusal, about.code, "describing the device '%s'", name);
}

static void search_platform(search *found, cl_platform_id platform) {
  cl_device_id ids[MAX_PLATFORM_DEVICES];
  cl_uint count = 0;
  const cl_int code =
      clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, MAX_PLATFORM_DEVICES, ids, &count);
  if (code == CL_DEVICE_NOT_FOUND ||
      strew_opencl_check(&found->last_refusal, code, "listing a platform's devices") != STREW_OK)
    return;
  for (cl_uint index = 0; index < count && index < MAX_PLATFORM_DEVICES; index++)
    consider(found, platform, ids[index]);
}

static void search_platforms(search *found) {
  cl_platform_id platforms[MAX_PLATFORMS];
  cl_uint count = 0;
  const cl_int code = clGetPlatformIDs(MAX_PLATFORMS, platforms, &count);
  if (code == CL_PLATFORM_NOT_FOUND_KHR || (code == CL_SUCCESS && !count))
    found->last_refusal = (strew_reason){"no OpenCL platform is installed"};
  else if (strew_opencl_check(&found->last_refusal, code, "listing platforms") == STREW_OK)
    for (cl_uint index = 0; index < count && index < MAX_PLATFORMS; index++)
      search_platform(found, platforms[index]);
}

size_t strew_opencl_find_devices(opencl_device **devices, strew_reason *reason) {
  /* The lock guards nothing of ours: PoCL 3.1 crashes if a second thread asks while it starts. */
  static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
  search found = {.last_refusal = {"no OpenCL platform has a device"}};
  *devices = NULL;
  if (!strew_opencl_read_switches(&found.switches, reason))
    return 0;
  pthread_mutex_lock(&one_at_a_time);
  search_platforms(&found);
  pthread_mutex_unlock(&one_at_a_time);
  if (!found.count)
    strew_opencl_fail(reason, STREW_ERROR_BACKEND,
                      "%s; install your GPU's OpenCL runtime or, for the CPU, pocl-opencl-icd "
                      "(mesa-opencl-icd shows a device only with RUSTICL_ENABLE=llvmpipe or the "
                      "name of your GPU's Mesa driver)",
                      found.last_refusal.text);
  *devices = found.devices;
  return found.count;
}
