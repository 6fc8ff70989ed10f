/* The largest gap, by branch and bound: a cell is halved until no spot in it can beat the best.
 * Unlike a search of Voronoi vertices, this treats walls, masks and regions all alike. */
#include <math.h>
#include <string.h>

#include "dialect/hash.h"
#include "spacing.h"

enum { MOST_DEPTH = 240, LIST_ROOM = 1024, FIRST_PROBES = 1024, MOST_MEAN_POINTS = 8 };

typedef struct gap_search {
  strew_job *job;
  const strew_space *space;
  const strew_tree *tree;
  double best; /* Squared, as all distances here. Negative before the first spot. */
  strew_spot position;
  double tolerance, to_beat;
  size_t cells, budget;
  double done;
  strew_spot *lists; /* LIST_ROOM for each depth. */
} gap_search;

typedef struct cell {
  strew_box box;
  strew_spot centre, half;
  int depth, cut_axis;
  double share; /* Of the job's progress. */
  bool is_all_inside;
  /* If not NULL, it has the nearest point of each spot that has one within `reach`. Reading a short
   * list is many times quicker than asking the tree. */
  const strew_spot *list;
  size_t count;
  double reach;
} cell;

static void set_best(gap_search *search, double square, strew_spot position) {
  search->best = square;
  search->position = position;
  search->to_beat = square * (1 + search->tolerance) * (1 + search->tolerance);
}

/* Finds the nearest point, and notes the spot if it is the emptiest so far. */
static strew_neighbour probe(gap_search *search, cell *within, strew_spot where) {
  strew_neighbour nearest = {.square = INFINITY};
  size_t found = 0;
  for (size_t index = 0; within->list && index < within->count; index++) {
    const double square = strew_square_between(&within->list[index], &where);
    found = square < nearest.square ? index : found;
    nearest.square = square < nearest.square ? square : nearest.square;
  }
  if (within->list && nearest.square <= within->reach) {
    nearest.where = within->list[found];
  } else {
    within->list = NULL;
    nearest.square = INFINITY;
    strew_tree_nearest(search->tree, &where, SIZE_MAX, &nearest);
  }
  if (nearest.square > search->best &&
      (within->is_all_inside || strew_space_holds(search->space, where.at)))
    set_best(search, nearest.square, where);
  return nearest;
}

/* The least of some squared distances is at most any weighted mean of them. Over a cell, that mean
 * is greatest at the corner farthest from the points' own weighted mean, `middle`. */
static double bound_from(const cell *within, double mean_square_at_centre, strew_spot middle) {
  double bound = mean_square_at_centre;
  for (int axis = 0; axis < 3; axis++) {
    const double half = within->half.at[axis];
    bound += half * (half + 2 * fabs(middle.at[axis] - within->centre.at[axis]));
  }
  return bound;
}

/* Tight along the ridge between two points. The best weight puts `middle` level with the centre. */
static double pair_bound(const cell *within, const strew_neighbour *first,
                         const strew_spot *second) {
  const double second_square = strew_square_between(second, &within->centre);
  double bound = bound_from(within, second_square, *second);
  for (int axis = 0; axis < 3; axis++) {
    const double along = within->centre.at[axis] - first->where.at[axis];
    const double apart = second->at[axis] - first->where.at[axis];
    if (along * apart <= 0 || fabs(along) >= fabs(apart))
      continue;
    const double weight = along / apart;
    strew_spot middle = first->where;
    for (int each = 0; each < 3; each++)
      middle.at[each] += weight * (second->at[each] - middle.at[each]);
    const double own =
        bound_from(within, first->square + weight * (second_square - first->square), middle);
    bound = own < bound ? own : bound;
  }
  return bound;
}

/* For the holes of a lattice, which all tie for the largest. With a point beyond each of its
 * corners, a cell lies in their convex hull, where no gap is wider than a ball around them all. */
static double list_bound(const cell *within, int dimensions) {
  const double weight = 1 / (double)within->count;
  strew_spot middle = within->centre;
  double square = 0;
  u32 corners = 0;
  for (const strew_spot *point = within->list; point < within->list + within->count; point++) {
    u32 corner = 0, is_beyond = 1;
    square += weight * strew_square_between(point, &within->centre);
    for (int axis = 0; axis < dimensions; axis++) {
      const bool is_above = point->at[axis] >= within->box.high[axis];
      middle.at[axis] += weight * (point->at[axis] - within->centre.at[axis]);
      corner |= (u32)is_above << axis;
      is_beyond &= (u32)is_above | (u32)(point->at[axis] <= within->box.low[axis]);
    }
    corners |= is_beyond << corner;
  }
  const double bound = bound_from(within, square, middle);
  if (count_ones(corners) < 1U << dimensions)
    return bound;
  double ball = 0;
  for (size_t index = 0; index < within->count; index++)
    ball = strew_greater(ball, strew_square_between(&within->list[index], &middle));
  return fmin(ball, bound);
}

/* Drops the points that are farther than `rival` from every spot of the cell. */
static void thin_by_rival(cell *within, const strew_neighbour *rival, strew_spot *kept) {
  const strew_spot centre = within->centre, half = within->half, other = rival->where;
  const double square = rival->square;
  const strew_spot *end = within->list + within->count;
  size_t count = 0;
  for (const strew_spot *point = within->list; point < end; point++) {
    double lead = 0;
    for (int axis = 0; axis < 3; axis++)
      lead += half.at[axis] * fabs(point->at[axis] - other.at[axis]);
    const bool is_kept = strew_square_between(point, &centre) <= square + 2 * lead;
    kept[count] = *point;
    count += is_kept;
  }
  within->list = kept;
  within->count = count;
}

