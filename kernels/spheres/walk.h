/* Visiting the cells around a cell, in runs of consecutive numbers. */
#ifndef STREW_SPHERES_WALK_H
#define STREW_SPHERES_WALK_H

#include "spheres/near.h"

/* Buckets side by side with this few cells in all make one run. */
enum { SHORT_ROW = 12 };

enum { SHORT_COPY = 8 };

/* A walk either gathers the points that may block a box, or looks for an earlier offer that blocks
 * a dart. Either way it stops when it has its answer. */
typedef struct errand {
  extent box;
  near_list *list;
  u32 count, sifted; /* Points after the sifted ones are still in steps, and may be far. */
  u32 time;          /* Of the dart. */
} errand;

HELPER neighbours load_neighbours(const spheres_args *args, GLOBAL const u32 *from, u32 stride,
                                  const u32 *corner, u32 dimensions) {
  neighbours some;
  some.x = convert_to_floats(load_lanes(from) - corner[0]) * args->step[0];
  some.y = convert_to_floats(load_lanes(from + plane_start(PLANE_Y, stride)) - corner[1]) *
           args->step[1];
  some.z = dimensions == 3
               ? convert_to_floats(load_lanes(from + plane_start(PLANE_Z, stride)) - corner[2]) *
                     args->step[2]
               : splat_float(0.0F);
  some.radius = floats_of_bits(load_lanes(from + plane_start(PLANE_RADIUS, stride)));
  return some;
}

HELPER u32 lanes_below(u32 count) { return (1U << lesser(count, LANES)) - 1; }

HELPER void sift(const spheres_args *args, errand *task, const u32 *corner, u32 dimensions) {
  near_list *list = task->list;
  for (u32 first = task->sifted; first < task->count; first += LANES) {
    const neighbours some = {
        convert_to_floats(load_lanes(list->x + first) - corner[0]) * args->step[0],
        convert_to_floats(load_lanes(list->y + first) - corner[1]) * args->step[1],
        dimensions == 3 ? convert_to_floats(load_lanes(list->z + first) - corner[2]) * args->step[2]
                        : splat_float(0.0F),
        args->has_field ? floats_of_bits(load_lanes(list->radius + first))
                        : splat_float(args->radius_per_value)};
    const u32 lanes =
        lanes_below(task->count - first) & negative_lanes(may_block(some, &task->box, dimensions));
    task->sifted = add_lanes(list, task->sifted, some, lanes, dimensions);
  }
  task->count = task->sifted;
}

/* `corner` is the own cell's, as seen from the run's side of a periodic wall. */
HELPER bool visit_run(const world *view, const cell_place *own, errand *task, u32 first, u32 end,
                      const u32 *corner, u32 dimensions, bool meets_offers) {
  const spheres_args *args = view->args;
  if (meets_offers) {
    u32 beaten = 0;
    for (u32 at = first; at < end; at += LANES) {
      const neighbours some =
          load_neighbours(args, view->cells + at, args->cell_stride, corner, dimensions);
      const vuint times = load_lanes(view->cells + plane_start(PLANE_TIME, args->cell_stride) + at);
      /* Of two equal times, the earlier cell's comes first. */
      const vuint is_earlier =
          times - task->time + where_negative(lane_numbers() + (at - own->index));
      beaten |=
          lanes_below(end - at) &
          negative_lanes(is_earlier & blocks(some, task->box.low, task->box.radius, dimensions));
    }
    return beaten;
  }
  u32 at = view->starts[first];
  const u32 last = view->starts[end];
  do {
    GLOBAL const u32 *from = view->points + at;
    const u64 stride = args->point_stride;
    store_lanes(task->list->x + task->count, load_lanes(from) - corner[0]);
    store_lanes(task->list->y + task->count, load_lanes(from + PLANE_Y * stride) - corner[1]);
    if (dimensions == 3)
      store_lanes(task->list->z + task->count, load_lanes(from + PLANE_Z * stride) - corner[2]);
    if (args->has_field)
      store_lanes(task->list->radius + task->count, load_lanes(from + PLANE_RADIUS * stride));
    task->count += lesser(last - at, LANES);
    at += LANES;
    const u32 none[3] = {0, 0, 0};
    if (task->count > NEAR_CAPACITY)
      sift(args, task, none, dimensions);
  } while (at < last && task->count <= NEAR_CAPACITY);
  return task->count > NEAR_CAPACITY;
}

HELPER i32 reach_in_steps(const spheres_args *args, u32 axis, float distance) {
  const float steps = distance * args->per_step[axis];
  const i32 side = 1 << args->bucket_bits;
  return steps < (float)side ? (i32)steps : side;
}

