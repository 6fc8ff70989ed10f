/* Sorts triangles into the cells that they touch, by counting. Crowded cells are divided again, so
 * an uneven mesh costs little more than an even one. No result depends on the cells. */
#include "triangle_index.h"

#include <math.h>

#include "common/extremes.h"
#include "common/progress.h"
#include "drape/args.h"

enum { CROWD = 32, MOST_LEVELS = 4, MOST_CELLS_PER_TRIANGLE = 12 };

/* A share of a triangle's size: more than the kernel's slack and any rounding here. */
#define MARGIN 0x1p-20

/* So that products of three lengths stay normal doubles. */
#define FARTHEST 1e60

/* A cell that waits for its box. */
typedef struct pending_box {
  double low[2], high[2];
  u32 first, count; /* In `listed`. */
  int level;
} pending_box;

typedef struct builder {
  strew_job *job;
  const double *positions;
  const u32 *triangles;
  size_t dimensions;
  drape_box *boxes;
  pending_box *pending;
  drape_cell *cells;
  u32 *listed;
  size_t box_count, cell_count, listed_count;
  size_t box_room, pending_room, cell_room, listed_room;
  size_t listed_limit; /* Past this, no more cells are divided. */
} builder;

typedef struct outline {
  const double *corners[3];
  double low[2], high[2], margin;
} outline;

static void *grown(strew_job *job, void *array, size_t count, size_t *room, size_t size) {
  if (array && count <= *room)
    return array;
  *room = count + (array ? count / 2 : 1);
  return strew_job_reallocate(job, array, *room, size);
}

static inline outline outline_of(const builder *index, u32 triangle) {
  outline shape;
  for (size_t corner = 0; corner < 3; corner++)
    shape.corners[corner] =
        index->positions + index->dimensions * index->triangles[3 * (size_t)triangle + corner];
  const double *const *at = shape.corners;
  for (int axis = 0; axis < 2; axis++) {
    shape.low[axis] = strew_lesser(strew_lesser(at[0][axis], at[1][axis]), at[2][axis]);
    shape.high[axis] = strew_greater(strew_greater(at[0][axis], at[1][axis]), at[2][axis]);
  }
  shape.margin = MARGIN * (shape.high[0] - shape.low[0] + (shape.high[1] - shape.low[1]));
  for (int axis = 0; axis < 2; axis++) {
    shape.low[axis] -= shape.margin;
    shape.high[axis] += shape.margin;
  }
  return shape;
}

/* As drape_step(), but for any distance from the box. */
static inline u32 step_of(const drape_box *box, int axis, double position) {
  const double steps = (position - box->low[axis]) * box->per_cell[axis];
  return (u32)strew_lesser(strew_greater(steps, 0), box->size[axis] - 1);
}

/* The columns that a triangle's edges cross within a row. The outer rows reach without end. */
static void span_in_row(const drape_box *box, const outline *shape, u32 row, u32 span[2]) {
  const double reach = shape->margin + MARGIN / box->per_cell[1];
  const double bottom = row ? row / box->per_cell[1] - reach : -FARTHEST * 4;
  const double top = row + 1 < box->size[1] ? (row + 1) / box->per_cell[1] + reach : FARTHEST * 4;
  double west = shape->high[0];
  double east = shape->low[0];
  for (int edge = 0; edge < 3; edge++) {
    const double *from = shape->corners[edge];
    const double *to = shape->corners[(edge + 1) % 3];
    const double start = from[1] - box->low[1];
    const double end = to[1] - box->low[1];
    if (strew_greater(start, end) < bottom || strew_lesser(start, end) > top)
      continue;
    for (int side = 0; side < 2; side++) {
      const double share = start == end ? side : ((side ? top : bottom) - start) / (end - start);
      const double x = from[0] + (to[0] - from[0]) * strew_lesser(strew_greater(share, 0), 1);
      const double margin = shape->margin + fabs(x) * 0x1p-51;
      west = strew_lesser(west, x - margin);
      east = strew_greater(east, x + margin);
    }
  }
  span[0] = step_of(box, 0, west);
  span[1] = step_of(box, 0, east);
}

