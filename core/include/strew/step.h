/* For authors of steps. A step is a parameter table, a function that plans and one that runs. */
#ifndef STREW_STEP_H
#define STREW_STEP_H

#include <stdio.h>
#include <strew/domain.h>
#include <strew/driver.h>
#include <strew/params.h>

/* ---- Errors and log lines ---- */

/* Sets the context's error message and returns `status`. The arguments may include the old one. */
STREW_API strew_status strew_fail(strew_context *context, strew_status status, const char *format,
                                  ...) STREW_PRINTF(3);

/* STREW_ERROR_INPUT, laid to one parameter of the step or its domain, so a config can point at it.
 */
STREW_API strew_status strew_fail_param(strew_context *context, const char *param,
                                        const char *format, ...) STREW_PRINTF(3);

/* If `status` is an error, narrows it to item `index` (0 for a single group) of the parameter
 * `group`: a parameter that it was laid to is then one of that item's. Returns `status`. */
STREW_API strew_status strew_fail_within(strew_context *context, strew_status status,
                                         const char *group, size_t index);

/* For a plan: these parameters of its step, with spaces between them, change nothing as the others
 * stand. A config that gives one gets a warning that it is for `use`, which must outlive the plan.
 */
STREW_API void strew_note_idle(strew_context *context, const char *params, const char *use);

STREW_API void strew_log(strew_context *context, strew_log_level level, const char *format, ...)
    STREW_PRINTF(3);

/* ---- Jobs ----
 * A job is one run of a step on one device. It owns every buffer, result and block made through
 * it. After its first failure all its calls do nothing and return NULL or false, so a step reads
 * top to bottom and checks only before it touches memory. */

typedef struct strew_job strew_job;

/* An array on the host, on a device, or both. It moves when a kernel or the host needs it. */
typedef struct strew_buffer strew_buffer;

STREW_API strew_context *strew_job_context(const strew_job *job);
STREW_API bool strew_job_ok(const strew_job *job);

/* Fails the job, unless it has failed already. Returns false. */
STREW_API bool strew_job_fail(strew_job *job, strew_status status, const char *format, ...)
    STREW_PRINTF(3);

/* Takes over the status of a call on the job's context. Returns whether the job is still well. */
STREW_API bool strew_job_check(strew_job *job, strew_status status);

/* Reports the share done. Returns false once the job has failed or is cancelled. */
STREW_API bool strew_job_progress(strew_job *job, double done);

/* Says that the job's share done will be `done` when the next launch ends. */
STREW_API void strew_job_expect(strew_job *job, double done);

/* Adds a figure to the step's report. `name` must outlive the context. */
STREW_API void strew_job_figure(strew_job *job, const char *name, double value);

/* Zeroed host memory that lasts until the job ends. */
STREW_API void *strew_job_allocate(strew_job *job, size_t count, size_t size);

/* Resizes such a block, or makes one from NULL. New bytes are not zeroed. */
STREW_API void *strew_job_reallocate(strew_job *job, void *block, size_t count, size_t size);

/* Frees such a block early. Accepts NULL. */
STREW_API void strew_job_free(strew_job *job, void *block);

/* A buffer with undefined contents, for a kernel or strew_job_fill() to write. */
STREW_API strew_buffer *strew_job_buffer(strew_job *job, size_t count, size_t size);

/* A buffer that holds a copy of `values`. */
STREW_API strew_buffer *strew_job_buffer_from(strew_job *job, const void *values, size_t count,
                                              size_t size);

/* In bytes. 0 for NULL. */
STREW_API size_t strew_buffer_size(const strew_buffer *buffer);

/* Lets go of one of the job's buffers early, to keep the peak of memory low. */
STREW_API void strew_job_release(strew_job *job, strew_buffer *buffer);

/* The host's side of a new buffer, for the caller to write whole. */
STREW_API void *strew_job_fill(strew_job *job, strew_buffer *buffer);

/* A buffer's contents on the host. */
STREW_API const void *strew_job_view(strew_job *job, strew_buffer *buffer);

