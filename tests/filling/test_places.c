/* Where shapes land: never on each other or outside, and uniformly everywhere else. */
#include <math.h>
#include <stdlib.h>

#include "oracle.h"

/* The caller frees the pieces. */
static void fill_and_check(strew_context *context, const strew_fill_params *params, layout *all) {
  strew_points *points = must_fill(context, all->domain, params);
  read_layout(context, params, points, all);
  const double *sizes = strew_result_values(context, points, "size");
  assert_int_equal(all->count, params->count);
  for (size_t index = 0; index < all->count; index++) {
    const piece *own = all->pieces + index;
    if (!piece_fits(all, own, index))
      fail_msg("shape %zu overlaps another, or leaves the domain", index + 1);
    assert_between(own->model->size * pow(own->radius, own->model->axes) / sizes[index], 1 - 1e-12,
                   1 + 1e-12);
  }
  strew_result_free(points);
}

static void assert_same_digest(strew_context *context, const strew_result *first,
                               const strew_result *second) {
  char digests[2][STREW_DIGEST_SIZE];
  assert_ok(context, strew_result_digest(context, first, digests[0]));
  assert_ok(context, strew_result_digest(context, second, digests[1]));
  assert_string_equal(digests[0], digests[1]);
}

static void check_mixture(strew_context *context, const strew_domain *domain,
                          bool (*is_inside)(const double *point)) {
  strew_fill_shape shapes[4];
  const strew_fill_params params = mixture(context, domain->size.count, shapes);
  layout all = {.domain = domain, .is_inside = is_inside};
  fill_and_check(context, &params, &all);
  free(all.pieces);
  free_mixture(shapes);
}

static void mixtures_keep_apart_in_boxes_near_and_far(void **state) {
  for (int index = 0; index < 6; index++) {
    const int axes = 1 + index / 2;
    strew_domain domain = box_of(3, axes > 1 ? 2 : 0, axes > 2 ? 2.5 : 0);
    domain.periodic = index % 2;
    domain.origin = (strew_numbers){axes, {domain.periodic ? 0 : 5e6, domain.periodic ? 0 : -3, 0}};
    check_mixture(*state, &domain, NULL);
  }
}

/* On a line, the last segments are finer than a float can tell from the first. */
static void balls_keep_apart_under_steep_laws(void **state) {
  const strew_fill_shape ball = shape_of(STREW_FILL_BALL);
  const double laws[][3] = {{2.5, 8, 4000}, {1.48, 12, 1000}, {1.18, 12, 600}};
  for (int axes = 1; axes <= 3; axes++) {
    const strew_domain domain = box_of(1, axes > 1, axes > 2);
    strew_fill_params params = strew_fill_defaults();
    params.shapes = &ball;
    params.shape_count = 1;
    params.c = laws[axes - 1][0];
    params.offset = laws[axes - 1][1];
    params.count = (int)laws[axes - 1][2];
    layout all = {.domain = &domain};
    fill_and_check(*state, &params, &all);
    free(all.pieces);
    /* Their trials make the cells finer, which a resumed filling must repeat. */
    strew_points *whole = must_fill(*state, &domain, &params);
    params.count -= 100;
    strew_points *start = must_fill(*state, &domain, &params);
    params.count += 100;
    params.resume = start;
    strew_points *rest = must_fill(*state, &domain, &params);
    assert_same_digest(*state, rest, whole);
    strew_result_free(whole);
    strew_result_free(start);
    strew_result_free(rest);
  }
}

static double from_axis(const double *at) { return hypot(at[0] - 2, at[1] - 2); }
static bool in_annulus(const double *at) { return from_axis(at) >= 0.5 && from_axis(at) <= 2; }
static bool in_washer(const double *at) { return in_annulus(at) && fabs(at[2] - 2) <= 1; }
static bool in_torus(const double *at) { return hypot(from_axis(at) - 1.2, at[2] - 2) <= 0.8; }
static bool in_shell(const double *at) {
  return fabs(hypot(from_axis(at), at[2] - 2) - 1.25) <= 0.75;
}
static bool in_corner(const double *at) { return at[0] < 2 || at[1] < 2; }
static bool in_wedge(const double *at) { return at[0] + at[1] + at[2] < 6; }

/* A lake of one pixel, and a bay on the seam. */
static bool in_mask(const double *at) {
  const int column = (int)(at[0] * 4), row = (int)(at[1] * 4);
  return !(column == 9 && row == 5) && !(column < 3 && row > 10);
}

