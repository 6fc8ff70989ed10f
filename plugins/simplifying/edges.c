#include "edges.h"

enum { STEPS_PER_REPORT = 1 << 14 };

/* The next edge out of the same vertex, anticlockwise. In a corner of the frame the first follows
 * the last. */
static u32 next_around(const strew_tin *tin, u32 edge) {
  if (tin_twin(tin, tin_previous(edge)) != NO_EDGE)
    return tin_twin(tin, tin_previous(edge));
  while (tin_twin(tin, edge) != NO_EDGE)
    edge = tin_next(tin_twin(tin, edge));
  return edge;
}

/* The edge out of vertex `from` whose triangle a line to `to` enters, or that runs along it.
 * The search starts at triangle `near`, and leaves it close by. */
static u32 edge_towards(const strew_tin *tin, u32 *near, u32 from, u32 to) {
  strew_tin_walk(tin, near, from);
  u32 edge = 4 * *near;
  while (tin_start(tin, edge) != from)
    edge++;
  while (tin_turn(from, tin_end(tin, edge), to) < 0 ||
         tin_turn(from, tin_start(tin, tin_previous(edge)), to) >= 0)
    edge = next_around(tin, edge);
  return edge;
}

/* Swaps the diagonal of the two triangles at an edge. Each keeps its first two edges outside. */
static void flip(strew_tin *tin, u32 edge) {
  const u32 twin = tin_twin(tin, edge);
  const u32 around[4] = {tin_previous(edge), tin_next(twin), tin_previous(twin), tin_next(edge)};
  u32 corners[4];
  u32 twins[4];
  for (u32 side = 0; side < 4; side++) {
    corners[side] = tin_start(tin, around[side]);
    twins[side] = tin_twin(tin, around[side]);
  }
  const u32 pair[2] = {edge / 4, twin / 4};
  for (u32 which = 0; which < 2; which++) {
    for (u32 corner = 0; corner < 3; corner++)
      tin->triangles[pair[which]].corners[corner] = corners[(2 * which + corner) % 4];
    tin_join(tin, 4 * pair[which], twins[2 * which]);
    tin_join(tin, 4 * pair[which] + 1, twins[2 * which + 1]);
  }
  tin_join(tin, 4 * pair[0] + 2, 4 * pair[1] + 2);
}

static bool separates(u32 from, u32 to, u32 a, u32 b) {
  const i64 first = tin_turn(from, to, a);
  const i64 second = tin_turn(from, to, b);
  return (first < 0 && second > 0) || (first > 0 && second < 0);
}

/* Flips away the edges across a segment. One that cannot be flipped yet, or is still across it
 * afterwards, waits for the next pass. Flips renumber edges, so `across` holds their ends. */
static void clear_way(strew_tin *tin, const tin_segment *segment, u32 *near, tin_list *across) {
  across->count = 0;
  for (u32 edge = tin_next(segment->edge);;) {
    tin_list_add(tin->job, across, tin_start(tin, edge));
    tin_list_add(tin->job, across, tin_end(tin, edge));
    const u32 twin = tin_twin(tin, edge);
    const u32 far = tin_start(tin, tin_previous(twin));
    if (far == segment->to)
      break;
    edge = tin_turn(segment->from, segment->to, far) > 0 ? tin_next(twin) : tin_previous(twin);
  }
  while (across->count && strew_job_progress(tin->job, 0)) {
    size_t kept = 0;
    for (size_t at = 0; at < across->count; at += 2) {
      u32 ends[2] = {across->items[at], across->items[at + 1]};
      const u32 edge = edge_towards(tin, near, ends[0], ends[1]);
      const u32 others[2] = {tin_start(tin, tin_previous(edge)),
                             tin_start(tin, tin_previous(tin_twin(tin, edge)))};
      if (separates(others[0], others[1], ends[0], ends[1])) {
        flip(tin, edge);
        memcpy(ends, others, sizeof ends);
      }
      if (separates(segment->from, segment->to, ends[0], ends[1])) {
        across->items[kept++] = ends[0];
        across->items[kept++] = ends[1];
      }
    }
    across->count = kept;
  }
}

