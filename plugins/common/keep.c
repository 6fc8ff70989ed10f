#include "common/keep.h"

#include "catalog.h"
#include "common/readings.h"
#include "keep/args.h"

typedef struct strew_keeping {
  strew_buffer *starts;
  size_t count, kept;
} strew_keeping;

/* A new buffer of the kept elements, each `size` bytes long. */
static strew_buffer *keep_buffer(strew_job *job, const strew_keeping *keeping, strew_buffer *values,
                                 size_t size) {
  strew_buffer *kept = strew_job_buffer(job, keeping->kept, size);
  strew_job_share_by_items(job, STREW_BUFFERS(keeping->starts, values));
  strew_job_share(job, kept,
                  (strew_share){.bytes = size, .starts = keeping->starts, .starts_per_line = 1});
  strew_job_launch(job, &strew_kernel_keep_copy, &(keep_args){(u32)size},
                   keeping->kept ? keeping->count : 0, 1,
                   STREW_BUFFERS(keeping->starts, values, kept));
  return kept;
}

static strew_buffer *keep_positions(strew_job *job, const strew_keeping *keeping,
                                    const strew_result *input) {
  keep_grid_args args = {.dimensions = (u32)strew_result_dimensions(input)};
  const size_t size = args.dimensions * sizeof(double);
  if (strew_result_kind(input) != STREW_KIND_GRID)
    return keep_buffer(job, keeping, strew_result_position_buffer(input), size);
  for (u32 axis = 0; axis < args.dimensions; axis++)
    args.axes[axis] = strew_job_axis_reading(job, input, (int)axis).map;
  strew_buffer *positions = strew_job_buffer(job, keeping->kept, size);
  strew_job_share_by_items(job, STREW_BUFFERS(keeping->starts));
  strew_job_share(job, positions,
                  (strew_share){.bytes = size, .starts = keeping->starts, .starts_per_line = 1});
  strew_job_launch(job, &strew_kernel_keep_grid, &args, keeping->kept ? keeping->count : 0, 1,
                   STREW_BUFFERS(keeping->starts, positions));
  return positions;
}

strew_points *strew_job_keep(strew_job *job, const strew_result *input, strew_buffer *flags) {
  if (!strew_job_ok(job))
    return NULL;
  const size_t count = strew_result_count(input);
  const strew_keeping keeping = {flags, count, count ? strew_job_scan(job, flags, count) : 0};
  strew_points *points = strew_job_points(job, strew_result_dimensions(input), keeping.kept,
                                          keep_positions(job, &keeping, input));
  const strew_attribute *attribute = NULL;
  for (size_t index = 0; (attribute = strew_result_attribute_at(input, index)); index++) {
    strew_buffer *values = strew_result_attribute_buffer(input, attribute->name);
    const size_t size = strew_type_size(attribute->type) * (size_t)attribute->components;
    strew_job_set_attribute(job, points, *attribute, keep_buffer(job, &keeping, values, size));
    const double *range = strew_result_usual_range(input, attribute->name);
    if (range)
      strew_result_set_usual_range(points, attribute->name, range[0], range[1]);
  }
  strew_job_copy_extras(job, points, input);
  strew_job_release(job, flags);
  return strew_job_ok(job) ? points : NULL;
}

void strew_plan_take_points(strew_plan *plan) {
  /* A grid's normals, and its samples' room, come from the samples around. */
  plan->reach = plan->kind == STREW_KIND_GRID ? 2 * plan->widest_gap : 0;
  plan->kind = STREW_KIND_POINTS;
  plan->triangle_count = plan->tetrahedron_count = plan->widest_gap = 0;
  plan->is_sampled = plan->is_endless_field = false;
}
