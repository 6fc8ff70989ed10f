/* A launch with a buffer that is too large for the device. The buffer stays on the host, and the
 * device gets one window of it for each batch of lines. */
#ifndef STREW_CORE_BATCHES_H
#define STREW_CORE_BATCHES_H

#include "runtime/job.h"

typedef struct strew_launch {
  const strew_kernel *kernel;
  const void *args;
  size_t width, height;
  strew_buffers buffers;
} strew_launch;

/* Uses up the job's noted shares. `slice` is the most items that a batch should have. */
bool strew_job_launch_batches(strew_job *job, const strew_launch *launch, size_t slice);

#endif
