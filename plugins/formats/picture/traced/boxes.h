/* A tree of boxes with four children a node, which finds the few things that a ray may meet. */
#ifndef STREW_FORMATS_TRACED_BOXES_H
#define STREW_FORMATS_TRACED_BOXES_H

#include "quad.h"

#include <strew/step.h>

typedef struct strew_box {
  float low[3];
  uint32_t thing;
  float high[3];
  uint32_t starts_leaf; /* Set by strew_box_tree_of(). */
} strew_box;

#define STREW_LEAF 0x80000000U

typedef struct strew_box_node {
  strew_quad sides[2][3]; /* Low and high, by axis. */
  uint32_t children[4];   /* A node, or STREW_LEAF and the leaf's number. */
} strew_box_node;

/* No walk has more children pending. */
enum { STREW_MOST_PENDING = 128 };

/* Sorts the boxes into leaves of at most `leaf_size`, and counts those in `leaf_count`. They are
 * numbered in the boxes' new order. The root is node 0. NULL once the job has failed. */
const strew_box_node *strew_box_tree_of(strew_job *job, strew_box *boxes, size_t count,
                                        size_t leaf_size, size_t *leaf_count);

#endif
