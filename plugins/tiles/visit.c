#include "visit.h"

#include <math.h>

/* Both ends are included. */
typedef struct cell_box {
  i64 low[3], high[3];
} cell_box;

typedef struct visit {
  strew_job *job;
  const tiling_map *tiling;
  const strew_ground *ground;
  const frustum_map *frustum;
  visited_tile *list;
  size_t count, room, surveys;
} visit;

/* SOME_LAND if a point in those cells may be wanted, and SOME_WATER if one may not be. */
static u32 survey_cells(const visit *state, const cell_box *box) {
  double ends[2][3] = {{0}};
  for (u32 axis = 0; axis < state->tiling->axes; axis++) {
    ends[0][axis] = tiled_position(state->tiling, (double)box->low[axis], 0);
    ends[1][axis] = tiled_position(state->tiling, (double)box->high[axis], TILE_STEPS - 1);
  }
  if (!frustum_may_touch(state->frustum, ends[0], ends[1]))
    return SOME_WATER;
  u32 found = strew_ground_survey(state->ground, ends[0], ends[1]);
  for (u32 corner = 0; corner < 8 && state->frustum->plane_count && found == SOME_LAND; corner++) {
    const double at[3] = {ends[corner & 1][0], ends[corner >> 1 & 1][1], ends[corner >> 2][2]};
    found |= frustum_holds(state->frustum, at) ? 0U : SOME_WATER;
  }
  return found;
}

static void add_row(visit *state, const cell_box *box, bool is_whole) {
  const double count = (double)state->count + (double)(box->high[0] - box->low[0]) + 1;
  if (count > (double)state->room) {
    const double points = count * state->tiling->points_per_tile;
    const strew_plan plan = {
        .kind = STREW_KIND_POINTS, .count = points, .result_bytes = 2 * points};
    if (!strew_job_check(state->job,
                         strew_plan_check_size(strew_job_context(state->job), &plan, "tile_size")))
      return;
    state->room = (size_t)(1.5 * count) + 64;
    state->list = strew_job_reallocate(state->job, state->list, state->room, sizeof *state->list);
  }
  for (i64 x = box->low[0]; state->list && x <= box->high[0]; x++)
    state->list[state->count++] = (visited_tile){{x, box->low[1], box->low[2]}, is_whole, 0};
}

/* Halving z first, then y, then x keeps the order. */
static void visit_cells(visit *state, cell_box box, bool is_whole) { /* NOLINT(misc-no-recursion) */
  if (!(++state->surveys % 4096 ? strew_job_ok(state->job) : strew_job_progress(state->job, 0.1)))
    return;
  const u32 found = is_whole ? SOME_LAND : survey_cells(state, &box);
  if (!(found & SOME_LAND))
    return;
  is_whole = found == SOME_LAND;
  const int axis = box.low[2] < box.high[2] ? 2 : box.low[1] < box.high[1] ? 1 : 0;
  if (axis == 0 && (is_whole || box.low[0] == box.high[0])) {
    add_row(state, &box, is_whole);
    return;
  }
  cell_box upper = box;
  box.high[axis] = box.low[axis] + (box.high[axis] - box.low[axis]) / 2;
  upper.low[axis] = box.high[axis] + 1;
  visit_cells(state, box, is_whole);
  visit_cells(state, upper, is_whole);
}

strew_buffer *strew_job_visit_tiles(strew_job *job, const tiling_map *tiling,
                                    const strew_ground *ground, const frustum_map *frustum,
                                    size_t *count) {
  visit state = {job, tiling, ground, frustum, NULL, 0, 0, 0};
  cell_box box = {{0}, {0}};
  /* One more on each side, for rounding. */
  for (u32 axis = 0; axis < tiling->axes; axis++) {
    box.low[axis] = (i64)floor(ground->map.low[axis] * tiling->per_tile) - 1;
    box.high[axis] = (i64)floor(ground->map.high[axis] * tiling->per_tile) + 1;
  }
  visit_cells(&state, box, false);
  *count = state.count;
  strew_buffer *list = strew_job_buffer_from(job, state.list, state.count, sizeof *state.list);
  strew_job_free(job, state.list);
  return list;
}
