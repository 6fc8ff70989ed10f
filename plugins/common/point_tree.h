/* A k-d tree with tight boxes, which stays quick on clusters and duplicates. */
#ifndef STREW_POINT_TREE_H
#define STREW_POINT_TREE_H

#include <strew/step.h>

#include "extremes.h"

/* With its walls. In 2D, z is 0. */
typedef struct strew_box {
  double low[3], high[3];
} strew_box;

typedef struct strew_spot {
  double at[3];
} strew_spot;

typedef struct strew_tree_point {
  strew_spot where;
  size_t index; /* In the input. */
} strew_tree_point;

typedef struct strew_tree_node {
  strew_box box;
  uint32_t begin, end, parent;
  uint32_t children; /* The first of two; 0 in a leaf. */
} strew_tree_node;

/* It holds each position once, under the lowest index that has it. */
typedef struct strew_tree {
  strew_tree_point *points;
  size_t count;
  strew_tree_node *nodes;
  size_t node_count, node_room;
  double period[3]; /* 0 where sides do not meet. */
} strew_tree;

/* Takes over `points`, at least one, and reorders them. The leaves' ranges leave out duplicates.
 * `copies` has a zero per input index, and receives the number of later points that are the same.
 */
bool strew_tree_build(strew_job *job, strew_tree *tree, uint32_t *copies);

typedef struct strew_neighbour {
  double square;    /* Of its distance. */
  strew_spot where; /* Shifted by whole periods, to be nearest. */
  size_t index;
} strew_neighbour;

/* Replaces `best` if a point other than `except` is nearer to `where`, which lies in the box. */
void strew_tree_nearest(const strew_tree *tree, const strew_spot *where, size_t except,
                        strew_neighbour *best);

/* For each point of a leaf, stores the distance to the nearest other under its index. */
void strew_tree_spacings(const strew_tree *tree, const strew_tree_node *leaf, double *distances);

/* Lists the points and their periodic images within a distance of a part of the box. Returns how
 * many there are, or more than `room` if they do not fit. */
size_t strew_tree_gather(const strew_tree *tree, const strew_box *part, double square,
                         strew_spot *list, size_t room);

static inline double strew_square_between(const strew_spot *a, const strew_spot *b) {
  const double x = a->at[0] - b->at[0], y = a->at[1] - b->at[1], z = a->at[2] - b->at[2];
  return x * x + y * y + z * z;
}

/* The squared distance from a box to another, which may be a single spot. */
static inline double strew_square_from(const strew_box *box, const double low[3],
                                       const double high[3]) {
  double sum = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double apart = strew_greater(box->low[axis] - high[axis], low[axis] - box->high[axis]);
    /* Twice the positive part, without a branch. */
    const double twice = apart + __builtin_fabs(apart);
    sum += twice * twice;
  }
  return sum / 4;
}

#endif
