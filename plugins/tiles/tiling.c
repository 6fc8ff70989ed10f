#include "tiling.h"

_Static_assert(sizeof(tiles_header) == TILES_HEADER_HALVES * sizeof(u16),
               "kernels skip the header");

/* Distances are floats, which must neither overflow nor lose digits. */
#define SMALLEST_TILE 1e-12
#define LARGEST_TILE 1e15

static const strew_tiles *given_set(const tiling_wish *wish) {
  const bool is_set = wish->input && strew_result_kind(wish->input) == STREW_KIND_TILESET;
  return wish->tileset ? wish->tileset : is_set ? wish->input : NULL;
}

static double tile_size_for(const tiling_wish *wish, const tiles_header *header) {
  const double size = wish->min_distance > 0 ? wish->min_distance / strew_tiles_spacing(header)
                      : wish->tile_size > 0  ? wish->tile_size
                                             : 1;
  const double scaled = size * wish->scale;
  /* A period that is not exact in doubles, as 0.3 in tiles of 0.1, is still meant. With a spacing
   * to keep, tiles may grow to fit. */
  if (!wish->domain->periodic || !wish->domain->size.count)
    return scaled;
  const double side = wish->domain->size.values[0];
  return wish->min_distance > 0 && side >= scaled ? side / floor(side / scaled) : scaled;
}

static double period_along(const strew_domain *domain, int axis, double tile_size) {
  return domain->periodic && axis < domain->size.count
             ? floor(domain->size.values[axis] / tile_size + 0.5)
             : 0;
}

static strew_status check_period(strew_context *context, const strew_domain *domain,
                                 double tile_size) {
  if (domain->periodic && !domain->size.count)
    return strew_fail_param(context, "periodic", "a periodic domain needs a size");
  for (int axis = 0; domain->periodic && axis < domain->size.count; axis++) {
    const double size = domain->size.values[axis];
    const double period = fmax(1, period_along(domain, axis, tile_size));
    if (fabs(period * tile_size - size) > 1e-12 * size)
      return strew_fail_param(context, "tile_size",
                              "a periodic domain must be a whole number of tiles wide, but %g is "
                              "%g tiles of %g; the nearest that works is a side of %.15g, or tiles "
                              "of %.15g",
                              size, size / tile_size, tile_size, period * tile_size, size / period);
    if (period >= LINE_LAP)
      return strew_fail_param(context, "tile_size", "a period is at most %d tiles, not %.0f",
                              LINE_LAP - 1, period);
  }
  return STREW_OK;
}

static strew_status plan_set(strew_context *context, const tiling_wish *wish,
                             const strew_plan *input, planned_tiling *planned, bool *is_known) {
  const strew_plan *awaited = strew_result_stands_in_for(wish->tileset);
  planned->takes_input = !wish->tileset && input->kind == STREW_KIND_TILESET;
  const strew_plan own = wish->tileset ? awaited ? *awaited : strew_plan_of(wish->tileset) : *input;
  planned->header = strew_default_tiles_header(wish->default_axes);
  *is_known = !awaited && !(planned->takes_input && !wish->input);
  if (!wish->tileset && !planned->takes_input)
    return STREW_OK;
  strew_tiles_info info = {.dimensions = own.dimensions,
                           .tile_count = (size_t)own.count,
                           .points_per_tile = strew_tiles_planned_points(&own),
                           .relative_radius = planned->header.relative_radius};
  const strew_status status =
      *is_known ? strew_tiles_describe(context, given_set(wish), &info) : STREW_OK;
  planned->header = (tiles_header){(u32)info.dimensions, (u32)info.colors, (u32)info.tile_count,
                                   (u32)info.points_per_tile, info.relative_radius};
  return status;
}

strew_status strew_tiling_plan(strew_context *context, const tiling_wish *wish,
                               const strew_plan *input, planned_tiling *planned) {
  if (wish->tile_size > 0 && wish->min_distance > 0)
    return strew_fail_param(context, "min_distance", "give tile_size or min_distance, not both");
  bool is_known = false;
  const strew_status status = plan_set(context, wish, input, planned, &is_known);
  if (status != STREW_OK)
    return status;
  planned->tile_size = tile_size_for(wish, &planned->header);
  if (!(planned->tile_size >= SMALLEST_TILE && planned->tile_size <= LARGEST_TILE))
    return strew_fail_param(context, "tile_size", "tiles must be from %g to %g wide, not %g",
                            SMALLEST_TILE, LARGEST_TILE, planned->tile_size);
  return is_known || wish->min_distance == 0
             ? check_period(context, wish->domain, planned->tile_size)
             : STREW_OK;
}

laid_tiling strew_job_tiling(strew_job *job, const tiling_wish *wish) {
  laid_tiling made = {.tiles = given_set(wish)};
  if (!made.tiles)
    made.tiles = strew_job_default_tiles(job, wish->default_axes);
  made.header = strew_job_view_tiles(job, made.tiles);
  if (!made.header)
    return made;
  const double tile_size = tile_size_for(wish, made.header);
  const u64 key = key_for(wish->seed, PURPOSE_TILING);
  made.spacing = tile_size * strew_tiles_spacing(made.header);
  made.map = (tiling_map){.tile_size = tile_size,
                          .per_tile = 1 / tile_size,
                          .id_key = hash_with(key, 3),
                          .axes = made.header->axes,
                          .colors = made.header->colors,
                          .points_per_tile = made.header->points_per_tile};
  for (int axis = 0; axis < (int)made.map.axes; axis++) {
    made.map.axis_keys[axis] = (u32)hash_with(key, (u64)axis);
    made.map.periods[axis] = (u32)period_along(wish->domain, axis, tile_size);
  }
  return made;
}

bool strew_job_check_tiling_reach(strew_job *job, const laid_tiling *tiling, const double low[3],
                                  const double high[3]) {
  double farthest = 0;
  for (u32 axis = 0; axis < tiling->map.axes; axis++)
    farthest = fmax(farthest, fmax(fabs(low[axis]), fabs(high[axis])));
  const double tile_size = tiling->map.tile_size;
  if (farthest > FARTHEST_TILE * tile_size)
    return strew_job_check(job, strew_fail_param(strew_job_context(job), "tile_size",
                                                 "positions up to %.3g need tiles of at least "
                                                 "%.3g: doubles are too coarse for smaller ones",
                                                 farthest, 1.01 * farthest / FARTHEST_TILE));
  /* Two roundings of each coordinate, at both ends of a distance. */
  const double spare =
      (double)strew_tiles_spacing_steps(tiling->header) / TILE_STEPS * tile_size - tiling->spacing;
  const double error = 4 * 0x1p-53 * farthest * sqrt(tiling->map.axes);
  if (error > spare)
    strew_log(strew_job_context(job), STREW_LOG_WARNING,
              "at %.3g from the origin, rounding to doubles may bring points up to %.2g closer "
              "than their spacing of %.3g",
              farthest, error - spare, tiling->spacing);
  return strew_job_ok(job);
}
