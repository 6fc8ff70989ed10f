/* The inside of a job. */
#ifndef STREW_CORE_JOB_H
#define STREW_CORE_JOB_H

#include <time.h>

#include "runtime/buffer.h"

/* Something that a job lets go of when it ends. */
typedef struct strew_holding {
  void *thing;
  void (*release)(void *thing);
} strew_holding;

typedef struct strew_output strew_output;

typedef struct strew_noted_share {
  strew_buffer *buffer;
  strew_share share;
  unsigned times; /* A kernel may get one buffer in several places. */
} strew_noted_share;

struct strew_job {
  strew_context *context;
  strew_device *device; /* NULL for work on the host. */
  strew_status status;
  strew_step_report report;
  double done, expected;
  strew_holding *holdings;
  size_t holding_count, holding_capacity;
  strew_output *outputs;
  /* Of the next launch's buffers, those that the device cannot hold. */
  strew_noted_share shares[STREW_MAX_KERNEL_BUFFERS];
  size_t share_count;
};

static inline size_t strew_least(size_t a, size_t b) { return a < b ? a : b; }

strew_job strew_job_begin(strew_context *context, const char *name, strew_device *device);

/* Waits for the device, then publishes the job's files or removes them, and lets go of the rest. */
strew_status strew_job_end(strew_job *job);

/* Ends the job and hands its result to the caller, or NULL if it failed. `output` may be NULL. */
strew_status strew_job_deliver(strew_job *job, strew_result *result, strew_result **output);

/* Returns `thing`. A NULL one, or one that cannot be held, fails the job for lack of memory. */
void *strew_job_hold(strew_job *job, void *thing, void (*release)(void *thing));
strew_buffer *strew_job_hold_buffer(strew_job *job, strew_buffer *buffer);

/* Brings a kernel's buffers to the job's device. `memories` are what its driver takes. */
bool strew_job_place_buffers(strew_job *job, const strew_kernel *kernel,
                             const strew_buffers *buffers, void **memories);

/* Waits for the launches so far. */
bool strew_job_wait(strew_job *job);

/* Renames the job's files into place if it is well, else removes them. */
void strew_job_close_outputs(strew_job *job);

/* Those above a file. One that cannot be made shows when the file is opened. */
void strew_make_folders(char *path);

/* Removes the unfinished files that killed runs left beside `path` before that time. */
void strew_remove_drafts(const char *path, time_t before);

#endif
