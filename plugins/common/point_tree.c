#include "common/point_tree.h"

#include <math.h>

#include "dialect/hash.h"

enum { LEAF_SIZE = 16, PIVOT_SAMPLES = 4 };

static strew_box box_around(const strew_tree_point *points, size_t count) {
  strew_box box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
  for (size_t index = 0; index < count; index++) {
    for (int axis = 0; axis < 3; axis++) {
      const double value = points[index].where.at[axis];
      box.low[axis] = value < box.low[axis] ? value : box.low[axis];
      box.high[axis] = strew_greater(value, box.high[axis]);
    }
  }
  return box;
}

/* The middle makes square cells. Holding it among a few of the points keeps the tree shallow. */
static double pivot_for(const strew_tree *tree, const strew_tree_node *node, int axis) {
  double least = INFINITY, greatest = -INFINITY;
  for (u32 sample = 0; sample < PIVOT_SAMPLES; sample++) {
    const u64 offset = hash_with(tree->node_count, sample) % (node->end - node->begin);
    least = fmin(least, tree->points[node->begin + offset].where.at[axis]);
    greatest = fmax(greatest, tree->points[node->begin + offset].where.at[axis]);
  }
  const double low = node->box.low[axis];
  const double pivot = fmin(greatest, fmax(least, (low + node->box.high[axis]) / 2));
  return pivot > low ? pivot : nextafter(low, INFINITY);
}

/* Every point is swapped, since a branch here would be mispredicted half the time. */
static uint32_t partition(strew_tree_point *points, uint32_t begin, uint32_t end, int axis,
                          double pivot) {
  uint32_t middle = begin;
  for (uint32_t index = begin; index < end; index++) {
    const strew_tree_point point = points[index];
    points[index] = points[middle];
    points[middle] = point;
    middle += point.where.at[axis] < pivot;
  }
  return middle;
}

static bool is_same(const strew_spot *a, const strew_spot *b) {
  return a->at[0] == b->at[0] && a->at[1] == b->at[1] && a->at[2] == b->at[2];
}

/* Equal points always end up in one leaf. */
static void merge_duplicates(strew_tree_point *points, strew_tree_node *leaf, uint32_t *copies) {
  uint32_t kept = leaf->begin;
  for (uint32_t index = leaf->begin; index < leaf->end; index++) {
    uint32_t twin = leaf->begin;
    while (twin < kept && !is_same(&points[twin].where, &points[index].where))
      twin++;
    if (twin == kept) {
      points[kept++] = points[index];
      continue;
    }
    const uint32_t so_far = copies[points[twin].index];
    copies[points[twin].index] = 0;
    if (points[index].index < points[twin].index)
      points[twin].index = points[index].index;
    copies[points[twin].index] = so_far + 1;
  }
  leaf->end = kept;
}

/* NOLINTBEGIN(misc-no-recursion): the depth grows with the logarithm of the count. */
static bool grow(strew_job *job, strew_tree *tree, size_t at, uint32_t *copies) {
  if (tree->node_count + 2 > tree->node_room) {
    tree->node_room *= 2;
    tree->nodes = strew_job_reallocate(job, tree->nodes, tree->node_room, sizeof *tree->nodes);
  }
  if (!tree->nodes)
    return false;
  strew_tree_node *node = &tree->nodes[at];
  const uint32_t count = node->end - node->begin;
  const strew_box *box = &node->box;
  node->box = box_around(tree->points + node->begin, count);
  int axis = 0;
  for (int other = 1; other < 3; other++)
    if (box->high[other] - box->low[other] > box->high[axis] - box->low[axis])
      axis = other;
  if (count <= LEAF_SIZE || box->low[axis] == box->high[axis]) {
    merge_duplicates(tree->points, node, copies);
    return true;
  }
  const uint32_t middle =
      partition(tree->points, node->begin, node->end, axis, pivot_for(tree, node, axis));
  const size_t first = node->children = (uint32_t)tree->node_count;
  tree->nodes[tree->node_count++] =
      (strew_tree_node){.begin = node->begin, .end = middle, .parent = (uint32_t)at};
  tree->nodes[tree->node_count++] =
      (strew_tree_node){.begin = middle, .end = node->end, .parent = (uint32_t)at};
  return (count < 65536 || strew_job_progress(job, 0)) && grow(job, tree, first, copies) &&
         grow(job, tree, first + 1, copies);
}

static void find_nearest(const strew_tree *tree, const strew_tree_node *node,
                         const strew_spot *where, size_t except, strew_neighbour *best) {
  while (node->children) {
    const strew_tree_node *pair = &tree->nodes[node->children];
    const double squares[2] = {strew_square_from(&pair[0].box, where->at, where->at),
                               strew_square_from(&pair[1].box, where->at, where->at)};
    const bool nearer = squares[1] < squares[0];
    if (squares[nearer] < best->square)
      find_nearest(tree, &pair[nearer], where, except, best);
    if (squares[!nearer] >= best->square)
      return;
    node = &pair[!nearer];
  }
  for (const strew_tree_point *point = tree->points + node->begin; point < tree->points + node->end;
       point++) {
    const double square = strew_square_between(&point->where, where);
    if (square < best->square && point->index != except)
      *best = (strew_neighbour){square, point->where, point->index};
  }
}

typedef struct gathering {
  strew_box part;
  double square;
  strew_spot *list;
  size_t count, room;
} gathering;

