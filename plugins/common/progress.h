/* Long loops on the host, which report progress and can be cancelled. */
#ifndef STREW_PROGRESS_H
#define STREW_PROGRESS_H

#include <strew/step.h>

/* The condition of a loop over `count` items that takes the job's share done from `from` to `to`.
 * It ends the loop early if the job has failed or is cancelled. */
static inline bool strew_goes_on(strew_job *job, size_t index, size_t count, double from,
                                 double to) {
  return index < count &&
         (index % 8192 != 0 ||
          strew_job_progress(job, from + (to - from) * (double)index / (double)count));
}

#endif
