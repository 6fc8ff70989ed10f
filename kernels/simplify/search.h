/* Where a triangle departs most from the heights under it. */
#include "dialect/lanes.h"
#include "shared/prefetch.h"
#include "simplify/args.h"

/* A vector holds this many samples of a row, from one row or two. */
#define ACROSS (LANES < STRIP_WIDTH ? LANES : STRIP_WIDTH)
#define UPWARD (LANES / ACROSS)

/* A triangle, seen from the lowest corner of the box that is searched. */
typedef struct facet {
  i32 left, bottom, width, height; /* The last two reach the box's last samples. */
  /* Each edge's weight is twice the area that it spans with a sample, and negative outside. */
  i32 weight[3], per_x[3], per_y[3];
  float rows_per_weight[3];
  i32 corner_x, corner_y;
  float base, area;     /* The first corner's height, and twice the area. */
  float rise_x, rise_y; /* The slopes, times `area`. */
  float reach;          /* Bounds every term of an error, and so their rounding. */
} facet;

HELPER i32 lower(i32 a, i32 b) { return a < b ? a : b; }
HELPER i32 higher(i32 a, i32 b) { return a > b ? a : b; }

HELPER void describe(const search_args *args, GLOBAL const search_task *task,
                     GLOBAL const float *levels, facet *face) {
  i32 x[3];
  i32 y[3];
  float z[3];
  UNROLL
  for (u32 corner = 0; corner < 3; corner++) {
    x[corner] = site_x(task->corners[corner]);
    y[corner] = site_y(task->corners[corner]);
    z[corner] = levels[level_index(args->strip_rows, (u32)x[corner], (u32)y[corner])];
  }
  i32 left = lower(x[0], lower(x[1], x[2]));
  i32 bottom = lower(y[0], lower(y[1], y[2]));
  i32 right = higher(x[0], higher(x[1], x[2]));
  i32 top = higher(y[0], higher(y[1], y[2]));
  const float to_second = z[1] - z[0];
  const float to_third = z[2] - z[0];
  face->reach =
      (magnitude(to_second) + magnitude(to_third)) * (float)((right - left) * (top - bottom));
  if (task->part != WHOLE_TRIANGLE) {
    left = higher(left, site_x(task->part));
    bottom = higher(bottom, site_y(task->part));
    right = lower(right, site_x(task->part) + PART_SIDE - 1);
    top = lower(top, site_y(task->part) + PART_SIDE - 1);
  }
  face->left = left & -ACROSS;
  face->bottom = bottom & -UPWARD;
  face->width = right - face->left;
  face->height = top - face->bottom;
  UNROLL
  for (u32 edge = 0; edge < 3; edge++) {
    face->per_x[edge] = y[edge] - y[(edge + 1) % 3];
    face->per_y[edge] = x[(edge + 1) % 3] - x[edge];
    face->weight[edge] =
        face->per_x[edge] * (face->left - x[edge]) + face->per_y[edge] * (face->bottom - y[edge]);
  }
  face->corner_x = x[0] - face->left;
  face->corner_y = y[0] - face->bottom;
  face->base = z[0];
  face->area = (float)(face->per_x[2] * face->per_y[0] - face->per_y[2] * face->per_x[0]);
  face->rise_x = to_second * (float)face->per_x[2] + to_third * (float)face->per_x[0];
  face->rise_y = to_second * (float)face->per_y[2] + to_third * (float)face->per_y[0];
}

/* Leaves out rows in which no sample from x to x + ACROSS - 1 is inside. It only saves time. */
HELPER void narrow_rows(const facet *face, i32 x, i32 *first, i32 *last) {
  float from = 0;
  float to = (float)face->height;
  UNROLL
  for (u32 edge = 0; edge < 3; edge++) {
    const i32 best_x = x + (face->per_x[edge] > 0 ? ACROSS - 1 : 0);
    const float row =
        (float)(face->weight[edge] + face->per_x[edge] * best_x) * face->rows_per_weight[edge];
    const float start = face->per_y[edge] > 0 ? row : from;
    const float end = face->per_y[edge] < 0 ? row : to;
    from = start > from ? start : from;
    to = end < to ? end : to;
  }
  *first = (i32)from & -UPWARD;
  *last = lower(face->height, (i32)(to + 0.25F));
}