static void gather_from(const strew_tree *tree, const strew_tree_node *node, gathering *found) {
  if (found->count > found->room ||
      strew_square_from(&found->part, node->box.low, node->box.high) > found->square)
    return;
  if (node->children) {
    gather_from(tree, &tree->nodes[node->children], found);
    gather_from(tree, &tree->nodes[node->children + 1], found);
    return;
  }
  for (uint32_t index = node->begin; index < node->end; index++) {
    const strew_spot *where = &tree->points[index].where;
    if (found->count < found->room)
      found->list[found->count] = *where;
    found->count += strew_square_from(&found->part, where->at, where->at) <= found->square;
  }
}
/* NOLINTEND(misc-no-recursion) */

bool strew_tree_build(strew_job *job, strew_tree *tree, uint32_t *copies) {
  tree->node_room = tree->count / 4 + 4;
  tree->nodes = strew_job_reallocate(job, NULL, tree->node_room, sizeof *tree->nodes);
  if (!tree->nodes)
    return false;
  tree->nodes[0] = (strew_tree_node){.end = (uint32_t)tree->count};
  tree->node_count = 1;
  return grow(job, tree, 0, copies);
}

/* The shifts that bring images of the points within reach of a part of the box; none comes first.
 */
static size_t shifts_for(const strew_tree *tree, const double low[3], const double high[3],
                         double square, strew_spot shifts[27]) {
  const strew_box *all = &tree->nodes[0].box;
  size_t count = 1;
  shifts[0] = (strew_spot){{0}};
  for (int axis = 0; axis < 3 && tree->period[axis] > 0; axis++) {
    const size_t before = count;
    for (int side = -1; side <= 1; side += 2) {
      const double shift = side * tree->period[axis];
      const double apart =
          side < 0 ? low[axis] - (all->high[axis] + shift) : all->low[axis] + shift - high[axis];
      for (size_t index = 0; index < before && (apart <= 0 || apart * apart <= square); index++) {
        shifts[count] = shifts[index];
        shifts[count++].at[axis] = shift;
      }
    }
  }
  return count;
}

static void move(double at[3], const strew_spot *shift, double sign) {
  for (int axis = 0; axis < 3; axis++)
    at[axis] += sign * shift->at[axis];
}

static void find_nearest_image(const strew_tree *tree, const strew_spot *where, size_t except,
                               strew_neighbour *best) {
  strew_spot shifts[27];
  const size_t count = shifts_for(tree, where->at, where->at, best->square, shifts);
  for (size_t index = 1; index < count; index++) {
    const double before = best->square;
    strew_spot moved = *where;
    move(moved.at, &shifts[index], -1);
    find_nearest(tree, tree->nodes, &moved, except, best);
    if (best->square < before)
      move(best->where.at, &shifts[index], 1);
  }
}

void strew_tree_nearest(const strew_tree *tree, const strew_spot *where, size_t except,
                        strew_neighbour *best) {
  find_nearest(tree, tree->nodes, where, except, best);
  find_nearest_image(tree, where, except, best);
}

void strew_tree_spacings(const strew_tree *tree, const strew_tree_node *leaf, double *distances) {
  const strew_tree_point *points = tree->points + leaf->begin;
  const size_t count = leaf->end - leaf->begin;
  double squares[LEAF_SIZE], widest = 0;
  for (size_t index = 0; index < count; index++) {
    double least = INFINITY;
    for (size_t step = 1; step < count; step++) {
      const size_t other = index + step < count ? index + step : index + step - count;
      const double square = strew_square_between(&points[index].where, &points[other].where);
      least = square < least ? square : least;
    }
    squares[index] = least;
    widest = strew_greater(least, widest);
  }
  /* Going up from the leaf, only a few of the branches that part from its path are near enough. */
  for (const strew_tree_node *node = leaf; node != tree->nodes; node = tree->nodes + node->parent) {
    const strew_tree_node *pair = tree->nodes + tree->nodes[node->parent].children;
    const strew_tree_node *other = pair + (node == pair);
    if (strew_square_from(&other->box, leaf->box.low, leaf->box.high) >= widest)
      continue;
    widest = 0;
    for (size_t index = 0; index < count; index++) {
      const strew_spot *where = &points[index].where;
      strew_neighbour best = {.square = squares[index]};
      if (strew_square_from(&other->box, where->at, where->at) < best.square)
        find_nearest(tree, other, where, SIZE_MAX, &best);
      squares[index] = best.square;
      widest = strew_greater(best.square, widest);
    }
  }
  for (size_t index = 0; index < count; index++) {
    strew_neighbour best = {.square = squares[index]};
    if (tree->period[0] > 0)
      find_nearest_image(tree, &points[index].where, points[index].index, &best);
    distances[points[index].index] = sqrt(best.square);
  }
}

size_t strew_tree_gather(const strew_tree *tree, const strew_box *part, double square,
                         strew_spot *list, size_t room) {
  gathering found = {.square = square, .list = list, .room = room};
  strew_spot shifts[27];
  const size_t count = shifts_for(tree, part->low, part->high, square, shifts);
  for (size_t index = 0; index < count; index++) {
    const size_t first = found.count;
    found.part = *part;
    move(found.part.low, &shifts[index], -1);
    move(found.part.high, &shifts[index], -1);
    gather_from(tree, tree->nodes, &found);
    for (size_t at = first; index > 0 && at < found.count && at < room; at++)
      move(list[at].at, &shifts[index], 1);
  }
  return found.count;
}