/* Copies a few bytes to the host and leaves the buffer where it is. On failure they are zero. */
STREW_API bool strew_job_peek(strew_job *job, strew_buffer *buffer, size_t offset, void *to,
                              size_t bytes);

/* A kernel's buffers, in the order of its parameters. */
typedef struct strew_buffers {
  strew_buffer *list[STREW_MAX_KERNEL_BUFFERS];
} strew_buffers;

#define STREW_BUFFERS(...) ((strew_buffers){{__VA_ARGS__}})

/* Runs a kernel on `width` by `height` items. */
STREW_API bool strew_job_launch(strew_job *job, const strew_kernel *kernel, const void *args,
                                size_t width, size_t height, strew_buffers buffers);

typedef void strew_range_fn(void *user, size_t first, size_t end);

/* Work on the host, on `count` independent elements. Where the job's device is the host's threads,
 * they share it, in ranges that start at multiples of `grain`: about ten microseconds' worth.
 * `work` must not call the job. */
STREW_API bool strew_job_split(strew_job *job, size_t count, size_t grain, strew_range_fn *work,
                               void *user);

/* A context keeps a few tables that are slow to make, for later jobs. The key holds all that a
 * table depends on. The host has written the table, and nothing changes it afterwards. */
typedef struct strew_table_key {
  const char *name;
  const void *bytes;
  size_t size;
} strew_table_key;

STREW_API void strew_job_remember(strew_job *job, strew_table_key key, strew_buffer *table);

/* NULL if the table is not kept, or no longer. */
STREW_API strew_buffer *strew_job_recall(strew_job *job, strew_table_key key);

/* The part of a buffer that each line of a launch reads or writes. A line is an item along x, or
 * a row. Line n has the bytes from n * `bytes` up to the next line's, and `margin` on each side. */
typedef struct strew_share {
  bool is_by_rows; /* The same for all buffers of a launch. */
  size_t bytes;    /* 0 divides the buffer evenly. */
  size_t margin;
  strew_buffer *starts; /* May be a scan: starts[n * starts_per_line] then takes the place of n. */
  size_t starts_per_line;
  uint64_t reserved[2];
} strew_share;

/* Says how the next launch uses a buffer, once for each place that it has there. If it is too large
 * for the device, the launch then runs in batches instead of failing. Otherwise nothing changes. */
STREW_API void strew_job_share(strew_job *job, strew_buffer *buffer, strew_share share);
STREW_API void strew_job_share_by_items(strew_job *job, strew_buffers buffers);
STREW_API void strew_job_share_by_rows(strew_job *job, strew_buffers buffers);

/* Replaces `count` 32-bit counts by the sum of those before each, and returns the sum of all.
 * The buffer has room for one more, where that sum is stored too. */
STREW_API uint32_t strew_job_scan(strew_job *job, strew_buffer *counts, size_t count);

/* The same without waiting for the device. */
STREW_API void strew_job_scan_only(strew_job *job, strew_buffer *counts, size_t count);

/* Adds a product of complex matrices through the device's BLAS library. Returns false, with the job
 * still well, if the device has none; the step then launches a kernel of its own. */
STREW_API bool strew_job_multiply(strew_job *job, strew_product shape, strew_buffer *left,
                                  strew_buffer *right, strew_buffer *sums);

/* The step's input once more, with `shift` added to the seed of each step that led to it. Masks
 * and fields stay as they are, and no file is written. The caller frees the result.
 * The step's plan must name a `repeating_param`. Outside a pipeline the job fails. */
STREW_API strew_result *strew_job_repeat_input(strew_job *job, uint64_t shift);

/* ---- Building results ---- */

/* The most points, vertices or triangles in one result. */
#define STREW_MAX_COUNT 2147483647.0

STREW_API strew_result *strew_job_points(strew_job *job, int dimensions, size_t count,
                                         strew_buffer *positions);
STREW_API strew_result *strew_job_grid(strew_job *job, const strew_grid_shape *shape);

/* A set of `count` tiles, whose contents go into an extra. */
STREW_API strew_result *strew_job_tiles(strew_job *job, int dimensions, size_t count);

/* A result that shares all of `input`'s arrays, to add to. */
STREW_API strew_result *strew_job_derive(strew_job *job, const strew_result *input);

