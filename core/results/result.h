/* The inside of a result. */
#ifndef STREW_CORE_RESULT_H
#define STREW_CORE_RESULT_H

#include "built_in.h"
#include "runtime/job.h"

typedef struct strew_column {
  strew_attribute attribute; /* Owns its name. */
  strew_buffer *values;
  bool has_usual_range;
  double usual_range[2];
} strew_column;

typedef struct strew_extra {
  const char *name;
  strew_buffer *bytes;
} strew_extra;

enum { STREW_MAX_EXTRAS = 8 };

struct strew_result {
  atomic_int references;
  strew_kind kind;
  int dimensions;
  size_t count, triangle_count, tetrahedron_count;
  strew_buffer *positions, *triangles, *tetrahedra;
  strew_grid_shape shape;
  strew_column *columns;
  size_t column_count;
  strew_extra extras[STREW_MAX_EXTRAS];
  size_t extra_count;
  bool has_bounds; /* The next are known without a pass over the positions. */
  double low[3], high[3];
  bool is_sampled;
  strew_sampling sampling; /* Keeps its mask alive. */
  strew_region region;     /* That of the sampling's domain. Keeps its results alive. */
  const strew_plan *stands_in_for;
  strew_mask masks[2];              /* This grid as a mask, plain and inverted, once asked for. */
  struct strew_kept_index *indexes; /* This polygon or mesh as a region, once asked for. */
  bool has_footprint;               /* The next has been looked for. */
  strew_grid *footprint;            /* Where this grid has data, if not everywhere. */
};

/* Accepts NULL. Each call needs one strew_result_free(). */
strew_result *strew_result_retain(const strew_result *result);

/* Lets go of the results that a region names. */
void strew_region_release(const strew_region *region);

strew_column *strew_result_column(const strew_result *result, const char *name);

#endif
