/* A k-d tree in which each point knows how far it is from the nearest point taken so far. */
#ifndef STREW_PROGRESSIVE_TREE_H
#define STREW_PROGRESSIVE_TREE_H

#include <strew/step.h>

typedef struct strew_gap_point {
  double at[3];
  double radius; /* Distances count in sums of two points' radii. */
  double gap;    /* The square of such a distance. Below 0 once the point is taken. */
  uint32_t index;
} strew_gap_point;

typedef struct strew_gap_node {
  double middle[3], half[3];
  double radius, gap; /* The greatest of its points. */
} strew_gap_node;

/* Node n has the children 2n and 2n + 1. The root is 1, and the leaves start at `leaf_count`. */
typedef struct strew_gap_tree {
  strew_gap_point *points;
  size_t count, leaf_count;
  strew_gap_node *nodes;
  double period[3]; /* Infinite on an axis that does not wrap. */
  bool wraps;
} strew_gap_tree;

/* Reorders `points`, whose gaps are infinite. A period of 0 does not wrap. */
strew_gap_tree strew_gap_tree_build(strew_job *job, strew_gap_point *points, size_t count,
                                    const double period[3]);

/* The first point of leaf number `leaf`, from 0. */
static inline size_t strew_gap_leaf_start(const strew_gap_tree *tree, size_t leaf) {
  return leaf * tree->count >> __builtin_ctzll(tree->leaf_count);
}

/* Takes a point, and narrows the gaps of those around it. */
void strew_gap_tree_take(strew_gap_tree *tree, strew_gap_point *point);

#endif