static bool is_at_its_edge(const strew_tin *tin, const tin_segment *segment) {
  return tin_start(tin, segment->edge) == segment->from &&
         tin_end(tin, segment->edge) == segment->to;
}

static void force_segments(strew_tin *tin, tin_segment *segments, size_t count, tin_list *scratch) {
  u32 near = 0;
  for (size_t index = 0; index < count && strew_job_ok(tin->job); index++) {
    tin_segment *segment = &segments[index];
    segment->edge = edge_towards(tin, &near, segment->from, segment->to);
    if (!is_at_its_edge(tin, segment))
      clear_way(tin, segment, &near, scratch);
    if (index % STEPS_PER_REPORT == 0)
      strew_job_progress(tin->job, 0);
  }
  for (size_t index = 0; index < count && strew_job_ok(tin->job); index++) {
    tin_segment *segment = &segments[index];
    near = segment->edge / 4;
    if (!is_at_its_edge(tin, segment))
      segment->edge = edge_towards(tin, &near, segment->from, segment->to);
  }
}

/* Keeps the triangles that can be reached from the segments' left, in their order. */
static void drop_outside(strew_tin *tin, const tin_segment *segments, size_t count,
                         tin_list *pending) {
  pending->count = 0;
  for (u32 index = 0; index < tin->count; index++)
    tin->errors[index] = 0;
  for (size_t index = 0; index < count; index++) {
    tin_join(tin, segments[index].edge, NO_EDGE);
    tin_list_add(tin->job, pending, segments[index].edge);
  }
  while (pending->count) {
    const u32 edge = pending->items[--pending->count];
    if (edge == NO_EDGE || tin->errors[edge / 4] == UNSEARCHED)
      continue;
    tin->errors[edge / 4] = UNSEARCHED;
    tin_list_add(tin->job, pending, tin_twin(tin, tin_next(edge)));
    tin_list_add(tin->job, pending, tin_twin(tin, tin_previous(edge)));
  }
  u32 kept = 0;
  for (u32 index = 0; index < tin->count && strew_job_ok(tin->job); index++) {
    if (tin->errors[index] != UNSEARCHED)
      continue;
    tin->triangles[kept] = tin->triangles[index];
    for (u32 edge = 4 * kept; edge < 4 * kept + 3; edge++)
      tin_join(tin, edge, tin_twin(tin, edge));
    tin->errors[kept++] = UNSEARCHED;
  }
  tin->count = kept;
}

static void restore_delaunay(strew_tin *tin, tin_list *pending) {
  size_t flips = 0;
  for (u32 triangle = 0; triangle < tin->count; triangle++) {
    for (u32 side = 0; side < 3; side++)
      tin_list_add(tin->job, pending, 4 * triangle + side);
    while (pending->count) {
      const u32 edge = pending->items[--pending->count];
      const u32 twin = tin_twin(tin, edge);
      if (twin == NO_EDGE ||
          !tin_is_in_circle(tin, tin_start(tin, edge), tin_end(tin, edge),
                            tin_start(tin, tin_previous(edge)), tin_start(tin, tin_previous(twin))))
        continue;
      flip(tin, edge);
      for (u32 side = 0; side < 2; side++) {
        tin_list_add(tin->job, pending, edge / 4 * 4 + side);
        tin_list_add(tin->job, pending, twin / 4 * 4 + side);
      }
      if (++flips % STEPS_PER_REPORT == 0 && !strew_job_progress(tin->job, 0))
        return;
    }
  }
}

bool strew_tin_cut(strew_tin *tin, tin_segment *segments, size_t count) {
  tin_list scratch = {0};
  force_segments(tin, segments, count, &scratch);
  if (strew_job_ok(tin->job))
    drop_outside(tin, segments, count, &scratch);
  if (strew_job_ok(tin->job))
    restore_delaunay(tin, &scratch);
  strew_job_free(tin->job, scratch.items);
  tin->changed.count = 0;
  for (u32 triangle = 0; triangle < tin->count; triangle++)
    tin_list_add(tin->job, &tin->changed, triangle);
  return strew_job_ok(tin->job);
}
