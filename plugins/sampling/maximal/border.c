#include "border.h"

#include <math.h>

#include "built_in.h"
#include "coast.h"
#include "common/frames.h"
#include "common/regions.h"
#include "dialect/hash.h"

#define BORDER_SLACK 1.0006

/* In spacings: edges this long get a point on each corner, and even steps between them. */
#define LONG_EDGE 3.0
#define WALKING_STEP (1.0 / 16)

typedef struct edge {
  double ends[2][2];
  double inward; /* How far to keep left of it, so that rounding leaves a point inside. */
} edge;

/* Points are chained by the hash of a square as wide as any clearance. */
typedef struct border {
  strew_job *job;
  const strew_spheres_task *task;
  sample_args frame;
  const u32 *land_bits, *region_words;
  edge *edges;
  size_t edge_count;
  strew_placed_point *points; /* The task's, and then the new ones. */
  u32 *links, *heads;         /* One more than a point's index. */
  size_t count, capacity;
  double square;
} border;

static u32 *chain_at(const border *state, const double position[2], int dx, int dy) {
  const double *origin = state->task->domain->origin.values;
  const double x = fmax(-1e15, fmin(floor((position[0] - origin[0]) / state->square), 1e15));
  const double y = fmax(-1e15, fmin(floor((position[1] - origin[1]) / state->square), 1e15));
  return state->heads +
         hash_with(hash_with(0, (u64)((i64)x + dx)), (u64)((i64)y + dy)) % state->capacity;
}

static void add_point(border *state, strew_placed_point point) {
  u32 *chain = chain_at(state, point.position, 0, 0);
  state->points[state->count] = point;
  state->links[state->count++] = *chain;
  *chain = (u32)state->count;
}

static bool has_room(const border *state, const double position[3]) {
  const double spacing = strew_task_spacing(state->task, position);
  for (int square = 0; square < 9; square++) {
    for (u32 link = *chain_at(state, position, square % 3 - 1, square / 3 - 1); link;
         link = state->links[link - 1]) {
      const strew_placed_point *other = &state->points[link - 1];
      const double dx = other->position[0] - position[0];
      const double dy = other->position[1] - position[1];
      if (fabs(dx) > state->square || fabs(dy) > state->square)
        continue;
      const double clearance = BORDER_SLACK * strew_task_clearance(state->task, other, spacing);
      if (dx * dx + dy * dy < clearance * clearance)
        return false;
    }
  }
  return true;
}

static double length_of(const edge *along) {
  const double dx = along->ends[1][0] - along->ends[0][0];
  const double dy = along->ends[1][1] - along->ends[0][1];
  return sqrt(dx * dx + dy * dy);
}

/* Returns whether the spot is in the box. */
static bool find_spot(const border *state, const edge *along, double distance, double inland,
                      double position[3]) {
  const lattice *grid = &state->frame.grid;
  const double length = fmax(length_of(along), grid->unit);
  const double heading[2] = {(along->ends[1][0] - along->ends[0][0]) / length,
                             (along->ends[1][1] - along->ends[0][1]) / length};
  /* At a corner too the spot keeps clear of the next edge, if that turns by up to 150 degrees. */
  distance = fmax(fmin(distance, length - 6 * along->inward), 6 * along->inward);
  bool is_in_box = true;
  for (u32 axis = 0; axis < 2; axis++) {
    const double exact = along->ends[0][axis] + heading[axis] * distance +
                         (axis ? heading[0] : -heading[1]) * (along->inward + inland);
    const double within = fmin(fmax(exact, grid->low_wall[axis]), grid->high_wall[axis]);
    is_in_box &= fabs(exact - within) < grid->unit;
    position[axis] = lattice_position(grid, axis, lattice_step(grid, within));
  }
  position[2] = 0;
  return is_in_box;
}

static double spacing_at(const border *state, const edge *along, double distance) {
  double position[3];
  find_spot(state, along, distance, 0, position);
  return strew_task_spacing(state->task, position);
}