/* Visits those cells of a finely divided bucket that are in reach. It lies `side` buckets away. */
HELPER bool visit_bucket(const world *view, const cell_place *own, errand *task, u32 index,
                         const i32 *side, const u32 *corner, u32 dimensions, bool meets_offers) {
  const spheres_args *args = view->args;
  const bucket other = view->buckets[index];
  const i32 width = 1 << args->bucket_bits;
  u32 from[3] = {0, 0, 0};
  u32 to[3] = {0, 0, 0};
  u32 along[3] = {0, 0, 0};
  UNROLL
  for (u32 axis = 0; axis < dimensions; axis++) {
    const i32 reach = reach_in_steps(args, axis, task->box.radius + other.greatest);
    const i32 low = (i32)own->offset[axis] - side[axis] * width - reach;
    const i32 high = low + 2 * reach + (1 << own->bits[axis]) - 1;
    if (high < 0 || low >= width)
      return false;
    along[axis] = halvings_along(args, other.halvings, axis);
    from[axis] = (u32)(low > 0 ? low : 0) >> (args->bucket_bits - along[axis]);
    to[axis] = lesser((u32)high, (u32)width - 1) >> (args->bucket_bits - along[axis]);
  }
  for (u32 z = from[2]; z <= to[2]; z++) {
    for (u32 y = from[1]; y <= to[1]; y++) {
      const u32 row = other.first_cell + (((z << along[1]) + y) << along[0]);
      if (visit_run(view, own, task, row + from[0], row + to[0] + 1, corner, dimensions,
                    meets_offers))
        return true;
    }
  }
  return false;
}

/* The bucket `side` along from the own, and how the own corner looks from there. */
HELPER u32 bucket_beside(const spheres_args *args, const cell_place *own, u32 axis, i32 side,
                         u32 *corner) {
  const u32 count = args->buckets[axis];
  const u32 unwrapped = own->bucket[axis] + (u32)side;
  const u32 wrap = unwrapped < count ? 0 : side < 0 ? count : 0 - count;
  corner[axis] = own->corner[axis] + (wrap << args->bucket_bits);
  return unwrapped + wrap;
}

/* Returns whether the errand stopped it. */
HELPER bool walk_around(const world *view, const cell_place *own, errand *task, u32 dimensions,
                        bool meets_offers) {
  const spheres_args *args = view->args;
  i32 from[3] = {0, 0, 0};
  i32 to[3] = {0, 0, 0};
  UNROLL
  for (u32 axis = 0; axis < dimensions; axis++) {
    from[axis] = -(i32)(args->is_periodic | (own->bucket[axis] > 0));
    to[axis] = (i32)(args->is_periodic | (own->bucket[axis] + 1 < args->buckets[axis]));
    if (args->has_field) {
      const u32 reach = (u32)reach_in_steps(
          args, axis, task->box.radius + view->buckets[own->bucket_index].greatest_around);
      from[axis] *= own->offset[axis] < reach;
      to[axis] *= own->offset[axis] + (1U << own->bits[axis]) + reach > 1U << args->bucket_bits;
    }
  }
  const u32 left = own->bucket[0] + (u32)from[0];
  const u32 right = own->bucket[0] + (u32)to[0];
  const bool wraps = left >= args->buckets[0] || right >= args->buckets[0];
  u32 corner[3];
  i32 side[3];
  for (side[2] = from[2]; side[2] <= to[2]; side[2]++) {
    const u32 layer = bucket_beside(args, own, 2, side[2], corner) * args->buckets[1];
    for (side[1] = from[1]; side[1] <= to[1]; side[1]++) {
      const u32 row = (layer + bucket_beside(args, own, 1, side[1], corner)) * args->buckets[0];
      corner[0] = own->corner[0];
      if (!wraps) {
        const u32 first = args->has_field ? view->buckets[row + left].first_cell : row + left;
        const u32 end =
            args->has_field ? view->buckets[row + right + 1].first_cell : row + right + 1;
        if (end - first <= SHORT_ROW) {
          if (visit_run(view, own, task, first, end, corner, dimensions, meets_offers))
            return true;
          continue;
        }
      }
      for (side[0] = from[0]; side[0] <= to[0]; side[0]++) {
        const u32 index = row + bucket_beside(args, own, 0, side[0], corner);
        if (args->has_field
                ? visit_bucket(view, own, task, index, side, corner, dimensions, meets_offers)
                : visit_run(view, own, task, index, index + 1, corner, dimensions, meets_offers))
          return true;
      }
    }
  }
  return false;
}

/* With one spacing and no wall in reach, the cells around are rows of three at fixed offsets. */
HELPER bool is_in_plain_block(const spheres_args *args, const cell_place *own, u32 dimensions) {
  return !args->has_field & (own->bucket[0] - 1 < args->inner_buckets[0]) &
         (own->bucket[1] - 1 < args->inner_buckets[1]) &
         (dimensions == 2 || own->bucket[2] - 1 < args->inner_buckets[2]);
}

