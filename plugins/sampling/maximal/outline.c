/* Points along a coast. Each depends on the one before it, so this is the host's work. */
#include "outline.h"

#include <math.h>

#include "built_in.h"
#include "coast.h"
#include "common/frames.h"

/* Straight stretches this long get a point on each corner, and even steps between them. */
enum { LONG_STRETCH = 3 * SPACING };

typedef struct outline {
  strew_job *job;
  strew_outline made;
  size_t capacity;
  /* A hash table of twice that size, by cell, so that memory follows the coast and not the area.
   * It holds each point's number from 1. */
  u32 *slots;
} outline;

/* The slot of a cell's point, or the empty one where that would go. */
static u32 *slot_for(const outline *state, i64 column, i64 row) {
  for (u64 at = ((u64)column * 0x9E3779B97F4A7C15U + (u64)row * 0xC2B2AE3D27D4EB4FU) >> 32;; at++) {
    u32 *slot = &state->slots[at & (2 * state->capacity - 1)];
    const i64 *spot = *slot ? state->made.spots[*slot - 1] : NULL;
    if (!spot || (spot[0] >> CELL_BITS == column && spot[1] >> CELL_BITS == row))
      return slot;
  }
}

/* How far `spot` must move along an axis to leave every disc that it is in now. */
static i64 steps_to_clear(const outline *state, const i64 spot[2], int axis, int sense) {
  i64 farthest = 0;
  for (int dy = -2; dy <= 2 && state->slots && state->made.spots; dy++) {
    for (int dx = -2; dx <= 2; dx++) {
      const u32 number = *slot_for(state, (spot[0] >> CELL_BITS) + dx, (spot[1] >> CELL_BITS) + dy);
      if (!number)
        continue;
      const i64 *other = state->made.spots[number - 1];
      const i64 to[2] = {other[0] - spot[0], other[1] - spot[1]};
      if (to[0] * to[0] + to[1] * to[1] >= SPACING_SQUARED)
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
  strew_outline *made = &state->made;
  size_t entered = made->count;
  if (made->count == state->capacity) {
    state->capacity = state->capacity ? 2 * state->capacity : 256;
    made->spots =
        strew_job_reallocate(state->job, made->spots, state->capacity, sizeof *made->spots);
    strew_job_free(state->job, state->slots);
    state->slots = strew_job_allocate(state->job, 2 * state->capacity, sizeof *state->slots);
    entered = 0;
  }
  if (!made->spots || !state->slots)
    return;
  memcpy(made->spots[made->count++], spot, sizeof *made->spots);
  for (; entered < made->count; entered++)
    *slot_for(state, made->spots[entered][0] >> CELL_BITS, made->spots[entered][1] >> CELL_BITS) =
        (u32)entered + 1;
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
  outline state = {.job = job};
  if (!edge.stretches)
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
  return strew_job_ok(job) ? state.made : (strew_outline){0};
}
