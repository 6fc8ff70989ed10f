/* One round of subdivision. The smooth one is that of "Smooth Subdivision Surfaces Based on
 * Triangles" by Loop, with Warren's weights, which need no cosine. */
#include <string.h>

#include "net.h"

#define WHOLE UINT32_MAX

typedef struct cut_edge {
  uint32_t ends[2];
  uint32_t uses; /* Triangles along it. */
} cut_edge;

/* Edge i gets the vertex i after the net's last. */
typedef struct cuts {
  size_t count;
  cut_edge *edges;
  uint32_t *of_side; /* For the side that starts at each corner: its edge, or WHOLE. */
} cuts;

static size_t next_corner(size_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }

/* Edges are numbered as the triangles first meet them. */
static cuts find_cuts(strew_job *job, const strew_net *net, double limit) {
  const size_t sides = 3 * net->triangle_count;
  int bits = 1;
  while (((size_t)1 << bits) < sides + sides / 4)
    bits++;
  const size_t mask = ((size_t)1 << bits) - 1;
  cuts found = {.edges = strew_job_allocate(job, sides, sizeof *found.edges),
                .of_side = strew_job_allocate(job, sides, sizeof *found.of_side)};
  uint32_t *slots = strew_job_allocate(job, mask + 1, sizeof *slots); /* An edge, plus 1. */
  for (size_t side = 0; slots && side < sides; side++) {
    const uint32_t from = net->triangles[side];
    const uint32_t to = net->triangles[next_corner(side)];
    const cut_edge edge = {{from < to ? from : to, from < to ? to : from}, 0};
    found.of_side[side] = WHOLE;
    if (limit >= 0 && !(strew_net_distance(net, from, to) > limit))
      continue;
    const uint64_t key = (uint64_t)edge.ends[0] * 0xD1B54A32D192ED03U + edge.ends[1];
    size_t slot = (size_t)(key * 0x9E3779B97F4A7C15U >> (64 - bits));
    while (slots[slot] &&
           memcmp(found.edges[slots[slot] - 1].ends, edge.ends, sizeof edge.ends) != 0)
      slot = (slot + 1) & mask;
    if (!slots[slot]) {
      found.edges[found.count++] = edge;
      slots[slot] = (uint32_t)found.count;
    }
    found.of_side[side] = slots[slot] - 1;
    found.edges[slots[slot] - 1].uses++;
  }
  strew_job_free(job, slots);
  return found;
}

static void add_share(const strew_net *finer, size_t to, const strew_net *net, size_t from,
                      double share) {
  double *sums = strew_net_row(finer, to);
  const double *values = strew_net_row(net, from);
  for (size_t column = 0; column < net->width; column++)
    sums[column] += share * values[column];
}

static void place_flat(const strew_net *finer, const strew_net *net, const cuts *cut) {
  memcpy(finer->rows, net->rows, net->count * net->width * sizeof(double));
  for (size_t edge = 0; edge < cut->count; edge++)
    for (int end = 0; end < 2; end++)
      add_share(finer, net->count + edge, net, cut->edges[edge].ends[end], 0.5);
}

/* A vertex's edges. A border is one with other than two triangles. */
typedef struct star {
  uint32_t edges, borders;
} star;

/* How far a vertex moves to the other end of one of its edges. A border is smoothed as a curve of
 * its own, and a vertex where borders branch stays. */
static double pull(star around, bool is_border) {
  if (around.borders)
    return around.borders == 2 && is_border ? 0.125 : 0;
  return around.edges > 3 ? 0.375 / around.edges : 0.1875;
}

static void place_smoothly(strew_job *job, const strew_net *finer, const strew_net *net,
                           const cuts *cut) {
  star *stars = strew_job_allocate(job, net->count, sizeof *stars);
  if (!stars)
    return;
  for (const cut_edge *edge = cut->edges; edge < cut->edges + cut->count; edge++)
    for (int end = 0; end < 2; end++) {
      stars[edge->ends[end]].edges++;
      stars[edge->ends[end]].borders += edge->uses != 2;
    }
  for (size_t vertex = 0; vertex < net->count; vertex++) {
    const star around = stars[vertex];
    add_share(finer, vertex, net, vertex,
              1 - pull(around, true) * (around.borders ? around.borders : around.edges));
  }
  for (size_t index = 0; index < cut->count; index++) {
    const cut_edge edge = cut->edges[index];
    for (int end = 0; end < 2; end++) {
      add_share(finer, net->count + index, net, edge.ends[end], edge.uses == 2 ? 0.375 : 0.5);
      const double share = pull(stars[edge.ends[end]], edge.uses != 2);
      if (share > 0)
        add_share(finer, edge.ends[end], net, edge.ends[!end], share);
    }
  }
  for (size_t side = 0; side < 3 * net->triangle_count; side++)
    if (cut->edges[cut->of_side[side]].uses == 2)
      add_share(finer, net->count + cut->of_side[side], net,
                net->triangles[next_corner(next_corner(side))], 0.125);
  strew_job_free(job, stars);
}

