#include "oracle.h"

#include <math.h>
#include <stdlib.h>

typedef struct spot {
  long x, y;
} spot;

enum { UNDER_MESH = 1, IS_VERTEX = 2, IS_CORNER = 4 };

/* A probe in the south, east, north and west quarter of a cell, in units of 1 / FINE. No line
 * between two samples of a small grid meets one. */
enum { FINE = 1000003 };
static const spot probes[4] = {
    {414217, 173211}, {832051, 447221}, {577351, 866027}, {141427, 538517}};

typedef struct survey {
  const strew_grid_shape *shape;
  const double *heights;
  uint8_t *flags;
  uint8_t (*covers)[4];
  mesh_facts facts;
} survey;

double *copy_heights(strew_context *context, const strew_result *result) {
  const strew_type type = strew_result_attribute(result, "height")->type;
  const void *values = strew_result_values(context, result, "height");
  double *heights = calloc(strew_result_count(result), sizeof *heights);
  assert_true(type == STREW_F32 || type == STREW_F64);
  for (size_t index = 0; index < strew_result_count(result); index++)
    heights[index] =
        type == STREW_F32 ? ((const float *)values)[index] : ((const double *)values)[index];
  return heights;
}

static size_t index_of(const survey *all, spot at) {
  return (all->shape->rows - 1 - (size_t)at.y) * all->shape->columns + (size_t)at.x;
}

/* Twice the area of a, b and a spot whose units are `scale` times as small. */
static long turn(spot a, spot b, spot at, long scale) {
  return (b.x - a.x) * (at.y - a.y * scale) - (b.y - a.y) * (at.x - a.x * scale);
}

static bool holds(const spot corners[3], spot at, long scale) {
  return turn(corners[0], corners[1], at, scale) >= 0 &&
         turn(corners[1], corners[2], at, scale) >= 0 &&
         turn(corners[2], corners[0], at, scale) >= 0;
}

static void judge_sample(survey *all, const spot corners[3], spot at) {
  const size_t index = index_of(all, at);
  const long area = turn(corners[0], corners[1], corners[2], 1);
  long double gap = 0;
  bool is_corner = false;
  assert_true(isfinite(all->heights[index]));
  for (int corner = 0; corner < 3; corner++) {
    const long weight = turn(corners[(corner + 1) % 3], corners[(corner + 2) % 3], at, 1);
    gap +=
        weight * ((long double)all->heights[index_of(all, corners[corner])] - all->heights[index]);
    is_corner |= weight == area;
  }
  assert_true(is_corner == !!(all->flags[index] & IS_VERTEX));
  all->flags[index] |= UNDER_MESH | (is_corner ? IS_CORNER : 0);
  all->facts.error = fmax(all->facts.error, (double)(fabsl(gap) / area));
}

static void judge_triangle(survey *all, const spot corners[3]) {
  assert_true(turn(corners[0], corners[1], corners[2], 1) > 0);
  spot low = corners[0];
  spot high = corners[0];
  for (int corner = 1; corner < 3; corner++) {
    const spot at = corners[corner];
    low = (spot){at.x < low.x ? at.x : low.x, at.y < low.y ? at.y : low.y};
    high = (spot){at.x > high.x ? at.x : high.x, at.y > high.y ? at.y : high.y};
  }
  for (spot at = low; at.y <= high.y; at.y++) {
    for (at.x = low.x; at.x <= high.x; at.x++) {
      if (holds(corners, at, 1))
        judge_sample(all, corners, at);
      for (int side = 0; side < 4; side++)
        if (holds(corners, (spot){at.x * FINE + probes[side].x, at.y * FINE + probes[side].y},
                  FINE))
          all->covers[index_of(all, at)][side]++;
    }
  }
}

static double angle_at(const double *apex, const double *from, const double *to) {
  const double a[2] = {from[0] - apex[0], from[1] - apex[1]};
  const double b[2] = {to[0] - apex[0], to[1] - apex[1]};
  return atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]) * 180 / M_PI;
}

/* A quarter lies in a half with data if both ends of its side have data, and one more corner. */
static void judge_cell(const survey *all, spot at) {
  const spot corners[4] = {at, {at.x + 1, at.y}, {at.x + 1, at.y + 1}, {at.x, at.y + 1}};
  bool has[4];
  for (int corner = 0; corner < 4; corner++)
    has[corner] = isfinite(all->heights[index_of(all, corners[corner])]);
  for (int side = 0; side < 4; side++)
    assert_int_equal(all->covers[index_of(all, at)][side],
                     has[side] && has[(side + 1) % 4] && has[0] + has[1] + has[2] + has[3] >= 3);
}

static spot *place_vertices(strew_context *context, survey *all, const strew_mesh *mesh) {
  const strew_grid_shape *shape = all->shape;
  const double *positions = strew_result_positions(context, mesh);
  double *heights = copy_heights(context, mesh);
  spot *spots = calloc(all->facts.vertices, sizeof *spots);
  for (size_t vertex = 0; vertex < all->facts.vertices; vertex++) {
    const double *position = positions + 2 * vertex;
    const spot at = {lround((position[0] - shape->origin[0]) / shape->spacing[0]),
                     lround((position[1] - shape->origin[1]) / shape->spacing[1])};
    assert_true((size_t)at.x < shape->columns && (size_t)at.y < shape->rows);
    assert_true(position[0] == shape->origin[0] + (double)at.x * shape->spacing[0]);
    assert_true(position[1] == shape->origin[1] + (double)at.y * shape->spacing[1]);
    assert_true(heights[vertex] == all->heights[index_of(all, at)]);
    assert_int_equal(all->flags[index_of(all, at)], 0);
    all->flags[index_of(all, at)] = IS_VERTEX;
    spots[vertex] = at;
  }
  free(heights);
  return spots;
}

mesh_facts judge_mesh(strew_context *context, const strew_mesh *mesh, const strew_grid_shape *shape,
                      const double *heights) {
  const size_t count = shape->columns * shape->rows;
  survey all = {
      shape, heights, calloc(count, 1), calloc(count, 4),
      .facts = {strew_result_count(mesh), strew_result_triangle_count(mesh), .least_angle = 60}};
  spot *spots = place_vertices(context, &all, mesh);
  const double *positions = strew_result_positions(context, mesh);
  const uint32_t *triangles = strew_result_triangles(context, mesh);
  for (size_t triangle = 0; triangle < all.facts.triangles; triangle++) {
    const size_t own[3] = {triangles[3 * triangle], triangles[3 * triangle + 1],
                           triangles[3 * triangle + 2]};
    judge_triangle(&all, (spot[]){spots[own[0]], spots[own[1]], spots[own[2]]});
    for (int corner = 0; corner < 3; corner++)
      all.facts.least_angle =
          fmin(all.facts.least_angle,
               angle_at(positions + 2 * own[corner], positions + 2 * own[(corner + 1) % 3],
                        positions + 2 * own[(corner + 2) % 3]));
  }
  for (spot at = {0, 0}; (size_t)at.y + 1 < shape->rows; at.y++)
    for (at.x = 0; (size_t)at.x + 1 < shape->columns; at.x++)
      judge_cell(&all, at);
  for (size_t index = 0; index < count; index++) {
    assert_true(!(all.flags[index] & IS_VERTEX) == !(all.flags[index] & IS_CORNER));
    all.facts.left_out += isfinite(heights[index]) && !all.flags[index];
  }
  free(spots);
  free(all.covers);
  free(all.flags);
  return all.facts;
}