/* Turns points into a mesh. */
STREW_API void strew_job_set_triangles(strew_job *job, strew_result *result, size_t count,
                                       strew_buffer *triangles);

/* Fills a 3D mesh, whose triangles are set already: setting those drops its tetrahedra. */
STREW_API void strew_job_set_tetrahedra(strew_job *job, strew_result *result, size_t count,
                                        strew_buffer *tetrahedra);

/* Adds an attribute, or replaces its namesake. The name is copied. */
STREW_API void strew_job_set_attribute(strew_job *job, strew_result *result,
                                       strew_attribute attribute, strew_buffer *values);

/* The span that an attribute's values usually fill, known from parameters alone. Unlike their
 * least and greatest it is the same in every window. The getter returns NULL if none was set. */
STREW_API void strew_result_set_usual_range(strew_result *result, const char *name, double low,
                                            double high);
STREW_API const double *strew_result_usual_range(const strew_result *result, const char *name);

/* An extra is a named block of bytes that goes with a result as a whole, such as a georeference.
 * Derived results keep it and the digest covers it, so it holds no pointer and no stray padding.
 * This adds one, or replaces its namesake; NULL removes it. `name` must outlive the result. */
STREW_API void strew_job_set_extra(strew_job *job, strew_result *result, const char *name,
                                   strew_buffer *bytes);

/* NULL if there is no such extra. `size` may be NULL. */
STREW_API strew_buffer *strew_result_extra(const strew_result *result, const char *name,
                                           size_t *size);

/* Gives `result` all the extras of `input`. */
STREW_API void strew_job_copy_extras(strew_job *job, strew_result *result,
                                     const strew_result *input);

/* The same extra on the host, without a job. NULL, with no error, if there is none. */
STREW_API const void *strew_result_view_extra(strew_context *context, const strew_result *result,
                                              const char *name);

/* NULL where the result has no such array. */
STREW_API strew_buffer *strew_result_position_buffer(const strew_result *result);
STREW_API strew_buffer *strew_result_triangle_buffer(const strew_result *result);
STREW_API strew_buffer *strew_result_attribute_buffer(const strew_result *result, const char *name);

/* A box that holds all the result's points or samples. It need not be the smallest. */
STREW_API bool strew_job_bounds(strew_job *job, const strew_result *result, double low[3],
                                double high[3]);

/* ---- Files ---- */

/* Opens `path` for writing, and makes missing folders; "-" is standard output.
 * The file appears under its name only once the job has succeeded. Do not close it. */
STREW_API FILE *strew_job_output(strew_job *job, const char *path);

/* ---- Steps ---- */

enum { STREW_MAX_PLAN_ATTRIBUTES = 16 };

/* What a step will give and cost. Counts are estimates. */
typedef struct strew_plan {
  strew_kind kind; /* STREW_KIND_NONE as an input: there is none. */
  int dimensions;  /* 0 if not known before the run. */
  double count, triangle_count, tetrahedron_count;
  bool is_sampled;             /* The result is a maximal sample, in the sampler's own order. */
  bool has_unknown_attributes; /* It may have attributes beyond those listed. */
  const char *attributes[STREW_MAX_PLAN_ATTRIBUTES];
  unsigned usual_ranges; /* A bit for each of those that will have a usual range. */
  bool has_spacing;      /* Its points will know their minimum distance, or their radii. */
  /* Every spot is this near to a point, and no triangle is over twice as wide; for a grid, its
   * widest spacing. 0 if not known. */
  double widest_gap;
  double result_bytes;
  /* The rest describes the step alone, and starts at zero for each. */
  double scratch_bytes;
  double scalar_seconds; /* A guess for the scalar driver, for `auto`. */
  bool is_on_host;       /* It launches no kernel. */
  bool ignores_input;
  const char *repeating_param; /* The one that makes it call strew_job_repeat_input(), or NULL. */
  /* A local step can work on one part of the domain at a time. If it takes no input, it gives the
   * domain's part alone. Else its result is right wherever its input is, for `reach` around. */
  bool is_local;
  double reach;
  const char *why_not_local; /* May be NULL. */
  bool ignores_domain;
  bool is_endless_field; /* Its result is noise that a field can carry on beyond the window. */
  uint64_t reserved[8];
} strew_plan;

