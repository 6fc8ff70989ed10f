/* Commands whose outcome is not known yet. OpenCL reports a kernel that was ended early only
 * through its event: clFinish and later reads may succeed all the same. */
#ifndef STREW_OPENCL_PENDING_H
#define STREW_OPENCL_PENDING_H

#include <pthread.h>

#include "errors.h"

enum { MOST_PENDING = 256 };

typedef struct opencl_pending {
  pthread_mutex_t lock; /* Another thread may be reading an earlier result. */
  size_t count;
  cl_event events[MOST_PENDING];
  const char *names[MOST_PENDING];
} opencl_pending;

/* Takes the event over, and settles all if there is no room for more. `name` is a kernel's. */
strew_status strew_opencl_pend(opencl_pending *pending, cl_event event, const char *name,
                               strew_reason *reason);

/* Waits for the commands, forgets them, and gives the first failure. */
strew_status strew_opencl_settle(opencl_pending *pending, strew_reason *reason);

#endif