/* Counts a triangle in each of its cells, and lists it there if `listed` is given. */
static size_t enter(const builder *index, const drape_box *box, u32 triangle, u32 *listed) {
  const outline shape = outline_of(index, triangle);
  const u32 rows[2] = {step_of(box, 1, shape.low[1]), step_of(box, 1, shape.high[1])};
  u32 span[2] = {step_of(box, 0, shape.low[0]), step_of(box, 0, shape.high[0])};
  const bool is_large = rows[1] - rows[0] > 2 && span[1] - span[0] > 2;
  size_t count = 0;
  for (u32 row = rows[0]; row <= rows[1]; row++) {
    if (is_large)
      span_in_row(box, &shape, row, span);
    drape_cell *cells = index->cells + box->first_cell + (size_t)row * box->size[0];
    for (u32 column = span[0]; column <= span[1]; column++, count++) {
      if (listed)
        listed[cells[column].first + cells[column].count] = triangle;
      cells[column].count++;
    }
  }
  return count;
}

static drape_box box_over(const pending_box *area, double cell_count, size_t first_cell) {
  drape_box box = {.low = {area->low[0], area->low[1]}, .first_cell = (u32)first_cell};
  const double sides[2] = {strew_greater(area->high[0] - area->low[0], 1 / FARTHEST),
                           strew_greater(area->high[1] - area->low[1], 1 / FARTHEST)};
  for (int axis = 0; axis < 2; axis++) {
    const double cells = sqrt(cell_count * sides[axis] / sides[!axis]);
    box.size[axis] = (u32)strew_greater(1, strew_lesser(cells, cell_count));
    box.per_cell[axis] = box.size[axis] / sides[axis];
  }
  return box;
}

/* Chooses a box's cells, as fine as long triangles allow, and counts what they hold. */
static size_t count_entries(builder *index, const pending_box *area, drape_box *box) {
  const size_t most = MOST_CELLS_PER_TRIANGLE * (size_t)area->count;
  for (u32 wanted = area->count / 2;; wanted /= 4) {
    *box = box_over(area, wanted, index->cell_count);
    const size_t cell_count = (size_t)box->size[0] * box->size[1];
    index->cells = grown(index->job, index->cells, index->cell_count + cell_count,
                         &index->cell_room, sizeof(drape_cell));
    if (!index->cells)
      return 0;
    memset(index->cells + box->first_cell, 0, cell_count * sizeof(drape_cell));
    size_t total = 0;
    for (u32 at = 0; total <= most && strew_goes_on(index->job, at, area->count, 0.1, 0.1); at++)
      total += enter(index, box, index->listed[area->first + at], NULL);
    if (total <= most)
      return total;
  }
}

static void add_pending(builder *index, pending_box area) {
  const size_t count = index->box_count + 1;
  index->boxes = grown(index->job, index->boxes, count, &index->box_room, sizeof(drape_box));
  index->pending = grown(index->job, index->pending, count, &index->pending_room, sizeof area);
  if (index->pending)
    index->pending[index->box_count++] = area;
}

static void divide_crowded(builder *index, const drape_box *box, const pending_box *parent) {
  for (u32 at = 0; at < box->size[0] * box->size[1] && strew_job_ok(index->job); at++) {
    drape_cell *cell = &index->cells[box->first_cell + at];
    if (cell->count <= CROWD)
      continue;
    pending_box area = {.first = cell->first, .count = cell->count, .level = parent->level + 1};
    for (int axis = 0; axis < 2; axis++) {
      const u32 step = axis ? at / box->size[0] : at % box->size[0];
      area.low[axis] = box->low[axis] + step / box->per_cell[axis];
      area.high[axis] = box->low[axis] + (step + 1) / box->per_cell[axis];
    }
    *cell = (drape_cell){(u32)index->box_count, DRAPE_SPLIT};
    add_pending(index, area);
  }
}

