/* region_holds() and region_survey(), against answers that are known without them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "shapes.h"

enum { BOTH = SOME_LAND | SOME_WATER, SIDE = 5 };

static bool holds(const seen_domain *seen, double x, double y, double z) {
  return region_holds(&seen->map, seen->words, (double[]){x, y, z});
}

static int random_below(uint64_t *seed, int limit) { return (int)(next_random(seed) * limit); }

/* Random unit cubes or squares, sheared and moved. Probed at quarters, nearly every ray from a
 * probe meets a vertex or an edge, and the answer is a look-up. */
typedef struct blocks {
  int axes;
  double shear, offset;
  bool is_filled[SIDE][SIDE][SIDE];
} blocks;

static void place(const blocks *shape, double *at) {
  const double z = shape->axes == 3 ? at[2] : 0;
  at[0] += shape->shear * (2 * at[1] - z);
  at[1] += shape->shear * (z - at[0]);
  if (shape->axes == 3)
    at[2] += shape->shear * at[1];
  for (int axis = 0; axis < shape->axes; axis++)
    at[axis] += shape->offset;
}

/* Whether the blocks that a box in quarters touches are filled, empty or both. */
static u32 blocks_touched(const blocks *shape, const int *low, const int *high) {
  u32 found = 0;
  for (int cell = 0; cell < 9 * 9 * 9; cell++) {
    const int at[3] = {cell % 9 - 2, cell / 9 % 9 - 2, cell / 81 - 2};
    bool touches = shape->axes == 3 || at[2] == 0;
    bool is_within = true;
    for (int axis = 0; axis < shape->axes; axis++) {
      touches &= 4 * at[axis] <= high[axis] && 4 * at[axis] + 4 >= low[axis];
      is_within &= at[axis] >= 0 && at[axis] < SIDE;
    }
    if (touches)
      found |= is_within && shape->is_filled[at[0]][at[1]][at[2]] ? SOME_LAND : SOME_WATER;
  }
  return found;
}

/* `winding` is 0 for outwards, 1 for inwards, and 2 to turn some blocks inside out. */
static strew_result *make_blocks(strew_context *context, blocks *shape, int winding,
                                 uint64_t *seed) {
  static double corners[SIDE * SIDE * SIDE * 108];
  double *end = corners;
  for (int cell = 0; cell < SIDE * SIDE * (shape->axes == 3 ? SIDE : 1); cell++) {
    const int at[3] = {cell % SIDE, cell / SIDE % SIDE, cell / SIDE / SIDE};
    if (!(shape->is_filled[at[0]][at[1]][at[2]] = next_random(seed) < 0.5))
      continue;
    const double x = at[0];
    const double y = at[1];
    const double square[] = {x, y, x + 1, y, x + 1, y + 1, x, y + 1, x, y};
    const bool is_turned = winding == 2 ? next_random(seed) < 0.5 : winding;
    double *start = end;
    end = shape->axes == 3
              ? add_box(end, (double[]){x, y, at[2]}, (double[]){x + 1, y + 1, at[2] + 1})
              : (double *)memcpy(end, square, sizeof square) + COUNT_OF(square);
    for (double *a = start, *b = end - shape->axes; is_turned && a < b; b -= 2 * shape->axes) {
      for (int axis = 0; axis < shape->axes; axis++, a++, b++) {
        const double first = *a;
        *a = *b;
        *b = first;
      }
    }
  }
  for (double *corner = corners; corner < end; corner += shape->axes)
    place(shape, corner);
  const size_t count = (size_t)(end - corners);
  return shape->axes == 3 ? soup_of(context, count / 9, corners)
                          : points_of(context, 2, count / 2, corners);
}

static void probe_blocks(const seen_domain *seen, const blocks *shape, uint64_t *seed) {
  for (int probe = 0; probe < 1500; probe++) {
    int low[3] = {0};
    int high[3] = {0};
    double from[3] = {0};
    double to[3] = {0};
    for (int axis = 0; axis < shape->axes; axis++) {
      low[axis] = random_below(seed, 4 * SIDE + 3) - 1;
      high[axis] = low[axis] + (shape->shear == 0 ? random_below(seed, 4) : 0);
      from[axis] = low[axis] / 4.0;
      to[axis] = high[axis] / 4.0;
    }
    place(shape, from);
    place(shape, to);
    assert_int_equal(region_holds(&seen->map, seen->words, from),
                     blocks_touched(shape, low, low) & SOME_LAND);
    const u32 found = region_survey(&seen->map, seen->words, from, to);
    const u32 expected = blocks_touched(shape, low, high);
    /* A block that is inside out leaves a buried face beside its neighbour. */
    assert_true(found == expected || (found == BOTH && expected == SOME_LAND && shape->axes == 3));
  }
}