static void mixtures_stay_inside_round_regions(void **state) {
  const struct {
    strew_region region;
    int axes;
    bool (*is_inside)(const double *point);
  } cases[] = {
      {{.shape = STREW_REGION_RING, .inner_radius = 0.5}, 2, in_annulus},
      {{.shape = STREW_REGION_RING, .inner_radius = 0.5}, 3, in_shell},
      {{.shape = STREW_REGION_RING, .inner_radius = 0.5, .thickness = 2}, 3, in_washer},
      {{.shape = STREW_REGION_TORUS, .radius = 1.2, .tube_radius = 0.8}, 3, in_torus},
  };
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    strew_region region = cases[index].region;
    region.struct_size = sizeof region;
    strew_domain domain = box_of(4, 4, cases[index].axes == 3 ? 4 : 0);
    domain.region = &region;
    check_mixture(*state, &domain, cases[index].is_inside);
  }
}

/* Both reach far beyond the box. */
static void mixtures_stay_inside_polygons_and_meshes(void **state) {
  strew_region region = strew_region_defaults();
  strew_points *corners =
      points_of(*state, 2, 6, (double[]){-1e9, -1, 9, -1, 9, 2, 2, 2, 2, 1e9, -1e9, 1e9});
  region.polygon = corners;
  for (int axes = 2; axes <= 3; axes++) {
    strew_domain domain = box_of(4, 4, axes == 3 ? 3 : 0);
    domain.region = &region;
    check_mixture(*state, &domain, in_corner);
  }
  strew_result_free(corners);
  corners = points_of(*state, 3, 4, (double[]){-9, -9, -9, 24, -9, -9, -9, 24, -9, -9, -9, 24});
  strew_mesh *mesh = NULL;
  assert_ok(*state, strew_mesh_create(*state, corners, 4,
                                      (uint32_t[]){0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3}, &mesh));
  region.polygon = NULL;
  region.mesh = mesh;
  strew_domain domain = box_of(4, 4, 4);
  domain.region = &region;
  check_mixture(*state, &domain, in_wedge);
  strew_result_free(mesh);
  strew_result_free(corners);
}

static void mixtures_stay_inside_masks(void **state) {
  float pixels[16][16];
  for (int row = 0; row < 16; row++)
    for (int column = 0; column < 16; column++)
      pixels[15 - row][column] = in_mask((double[]){(column + 0.5) / 4, (row + 0.5) / 4});
  strew_grid *bare = NULL, *mask = NULL;
  assert_ok(*state,
            strew_grid_create(*state, &(strew_grid_shape){2, 16, 16, 1, {0}, {1, 1, 1}}, &bare));
  assert_ok(*state, strew_result_with_attribute(
                        *state, bare, (strew_attribute){"height", STREW_F32, 1}, pixels, &mask));
  for (int index = 0; index < 3; index++) {
    strew_domain domain = box_of(4, 4, index == 2 ? 3 : 0);
    domain.mask = mask;
    domain.periodic = index == 1;
    check_mixture(*state, &domain, in_mask);
  }
  strew_result_free(bare);
  strew_result_free(mask);
}

/* The paper's own way to place the same shape among the same earlier ones. */
static piece place_blindly(const layout *all, size_t index, uint64_t *random) {
  piece own = all->pieces[index];
  do {
    double turn[4];
    for (int part = 0; part < 4; part++)
      turn[part] = own.model->axes < 3
                       ? 360 * next_random(random)
                       : sqrt(-log(1 - next_random(random))) * cos(2 * M_PI * next_random(random));
    turn_piece(&own, turn);
    for (int axis = 0; axis < own.model->axes; axis++)
      own.at[axis] = all->domain->size.values[axis] * next_random(random);
  } while (!piece_fits(all, &own, index));
  return own;
}

enum { FEATURES = 4 };

/* A lost gap or too careful a test shows in the first two: snug places would be too rare. */
static void describe(const layout *all, piece own, size_t index, double features[FEATURES]) {
  features[0] = 0;
  for (const piece *other = all->pieces; other < all->pieces + index; other++)
    if (hypot(hypot(own.at[0] - other->at[0], own.at[1] - other->at[1]), own.at[2] - other->at[2]) <
        other->radius)
      features[0] = 1;
  own.radius *= 1.12;
  features[1] = piece_fits(all, &own, index);
  features[2] = own.at[0];
  features[3] = own.model->corner_count ? own.frame[0][0] : 0;
}