static bool is_free(const border *state, const edge *along, double distance, double inland,
                    double at[3]) {
  const land_map *land = &state->frame.land;
  return find_spot(state, along, distance, inland, at) &&
         (!land->size[0] || is_land(land, state->land_bits, pixel_holding(land, 0, at[0]),
                                    pixel_holding(land, 1, at[1]))) &&
         has_room(state, at) && region_holds(&state->frame.region, state->region_words, at);
}

static bool try_inland(border *state, const edge *along, double distance, double inland) {
  strew_placed_point point = {.radius = -1};
  if (state->count == state->capacity || !is_free(state, along, distance, inland, point.position))
    return false;
  add_point(state, point);
  return true;
}

static bool try_point(border *state, const edge *along, double distance) {
  return try_inland(state, along, distance, 0);
}

/* Under a field, some gaps are just too narrow for a point on the edge, and have room for one right
 * beside it, which would make a sliver. A point farther inland takes that room. */
static void guard_gaps(border *state, const edge *along) {
  enum { SHALLOW = 5, DEEPEST = 8 }; /* In walking steps. */
  const double length = length_of(along);
  for (double distance = 0; distance < length;) {
    const double step = WALKING_STEP * spacing_at(state, along, distance);
    double at[3];
    int depth = 1;
    while (depth <= SHALLOW && !is_free(state, along, distance, depth * step, at))
      depth++;
    if (depth <= SHALLOW) {
      const double own_step = WALKING_STEP * strew_task_spacing(state->task, at);
      int farther = DEEPEST;
      while (farther > 0 && !try_inland(state, along, distance, depth * step + farther * own_step))
        farther--;
    }
    distance += fmax(step, length * 1e-15);
  }
}

/* Walks the edge and returns its length in spacings. Tries a point after every `stride` of them. */
static double pace_edge(border *state, const edge *along, double stride) {
  const double length = length_of(along);
  double spacings = 0;
  double next = stride;
  for (double distance = 0; distance < length;) {
    const double spacing = spacing_at(state, along, distance);
    const double step = fmin(WALKING_STEP, (length - distance) / spacing + 1e-9);
    if (spacings + step >= next) {
      try_point(state, along, distance + (next - spacings) * spacing);
      next += stride;
    }
    spacings += step;
    distance += fmax(step * spacing, length * 1e-15);
  }
  return spacings;
}

static void add_edge(border *state, edge added) {
  const strew_domain *domain = state->task->domain;
  /* A region's edge may reach far beyond the box. */
  for (int wall = 0; wall < 4 && added.inward > 0; wall++) {
    const int axis = wall % 2;
    const double sense = wall < 2 ? -1 : 1;
    const double limit = domain->origin.values[axis] + (wall < 2 ? 0 : domain->size.values[axis]);
    const double beyond[2] = {sense * (added.ends[0][axis] - limit),
                              sense * (added.ends[1][axis] - limit)};
    if (beyond[0] > 0 && beyond[1] > 0)
      return;
    const int out = beyond[1] > 0;
    for (int each = 0; each < 2 && beyond[out] > 0; each++)
      added.ends[out][each] += (added.ends[!out][each] - added.ends[out][each]) * beyond[out] /
                               (beyond[out] - beyond[!out]);
  }
  state->edges[state->edge_count++] = added;
}

