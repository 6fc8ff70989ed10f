#include "runtime/batches.h"

#include <string.h>

#include "built_in.h"

enum {
  LARGEST_WINDOW = 128 << 20, /* Several must fit the device together. */
  WINDOW_ALIGNMENT = 128,
  ITEM_GROUP = 16, /* Drivers expect x to be a multiple of this. */
};

typedef struct divided_buffer {
  strew_buffer *buffer;
  strew_share share;
  const uint32_t *starts;
  bool is_written;
} divided_buffer;

typedef struct batching {
  const strew_launch *launch;
  bool is_by_rows;
  size_t line_count, room;
  size_t count;
  divided_buffer divided[STREW_MAX_KERNEL_BUFFERS];
} batching;

typedef struct window {
  size_t origin, bytes;
} window;

/* Leaves room for a buffer's slack and padding. */
static size_t capacity_of(const strew_device *device) {
  const uint64_t largest = device->described.info.largest_buffer_bytes;
  const size_t spare = 2 * (size_t)STREW_BUFFER_SLACK;
  return largest > SIZE_MAX ? SIZE_MAX : largest > spare ? (size_t)largest - spare : 0;
}

bool strew_job_needs_batches(const strew_job *job, size_t bytes) {
  return job->device && job->device->driver->launch_batch && bytes > capacity_of(job->device);
}

void strew_job_launch_on_host(strew_job *job, const strew_kernel *kernel, const void *args,
                              strew_items items, strew_buffers buffers) {
  void *memories[STREW_MAX_KERNEL_BUFFERS];
  for (unsigned at = 0; at < kernel->buffer_count; at++)
    memories[at] = at + kernel->written_count >= kernel->buffer_count
                       ? strew_job_fill(job, buffers.list[at])
                       : (void *)strew_job_view(job, buffers.list[at]);
  if (strew_job_ok(job))
    strew_kernel_entry(kernel)(args, memories, items);
}

void strew_job_share(strew_job *job, strew_buffer *buffer, strew_share share) {
  if (!buffer || !strew_job_needs_batches(job, buffer->bytes) ||
      (buffer->has_spare_room && !share.bytes))
    return;
  size_t index = 0;
  while (index < job->share_count && job->shares[index].buffer != buffer)
    index++;
  if (index < job->share_count)
    job->shares[index].times++;
  else if (index < STREW_MAX_KERNEL_BUFFERS)
    job->shares[job->share_count++] = (strew_noted_share){buffer, share, 1};
}

static void share_evenly(strew_job *job, const strew_buffers *buffers, bool is_by_rows) {
  for (size_t index = 0; index < STREW_MAX_KERNEL_BUFFERS; index++)
    strew_job_share(job, buffers->list[index], (strew_share){.is_by_rows = is_by_rows});
}

void strew_job_share_by_items(strew_job *job, strew_buffers buffers) {
  share_evenly(job, &buffers, false);
}

void strew_job_share_by_rows(strew_job *job, strew_buffers buffers) {
  share_evenly(job, &buffers, true);
}

/* A buffer that the kernel also gets in a place without a share must stay whole. */
static bool may_divide(const strew_launch *launch, const strew_noted_share *noted) {
  unsigned places = 0;
  for (unsigned at = 0; at < launch->kernel->buffer_count; at++)
    places += launch->buffers.list[at] == noted->buffer;
  return places == noted->times;
}

static divided_buffer divide(strew_job *job, const batching *work, strew_noted_share noted) {
  const strew_kernel *kernel = work->launch->kernel;
  divided_buffer divided = {.buffer = noted.buffer, .share = noted.share};
  if (!divided.share.bytes)
    divided.share.bytes = noted.buffer->bytes / work->line_count;
  if (noted.share.starts)
    divided.starts = strew_job_view(job, noted.share.starts);
  for (unsigned at = kernel->buffer_count - kernel->written_count; at < kernel->buffer_count; at++)
    divided.is_written |= work->launch->buffers.list[at] == noted.buffer;
  if (strew_job_ok(job))
    strew_job_check(job, strew_buffer_on_host(job->context, noted.buffer, divided.is_written));
  return divided;
}

static size_t start_of(const divided_buffer *divided, size_t line) {
  const strew_share *share = &divided->share;
  return (divided->starts ? divided->starts[line * share->starts_per_line] : line) * share->bytes;
}

static window window_of(const divided_buffer *divided, size_t first, size_t end) {
  const size_t margin = divided->share.margin, size = divided->buffer->bytes;
  const size_t start = strew_least(start_of(divided, first), size);
  const size_t origin = (start - strew_least(start, margin)) / WINDOW_ALIGNMENT * WINDOW_ALIGNMENT;
  return (window){origin,
                  strew_least(start_of(divided, end) + margin + STREW_BUFFER_SLACK, size) - origin};
}

