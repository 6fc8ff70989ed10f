/* Kernels on any OpenCL 1.2 device, through the ICD loader. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1
#include <xxhash.h>

#include "blas.h"
#include "catalog.h"
#include "kernel_fingerprint.h"
#include "known_answer.h"
#include "session.h"

static size_t list(strew_driver_device *devices, size_t capacity, strew_reason *reason) {
  opencl_device *found = NULL;
  const size_t count = strew_opencl_find_devices(&found, reason);
  size_t listed = 0;
  const bool has_blas = count && strew_opencl_has_blas();
  for (; listed < count && listed < capacity; listed++) {
    devices[listed] = found[listed].described;
    snprintf(devices[listed].info.features, sizeof devices->info.features, "%.140s, %s",
             found[listed].described.info.features,
             has_blas && !found[listed].is_llvmpipe ? "CLBlast" : "no CLBlast");
  }
  free(found);
  return listed;
}

static strew_status test_known_answer(void *handle, strew_reason *reason) {
  uint32_t answers[PROBE_ITEMS] = {0};
  void *memory = NULL;
  strew_status status =
      strew_opencl_allocate(handle, sizeof answers + STREW_BUFFER_SLACK, &memory, reason);
  if (status != STREW_OK)
    return status;
  /* Fresh device memory may still hold the answers of an earlier run. */
  status = strew_opencl_upload(handle, memory, answers, sizeof answers, reason);
  if (status == STREW_OK)
    status = strew_opencl_launch(handle, &strew_kernel_probe, &probe_question, &memory,
                                 (strew_items){0, 0, PROBE_ITEMS, 1}, 0, reason);
  if (status == STREW_OK)
    status = strew_opencl_download(handle, memory, 0, answers, sizeof answers, reason);
  strew_opencl_release(handle, memory);
  if (status != STREW_OK)
    return status;
  const uint64_t hash = XXH64(answers, sizeof answers, 0);
  if (hash != PROBE_ANSWER_HASH)
    return strew_opencl_fail(reason, STREW_ERROR_DEVICE,
                             "it failed the known-answer test (%016" PRIx64
                             " instead of %016" PRIx64
                             "), so its results would differ from other devices'",
                             hash, (uint64_t)PROBE_ANSWER_HASH);
  /* Only now may the program go into the cache. */
  return strew_opencl_finish(handle, reason);
}

static strew_status open_device(size_t index, void **handle, strew_reason *reason) {
  opencl_device *found = NULL;
  *handle = NULL;
  strew_status status = index < strew_opencl_find_devices(&found, reason)
                            ? strew_opencl_open(&found[index], handle, reason)
                            : strew_opencl_fail(reason, STREW_ERROR_BACKEND, "the device is gone");
  free(found);
  if (status == STREW_OK)
    status = test_known_answer(*handle, reason);
  if (status != STREW_OK) {
    strew_opencl_close(*handle);
    *handle = NULL;
  }
  return status;
}

const strew_driver strew_driver_entry = {
    .version = STREW_DRIVER_VERSION,
    .kernels = KERNEL_FINGERPRINT,
    /* Listing, opening and loading cached binaries takes about this long on rusticl. */
    .start_up_seconds = 0.5,
    .has_many_devices = true,
    .list = list,
    .open = open_device,
    .close = strew_opencl_close,
    .allocate = strew_opencl_allocate,
    .release = strew_opencl_release,
    .upload = strew_opencl_upload,
    .download = strew_opencl_download,
    .launch = strew_opencl_launch,
    .launch_batch = strew_opencl_launch_batch,
    .finish = strew_opencl_finish,
    .multiply = strew_opencl_multiply,
    .share = strew_opencl_share,
    .reclaim = strew_opencl_reclaim,
    .compile_seconds = strew_opencl_compile_seconds,
};
