/* Points along a coast. Each depends on the one before it, so this is the host's work. */
#include "outline.h"

#include <math.h>

#include "coast.h"
#include "common/frames.h"

/* Straight stretches this long get a point on each corner, and even steps between them. */
enum { LONG_STRETCH = 3 * SPACING };

/* Marks a cell's offsets as a point. */
#define TAKEN 0x80000000U

typedef struct outline {
  strew_job *job;
  const lattice *grid;
  u32 *cells;
  planted_point *points;
  size_t count, capacity;
} outline;

/* How far `spot` must move along an axis to leave every disc that it is in now. */
static i64 steps_to_clear(const outline *state, const i64 spot[2], int axis, int sense) {
  const lattice *grid = state->grid;
  const u32 at = cell_index(grid, cell_holding(grid, 0, spot[0]), cell_holding(grid, 1, spot[1]));
  i64 farthest = 0;
  for (int dy = -2; dy <= 2; dy++) {
    for (int dx = -2; dx <= 2; dx++) {
      const u32 cell = state->cells[at + (u32)dy * grid->stride + (u32)dx];
      const i64 to[2] = {dx * CELL + (i64)(cell & (CELL - 1)) - (spot[0] & (CELL - 1)),
                         dy * CELL + (i64)(cell >> 16 & (CELL - 1)) - (spot[1] & (CELL - 1))};
      if (!cell || to[0] * to[0] + to[1] * to[1] >= SPACING_SQUARED)
        continue;
      const i64 half_chord =
          (i64)ceil(sqrt((double)(SPACING_SQUARED - to[1 - axis] * to[1 - axis])));
      const i64 steps = sense * to[axis] + half_chord;
      farthest = steps > farthest ? steps : farthest;
    }
  }
  return farthest;
}

static void plant(outline *state, const i64 spot[2]) {
  if (state->count == state->capacity) {
    state->capacity = 2 * state->capacity + 256;
    state->points =
        strew_job_reallocate(state->job, state->points, state->capacity, sizeof *state->points);
  }
  if (!state->points)
    return;
  const planted_point planted = planted_at(state->grid, spot[0], spot[1]);
  state->cells[planted.index] = planted.point | TAKEN;
  state->points[state->count++] = planted;
}

/* Plants a point at `along`, and `inland` from the coast, if there is room.
 * Returns how much farther the next could be. */
static i64 try_point(outline *state, const coast_stretch *stretch, i64 along, i64 inland) {
  i64 spot[2] = {stretch->start[0], stretch->start[1]};
  spot[stretch->axis] += stretch->sense * along;
  spot[1 - stretch->axis] += (stretch->axis ? -stretch->sense : stretch->sense) * inland;
  const i64 steps = steps_to_clear(state, spot, stretch->axis, stretch->sense);
  if (steps)
    return steps;
  plant(state, spot);
  return SPACING;
}

static void plant_evenly(outline *state, const coast_stretch *stretch) {
  /* The two spare steps allow for a corner that belongs to the next stretch. */
  const i64 pieces = stretch->length / (SPACING + 2);
  for (i64 piece = 1; piece < pieces; piece++)
    try_point(state, stretch,
              stretch->length / pieces * piece + stretch->length % pieces * piece / pieces, 0);
}

/* A side just too short for a middle point has room for one right beside its middle, which would
 * make a sliver. A point half a distance inland takes that room. */
static void guard_short_sides(outline *state, const coast_stretch sides[4]) {
  for (int side = 0; side < 4; side++) {
    const i64 length = sides[side].length;
    const i64 depth = sides[(side + 1) % 4].length;
    if (10 * length > 18 * SPACING && length < 2 * (SPACING + 2))
      try_point(state, &sides[side], length / 2,
                depth < 2 * (SPACING + 2) ? depth / 2 : SPACING / 2);
  }
}

strew_outline strew_trace_outline(strew_job *job, const sample_args *args, const strew_mask *mask) {
  const coast edge = strew_trace_coast(job, args, mask);
  const coast_stretch *const end = edge.stretches ? edge.stretches + edge.count : NULL;
  outline state = {.job = job, .grid = &args->grid};
  state.cells = strew_job_allocate(job, strew_lattice_all_rows(&args->grid) * args->grid.stride,
                                   sizeof *state.cells);
  if (!state.cells || !edge.stretches)
    return (strew_outline){0};
  const bool is_box = !args->land.size[0];
  const i64 least_length = is_box ? 0 : LONG_STRETCH;
  for (const coast_stretch *stretch = edge.stretches; stretch < end; stretch++) {
    if (stretch->length >= least_length) {
      try_point(&state, stretch, 0, 0);
      try_point(&state, stretch, stretch->length, 0);
    }
  }
  for (const coast_stretch *stretch = edge.stretches; stretch < end; stretch++)
    if (stretch->length >= least_length)
      plant_evenly(&state, stretch);
  if (is_box)
    guard_short_sides(&state, edge.stretches);
  for (const coast_stretch *stretch = edge.stretches; stretch < end; stretch++)
    for (i64 along = 0; along <= stretch->length;)
      along += try_point(&state, stretch, along, 0);
  return (strew_outline){
      strew_job_buffer_from(job, state.points, state.count, sizeof *state.points), state.count};
}