static void add_triangle(strew_net *net, uint32_t a, uint32_t b, uint32_t c) {
  memcpy(net->triangles + 3 * net->triangle_count++, (uint32_t[]){a, b, c}, 3 * sizeof a);
}

/* Adds one triangle more than there are cut sides. `middles` holds their vertices, or WHOLE. */
static void split_triangle(strew_net *finer, const uint32_t corners[3], const uint32_t middles[3]) {
  /* Turned so that the cut sides come first. */
  size_t first = 0;
  while (first < 2 && !(middles[first] != WHOLE && middles[(first + 2) % 3] == WHOLE))
    first++;
  const uint32_t a = corners[first], b = corners[(first + 1) % 3], c = corners[(first + 2) % 3];
  const uint32_t ab = middles[first], bc = middles[(first + 1) % 3], ca = middles[(first + 2) % 3];
  if (ab == WHOLE) {
    add_triangle(finer, a, b, c);
  } else if (bc == WHOLE) {
    add_triangle(finer, a, ab, c);
    add_triangle(finer, ab, b, c);
  } else if (ca != WHOLE) {
    add_triangle(finer, a, ab, ca);
    add_triangle(finer, ab, b, bc);
    add_triangle(finer, ca, bc, c);
    add_triangle(finer, ab, bc, ca);
  } else {
    const bool is_from_a = strew_net_distance(finer, a, bc) < strew_net_distance(finer, c, ab);
    add_triangle(finer, ab, b, bc);
    add_triangle(finer, a, ab, is_from_a ? bc : c);
    add_triangle(finer, is_from_a ? a : ab, bc, c);
  }
}

static void join_up(strew_net *finer, const strew_net *net, const cuts *cut) {
  memcpy(finer->sources, net->sources, net->count * sizeof *net->sources);
  for (size_t edge = 0; edge < cut->count; edge++)
    finer->sources[net->count + edge] = net->sources[cut->edges[edge].ends[0]];
  for (size_t first = 0; first < 3 * net->triangle_count; first += 3) {
    uint32_t middles[3];
    for (size_t side = 0; side < 3; side++) {
      const uint32_t edge = cut->of_side[first + side];
      middles[side] = edge == WHOLE ? WHOLE : (uint32_t)net->count + edge;
    }
    split_triangle(finer, net->triangles + first, middles);
  }
}

static bool split(strew_job *job, strew_net *net, double limit, bool is_smooth) {
  const cuts cut = find_cuts(job, net, limit);
  size_t triangle_count = net->triangle_count;
  for (size_t edge = 0; edge < cut.count; edge++)
    triangle_count += cut.edges[edge].uses;
  strew_net finer = {.count = net->count + cut.count, .width = net->width};
  finer.rows = strew_job_allocate(job, finer.count, finer.width * sizeof(double));
  finer.sources = strew_job_allocate(job, finer.count, sizeof(uint32_t));
  finer.triangles = strew_job_allocate(job, triangle_count, 3 * sizeof(uint32_t));
  if (!finer.triangles)
    return false;
  if (is_smooth)
    place_smoothly(job, &finer, net, &cut);
  else
    place_flat(&finer, net, &cut);
  join_up(&finer, net, &cut);
  void *const spent[] = {cut.edges, cut.of_side, net->rows, net->sources, net->triangles};
  for (size_t index = 0; index < sizeof spent / sizeof *spent; index++)
    strew_job_free(job, spent[index]);
  *net = finer;
  return strew_job_ok(job);
}

bool strew_net_split_flat(strew_job *job, strew_net *net, double limit) {
  return split(job, net, limit, false);
}

bool strew_net_split_smoothly(strew_job *job, strew_net *net) { return split(job, net, -1, true); }
