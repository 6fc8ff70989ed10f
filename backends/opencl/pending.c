#include "pending.h"

static cl_int outcome_of(cl_event event) {
  const cl_int waited = clWaitForEvents(1, &event);
  cl_int state = CL_COMPLETE;
  const cl_int asked =
      clGetEventInfo(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL);
  return asked != CL_SUCCESS ? asked : state < 0 ? state : waited;
}

static strew_status settle(opencl_pending *pending, strew_reason *reason) {
  strew_status status = STREW_OK;
  for (size_t index = 0; index < pending->count; index++) {
    if (status == STREW_OK)
      status = strew_opencl_check(reason, outcome_of(pending->events[index]),
                                  "running the kernel %s", pending->names[index]);
    clReleaseEvent(pending->events[index]);
  }
  pending->count = 0;
  return status;
}

strew_status strew_opencl_pend(opencl_pending *pending, cl_event event, const char *name,
                               strew_reason *reason) {
  pthread_mutex_lock(&pending->lock);
  pending->events[pending->count] = event;
  pending->names[pending->count++] = name;
  const strew_status status = pending->count == MOST_PENDING ? settle(pending, reason) : STREW_OK;
  pthread_mutex_unlock(&pending->lock);
  return status;
}

strew_status strew_opencl_settle(opencl_pending *pending, strew_reason *reason) {
  pthread_mutex_lock(&pending->lock);
  const strew_status status = settle(pending, reason);
  pthread_mutex_unlock(&pending->lock);
  return status;
}
