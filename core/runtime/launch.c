/* Launching kernels, in slices short enough for progress and Ctrl-C. */
#include "built_in.h"
#include "catalog.h"
#include "runtime/batches.h"
#include "scan/args.h"

/* Items per slice for a device as fast as the scalar driver. */
#define SLICE_ITEMS 262144.0

static bool check_device(strew_job *job, strew_status status, const strew_reason *reason) {
  return strew_job_check(job, strew_device_fail(job->context, job->device, status, reason));
}

bool strew_job_wait(strew_job *job) {
  if (!strew_job_ok(job) || !job->device || !job->device->driver->finish)
    return strew_job_ok(job);
  strew_reason reason = job->device->failure;
  if (job->device->has_lost_work)
    return check_device(job, STREW_ERROR_DEVICE, &reason);
  return check_device(job, job->device->driver->finish(job->device->handle, &reason), &reason);
}

bool strew_job_place_buffers(strew_job *job, const strew_kernel *kernel,
                             const strew_buffers *buffers, void **memories) {
  for (unsigned index = 0; index < kernel->buffer_count && strew_job_ok(job); index++) {
    if (!buffers->list[index])
      return strew_job_fail(job, STREW_ERROR_RUN, "the kernel %s lacks a buffer", kernel->name);
    const bool is_written = index + kernel->written_count >= kernel->buffer_count;
    strew_job_check(job, strew_buffer_on_device(job->context, buffers->list[index], job->device,
                                                is_written, &memories[index]));
    if (job->status == STREW_ERROR_DEVICE &&
        strew_job_needs_batches(job, buffers->list[index]->bytes))
      strew_fail(job->context, job->status, "%s, and %s cannot take this array in batches",
                 strew_error_message(job->context), job->report.step);
  }
  return strew_job_ok(job);
}

bool strew_job_launch(strew_job *job, const strew_kernel *kernel, const void *args, size_t width,
                      size_t height, strew_buffers buffers) {
  strew_device *device = job->device;
  if (!device)
    return strew_job_fail(job, STREW_ERROR_RUN, "%s planned no device for the kernel %s",
                          job->report.step, kernel->name);
  const size_t slice = ((size_t)(SLICE_ITEMS * device->described.speed) | 0xFFFF) + 1;
  if (job->share_count)
    return strew_job_launch_batches(job, &(strew_launch){kernel, args, width, height, buffers},
                                    slice);
  void *memories[STREW_MAX_KERNEL_BUFFERS];
  if (!strew_job_place_buffers(job, kernel, &buffers, memories) || !width || !height)
    return strew_job_ok(job);

  const size_t slice_height = slice / strew_least(width, slice);
  const double from = job->done;
  const double per_item = (job->expected - from) / ((double)width * (double)height);
  for (size_t y = 0; y < height; y += slice_height) {
    for (size_t x = 0; x < width; x += slice) {
      const strew_items items = {(uint32_t)x, (uint32_t)y, (uint32_t)strew_least(slice, width - x),
                                 (uint32_t)strew_least(slice_height, height - y)};
      if ((x || y) && !strew_job_wait(job))
        return false;
      strew_reason reason;
      const strew_status status = device->driver->launch(device->handle, kernel, args, memories,
                                                         items, job->context->threads, &reason);
      const size_t launched = (y + items.height - 1) * width + x + items.width;
      if (!check_device(job, status, &reason) ||
          !strew_job_progress(job, from + per_item * (double)launched))
        return false;
    }
  }
  return true;
}

bool strew_job_multiply(strew_job *job, strew_product shape, strew_buffer *left,
                        strew_buffer *right, strew_buffer *sums) {
  strew_device *device = job->device;
  if (!device || !device->driver->multiply || device->lacks_blas)
    return false;
  strew_buffer *const buffers[] = {left, right, sums};
  void *memories[3];
  for (size_t index = 0; index < 3 && strew_job_ok(job); index++)
    strew_job_check(job, strew_buffer_on_device(job->context, buffers[index], device, index == 2,
                                                &memories[index]));
  if (!strew_job_ok(job))
    return false;
  strew_reason reason;
  const strew_status status = device->driver->multiply(device->handle, shape, memories, &reason);
  if (status != STREW_ERROR_BACKEND)
    return check_device(job, status, &reason);
  device->lacks_blas = true;
  strew_log(job->context, STREW_LOG_INFO, "%s multiplies with strew's own kernel: %s",
            device->described.info.selector, reason.text);
  return false;
}

static void share_blocks(strew_job *job, strew_buffer *counts, strew_buffer *sums) {
  strew_job_share(job, counts, (strew_share){.bytes = SCAN_BLOCK * sizeof(u32)});
  strew_job_share(job, sums, (strew_share){.bytes = sizeof(u32)});
}

void strew_job_scan_only(strew_job *job, strew_buffer *counts, size_t count) {
  enum { MAX_LEVELS = 8 };
  strew_buffer *levels[MAX_LEVELS + 1] = {counts};
  size_t sizes[MAX_LEVELS + 1] = {count};
  size_t top = 0;
  for (; sizes[top] > SCAN_BLOCK; top++) {
    sizes[top + 1] = (sizes[top] + SCAN_BLOCK - 1) / SCAN_BLOCK;
    levels[top + 1] = strew_job_buffer(job, sizes[top + 1] + 1, sizeof(u32));
    share_blocks(job, levels[top], levels[top + 1]);
    strew_job_launch(job, &strew_kernel_scan_sum, &(scan_args){(u32)sizes[top], 0}, sizes[top + 1],
                     1, STREW_BUFFERS(levels[top], levels[top + 1]));
  }
  levels[top + 1] = levels[top];
  sizes[top + 1] = 1;
  for (size_t level = top + 1; level--;) {
    share_blocks(job, levels[level], levels[level + 1]);
    strew_job_launch(job, &strew_kernel_scan_spread, &(scan_args){(u32)sizes[level], level < top},
                     sizes[level + 1], 1, STREW_BUFFERS(levels[level + 1], levels[level]));
  }
  for (size_t level = 1; level <= top; level++)
    strew_job_release(job, levels[level]);
}

uint32_t strew_job_scan(strew_job *job, strew_buffer *counts, size_t count) {
  strew_job_scan_only(job, counts, count);
  uint32_t total = 0;
  strew_job_peek(job, counts, count * sizeof total, &total, sizeof total);
  return total;
}