/* Makes the plan local, unless there is a reason. */
static inline void strew_plan_local_unless(strew_plan *plan, const char *reason) {
  plan->is_local = !reason;
  plan->why_not_local = reason;
}

/* The domain's part if it has one, or else its box. Axes that it lacks are endless. */
STREW_API strew_part strew_domain_part(const strew_domain *domain);

STREW_API strew_part strew_part_grown(strew_part part, double margin);

/* Describes a result, or the lack of one, as the input of a plan. */
STREW_API strew_plan strew_plan_of(const strew_result *result);

/* While a config is checked, a parameter that names a result yet to be made holds a tiny stand-in.
 * This gives the plan of the real result, or NULL if `result` is real or NULL. A plan must refuse
 * nothing for a stand-in's values: the step is planned again before it runs. A domain whose region
 * waits for a result is planned without the region. */
STREW_API const strew_plan *strew_result_stands_in_for(const strew_result *result);

STREW_API bool strew_plan_may_have(const strew_plan *plan, const char *attribute);

/* Lists an attribute of `bytes` bytes per element. `name` must outlive the plan. */
STREW_API void strew_plan_add(strew_plan *plan, const char *name, size_t bytes);

/* The same for an attribute that will have a usual range. */
STREW_API void strew_plan_add_ranged(strew_plan *plan, const char *name, size_t bytes);
STREW_API bool strew_plan_has_range(const strew_plan *plan, const char *attribute);

/* Refuses a plan that is too large for this machine, and lays the error to `param`, which may be
 * NULL. The core does this after every plan; a step calls it to name the parameter. */
STREW_API strew_status strew_plan_check_size(strew_context *context, const strew_plan *plan,
                                             const char *param);

/* What the core hands to a step. Parameters are whole and in range.
 * The domain is never NULL; it has an origin for each size, or no size at all. */
typedef struct strew_request {
  const strew_domain *domain;
  const void *params;
  const strew_result *input; /* May be NULL. Always NULL when a config is only checked. */
} strew_request;

enum {
  STREW_STEP_READS_FILES = 1,   /* The core reads files named by other parameters through it. */
  STREW_STEP_WRITES_FILES = 2,  /* `-o` in the one-step form goes through it. */
  STREW_STEP_PASSES_INPUT = 4,  /* Its result is its input, so a repeat skips it, as a writer. */
  STREW_STEP_TAKES_TILESET = 8, /* Any other step is planned as if it had no such input. */
  STREW_STEP_CROPS = 16,        /* The core cuts results to their windows and chunks through it. */
};

typedef struct strew_step {
  strew_param_table table;
  unsigned roles;
  /* Refuses what cannot work, and turns `plan` from a description of the input into one of the
   * output. It is quick, and allocates nothing large. */
  strew_status (*plan)(strew_context *context, const strew_request *request, strew_plan *plan);
  /* Returns a result made through the job, or NULL once the job has failed.
   * It runs in the C locale, with the default floating-point modes. */
  strew_result *(*run)(strew_job *job, const strew_request *request);
  uint64_t reserved[8];
} strew_step;

/* Rises only with a change that compiled steps would not survive. */
enum { STREW_STEP_VERSION = 1 };

/* A step outside the library is a module named strew-step-NAME.so that exports one of these. */
typedef struct strew_step_module {
  uint32_t version; /* STREW_STEP_VERSION; always the first member. */
  const strew_step *step;
} strew_step_module;

STREW_API const strew_step_module strew_step_entry;

/* Fills the first `struct_size` bytes of a parameter struct with the table's defaults. */
STREW_API void strew_params_init(const strew_param_table *table, void *params, size_t struct_size);

/* Checks, plans and runs a step: the body of its public function.
 * `domain` and `input` may be NULL, and so may `output` if the result is not wanted. */
STREW_API strew_status strew_step_call(strew_context *context, const strew_step *step,
                                       const strew_domain *domain, const strew_result *input,
                                       const void *params, strew_result **output);

#endif
