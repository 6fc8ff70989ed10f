/* Between a file's coordinates and strew's. Degrees become metres east and north of the south-west
 * sample, on a plane that is true at the middle latitude. */
#include "common/angles.h"
#include "common/portable_math.h"
#include "heightmap.h"

#include <string.h>

/* Of WGS 84. Other ellipsoids differ by less than the plane does from any of them. */
#define EQUATOR_RADIUS 6378137.0
#define SQUARED_ECCENTRICITY 0.00669437999014

strew_grid_shape strew_unplaced_shape(const strew_read_params *params, size_t columns,
                                      size_t rows) {
  strew_grid_shape shape = {2, columns, rows, 1, .spacing = {1, 1, 1}};
  for (int axis = 0; params->spacing.count && axis < 2; axis++)
    shape.spacing[axis] = params->spacing.values[params->spacing.count > 1 ? axis : 0];
  return shape;
}

unsigned strew_geo_key(const strew_georeference *reference, unsigned key) {
  for (size_t at = 4; at + 4 <= reference->key_word_count; at += 4)
    if (reference->keys[at] == key && reference->keys[at + 1] == 0)
      return reference->keys[at + 3];
  return 0;
}

bool strew_is_geographic(const strew_georeference *reference) {
  return strew_geo_key(reference, GEO_MODEL) == GEO_GEOGRAPHIC ||
         strstr(reference->text, GEO_PRJ_MARK "GEOG");
}

static void turn_into_metres(strew_job *job, const strew_source *source,
                             strew_placement *placement) {
  strew_grid_shape *shape = &placement->shape;
  const double north = shape->origin[1] + shape->spacing[1] * (double)(shape->rows - 1);
  const double latitude = (shape->origin[1] + north) / 2;
  if (fmax(-shape->origin[1], north) > 90 + shape->spacing[1] || !(fabs(latitude) < 90)) {
    strew_job_check(job, strew_source_fail(source,
                                           "y runs from %g to %g, so it is not in degrees; read "
                                           "it with units: meters",
                                           shape->origin[1], north));
    return;
  }
  const double cosine = strew_turn_by(latitude).cosine;
  const double squeeze = 1 - SQUARED_ECCENTRICITY * (1 - cosine * cosine);
  const double across = EQUATOR_RADIUS / sqrt(squeeze) * STREW_PI / 180;
  const double metres[2] = {across * cosine, across * (1 - SQUARED_ECCENTRICITY) / squeeze};
  for (int axis = 0; axis < 2; axis++) {
    placement->reference.offset[axis] = shape->origin[axis];
    placement->reference.scale[axis] = 1 / metres[axis];
    shape->origin[axis] = 0;
    shape->spacing[axis] *= metres[axis];
  }
  strew_log(source->context, STREW_LOG_INFO,
            "%s: degrees become metres from its south-west sample, %.4g by %.4g m a cell at "
            "latitude %.4g",
            source->path, shape->spacing[0], shape->spacing[1], latitude);
  strew_job_figure(job, "meters_per_degree_east", metres[0]);
  strew_job_figure(job, "meters_per_degree_north", metres[1]);
}

strew_grid *strew_job_placed_grid(strew_job *job, const strew_source *source,
                                  strew_placement *placement, strew_buffer *heights) {
  const strew_read_params *params = source->params;
  strew_georeference *reference = &placement->reference;
  strew_grid_shape *shape = &placement->shape;
  if (!strew_job_ok(job))
    return NULL;
  reference->scale[0] = reference->scale[1] = 1;
  const bool is_in_degrees =
      params->units ? params->units == STREW_UNITS_DEGREES : placement->is_in_degrees;
  /* A coordinate system that the parameters contradict is dropped. */
  if (params->spacing.count || is_in_degrees != strew_is_geographic(reference))
    *reference = (strew_georeference){.scale = {1, 1}};
  if (params->spacing.count) {
    *shape = strew_unplaced_shape(params, shape->columns, shape->rows);
  } else if (is_in_degrees) {
    static const uint16_t usual[] = {1,          1, 0, 3,         GEO_MODEL, 0, 1, GEO_GEOGRAPHIC,
                                     GEO_RASTER, 0, 1, GEO_AREAS, GEO_DATUM, 0, 1, GEO_WGS_84};
    if (!reference->key_word_count) {
      memcpy(reference->keys, usual, sizeof usual);
      reference->key_word_count = sizeof usual / sizeof *usual;
    }
    turn_into_metres(job, source, placement);
  }
  for (int axis = 0; axis < 2; axis++) {
    const double side = shape->spacing[axis] * (double)(axis ? shape->rows : shape->columns);
    if (!(fabs(shape->origin[axis]) + side < 1e30 && side > 0) && strew_job_ok(job))
      strew_job_check(job, strew_source_fail(source, "its cells of %g from %g on are out of range",
                                             shape->spacing[axis], shape->origin[axis]));
  }
  strew_grid *grid = strew_job_grid(job, shape);
  strew_job_set_attribute(job, grid, (strew_attribute){"height", STREW_F32, 1}, heights);
  if (reference->key_word_count)
    strew_job_set_extra(job, grid, STREW_GEOREFERENCE,
                        strew_job_buffer_from(job, reference, 1, sizeof *reference));
  return grid;
}

const strew_placement *strew_job_placement_of(strew_job *job, const strew_grid *grid) {
  strew_placement *placement = strew_job_allocate(job, 1, sizeof *placement);
  strew_buffer *extra = strew_result_extra(grid, STREW_GEOREFERENCE, NULL);
  if (!placement)
    return NULL;
  strew_georeference *reference = &placement->reference;
  placement->shape = *strew_result_grid_shape(grid);
  if (extra && !strew_job_peek(job, extra, 0, reference, sizeof *reference))
    return NULL;
  for (int axis = 0; extra && axis < 2; axis++) {
    placement->shape.origin[axis] =
        reference->offset[axis] + placement->shape.origin[axis] * reference->scale[axis];
    placement->shape.spacing[axis] *= reference->scale[axis];
  }
  return placement;
}