static void find_edges(border *state, const strew_mask *mask, double least) {
  const lattice *grid = &state->frame.grid;
  const coast shore = strew_trace_coast(state->job, &state->frame, mask);
  const strew_loops loops =
      strew_job_region_boundary(state->job, state->task->domain, least / 2000);
  state->edges = strew_job_allocate(
      state->job, shore.count + (loops.count ? loops.starts[loops.count] : 0), sizeof(edge));
  for (size_t index = 0; state->edges && index < shore.count; index++) {
    const coast_stretch *stretch = &shore.stretches[index];
    edge straight = {0};
    for (u32 number = 0; number < 4; number++) {
      const u32 axis = number % 2;
      const i64 moved =
          number >= 2 && (int)axis == stretch->axis ? stretch->sense * stretch->length : 0;
      straight.ends[number / 2][axis] = lattice_position(grid, axis, stretch->start[axis] + moved);
    }
    add_edge(state, straight);
  }
  for (size_t loop = 0; state->edges && loop < loops.count; loop++) {
    for (size_t at = loops.starts[loop]; at < loops.starts[loop + 1]; at++) {
      const double *from = loops.corners + 2 * at;
      const double *to =
          loops.corners + 2 * (at + 1 < loops.starts[loop + 1] ? at + 1 : loops.starts[loop]);
      add_edge(state, (edge){{{from[0], from[1]}, {to[0], to[1]}}, grid->unit});
    }
  }
}

static bool make_chains(border *state, double least, double greatest) {
  const strew_placed_points *placed = &state->task->placed;
  double room = 1;
  for (size_t index = 0; index < state->edge_count; index++)
    room += length_of(&state->edges[index]) / least + 1;
  state->square = greatest;
  for (size_t index = 0; index < placed->count; index++)
    state->square =
        fmax(state->square, placed->list[index].radius + fmax(state->task->radius, greatest / 2));
  state->square *= BORDER_SLACK * BORDER_SLACK;
  state->capacity = placed->count + (size_t)fmin(room, STREW_MAX_COUNT);
  state->points = strew_job_allocate(state->job, state->capacity, sizeof *state->points);
  state->links = strew_job_allocate(state->job, state->capacity, sizeof *state->links);
  state->heads = strew_job_allocate(state->job, state->capacity, sizeof *state->heads);
  if (!state->points || !state->links || !state->heads)
    return false;
  for (size_t index = 0; index < placed->count; index++)
    add_point(state, placed->list[index]);
  return true;
}

strew_placed_points strew_trace_border(strew_job *job, const strew_spheres_task *task) {
  const double least = task->spacing.least * task->widening;
  strew_mask mask;
  strew_buffer *words = NULL;
  border state = {.job = job,
                  .task = task,
                  .frame = {.grid = strew_lattice_over(task->domain, least),
                            .land = strew_job_land(job, task->domain, &mask),
                            .region = strew_job_region(job, task->domain, &words)}};
  state.land_bits = strew_job_view(job, mask.bits);
  state.region_words = strew_job_view(job, words);
  find_edges(&state, &mask, least);
  if (!state.edges || !make_chains(&state, least, task->spacing.greatest * task->widening))
    return (strew_placed_points){0};
  const edge *const end = state.edges + state.edge_count;
  const bool is_box = !task->domain->mask && !task->domain->region;
  const bool varies = task->spacing.least < task->spacing.greatest;
  for (const edge *along = state.edges; along < end; along++) {
    if (is_box || length_of(along) >= LONG_EDGE * spacing_at(&state, along, 0)) {
      try_point(&state, along, 0);
      try_point(&state, along, length_of(along));
    }
  }
  for (const edge *along = state.edges; along < end && strew_job_progress(job, task->done_from);
       along++) {
    const double spacings = pace_edge(&state, along, INFINITY);
    /* Where the spacing varies, the steps are only roughly even, and need more to spare. */
    const double least_stride = varies ? 1.08 : 1.002;
    if (spacings >= LONG_EDGE || (is_box && spacings > 2 * least_stride))
      pace_edge(&state, along, spacings / floor(spacings / least_stride));
  }
  for (const edge *along = state.edges; along < end && strew_job_progress(job, task->done_from);
       along++) {
    try_point(&state, along, 0);
    pace_edge(&state, along, WALKING_STEP);
  }
  for (const edge *along = state.edges;
       varies && along < end && strew_job_progress(job, task->done_from); along++)
    if (is_box || length_of(along) >= LONG_EDGE * spacing_at(&state, along, 0))
      guard_gaps(&state, along);
  return (strew_placed_points){state.points + task->placed.count, state.count - task->placed.count};
}
