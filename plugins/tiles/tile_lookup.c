/* Single tiles, for a caller's own loop. */
#include <stdlib.h>

#include "common/float_modes.h"
#include "tile.h"

struct strew_tiling {
  strew_tiles *tiles;
  strew_tiles_info info;
  tiling_map map;
};

static strew_status plan_lookup(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  const tiling_wish wish = strew_tile_wish(request);
  planned_tiling planned;
  return strew_tiling_plan(context, &wish, plan, &planned);
}

static strew_result *run_lookup(strew_job *job, const strew_request *request) {
  const tiling_wish wish = strew_tile_wish(request);
  const laid_tiling tiling = strew_job_tiling(job, &wish);
  strew_tiles *tiles = tiling.header ? strew_job_derive(job, tiling.tiles) : NULL;
  strew_job_set_extra(job, tiles, "map",
                      strew_job_buffer_from(job, &tiling.map, 1, sizeof tiling.map));
  return tiles;
}

strew_status strew_tiling_create(strew_context *context, const strew_domain *domain,
                                 const strew_tile_params *params, strew_tiling **tiling) {
  const strew_step step = {.table = strew_tile_step.table, .plan = plan_lookup, .run = run_lookup};
  *tiling = NULL;
  strew_tiling *made = calloc(1, sizeof *made);
  if (!made)
    return strew_fail(context, STREW_ERROR_MEMORY, "out of memory");
  strew_status status = strew_step_call(context, &step, domain, NULL, params, &made->tiles);
  if (status == STREW_OK)
    status = strew_tiles_describe(context, made->tiles, &made->info);
  if (status != STREW_OK) {
    strew_tiling_free(made);
    return status;
  }
  memcpy(&made->map, strew_result_view_extra(context, made->tiles, "map"), sizeof made->map);
  *tiling = made;
  return STREW_OK;
}

void strew_tiling_free(strew_tiling *tiling) {
  if (tiling)
    strew_result_free(tiling->tiles);
  free(tiling);
}

const strew_tiles_info *strew_tiling_info(const strew_tiling *tiling) { return &tiling->info; }

double strew_tiling_tile_size(const strew_tiling *tiling) { return tiling->map.tile_size; }

uint32_t strew_tile_at(const strew_tiling *tiling, const int64_t *cell) {
  lattice_lines lines[3] = {{0}};
  for (u32 axis = 0; axis < tiling->map.axes; axis++)
    lines[axis] = lines_at(&tiling->map, axis, &cell[axis]);
  return tile_numbers(&tiling->map, tiling->map.axes, lines);
}

__attribute__((noinline)) static uint32_t give_tile(const strew_tiling *tiling, const int64_t *cell,
                                                    double *positions, uint64_t *ids) {
  const tiling_map map = tiling->map;
  const u32 number = strew_tile_at(tiling, cell);
  const u16 *steps = tiling->info.steps + (size_t)number * map.points_per_tile * map.axes;
  placed_tile tile;
  place_tile(&map, (const i64[]){cell[0], cell[1], map.axes == 3 ? cell[2] : 0}, &tile);
  if (positions && map.axes == 3)
    give_points(&map, 3, &tile, steps, map.points_per_tile, positions);
  else if (positions)
    give_points(&map, 2, &tile, steps, map.points_per_tile, positions);
  for (size_t point = 0; ids && point < map.points_per_tile; point++)
    ids[point] = tiled_id(&map, map.axes, &tile, steps + point * map.axes);
  return number;
}

uint32_t strew_tile_points(const strew_tiling *tiling, const int64_t *cell, double *positions,
                           uint64_t *ids) {
  if (strew_has_default_float_modes())
    return give_tile(tiling, cell, positions, ids);
  const fenv_t modes = strew_set_default_float_modes();
  const uint32_t number = give_tile(tiling, cell, positions, ids);
  fesetenv(&modes);
  return number;
}
