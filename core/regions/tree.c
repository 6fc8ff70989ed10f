/* Builds the tree of kernels/shared/region/tree.h. Its shape decides speed, and never an answer. */
#include "shared/region/tree.h"

#include <string.h>

#include "regions/regions.h"

/* Cells are halved while they hold more facets than this. */
enum { FULL_LEAF_OF_EDGES = 10, FULL_LEAF_OF_TRIANGLES = 24 };

/* Cells that hold any are halved this often, so that most tests end in a leaf that holds none. */
enum { LEAST_DEPTH = 14 };

/* Long facets are listed in many leaves. The lists together take at most this many entries. */
#define LISTS_PER_FACET 6.0
#define LISTS_IN_ANY_CASE 4e6

enum { ROUGH_BITS = 30 };
enum { WATER_LEAF = 0, LAND_LEAF = REGION_LEAF_WORDS, FIRST_VERTEX = 2 * REGION_LEAF_WORDS };

/* A facet with its box in rough steps, so that most halvings need not fetch its corners. */
typedef struct listed_facet {
  u32 low[3], high[3];
  u32 record;
} listed_facet;

typedef struct tree_builder {
  strew_outline *outline;
  listed_facet *stack; /* The lists of the cells still to do; that of the current one is last. */
  size_t capacity;
  u32 rough_shift;
  size_t fork_count;
  double done;
} tree_builder;

typedef struct tree_task {
  region_cell cell;
  size_t first, count;
  u32 winding, depth, above;
  double allowance, share; /* Of list entries, and of the whole work. */
} tree_task;

static size_t add_words(strew_outline *outline, size_t count) {
  const size_t place = outline->word_count;
  if (place + count > INT32_MAX)
    strew_job_fail(outline->job, STREW_ERROR_INPUT, "the region is too intricate to index");
  if (place + count > outline->word_capacity) {
    outline->word_capacity = place + count + (place + count) / 2;
    outline->words =
        strew_job_reallocate(outline->job, outline->words, outline->word_capacity, sizeof(u32));
  }
  outline->word_count += count;
  return place;
}

static u32 rough(const tree_builder *builder, u32 axis, i64 steps) {
  return (u32)((steps - builder->outline->map.low[axis] + 1) >> builder->rough_shift);
}

static u32 add_leaf(tree_builder *builder, const tree_task *task) {
  strew_outline *outline = builder->outline;
  builder->done += task->share;
  if (!task->count)
    return 2 * (task->winding & outline->map.winding_mask ? LAND_LEAF : WATER_LEAF) + 1;
  const size_t place = add_words(outline, REGION_LEAF_WORDS + task->count);
  if (!strew_job_ok(outline->job))
    return 1;
  outline->words[place] = task->winding;
  outline->words[place + 1] = (u32)task->count;
  for (size_t index = 0; index < task->count; index++)
    outline->words[place + REGION_LEAF_WORDS + index] = builder->stack[task->first + index].record;
  return 2 * (u32)place + 1;
}

/* A facet that is small beside the cell is judged by its box. */
static bool meets_half(const tree_builder *builder, const listed_facet *listed,
                       const region_cell *half) {
  const u32 axes = builder->outline->map.axes;
  bool is_small = true;
  i64 high[3] = {0, 0, 0};
  for (u32 axis = 0; axis < axes; axis++) {
    is_small &=
        listed->high[axis] - listed->low[axis] < 2 * half->half_side >> builder->rough_shift;
    high[axis] = half->corner[axis] + (axis < half->axis ? half->half_side : 2 * half->half_side);
  }
  if (is_small)
    return true;
  region_facet facet;
  facet_load(&facet, builder->outline->words, listed->record, axes);
  return facet_box_meets(&facet, half->corner, high) &&
         facet_meets(&facet, axes, half->corner, high);
}

/* Lists both halves after the cell's own list, and finds the upper one's winding number. */
static void halve(tree_builder *builder, const tree_task *task, tree_task halves[2]) {
  const u32 axes = builder->outline->map.axes;
  const u32 axis = task->cell.axis;
  u32 corner[3] = {0, 0, 0};
  for (u32 other = 0; other < axes; other++)
    corner[other] = rough(builder, other, task->cell.corner[other]);
  for (u32 side = 0; side < 2; side++) {
    halves[side] = (tree_task){task->cell, task->first + (2 - side) * task->count,
                               .winding = task->winding, .depth = task->depth + 1};
    region_descend(&halves[side].cell, axes, side);
  }
  const i64 end = halves[1].cell.corner[axis];
  const u32 middle = rough(builder, axis, end);
  const u32 u = (axis + 1) % 3;
  const u32 v = (axis + 2) % 3;
  listed_facet *lower = builder->stack + halves[0].first;
  listed_facet *upper = builder->stack + halves[1].first;
  for (size_t index = 0; index < task->count; index++) {
    const listed_facet *listed = &builder->stack[task->first + index];
    bool is_lower = listed->low[axis] <= middle;
    bool is_upper = listed->high[axis] >= middle;
    if (is_lower && listed->low[u] <= corner[u] && listed->low[v] <= corner[v]) {
      region_facet facet;
      facet_load(&facet, builder->outline->words, listed->record, axes);
      halves[1].winding += (u32)facet_crossing(&facet, axes, task->cell.corner, axis, end);
    }
    if (is_lower && is_upper) {
      is_lower = meets_half(builder, listed, &halves[0].cell);
      is_upper = !is_lower || meets_half(builder, listed, &halves[1].cell);
    }
    lower[halves[0].count] = upper[halves[1].count] = *listed;
    halves[0].count += is_lower;
    halves[1].count += is_upper;
  }
}