static void blocks_are_exact_on_every_vertex_and_edge(void **state) {
  uint64_t seed = 1;
  for (int trial = 0; trial < 24; trial++) {
    blocks shape = {2 + trial % 2, trial & 2 ? 1 : 0, trial & 4 ? 1e9 : -2, {{{0}}}};
    strew_result *made = make_blocks(*state, &shape, trial / 8, &seed);
    strew_region region = strew_region_defaults();
    *(shape.axes == 3 ? &region.mesh : &region.polygon) = made;
    const strew_domain domain = domain_with(&region, 0, 0, 0, 0);
    seen_domain seen;
    assert_ok(*state, see(*state, &domain, &seen));
    probe_blocks(&seen, &shape, &seed);
    strew_result_free(made);
  }
}

/* Signed: below 0 inside. */
static long double distance_to(const strew_region *region, const double *at) {
  const long double x = (long double)at[0] - region->center.values[0];
  const long double y = (long double)at[1] - region->center.values[1];
  const long double z = (long double)at[2] - region->center.values[2];
  if (region->shape == STREW_REGION_TORUS)
    return hypotl(hypotl(x, y) - region->radius, z) - region->tube_radius;
  const long double out = hypotl(hypotl(x, y), region->thickness > 0 ? 0 : z);
  const long double round =
      fmaxl(out - region->radius, region->inner_radius > 0 ? region->inner_radius - out : -9);
  return region->thickness > 0 ? fmaxl(round, fabsl(z) - region->thickness / 2) : round;
}

static void assert_survey_fits(const seen_domain *seen, const double *at, double size,
                               long double distance, long double doubt) {
  const double depth = seen->domain.size.count == 3 ? size : 0;
  const u32 found =
      region_survey(&seen->map, seen->words, (double[]){at[0] - size, at[1] - size, at[2] - depth},
                    (double[]){at[0] + size, at[1] + size, at[2] + depth});
  if (fabsl(distance) > 1.8 * size + doubt)
    assert_int_equal(found, distance < 0 ? SOME_LAND : SOME_WATER);
  if (fabsl(distance) < 0.5 * size - doubt)
    assert_int_equal(found, BOTH);
}

/* Closes in on the boundary by halving, down to neighbouring doubles. */
static void close_in(const seen_domain *seen, uint64_t *seed) {
  const strew_region *region = &seen->region;
  double ends[2][3] = {{0}};
  for (int side = 0; side < 2; side++) {
    do {
      for (int axis = 0; axis < region->center.count; axis++)
        ends[side][axis] = region->center.values[axis] + 5 * next_random(seed) - 2.5;
    } while ((distance_to(region, ends[side]) > 0) != side);
  }
  const double rounding = 3e-16 * (fabs(region->center.values[0]) + 3);
  for (int halving = 0; halving < 56; halving++) {
    double at[3];
    for (int axis = 0; axis < 3; axis++)
      at[axis] = (ends[0][axis] + ends[1][axis]) / 2;
    const long double distance = distance_to(region, at);
    if (fabsl(distance) > rounding / 30)
      assert_int_equal(region_holds(&seen->map, seen->words, at), distance < 0);
    assert_survey_fits(seen, at, ldexp(next_random(seed), 1 - halving), distance, rounding);
    memcpy(ends[distance > 0], at, sizeof at);
  }
}

static void round_shapes_are_exact_at_every_scale(void **state) {
  const size_t size = sizeof(strew_region);
  const strew_region regions[] = {
      {size, .center = {2, {0}}, .radius = 1.7},
      {size, .center = {3, {0}}, .radius = 1.7},
      {size, .center = {2, {0}}, .radius = 1.7, .inner_radius = 0.9},
      {size, .center = {3, {0}}, .radius = 1.7, .inner_radius = 1.1},
      {size, .center = {3, {0}}, .radius = 1.7, .inner_radius = 0.6, .thickness = 1.3},
      {size, .center = {3, {0}}, .radius = 1.7, .tube_radius = 0.6},
  };
  uint64_t seed = 2;
  for (size_t trial = 0; trial < 2 * COUNT_OF(regions); trial++) {
    strew_region region = regions[trial / 2];
    for (int axis = 0; axis < region.center.count; axis++)
      region.center.values[axis] = (trial % 2 ? -1e9 : 0) + 0.1 * axis;
    const strew_domain domain = domain_with(&region, 0, 0, 0, 0);
    seen_domain seen;
    assert_ok(*state, see(*state, &domain, &seen));
    for (int line = 0; line < 150; line++)
      close_in(&seen, &seed);
  }
}