static void shapes_land_as_by_blind_trials(void **state) {
  uint64_t random = 1;
  for (int axes = 1; axes <= 3; axes++) {
    strew_fill_shape shapes[4];
    strew_fill_params params = mixture(*state, axes, shapes);
    params.offset = 4;
    params.count = 250;
    const strew_domain domain = box_of(1, axes > 1, axes > 2);
    double sums[FEATURES] = {0}, squares[FEATURES] = {0}, nested = 0;
    for (params.seed = 0; params.seed < 4; params.seed++) {
      layout all = {.domain = &domain};
      fill_and_check(*state, &params, &all);
      for (size_t index = 0; index < all.count; index++) {
        double ours[FEATURES], theirs[FEATURES];
        describe(&all, all.pieces[index], index, ours);
        describe(&all, place_blindly(&all, index, &random), index, theirs);
        nested += ours[0];
        for (int feature = 0; feature < FEATURES; feature++) {
          sums[feature] += ours[feature] - theirs[feature];
          squares[feature] += pow(ours[feature] - theirs[feature], 2);
        }
      }
      free(all.pieces);
    }
    for (int feature = 0; feature < FEATURES; feature++)
      assert_between(sums[feature] / sqrt(squares[feature] + 1e-9), -3.5, 3.5);
    /* Centres in holes and between arms. */
    assert_between(nested, axes > 1 ? 50 : 0, axes > 1 ? 1000 : 0);
    free_mixture(shapes);
  }
}

static void a_longer_filling_starts_with_a_shorter_and_can_resume_it(void **state) {
  for (int axes = 1; axes <= 3; axes++) {
    strew_fill_shape shapes[4];
    strew_fill_params params = mixture(*state, axes, shapes);
    strew_domain domain = box_of(3, axes > 1 ? 2 : 0, axes > 2 ? 2.5 : 0);
    domain.periodic = axes == 2;
    strew_points *whole = must_fill(*state, &domain, &params);
    for (size_t count = 1; count < 400; count = 6 * count + 2) {
      strew_fill_params shorter = params, resumed = params;
      shorter.count = (int)count;
      strew_points *start = must_fill(*state, &domain, &shorter);
      assert_memory_equal(strew_result_positions(*state, start),
                          strew_result_positions(*state, whole), count * (axes == 3 ? 24 : 16));
      resumed.resume = start;
      strew_points *rest = must_fill(*state, &domain, &resumed);
      assert_same_digest(*state, rest, whole);
      resumed.seed++;
      assert_fails(*state, strew_fill(*state, &domain, &resumed, NULL), STREW_ERROR_INPUT, "seed");
      strew_result_free(start);
      strew_result_free(rest);
    }
    params.resume = whole;
    strew_result_free(must_fill(*state, &domain, &params));
    assert_between(figure_of(*state, "trials"), 0, 0);
    strew_result_free(whole);
    free_mixture(shapes);
  }
}

static void segments_follow_a_closed_curve_across_its_start(void **state) {
  strew_fill_params params = strew_fill_defaults();
  strew_points *curve =
      points_of(*state, 3, 5, (double[]){0, 0, 1, 3, 0, 1, 3, 0, 1, 3, 4, 1, 0, 0, 1});
  params.curve = curve;
  params.count = 100;
  int crossings = 0;
  for (params.seed = 0; params.seed < 8; params.seed++) {
    strew_points *points = must_fill(*state, NULL, &params);
    const double *at = strew_result_positions(*state, points);
    const double *along = strew_result_values(*state, points, "along");
    const double *radii = strew_result_values(*state, points, "radius");
    for (int index = 0; index < params.count; index++, at += 3) {
      const double way = along[index];
      const double x = way < 3 ? way : way < 7 ? 3 : 0.6 * (12 - way);
      const double y = way < 3 ? 0 : way < 7 ? way - 3 : 0.8 * (12 - way);
      assert_between(hypot(hypot(at[0] - x, at[1] - y), at[2] - 1), 0, 1e-14);
      crossings += fabs(remainder(way, 12)) < radii[index];
      for (int other = 0; other < index; other++)
        assert_true(fabs(remainder(way - along[other], 12)) >= radii[index] + radii[other]);
    }
    strew_result_free(points);
  }
  assert_between(crossings, 3, 8);
  strew_result_free(curve);
}

int run_place_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(mixtures_keep_apart_in_boxes_near_and_far),
      cmocka_unit_test(balls_keep_apart_under_steep_laws),
      cmocka_unit_test(mixtures_stay_inside_round_regions),
      cmocka_unit_test(mixtures_stay_inside_polygons_and_meshes),
      cmocka_unit_test(mixtures_stay_inside_masks),
      cmocka_unit_test(shapes_land_as_by_blind_trials),
      cmocka_unit_test(a_longer_filling_starts_with_a_shorter_and_can_resume_it),
      cmocka_unit_test(segments_follow_a_closed_curve_across_its_start),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
