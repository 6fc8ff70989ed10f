/* A domain that follows a grid, points or a mesh. */
#include <math.h>

#include "results/result.h"
#include "steps/steps.h"

static bool has_data(const void *heights, strew_type type, size_t index) {
  return type == STREW_F32 ? isfinite(((const float *)heights)[index])
                           : isfinite(((const double *)heights)[index]);
}

/* An image of the squares between a grid's samples, white where all four corners have data. Laid
 * over the samples' box it meets them exactly. NULL if there is no hole. */
static strew_grid *find_footprint(strew_job *job, const strew_grid *grid) {
  const strew_column *column = strew_result_column(grid, "height");
  const strew_type type = column ? column->attribute.type : STREW_U8;
  const void *heights =
      type == STREW_F32 || type == STREW_F64 ? strew_job_view(job, column->values) : NULL;
  size_t first_hole = 0;
  while (heights && first_hole < grid->count && has_data(heights, type, first_hole))
    first_hole++;
  if (!heights || first_hole == grid->count)
    return NULL;

  const size_t width = grid->shape.columns;
  const strew_grid_shape shape = {2, width - 1, grid->shape.rows - 1, 1, .spacing = {1, 1, 1}};
  strew_buffer *buffer = strew_job_buffer(job, shape.columns * shape.rows, 1);
  uint8_t *pixels = strew_job_fill(job, buffer);
  for (size_t row = 0; pixels && row < shape.rows; row++)
    for (size_t at = row * width; at < row * width + shape.columns; at++)
      *pixels++ = has_data(heights, type, at) && has_data(heights, type, at + 1) &&
                          has_data(heights, type, at + width) &&
                          has_data(heights, type, at + width + 1)
                      ? UINT8_MAX
                      : 0;
  strew_grid *footprint = strew_job_grid(job, &shape);
  strew_job_set_attribute(job, footprint, (strew_attribute){"height", STREW_U8, 1}, buffer);
  return footprint;
}

static void take_box(strew_job *job, strew_domain *domain) {
  const strew_result *model = domain->like;
  double low[3] = {0};
  double high[3] = {0};
  if (model->kind == STREW_KIND_TILESET)
    strew_job_check(job,
                    strew_fail_param(job->context, "like", "like needs a grid, points or a mesh"));
  else
    strew_job_bounds(job, model, low, high);
  domain->size.count = domain->origin.count = model->dimensions;
  for (int axis = 0; axis < model->dimensions && axis < 3 && strew_job_ok(job); axis++) {
    domain->origin.values[axis] = low[axis];
    domain->size.values[axis] = high[axis] - low[axis];
    if (!(high[axis] > low[axis]) || fmax(-low[axis], high[axis]) > LARGEST_COORDINATE)
      strew_job_check(job, strew_fail_param(job->context, "like",
                                            "like needs an extent, but %c runs from %g to %g",
                                            "xyz"[axis], low[axis], high[axis]));
  }
}

strew_status strew_domain_follow(strew_context *context, strew_domain *domain) {
  strew_result *model = (strew_result *)domain->like;
  if (domain->size.count || domain->origin.count)
    return strew_fail_param(context, "like",
                            "like gives the size and the origin; a region takes a part of it");
  if (model->stands_in_for)
    return STREW_OK;
  strew_job job = strew_job_begin(context, "domain", NULL);
  take_box(&job, domain);
  if (model->kind == STREW_KIND_GRID && model->dimensions == 2 && !domain->mask &&
      strew_job_ok(&job)) {
    if (!model->has_footprint)
      model->footprint = strew_result_retain(find_footprint(&job, model));
    model->has_footprint = strew_job_ok(&job);
    domain->mask = model->footprint;
  }
  if (domain->invert && !domain->mask && strew_job_ok(&job))
    strew_job_check(
        &job, strew_fail_param(context, "invert",
                               "invert needs a mask, or no-data in the grid that like names"));
  return strew_job_end(&job);
}
