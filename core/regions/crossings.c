/* Questions about a polygon's edges, put to its tree. */
#include <math.h>

#include "regions/regions.h"
#include "shared/region/tree.h"

/* Leaves are checked pair by pair. Only a polygon with thousands of long, close edges has leaves so
 * full that this is too little for all pairs; each edge is then checked against those nearest to it
 * in the loop, and tracing the boundary notices most other crossings. */
#define MOST_PAIRS 3e7

typedef struct crossing_search {
  strew_outline *outline;
  region_facet *edges; /* Those of one leaf. */
  size_t capacity;
  size_t reach; /* How many of the following edges each is checked against. */
} crossing_search;

static double in_units(const strew_outline *outline, double steps) {
  return ldexp(steps, outline->map.step_power);
}

static bool check_pair(strew_outline *outline, const region_facet *a, const region_facet *b) {
  const i32 from = facet_side(a, 2, b->corners[0]);
  const i32 to = facet_side(a, 2, b->corners[1]);
  if (!from && !to) {
    const u32 axis = a->low[0] == a->high[0];
    const region_facet *later = a->low[axis] > b->low[axis] ? a : b;
    const i64 *start = later->corners[later->corners[0][axis] != later->low[axis]];
    return start[axis] >= lesser_wide(a->high[axis], b->high[axis]) ||
           strew_outline_refuse(outline, "polygon",
                                "two edges of the polygon or its holes run along each other from "
                                "(%.9g, %.9g); give them the same corners there, or part them",
                                in_units(outline, (double)start[0]),
                                in_units(outline, (double)start[1]));
  }
  if (from * to >= 0 || facet_side(b, 2, a->corners[0]) * facet_side(b, 2, a->corners[1]) >= 0)
    return true;
  double along[2][2];
  double offset[2];
  for (u32 axis = 0; axis < 2; axis++) {
    along[0][axis] = (double)(a->corners[1][axis] - a->corners[0][axis]);
    along[1][axis] = (double)(b->corners[1][axis] - b->corners[0][axis]);
    offset[axis] = (double)(b->corners[0][axis] - a->corners[0][axis]);
  }
  const double share =
      fmin(1, fmax(0, (offset[0] * along[1][1] - offset[1] * along[1][0]) /
                          (along[0][0] * along[1][1] - along[0][1] * along[1][0])));
  return strew_outline_refuse(outline, "polygon",
                              "the polygon crosses itself or a hole at (%.9g, %.9g); its corners "
                              "must be in order round the edge",
                              in_units(outline, (double)a->corners[0][0] + share * along[0][0]),
                              in_units(outline, (double)a->corners[0][1] + share * along[0][1]));
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the tree. */
static bool check_cell(crossing_search *search, u32 link) {
  strew_outline *outline = search->outline;
  const u32 *words = outline->words + link / 2;
  if (!(link & 1))
    return check_cell(search, words[0]) && check_cell(search, words[1]);
  const size_t count = words[1];
  if (count > search->capacity) {
    search->capacity = 2 * count;
    search->edges =
        strew_job_reallocate(outline->job, search->edges, search->capacity, sizeof(region_facet));
    if (!search->edges)
      return false;
  }
  for (size_t index = 0; index < count; index++) {
    region_facet *edge = &search->edges[index];
    facet_load(edge, outline->words, words[REGION_LEAF_WORDS + index], 2);
    for (size_t other = index > search->reach ? index - search->reach : 0; other < index; other++)
      if (facet_box_meets(&search->edges[other], edge->low, edge->high) &&
          !check_pair(outline, &search->edges[other], edge))
        return false;
  }
  return true;
}

bool strew_outline_check_crossings(strew_outline *outline) {
  const double entries = (double)(outline->word_count - outline->first_record);
  crossing_search search = {.outline = outline, .reach = (size_t)fmax(MOST_PAIRS / entries, 10)};
  return check_cell(&search, outline->map.root);
}

bool strew_outline_has_land_on_left(const strew_outline *outline, uint32_t from, uint32_t to) {
  const region_map *map = &outline->map;
  i64 ends[2][3] = {{0}, {0}};
  for (u32 axis = 0; axis < 2; axis++) {
    ends[0][axis] = region_steps(map, outline->vertices[2 * (size_t)from + axis]);
    ends[1][axis] = region_steps(map, outline->vertices[2 * (size_t)to + axis]);
  }
  /* A spot two steps off the edge, and off its middle, where other loops are likely to touch. */
  const i64 along[2] = {ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]};
  i64 probe[3] = {-2 * facet_sign(along[1]), 2 * facet_sign(along[0]), 0};
  for (u32 axis = 0; axis < 2; axis++) {
    probe[axis] += ends[0][axis] + along[axis] / 1021 * 433 + along[axis] % 1021 * 433 / 1021;
    if (probe[axis] < map->low[axis] || probe[axis] > map->high[axis])
      return false;
  }
  return region_tree_holds(map, outline->words, probe, false);
}