static void the_boundary_is_inside_and_the_next_double_is_not(void **state) {
  strew_region region = {sizeof region, .radius = 5, .tube_radius = 5};
  const strew_domain domain = domain_with(&region, 0, 0, 0, 0);
  seen_domain seen;
  assert_ok(*state, see(*state, &domain, &seen));
  assert_true(holds(&seen, 0, 8, 4) && !holds(&seen, 0, 8, nextafter(4, 5)));
  assert_true(holds(&seen, 0, 0, 0) && !holds(&seen, 0, 0, 1e-6));
  region = (strew_region){sizeof region, .radius = 13, .inner_radius = 5};
  assert_ok(*state, see(*state, &domain, &seen));
  assert_true(holds(&seen, 5, 12, 0) && !holds(&seen, nextafter(5, 6), 12, 0));
  assert_true(holds(&seen, 3, -4, 0) && !holds(&seen, nextafter(3, 0), -4, 0));
  assert_false(holds(&seen, 1e300, 0, 0) || holds(&seen, NAN, 0, 0));
  strew_points *triangle = points_of(*state, 2, 3, (double[]){0, 0, 3, 0, 0, 3});
  region = (strew_region){sizeof region, .polygon = triangle};
  assert_ok(*state, see(*state, &domain, &seen));
  assert_true(holds(&seen, 0, 1, 0) && !holds(&seen, -1e-300, 1, 0));
  assert_true(holds(&seen, 1, 2, 77) && !holds(&seen, 1, nextafter(2, 3), 0));
  strew_result_free(triangle);
}

static void large_polygons_agree_with_brute_force(void **state) {
  uint64_t seed = 3;
  for (size_t count = 10; count <= 100000; count *= 100) {
    strew_points *polygon = spiky_polygon(*state, count, count > 1000 ? 0.99 : 0.2, count);
    const double *corners = strew_result_positions(*state, polygon);
    const strew_region region = {sizeof region, .polygon = polygon};
    const strew_domain domain = domain_with(&region, 0, 0, 0, 0);
    seen_domain seen;
    assert_ok(*state, see(*state, &domain, &seen));
    for (int probe = 0; probe < 400; probe++) {
      const double *corner = corners + 2 * random_below(&seed, (int)count);
      const double x = corner[0] + ldexp(next_random(&seed) - 0.5, -random_below(&seed, 20));
      assert_int_equal(holds(&seen, x, corner[1], 0),
                       polygon_contains(corners, count, x, corner[1]));
    }
    strew_result_free(polygon);
  }
}

static void a_fine_mesh_agrees_with_its_formula(void **state) {
  strew_mesh *mesh = torus_mesh(*state, 240, 100);
  const strew_region region = {sizeof region, .mesh = mesh};
  const strew_region exact = {.shape = STREW_REGION_TORUS, .radius = 3, .tube_radius = 1};
  const strew_domain domain = domain_with(&region, 0, 0, 0, 0);
  seen_domain seen;
  assert_ok(*state, see(*state, &domain, &seen));
  uint64_t seed = 4;
  for (int probe = 0; probe < 100000; probe++) {
    const double at[3] = {9 * next_random(&seed) - 4.5, 9 * next_random(&seed) - 4.5,
                          2.2 * next_random(&seed) - 1.1};
    const long double distance = distance_to(&exact, at);
    if (fabsl(distance) > 1e-3)
      assert_int_equal(region_holds(&seen.map, seen.words, at), distance < 0);
    assert_survey_fits(&seen, at, ldexp(1, -random_below(&seed, 10)), distance, 1e-3);
  }
  strew_result_free(mesh);
}

static void slanted_faces_part_the_smallest_boxes(void **state) {
  const double corners[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1,
                            0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1};
  strew_mesh *mesh = soup_of(*state, 4, corners); /* The last is wound the wrong way. */
  const strew_region region = {sizeof region, .mesh = mesh};
  const strew_domain domain = domain_with(&region, 0, 0, 0, 0);
  seen_domain seen;
  assert_ok(*state, see(*state, &domain, &seen));
  for (int halving = 5; halving < 52; halving++)
    for (int steps = -4; steps <= 4; steps++)
      assert_survey_fits(&seen, (double[]){0.25, 0.25, 0.5 + ldexp(steps, -halving)},
                         ldexp(1, -halving), ldexp(steps, -halving) / sqrt(3), 0);
  strew_result_free(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(blocks_are_exact_on_every_vertex_and_edge),
      cmocka_unit_test(round_shapes_are_exact_at_every_scale),
      cmocka_unit_test(the_boundary_is_inside_and_the_next_double_is_not),
      cmocka_unit_test(large_polygons_agree_with_brute_force),
      cmocka_unit_test(a_fine_mesh_agrees_with_its_formula),
      cmocka_unit_test(slanted_faces_part_the_smallest_boxes),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