/* Drops the points that the last cut has put out of reach. */
static void thin_by_reach(cell *within, strew_spot *kept) {
  const int axis = within->cut_axis;
  const double centre = within->centre.at[axis],
               limit = within->half.at[axis] + sqrt(within->reach);
  const strew_spot *end = within->list + within->count;
  size_t count = 0;
  for (const strew_spot *point = within->list; point < end; point++) {
    const bool is_kept = fabs(point->at[axis] - centre) <= limit;
    kept[count] = *point;
    count += is_kept;
  }
  within->list = kept;
  within->count = count;
}

/* Returns whether the cell may hold a better spot, and the corner that is likeliest. */
static bool is_promising(gap_search *search, cell *within, strew_spot *corner) {
  static const strew_spot zero = {{0}};
  const double radius = strew_square_between(&within->half, &zero);
  strew_spot *list = search->lists + (size_t)within->depth * LIST_ROOM;
  if (!within->list && radius < (search->space->dimensions == 3 ? 20 : 64) * search->best) {
    within->reach = 1.1 * search->to_beat;
    within->count = strew_tree_gather(search->tree, &within->box, within->reach, list, LIST_ROOM);
    within->list = within->count <= LIST_ROOM ? list : NULL;
  }
  *corner = within->centre;
  if (search->best > 0 && radius > search->to_beat) {
    /* No bound is under the cell's own radius. */
    if (within->list)
      thin_by_reach(within, list);
    return true;
  }
  const strew_neighbour first = probe(search, within, within->centre);
  if (bound_from(within, first.square, first.where) <= search->to_beat)
    return false;
  if (5 * radius < search->tolerance * search->tolerance * first.square) {
    /* The domain reaches into this tiny cell, though no probe may ever hit it. */
    const double least = sqrt(first.square) - sqrt(radius);
    if (least * least > search->best)
      set_best(search, least * least, within->centre);
    return false;
  }
  for (int axis = 0; axis < 3; axis++)
    corner->at[axis] = first.where.at[axis] < within->centre.at[axis] ? within->box.high[axis]
                                                                      : within->box.low[axis];
  const strew_neighbour second = probe(search, within, *corner);
  if (pair_bound(within, &first, &second.where) <= search->to_beat)
    return false;
  if (within->list)
    thin_by_rival(within, &first, list);
  return !within->list || within->count > MOST_MEAN_POINTS || within->count < 3 ||
         list_bound(within, search->space->dimensions) > search->to_beat;
}

/* Where a whole surface ties, as around one point in a ball, full precision would take hours. */
static bool count_cell(gap_search *search) {
  if (++search->cells % 1024)
    return true;
  if (search->cells > search->budget) {
    search->budget += search->budget / 8;
    search->tolerance *= 2;
    if (search->best >= 0)
      set_best(search, search->best, search->position);
  }
  return strew_job_progress(search->job, search->done);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_DEPTH deep. */
static bool visit(gap_search *search, cell *within) {
  int axis = 0;
  for (int each = 0; each < 3; each++) {
    within->half.at[each] = (within->box.high[each] - within->box.low[each]) / 2;
    within->centre.at[each] = within->box.low[each] + within->half.at[each];
    axis = within->half.at[each] > within->half.at[axis] ? each : axis;
  }
  const u32 found =
      within->is_all_inside ? SOME_LAND : strew_space_survey(search->space, &within->box);
  const double middle = within->centre.at[axis];
  within->is_all_inside = found == SOME_LAND;
  strew_spot corner;
  if (!(found & SOME_LAND) || !is_promising(search, within, &corner) ||
      within->depth == MOST_DEPTH || middle == within->box.low[axis] ||
      middle == within->box.high[axis]) {
    search->done += within->share;
    return count_cell(search);
  }
  for (int turn = 0; turn < 2; turn++) {
    cell part = *within;
    part.depth++;
    part.cut_axis = axis;
    part.share /= 2;
    *((corner.at[axis] > middle) == turn ? &part.box.high[axis] : &part.box.low[axis]) = middle;
    if (!visit(search, &part))
      return false;
  }
  return true;
}

void strew_find_gap(strew_job *job, const strew_space *space, const strew_tree *tree, double from,
                    double to, strew_analysis *analysis) {
  gap_search search = {
      .job = job,
      .space = space,
      .tree = tree,
      .best = -1,
      .tolerance = STREW_GAP_TOLERANCE,
      .to_beat = -1,
      .budget = 1500000 + 400 * tree->count,
      .done = from,
      .lists = strew_job_reallocate(job, NULL, (MOST_DEPTH + 1) * LIST_ROOM, sizeof(strew_spot))};
  if (!search.lists)
    return;
  /* A good start lets most cells go at first sight. */
  cell whole = {.box = space->box, .share = to - from};
  for (u32 index = 0; index < FIRST_PROBES && index < tree->count; index++) {
    strew_spot where;
    for (u32 axis = 0; axis < 3; axis++)
      where.at[axis] =
          whole.box.low[axis] + space->size[axis] * 0x1p-32 * (u32)hash_with(index, axis);
    probe(&search, &whole, where);
  }
  if (!visit(&search, &whole) || search.best < 0)
    return;
  analysis->largest_gap = sqrt(search.best);
  analysis->gap_tolerance = search.tolerance;
  memcpy(analysis->gap_position, search.position.at, sizeof analysis->gap_position);
}
