#include "tree.h"

#include <math.h>

#include "common/extremes.h"
#include "dialect/hash.h"

enum { LEAF_POINTS = 16, DEEPEST = 40 };

/* Moves the points that are below `limit`, or else not above it, to the front, and counts them. */
static size_t partition(strew_gap_point *points, size_t count, int axis, double limit,
                        bool takes_equal) {
  size_t front = 0;
  /* Swapping every point costs less than a branch that cannot be foreseen. */
  for (size_t index = 0; index < count; index++) {
    const strew_gap_point point = points[index];
    points[index] = points[front];
    points[front] = point;
    front += takes_equal ? point.at[axis] <= limit : point.at[axis] < limit;
  }
  return front;
}

/* Puts the `rank` lowest points along an axis first. */
static void split(strew_gap_point *points, size_t count, int axis, size_t rank) {
  enum { MOST_PROBES = 31 };
  while (count > 1 && rank > 0 && rank < count) {
    double probes[MOST_PROBES];
    const size_t probe_count = count > 1024 ? MOST_PROBES : count > 48 ? 7 : 1;
    for (size_t probe = 0; probe < probe_count; probe++) {
      const double value = points[(hash_with(count, probe) >> 32) * count >> 32].at[axis];
      size_t place = probe;
      for (; place && probes[place - 1] > value; place--)
        probes[place] = probes[place - 1];
      probes[place] = value;
    }
    const double pivot = probes[rank * probe_count / count];
    size_t front = partition(points, count, axis, pivot, false);
    if (!front) {
      front = partition(points, count, axis, pivot, true);
      if (front >= rank)
        return;
    }
    if (front > rank) {
      count = front;
    } else {
      points += front;
      count -= front;
      rank -= front;
    }
  }
}

static strew_gap_node bound(const strew_gap_point *points, size_t count) {
  strew_gap_node node = {.gap = INFINITY};
  double low[3] = {INFINITY, INFINITY, INFINITY};
  double high[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (const strew_gap_point *point = points; point < points + count; point++) {
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = strew_lesser(low[axis], point->at[axis]);
      high[axis] = strew_greater(high[axis], point->at[axis]);
    }
    node.radius = strew_greater(node.radius, point->radius);
  }
  for (int axis = 0; axis < 3; axis++) {
    node.half[axis] = (high[axis] - low[axis]) / 2;
    node.middle[axis] = low[axis] + node.half[axis];
  }
  return node;
}

strew_gap_tree strew_gap_tree_build(strew_job *job, strew_gap_point *points, size_t count,
                                    const double period[3]) {
  strew_gap_tree tree = {.points = points, .count = count, .leaf_count = 1};
  for (int axis = 0; axis < 3; axis++) {
    tree.period[axis] = period[axis] > 0 ? period[axis] : INFINITY;
    tree.wraps |= period[axis] > 0;
  }
  while (tree.leaf_count * LEAF_POINTS < count)
    tree.leaf_count *= 2;
  tree.nodes = strew_job_allocate(job, 2 * tree.leaf_count, sizeof *tree.nodes);
  /* Depth first, so that a subtree's points stay in the cache. */
  size_t stack[DEEPEST] = {1};
  for (int depth = 1; depth && tree.nodes;) {
    const size_t number = stack[--depth];
    const size_t leaves = tree.leaf_count >> (63 - leading_zeros(number));
    const size_t leaf = number * leaves - tree.leaf_count;
    const size_t first = strew_gap_leaf_start(&tree, leaf);
    const size_t size = strew_gap_leaf_start(&tree, leaf + leaves) - first;
    tree.nodes[number] = bound(points + first, size);
    if (leaves == 1 || (leaves >= 4096 && !strew_job_progress(job, 0)))
      continue;
    const double *half = tree.nodes[number].half;
    split(points + first, size, half[2] > strew_greater(half[0], half[1]) ? 2 : half[1] > half[0],
          strew_gap_leaf_start(&tree, leaf + leaves / 2) - first);
    stack[depth++] = 2 * number + 1;
    stack[depth++] = 2 * number;
  }
  return tree;
}

HELPER double apart(const strew_gap_tree *tree, int axis, double a, double b, bool wraps) {
  const double direct = fabs(a - b);
  return wraps ? strew_lesser(direct, tree->period[axis] - direct) : direct;
}

HELPER bool may_narrow(const strew_gap_tree *tree, size_t number, const strew_gap_point *taken,
                       bool wraps) {
  const strew_gap_node *node = &tree->nodes[number];
  double squared = 0;
  UNROLL
  for (int axis = 0; axis < 3; axis++) {
    const double beyond =
        apart(tree, axis, taken->at[axis], node->middle[axis], wraps) - node->half[axis];
    const double twice = beyond + fabs(beyond);
    squared += twice * twice;
  }
  const double reach = 2 * (taken->radius + node->radius);
  return squared <= node->gap * reach * reach;
}

HELPER void narrow_leaf(strew_gap_tree *tree, size_t number, const strew_gap_point *taken,
                        bool wraps) {
  strew_gap_point *end = tree->points + strew_gap_leaf_start(tree, number - tree->leaf_count + 1);
  double widest = -1;
  for (strew_gap_point *point =
           tree->points + strew_gap_leaf_start(tree, number - tree->leaf_count);
       point < end; point++) {
    const double x = apart(tree, 0, taken->at[0], point->at[0], wraps);
    const double y = apart(tree, 1, taken->at[1], point->at[1], wraps);
    const double z = apart(tree, 2, taken->at[2], point->at[2], wraps);
    const double reach = taken->radius + point->radius;
    point->gap = strew_lesser(point->gap, (x * x + y * y + z * z) / (reach * reach));
    widest = strew_greater(widest, point->gap);
  }
  for (; number && tree->nodes[number].gap != widest; number /= 2) {
    tree->nodes[number].gap = widest;
    widest = strew_greater(widest, tree->nodes[number ^ 1].gap);
  }
}

HELPER void take(strew_gap_tree *tree, const strew_gap_point *taken, size_t home, bool wraps) {
  size_t stack[2 * DEEPEST];
  int depth = 0;
  /* Every other leaf is under a sibling of the point's own leaf, or of one of its ancestors. */
  for (size_t number = home; number > 1; number /= 2) {
    stack[depth] = number ^ 1;
    depth += may_narrow(tree, number ^ 1, taken, wraps);
  }
  stack[depth++] = home;
  while (depth) {
    const size_t number = stack[--depth];
    if (number >= tree->leaf_count) {
      narrow_leaf(tree, number, taken, wraps);
      continue;
    }
    for (size_t child = 2 * number; child < 2 * number + 2; child++) {
      stack[depth] = child;
      depth += may_narrow(tree, child, taken, wraps);
    }
  }
}

void strew_gap_tree_take(strew_gap_tree *tree, strew_gap_point *point) {
  point->gap = -1;
  const strew_gap_point taken = *point;
  const size_t place = (size_t)(point - tree->points);
  const size_t home = tree->leaf_count + ((place + 1) * tree->leaf_count - 1) / tree->count;
  if (tree->wraps)
    take(tree, &taken, home, true);
  else
    take(tree, &taken, home, false);
}
