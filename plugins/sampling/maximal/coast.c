#include "coast.h"

#include <stdlib.h>

#include "built_in.h"

typedef struct tracer {
  strew_job *job;
  const strew_mask *mask;
  const u32 *bits;
  u32 *walked;          /* Pixels whose bottom edge is done. */
  i64 *pixel_starts[2]; /* Each pixel's first lattice position, and one past the last pixel's. */
  coast found;
  size_t capacity;
} tracer;

/* East, north, west and south: each is a left turn from the one before. */
static const int headings[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

/* Searches with the kernels' own mapping, so that the two cannot disagree. */
static i64 *find_pixel_starts(strew_job *job, const sample_args *args, u32 axis, u32 count) {
  i64 *starts = strew_job_allocate(job, (size_t)count + 1, sizeof *starts);
  if (!starts)
    return NULL;
  const i64 low = args->grid.low[axis];
  const i64 high = args->grid.high[axis];
  starts[0] = low;
  starts[count] = high + 1;
  for (u32 pixel = 1; pixel < count; pixel++) {
    i64 step = low + (i64)((double)(high - low) * pixel / count) - 2;
    while (step < high && pixel_of_step(args, axis, step) < pixel)
      step++;
    starts[pixel] = step;
  }
  return starts;
}

static bool is_land_at(const tracer *state, i64 x, i64 y) {
  const strew_mask *mask = state->mask;
  return x >= 0 && y >= 0 && x < mask->columns && y < mask->rows &&
         state->bits[y * mask->words_per_row + x / 32] >> x % 32 & 1;
}

/* The pixel's outermost lattice position along an axis, towards `sense`. */
static i64 pixel_end(const tracer *state, int axis, i64 pixel, int sense) {
  return sense > 0 ? state->pixel_starts[axis][pixel + 1] - 1 : state->pixel_starts[axis][pixel];
}

static void add_stretch(tracer *state, const i64 first[2], const i64 last[2], int heading) {
  if (state->found.count == state->capacity) {
    state->capacity = 2 * state->capacity + 256;
    state->found.stretches = strew_job_reallocate(state->job, state->found.stretches,
                                                  state->capacity, sizeof(coast_stretch));
  }
  if (!state->found.stretches)
    return;
  const int axis = heading % 2;
  const int across = 1 - axis;
  coast_stretch stretch = {.axis = axis, .sense = headings[heading][axis]};
  stretch.start[axis] = pixel_end(state, axis, first[axis], -stretch.sense);
  stretch.start[across] =
      pixel_end(state, across, first[across], headings[(heading + 3) % 4][across]);
  stretch.length = llabs(pixel_end(state, axis, last[axis], stretch.sense) - stretch.start[axis]);
  state->found.stretches[state->found.count++] = stretch;
}

/* Walks one loop, from the west end of a bottom edge. Land that meets at a corner counts as joined.
 */
static void walk_loop(tracer *state, i64 start_x, i64 start_y) {
  i64 pixel[2] = {start_x, start_y};
  int heading = 0;
  do {
    const int *ahead = headings[heading];
    const int *right = headings[(heading + 3) % 4];
    const i64 first[2] = {pixel[0], pixel[1]};
    bool turns_right = false;
    for (;; pixel[0] += ahead[0], pixel[1] += ahead[1]) {
      if (heading == 0)
        state->walked[pixel[1] * state->mask->words_per_row + pixel[0] / 32] |= 1U << pixel[0] % 32;
      turns_right =
          is_land_at(state, pixel[0] + ahead[0] + right[0], pixel[1] + ahead[1] + right[1]);
      if (turns_right || !is_land_at(state, pixel[0] + ahead[0], pixel[1] + ahead[1]))
        break;
    }
    add_stretch(state, first, pixel, heading);
    for (int axis = 0; turns_right && axis < 2; axis++)
      pixel[axis] += ahead[axis] + right[axis];
    heading = (heading + (turns_right ? 3 : 1)) % 4;
  } while (strew_job_ok(state->job) && (heading || pixel[0] != start_x || pixel[1] != start_y));
}

coast strew_trace_coast(strew_job *job, const sample_args *args, const strew_mask *mask) {
  const size_t words = mask->words_per_row;
  tracer state = {.job = job, .mask = mask, .bits = strew_job_view(job, mask->bits)};
  state.walked = strew_job_allocate(job, mask->rows * words, sizeof(u32));
  state.pixel_starts[0] = find_pixel_starts(job, args, 0, mask->columns);
  state.pixel_starts[1] = find_pixel_starts(job, args, 1, mask->rows);
  if (!state.bits || !state.walked || !state.pixel_starts[0] || !state.pixel_starts[1])
    return state.found;
  for (size_t at = 0; at < mask->rows * words; at++) {
    const u32 bottom_edges = state.bits[at] & ~(at >= words ? state.bits[at - words] : 0);
    while (bottom_edges & ~state.walked[at] && strew_job_progress(job, 0))
      walk_loop(&state, (i64)(at % words * 32 + lowest_one(bottom_edges & ~state.walked[at])),
                (i64)(at / words));
  }
  return strew_job_ok(job) ? state.found : (coast){NULL, 0};
}