static void fill_box(builder *index, size_t number) {
  const pending_box area = index->pending[number];
  drape_box box;
  const size_t total = count_entries(index, &area, &box);
  const size_t cell_count = (size_t)box.size[0] * box.size[1];
  if (index->listed_count + total >= UINT32_MAX)
    strew_job_fail(index->job, STREW_ERROR_INPUT, "the mesh has too many triangles to drape on");
  index->listed = grown(index->job, index->listed, index->listed_count + total, &index->listed_room,
                        sizeof(u32));
  if (!strew_job_ok(index->job))
    return;
  index->boxes[number] = box;
  index->cell_count += cell_count;
  for (size_t at = box.first_cell; at < index->cell_count; at++) {
    const u32 count = index->cells[at].count;
    index->cells[at] = (drape_cell){(u32)index->listed_count, 0};
    index->listed_count += count;
  }
  for (u32 at = 0; strew_goes_on(index->job, at, area.count, 0.1, 0.1); at++)
    enter(index, &box, index->listed[area.first + at], index->listed);
  /* Triangles that lie on top of each other stay together, however fine the cells. */
  const bool has_helped = area.level == 0 || total < 6 * (size_t)area.count;
  if (has_helped && area.level + 1 < MOST_LEVELS && index->listed_count < index->listed_limit)
    divide_crowded(index, &box, &area);
}

/* Lists the triangles that have heights, and finds the box around them. */
static pending_box list_all(builder *index, size_t count, const float *heights) {
  pending_box all = {0};
  index->listed = grown(index->job, NULL, count, &index->listed_room, sizeof(u32));
  for (u32 triangle = 0; index->listed && triangle < count; triangle++) {
    const u32 *corners = index->triangles + 3 * (size_t)triangle;
    if (!(fabsf(heights[corners[0]]) <= DRAPE_HIGHEST &&
          fabsf(heights[corners[1]]) <= DRAPE_HIGHEST &&
          fabsf(heights[corners[2]]) <= DRAPE_HIGHEST))
      continue;
    const outline shape = outline_of(index, triangle);
    for (int axis = 0; axis < 2; axis++) {
      all.low[axis] = all.count ? strew_lesser(all.low[axis], shape.low[axis]) : shape.low[axis];
      all.high[axis] =
          all.count ? strew_greater(all.high[axis], shape.high[axis]) : shape.high[axis];
    }
    index->listed[all.count++] = triangle;
  }
  index->listed_count = all.count;
  if (!(strew_greater(strew_greater(-all.low[0], -all.low[1]),
                      strew_greater(all.high[0], all.high[1])) < FARTHEST))
    strew_job_fail(index->job, STREW_ERROR_INPUT, "the mesh reaches more than %g from the origin",
                   FARTHEST);
  return all;
}

/* Moves one of the builder's arrays into a buffer. */
static strew_buffer *hand_over(strew_job *job, void *array, size_t count, size_t size) {
  strew_buffer *buffer = strew_job_buffer_from(job, array, count, size);
  strew_job_free(job, array);
  return buffer;
}

strew_triangle_index strew_job_triangle_index(strew_job *job, const strew_mesh *mesh,
                                              strew_buffer *heights) {
  const size_t count = strew_result_triangle_count(mesh);
  builder index = {.job = job,
                   .positions = strew_job_view(job, strew_result_position_buffer(mesh)),
                   .triangles = strew_job_view(job, strew_result_triangle_buffer(mesh)),
                   .dimensions = (size_t)strew_result_dimensions(mesh),
                   .listed_limit = 2 * count * MOST_CELLS_PER_TRIANGLE};
  const float *values = strew_job_view(job, heights);
  if (!values || !index.triangles)
    return (strew_triangle_index){0};
  const pending_box all = list_all(&index, count, values);
  add_pending(&index, all);
  for (size_t number = 0; number < index.box_count && strew_job_ok(job); number++)
    fill_box(&index, number);
  return (strew_triangle_index){hand_over(job, index.boxes, index.box_count, sizeof(drape_box)),
                                hand_over(job, index.cells, index.cell_count, sizeof(drape_cell)),
                                hand_over(job, index.listed, index.listed_count, sizeof(u32)),
                                {all.low[0], all.low[1]},
                                {all.high[0], all.high[1]}};
}