/* Each lane's largest error, as bits, and the first site in the box that has it. */
typedef struct worst_lanes {
  vuint error, site;
} worst_lanes;

HELPER void search_upward(const facet *face, GLOBAL const float *levels, i32 left, i32 first,
                          i32 last, worst_lanes *worst) {
  const vuint x = (lane_numbers() & (u32)(ACROSS - 1)) + (u32)left;
  const vuint y = lane_numbers() / (u32)ACROSS + (u32)first;
  const vfloat rise = convert_to_floats(x - (u32)face->corner_x) * face->rise_x;
  vfloat up = convert_to_floats(y - (u32)face->corner_y);
  vuint weight[3];
  UNROLL
  for (u32 edge = 0; edge < 3; edge++)
    weight[edge] =
        x * (u32)face->per_x[edge] + y * (u32)face->per_y[edge] + (u32)face->weight[edge];
  const float rows_per_step = (float)LANES / ACROSS;
  vuint site = x | y << 16;
  for (i32 row = first; row <= last; row += UPWARD) {
    const vfloat gap = (load_floats(levels + row * STRIP_WIDTH) - face->base) * face->area -
                       (rise + up * face->rise_y);
    const vuint error =
        bits_of_floats(gap) & 0x7FFFFFFFU & ~where_negative(weight[0] | weight[1] | weight[2]);
    /* An equal error wins if its site is earlier. */
    const vuint wins = where_negative(worst->error - error + where_negative(site - worst->site));
    worst->site = blend(wins, site, worst->site);
    worst->error = signed_max(worst->error, error);
    UNROLL
    for (u32 edge = 0; edge < 3; edge++)
      weight[edge] += (u32)(UPWARD * face->per_y[edge]);
    site += (u32)UPWARD << 16;
    up += rows_per_step;
  }
}

HELPER void search(const search_args *args, GLOBAL const search_task *task,
                   GLOBAL const float *levels, GLOBAL search_find *find) {
  facet face;
  describe(args, task, levels, &face);
  const bool is_large = face.width >= 2 * ACROSS && face.height >= 6 * UPWARD;
  UNROLL
  for (u32 edge = 0; edge < 3; edge++)
    face.rows_per_weight[edge] = is_large && face.per_y[edge] ? -1 / (float)face.per_y[edge] : 0;
  worst_lanes worst = {splat(0), splat(0)};
  for (i32 left = 0; left <= face.width; left += ACROSS) {
    i32 first = 0;
    i32 last = face.height;
    if (is_large)
      narrow_rows(&face, left, &first, &last);
    search_upward(&face,
                  levels + level_index(args->strip_rows, (u32)(face.left + left), (u32)face.bottom),
                  left, first, last, &worst);
  }
  const u32 most = 0x7FFFFFFFU - least_lane(splat(0x7FFFFFFFU) - worst.error);
  const u32 site = least_lane(worst.site | where_negative(worst.error - most) >> 1);
  find->error = float_of_bits(most);
  /* The roundings add up to at most 13 of `reach` and 4 of the error, of 2^-24 each. */
  find->doubt = (face.reach + float_of_bits(most)) * 0x1p-20F;
  find->site = most ? site + site_at(face.left, face.bottom) : 0;
}

/* The top, middle and bottom of a small triangle. A buffer's slack holds the tasks past the last.
 */
HELPER void fetch_levels(const search_args *args, GLOBAL const search_task *task,
                         GLOBAL const float *levels) {
  UNROLL
  for (u32 corner = 0; corner < 3; corner++) {
    const u32 x = (u32)site_x(task->corners[corner]);
    PREFETCH(levels + level_index(args->strip_rows, x, (u32)site_y(task->corners[corner])));
    PREFETCH(levels + level_index(args->strip_rows, x,
                                  (u32)(site_y(task->corners[corner]) +
                                        site_y(task->corners[(corner + 1) % 3])) /
                                      2));
  }
}

KERNEL simplify_search(u32 x, u32 y, const search_args *args, GLOBAL const search_task *tasks,
                       GLOBAL const float *levels, GLOBAL search_find *finds) {
  if (PREFETCHES)
    fetch_levels(args, tasks + x + 6, levels);
  search(args, tasks + x, levels, finds + x);
}
