/* For programs that compare devices, as `strew compare` does. */
#ifndef STREW_COMPARE_H
#define STREW_COMPARE_H

#include <strew/pipeline.h>

/* Whether a selector of one entry, such as "opencl:gpu", covers a device of this context.
 * If it covers none at all, gives STREW_ERROR_BACKEND with the reason. Opens no device. */
STREW_API strew_status strew_selector_covers(strew_context *context, const char *selector,
                                             const strew_device_info *device, bool *is_covered);

/* Called with each step's result during a run; with chunks, once for each chunk that the
 * calling thread makes. `step` counts from 0. The callee frees `result`, whenever it likes. */
typedef void strew_inspector_fn(void *user, size_t step, strew_result *result);
STREW_API void strew_pipeline_set_inspector(strew_pipeline *pipeline, strew_inspector_fn *inspector,
                                            void *user);

typedef struct strew_difference {
  bool is_found;
  /* "positions", "triangles", "tetrahedra" or an attribute's name. Empty if the difference lies in
   * no array, as that of a grid's shape does. */
  char array[64];
  size_t element; /* The first point, sample, triangle or tetrahedron that differs, from 0. */
  char text[480]; /* Such as "height of point 17 is 2.5, not 2.25; 3 of 100 differ". */
  uint64_t reserved[8];
} strew_difference;

/* Finds a difference exactly when the two digests differ. */
STREW_API strew_status strew_result_difference(strew_context *context, const strew_result *expected,
                                               const strew_result *actual,
                                               strew_difference *difference);

/* Tells `auto`, in this and later processes, how many times as fast as `scalar` a device has run a
 * kind of step, with the context's number of threads. It is kept in the kernel cache. */
STREW_API void strew_remember_speed(strew_context *context, const strew_device_info *device,
                                    const char *step, double speed);

/* Writes a report as steps write their files: whole or not at all, and into new folders. */
STREW_API strew_status strew_save_bytes(strew_context *context, const char *path, const void *bytes,
                                        size_t size);

#endif