static bool fits(const batching *work, size_t first, size_t end) {
  for (size_t index = 0; index < work->count; index++)
    if (window_of(&work->divided[index], first, end).bytes > work->room)
      return false;
  return true;
}

/* If not even the fewest lines fit, it gives those, and the driver says by how much they fail. */
static size_t batch_end(const batching *work, size_t first, size_t most_lines) {
  const size_t group = work->is_by_rows ? 1 : ITEM_GROUP;
  size_t fitting = 1, too_many = most_lines / group + 1;
  while (fitting + 1 < too_many) {
    const size_t groups = fitting + (too_many - fitting) / 2;
    if (fits(work, first, strew_least(first + groups * group, work->line_count)))
      fitting = groups;
    else
      too_many = groups;
  }
  return strew_least(first + fitting * group, work->line_count);
}

static void launch_windows(strew_job *job, const batching *work, strew_buffer *const *parts,
                           const window *windows, strew_items items) {
  const strew_launch *launch = work->launch;
  strew_buffers buffers = launch->buffers;
  uint64_t origins[STREW_MAX_KERNEL_BUFFERS] = {0};
  for (size_t at = 0; at < STREW_MAX_KERNEL_BUFFERS; at++) {
    for (size_t index = 0; index < work->count; index++) {
      if (buffers.list[at] == work->divided[index].buffer) {
        buffers.list[at] = parts[index];
        origins[at] = windows[index].origin;
      }
    }
  }
  void *memories[STREW_MAX_KERNEL_BUFFERS];
  if (!strew_job_place_buffers(job, launch->kernel, &buffers, memories))
    return;
  strew_device *device = job->device;
  strew_reason reason;
  const strew_status status = device->driver->launch_batch(
      device->handle, launch->kernel, launch->args, memories, origins, items, &reason);
  strew_job_check(job, strew_device_fail(job->context, device, status, &reason));
}

/* A written window goes both ways, so that what this batch leaves alone stays as it is. */
static void run_batch(strew_job *job, const batching *work, size_t first, size_t end) {
  window windows[STREW_MAX_KERNEL_BUFFERS];
  strew_buffer *parts[STREW_MAX_KERNEL_BUFFERS];
  for (size_t index = 0; index < work->count; index++) {
    const divided_buffer *divided = &work->divided[index];
    windows[index] = window_of(divided, first, end);
    parts[index] = strew_job_buffer_from(job, (char *)divided->buffer->host + windows[index].origin,
                                         windows[index].bytes, 1);
  }
  const uint32_t from = (uint32_t)first, lines = (uint32_t)(end - first);
  launch_windows(job, work, parts, windows,
                 work->is_by_rows ? (strew_items){0, from, (uint32_t)work->launch->width, lines}
                                  : (strew_items){from, 0, lines, (uint32_t)work->launch->height});
  for (size_t index = 0; index < work->count; index++) {
    const divided_buffer *divided = &work->divided[index];
    const void *written = divided->is_written ? strew_job_view(job, parts[index]) : NULL;
    if (written)
      memcpy((char *)divided->buffer->host + windows[index].origin, written, windows[index].bytes);
    strew_job_release(job, parts[index]);
  }
}

bool strew_job_launch_batches(strew_job *job, const strew_launch *launch, size_t slice) {
  const bool is_by_rows = job->shares[0].share.is_by_rows;
  batching work = {.launch = launch,
                   .is_by_rows = is_by_rows,
                   .line_count = is_by_rows ? launch->height : launch->width,
                   .room = strew_least(capacity_of(job->device), LARGEST_WINDOW)};
  const size_t share_count = job->share_count;
  job->share_count = 0;
  if (!launch->width || !launch->height)
    return strew_job_ok(job);
  for (size_t index = 0; index < share_count && strew_job_ok(job); index++)
    if (may_divide(launch, &job->shares[index]))
      work.divided[work.count++] = divide(job, &work, job->shares[index]);
  const size_t most_lines = slice / (is_by_rows ? launch->width : launch->height);
  const double from = job->done;
  for (size_t first = 0, end = 0; first < work.line_count && strew_job_ok(job); first = end) {
    end = batch_end(&work, first, most_lines);
    run_batch(job, &work, first, end);
    strew_job_wait(job);
    strew_job_progress(job, from + (job->expected - from) * (double)end / (double)work.line_count);
  }
  return strew_job_ok(job);
}
