/* A context holds the chosen backend, the open devices, the callbacks and the last error.
 * One thread at a time may use it. Separate contexts share nothing. */
#ifndef STREW_CONTEXT_H
#define STREW_CONTEXT_H

#include <strew/base.h>

typedef struct strew_context strew_context;

/* Returns NULL when memory is short. Opens no device yet. */
STREW_API strew_context *strew_context_create(void);

/* Accepts NULL. Results stay valid after their context is gone. */
STREW_API void strew_context_free(strew_context *context);

/* Why the last failed call failed, in one line. Valid until the next call on this context. */
STREW_API const char *strew_error_message(const strew_context *context);

/* Chooses where steps run: a selector such as "openmp" or "opencl:gpu", or several with commas
 * between them, in order of preference.
 * The choice beats STREW_BACKEND and every `backend` in a config. NULL takes it back.
 * Only the spelling is checked here; a step that finds no such device gives STREW_ERROR_BACKEND. */
STREW_API strew_status strew_set_backend(strew_context *context, const char *selector);

/* Threads for drivers that run on the host, from 1 to 1024.
 * 0, the default, follows OMP_NUM_THREADS or else takes every core. */
STREW_API strew_status strew_set_threads(strew_context *context, int threads);

typedef enum strew_log_level { STREW_LOG_INFO, STREW_LOG_WARNING } strew_log_level;

/* `line` has no line end, and is valid during the call only. */
typedef void strew_log_fn(void *user, strew_log_level level, const char *line);
STREW_API void strew_set_log(strew_context *context, strew_log_fn *log, void *user);

/* Called many times a second on the calling thread, with the step's share done, from 0 to 1.
 * Return false to stop the step with STREW_CANCELLED. */
typedef bool strew_progress_fn(void *user, const char *step, double done);
STREW_API void strew_set_progress(strew_context *context, strew_progress_fn *progress, void *user);

typedef enum strew_device_kind {
  STREW_DEVICE_CPU,
  STREW_DEVICE_GPU,
  STREW_DEVICE_OTHER
} strew_device_kind;

typedef struct strew_device_info {
  char selector[40]; /* Picks exactly this device. */
  char name[160];
  char platform[160];
  char features[160]; /* Such as the instruction set in use. */
  strew_device_kind kind;
  uint32_t compute_units;
  uint64_t memory_bytes;
  uint64_t largest_buffer_bytes;
  uint64_t reserved[8];
} strew_device_info;

/* Device number `index` over all drivers, or NULL past the last. Owned by the context. */
STREW_API const strew_device_info *strew_device_at(strew_context *context, size_t index);

typedef struct strew_driver_problem {
  char driver[32];
  char reason[480];
} strew_driver_problem;

/* Unusable driver number `index`, or NULL past the last. Owned by the context. */
STREW_API const strew_driver_problem *strew_driver_problem_at(strew_context *context, size_t index);

/* A number that a step reports beside its result, such as "duplicates". */
typedef struct strew_figure {
  const char *name;
  double value;
} strew_figure;

enum { STREW_MAX_FIGURES = 8 };

/* Copies between the host's memory and a device's own. */
typedef struct strew_transfers {
  double seconds;
  uint64_t uploaded_bytes, downloaded_bytes;
} strew_transfers;

typedef struct strew_step_report {
  const char *step;
  char device[40]; /* The device's selector, or "host". */
  double seconds;  /* Wall time until the device had finished, without opening it. */
  size_t figure_count;
  strew_figure figures[STREW_MAX_FIGURES];
  /* The times of the next two are parts of `seconds`. */
  double compile_seconds; /* Building kernels, or loading them from the cache. */
  strew_transfers transfers;
  char why[240]; /* Why it ran on that device. */
  uint64_t reserved[8];
} strew_step_report;

/* Describes the last step that succeeded on this context. Overwritten by the next. */
STREW_API const strew_step_report *strew_last_report(const strew_context *context);

#endif