/* NOLINTNEXTLINE(misc-no-recursion): at most 3 * ROUGH_BITS deep. */
static u32 add_cell(tree_builder *builder, const tree_task *task) {
  strew_outline *outline = builder->outline;
  const size_t full = outline->map.axes == 2 ? FULL_LEAF_OF_EDGES : FULL_LEAF_OF_TRIANGLES;
  const bool is_full = task->count > (task->depth < LEAST_DEPTH ? 0 : full);
  if (task->depth && (!is_full || task->cell.half_side >> builder->rough_shift < 2))
    return add_leaf(builder, task);
  if (task->first + 3 * task->count >= builder->capacity) {
    builder->capacity = task->first + 3 * task->count + 1024;
    builder->stack = strew_job_reallocate(outline->job, builder->stack, builder->capacity,
                                          sizeof *builder->stack);
  }
  if (builder->fork_count++ % 4096 == 0)
    strew_job_progress(outline->job, 0.2 + 0.8 * builder->done);
  if (!strew_job_ok(outline->job))
    return 1;
  tree_task halves[2];
  halve(builder, task, halves);
  const double entries = (double)(halves[0].count + halves[1].count);
  if (entries > task->allowance)
    return add_leaf(builder, task);
  const size_t place = add_words(outline, REGION_FORK_WORDS);
  for (u32 side = 2; side-- > 0;) {
    tree_task *half = &halves[side];
    const size_t first = task->first + (side ? 0 : halves[1].count);
    memmove(builder->stack + first, builder->stack + half->first,
            half->count * sizeof *builder->stack);
    half->first = first;
    half->above = 2 * (u32)place;
    half->allowance = task->allowance * (double)half->count / entries;
    half->share = task->share * (double)half->count / entries;
  }
  const u32 lower = add_cell(builder, &halves[0]);
  const u32 upper = add_cell(builder, &halves[1]);
  if (strew_job_ok(outline->job))
    memcpy(outline->words + place, (u32[]){lower, upper, task->above},
           REGION_FORK_WORDS * sizeof(u32));
  return 2 * (u32)place;
}

static bool add_facets(strew_outline *outline) {
  const u32 axes = outline->map.axes;
  add_words(outline, FIRST_VERTEX + 2 * axes * outline->vertex_count);
  outline->first_record = add_words(outline, axes * outline->facet_count);
  if (!strew_job_ok(outline->job))
    return false;
  memcpy(outline->words, (u32[]){0, 0, 1, 0}, FIRST_VERTEX * sizeof(u32));
  for (size_t index = 0; index < axes * outline->vertex_count; index++) {
    const i64 steps = region_steps(&outline->map, outline->vertices[index]);
    memcpy(outline->words + FIRST_VERTEX + 2 * index, &steps, sizeof steps);
  }
  for (size_t corner = 0; corner < axes * outline->facet_count; corner++)
    outline->words[outline->first_record + corner] =
        FIRST_VERTEX + 2 * axes * outline->facets[corner];
  return true;
}

bool strew_outline_build_tree(strew_outline *outline) {
  region_map *map = &outline->map;
  i64 widest = 0;
  for (u32 axis = 0; axis < map->axes; axis++)
    widest = greater_wide(widest, map->high[axis] - map->low[axis] + 2);
  map->side_bits = 64 - leading_zeros((u64)widest);
  tree_builder builder = {
      .outline = outline,
      .stack = strew_job_reallocate(outline->job, NULL, outline->facet_count, sizeof(listed_facet)),
      .capacity = outline->facet_count,
      .rough_shift = map->side_bits > ROUGH_BITS ? map->side_bits - ROUGH_BITS : 0};
  if (!add_facets(outline))
    return false;
  tree_task root = {.allowance = LISTS_IN_ANY_CASE + LISTS_PER_FACET * (double)outline->facet_count,
                    .share = 1};
  region_first_cell(map, &root.cell);
  for (size_t index = 0; index < outline->facet_count; index++) {
    listed_facet listed = {.record = (u32)(outline->first_record + index * map->axes)};
    region_facet facet;
    facet_load(&facet, outline->words, listed.record, map->axes);
    bool has_area = false;
    for (u32 axis = 0; axis < map->axes; axis++) {
      has_area = has_area || facet_facing(&facet, map->axes, axis);
      listed.low[axis] = rough(&builder, axis, facet.low[axis]);
      listed.high[axis] = rough(&builder, axis, facet.high[axis]);
    }
    if (has_area)
      builder.stack[root.count++] = listed;
  }
  if (!root.count)
    return strew_outline_refuse(outline, "mesh", "no triangle of the mesh has an area");
  map->root = add_cell(&builder, &root);
  return strew_job_ok(outline->job);
}