HELPER u32 first_of_plain_row(const spheres_args *args, u32 cell, u32 row, u32 dimensions) {
  return cell - 1 +
         (row % 3 - 1 + (dimensions == 3 ? (row / 3 - 1) * args->buckets[1] : 0)) *
             args->buckets[0];
}

/* Copies SHORT_COPY elements of each row, which is quicker than fewer. Returns false, with nothing
 * gathered, if a row has more. */
HELPER bool gather_plain_block(const world *view, const cell_place *own, errand *task,
                               u32 dimensions) {
#if LANES == 1 || defined(__OPENCL_VERSION__)
  return false;
#else
  const u32 rows = dimensions == 3 ? 9 : 3;
  const u64 stride = view->args->point_stride;
  GLOBAL const u32 *points = view->points;
  u32 firsts[9];
  u32 counts[9];
  u32 total = task->count;
  u32 any_count = 0;
  UNROLL
  for (u32 row = 0; row < rows; row++) {
    const u32 cell = first_of_plain_row(view->args, own->index, row, dimensions);
    firsts[row] = view->starts[cell];
    counts[row] = view->starts[cell + 3] - firsts[row];
    total += counts[row];
    any_count |= counts[row];
  }
  if (any_count >= SHORT_COPY || total > NEAR_CAPACITY)
    return false;
  near_list *list = task->list;
  UNROLL
  for (u32 row = 0, at = task->count; row < rows; at += counts[row++]) {
    memcpy(list->x + at, points + firsts[row], SHORT_COPY * sizeof(u32));
    memcpy(list->y + at, points + PLANE_Y * stride + firsts[row], SHORT_COPY * sizeof(u32));
    if (dimensions == 3)
      memcpy(list->z + at, points + PLANE_Z * stride + firsts[row], SHORT_COPY * sizeof(u32));
  }
  task->count = total;
  return true;
#endif
}

HELPER void gather_points(const world *view, const cell_place *own, errand *task, u32 dimensions) {
  const bool is_plain = is_in_plain_block(view->args, own, dimensions) &&
                        gather_plain_block(view, own, task, dimensions);
  if (!is_plain)
    walk_around(view, own, task, dimensions, false);
  const u32 corner[3] = {is_plain ? own->corner[0] : 0, is_plain ? own->corner[1] : 0,
                         is_plain ? own->corner[2] : 0};
  sift(view->args, task, corner, dimensions);
}

/* Whether an earlier offer blocks the errand's dart. */
HELPER bool meets_earlier_offer(const world *view, const cell_place *own, errand *task,
                                u32 dimensions) {
  if (LANES == 1 || !is_in_plain_block(view->args, own, dimensions))
    return walk_around(view, own, task, dimensions, true);
  const u32 rows = dimensions == 3 ? 9 : 3;
  bool is_beaten = false;
  UNROLL
  for (u32 row = 0; row < rows; row++) {
    const u32 first = first_of_plain_row(view->args, own->index, row, dimensions);
    is_beaten |= visit_run(view, own, task, first, first + 3, own->corner, dimensions, true);
  }
  return is_beaten;
}

RARELY_CALLED bool gather_obstacles(const world *view, const cell_place *own, errand *task) {
  const spheres_args *args = view->args;
  const u32 end = view->obstacle_starts[own->bucket_index + 1];
  for (u32 at = view->obstacle_starts[own->bucket_index]; at < end; at++) {
    GLOBAL const obstacle *one = view->obstacles + at;
    const neighbours some = {
        splat_float(one->position[0] - (float)(i32)own->offset[0] * args->step[0]),
        splat_float(one->position[1] - (float)(i32)own->offset[1] * args->step[1]),
        splat_float(one->position[2] - (float)(i32)own->offset[2] * args->step[2]),
        splat_float(one->radius)};
    const u32 lanes = negative_lanes(may_block(some, &task->box, args->dimensions)) & 1;
    task->count = add_lanes(task->list, task->count, some, lanes, 3);
    if (task->count > NEAR_CAPACITY)
      return true;
  }
  return false;
}

/* Lists the obstacles and points that may block a dart in the box. */
RARELY_CALLED void gather_near(const world *view, const cell_place *own, const extent *box,
                               near_list *list) {
  errand first = {*box, list, 0, 0, 0};
  const bool is_full = view->args->has_obstacles && gather_obstacles(view, own, &first);
  errand task = {*box, list, first.count, first.count, 0};
  if (!is_full)
    IN_DIMENSIONS(view->args, gather_points, view, own, &task);
  list->is_cut = task.count > NEAR_CAPACITY;
  list->count = lesser(task.count, NEAR_CAPACITY);
  end_list(list);
}

#endif
