/* Host work on the threads of a driver that works in host memory. */
#include "runtime/job.h"

typedef struct split_args {
  strew_range_fn *work;
  void *user;
  size_t count, grain;
} split_args;

static void run_grains(const void *given, void *const *buffers, strew_items items) {
  (void)buffers;
  const split_args *args = given;
  args->work(args->user, items.x * args->grain,
             strew_least(((size_t)items.x + items.width) * args->grain, args->count));
}

static const strew_kernel split_kernel = {
    .name = "split", .args_size = sizeof(split_args), .own_entry = run_grains};

bool strew_job_split(strew_job *job, size_t count, size_t grain, strew_range_fn *work, void *user) {
  if (!strew_job_ok(job) || !count)
    return strew_job_ok(job);
  if (!job->device || job->device->driver->allocate || count <= grain) {
    work(user, 0, count);
    return true;
  }
  const split_args args = {work, user, count, grain};
  strew_job_launch(job, &split_kernel, &args, (count + grain - 1) / grain, 1, STREW_BUFFERS(NULL));
  return strew_job_wait(job);
}
