/* What the core offers built-in steps beside <strew/step.h>. It is in their kernels' own terms, so
 * it is neither installed nor exported. */
#ifndef STREW_CORE_BUILT_IN_H
#define STREW_CORE_BUILT_IN_H

#include <strew/step.h>

/* Whether two results share all their arrays, as when a step has passed its input on. */
bool strew_is_same_result(const strew_result *one, const strew_result *other);

/* ---- Batches ---- */

/* Whether a buffer of this size is too large for the job's device, and can go through in batches.
 */
bool strew_job_needs_batches(const strew_job *job, size_t bytes);

/* Runs a few items of a kernel without lanes on the host: those that reach too far for a batch. */
void strew_job_launch_on_host(strew_job *job, const strew_kernel *kernel, const void *args,
                              strew_items items, strew_buffers buffers);

/* ---- Masks ---- */

/* A stretch of inside pixels in one row. */
typedef struct strew_mask_run {
  uint32_t end;    /* The column after its last. */
  uint32_t island; /* Runs that touch, if only at a corner, share this number. */
} strew_mask_run;

/* A domain's mask as kernels read it. Row 0 is the bottom. */
typedef struct strew_mask {
  uint32_t columns, rows, words_per_row;
  uint64_t inside_count;
  strew_buffer *bits;     /* uint32_t words, lowest bit first; 1 is inside. */
  strew_buffer *row_runs; /* uint32_t per row and one more: its first run. */
  strew_buffer *runs;     /* strew_mask_run */
  const uint32_t *host_bits;
} strew_mask;

/* Made once per grid, and alive as long as the grid. `domain` has a mask. */
strew_status strew_domain_mask(strew_context *context, const strew_domain *domain,
                               const strew_mask **mask);

/* ---- Regions ---- */

/* Describes strew_region. */
extern const strew_param_group strew_region_group;

/* A region with every default filled in, as kernels read it. */
typedef struct strew_region_index {
  const struct region_map *map;
  strew_buffer *words;
  const uint32_t *host_words;
  double low[3], high[3];
  double measure; /* Area or volume. Where parts of a mesh overlap, it is wrong. */
  /* A polygon's boundary, with the inside on the left. Loop i has the x, y pairs from
   * loop_starts[i] up to loop_starts[i + 1]. */
  size_t loop_count;
  const size_t *loop_starts;
  const double *loop_corners;
} strew_region_index;

/* For a polygon or a mesh. Made once, and alive as long as that polygon or mesh. */
strew_status strew_region_index_of(strew_context *context, const strew_region *region,
                                   const strew_region_index **index);

/* Checks a region and fills in its defaults, as the core does for a request's domain. They come
 * from the box of `domain`, if it has a size. `axes` is 2, 3, or 0 to let the region tell. */
strew_status strew_region_complete(strew_context *context, const strew_region *given,
                                   const strew_domain *domain, int axes, strew_region *whole);

/* The bounding box of a complete region. It is endless along z if the region is flat. */
strew_status strew_region_bounds(strew_context *context, const strew_region *region, double low[3],
                                 double high[3]);

/* ---- Samples ---- */

/* What is known of points that are a maximal sample, in the sampler's own order. */
typedef struct strew_sampling {
  double min_distance;
  strew_domain domain;
} strew_sampling;

void strew_job_set_sampling(strew_job *job, strew_result *result, const strew_sampling *sampling);

/* NULL for other points. */
const strew_sampling *strew_result_sampling(const strew_result *result);

#endif
