/* Each cut halves the longest side of the span of the boxes' middles. That builds several times
 * faster than a search for the best cut, and suits things that are evenly spread. */
#include "boxes.h"

#include <math.h>
#include <string.h>

/* Below this depth a cut halves the count instead, which ends within 16 more levels. */
enum { DEEPEST_BY_PLACE = 24 };

/* Boxes are about 1 in size. This covers the rounding of a ray's way into one. */
#define PADDING 1e-6F

typedef struct bunch {
  strew_quad low, high, least_middle, greatest_middle; /* The middles are doubled. */
  size_t first, count;
} bunch;

typedef struct builder {
  strew_job *job;
  strew_box *boxes;
  size_t leaf_size, leaf_count, node_count, node_room;
  strew_box_node *nodes;
} builder;

static strew_quad corner_at(const float corner[3]) {
  return (strew_quad){corner[0], corner[1], corner[2], 0};
}

static bunch bunch_of(const strew_box *boxes, size_t first, size_t count) {
  const strew_quad far = strew_quad_of(INFINITY);
  bunch made = {far, -far, far, -far, first, count};
  for (const strew_box *box = boxes + first; box < boxes + first + count; box++) {
    const strew_quad low = corner_at(box->low), high = corner_at(box->high);
    made.low = strew_quad_least(made.low, low);
    made.high = strew_quad_greatest(made.high, high);
    made.least_middle = strew_quad_least(made.least_middle, low + high);
    made.greatest_middle = strew_quad_greatest(made.greatest_middle, low + high);
  }
  return made;
}

/* Moves the lower boxes to the front, and returns their count. */
static size_t sort_halves(strew_box *boxes, const bunch *whole) {
  const strew_quad span = whole->greatest_middle - whole->least_middle;
  int axis = span[1] > span[0];
  axis = span[2] > span[axis] ? 2 : axis;
  const float cut = whole->least_middle[axis] + span[axis] / 2;
  size_t lower = 0;
  for (size_t index = 0; index < whole->count; index++) {
    const strew_box box = boxes[index];
    boxes[index] = boxes[lower];
    boxes[lower] = box;
    lower += box.low[axis] + box.high[axis] < cut;
  }
  return lower;
}

/* Cuts the largest bunch in two until there are four. Returns how many there are. */
static size_t divide(const builder *own, bunch bunches[4], int depth) {
  size_t count = 1;
  for (; count < 4; count++) {
    bunch *largest = bunches;
    for (bunch *other = bunches + 1; other < bunches + count; other++)
      largest = other->count > largest->count ? other : largest;
    const bunch whole = *largest;
    if (whole.count <= own->leaf_size)
      break;
    size_t lower = depth < DEEPEST_BY_PLACE ? sort_halves(own->boxes + whole.first, &whole) : 0;
    lower = lower == 0 || lower == whole.count ? whole.count / 2 : lower;
    *largest = bunch_of(own->boxes, whole.first, lower);
    memmove(largest + 2, largest + 1, (size_t)(bunches + count - largest - 1) * sizeof whole);
    largest[1] = bunch_of(own->boxes, whole.first + lower, whole.count - lower);
  }
  return count;
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited. */
static uint32_t add_node(builder *own, const bunch *whole, int depth) {
  if (own->node_count == own->node_room) {
    own->node_room += own->node_room / 2 + 16;
    own->nodes = strew_job_reallocate(own->job, own->nodes, own->node_room, sizeof *own->nodes);
  }
  if (!own->nodes || (own->node_count % 4096 == 0 && !strew_job_progress(own->job, 0)))
    return 0;
  const size_t number = own->node_count++;
  bunch bunches[4] = {*whole};
  const size_t count = whole->count ? divide(own, bunches, depth) : 0;
  strew_box_node node = {0};
  for (size_t child = 0; child < 4; child++) {
    const bunch *part = &bunches[child];
    for (int axis = 0; axis < 3; axis++) {
      node.sides[0][axis][child] = child < count ? part->low[axis] - PADDING : INFINITY;
      node.sides[1][axis][child] = child < count ? part->high[axis] + PADDING : -INFINITY;
    }
    if (part->count > own->leaf_size) {
      node.children[child] = add_node(own, part, depth + 1);
    } else if (part->count) {
      node.children[child] = STREW_LEAF | (uint32_t)own->leaf_count++;
      own->boxes[part->first].starts_leaf = true;
    }
  }
  if (own->nodes)
    own->nodes[number] = node;
  return (uint32_t)number;
}

const strew_box_node *strew_box_tree_of(strew_job *job, strew_box *boxes, size_t count,
                                        size_t leaf_size, size_t *leaf_count) {
  builder own = {.job = job, .boxes = boxes, .leaf_size = leaf_size};
  if (strew_job_ok(job)) {
    const bunch all = bunch_of(boxes, 0, count);
    add_node(&own, &all, 0);
  }
  *leaf_count = own.leaf_count;
  return strew_job_ok(job) ? own.nodes : NULL;
}
