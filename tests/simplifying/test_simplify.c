/* `simplify`, against a search of every sample. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"
#include "oracle.h"

#define ANY_ERROR NAN

/* A grid's heights before it is made, and afterwards what its mesh must cover. */
typedef struct terrain {
  strew_grid_shape shape;
  size_t count;
  double *heights;
  strew_grid *grid;
} terrain;

typedef double height_function(double x, double y);

static double hills(double x, double y) {
  return 30 * sin(x / 17 + y / 41) * cos(y / 13) + 4 * sin(x / 3.1) * sin(y / 2.3 + x / 7);
}
static double cliff(double x, double y) { return hypot(x - 20, y - 17) < 12 ? 50 : 0; }
static double slope(double x, double y) { return 3 * x - 5 * y; }
static double terraces(double x, double y) { return round(hills(x, y) / 2) + 20; }
static double plateau(double x, double y) { return 1e6 + hills(x, y) / 10; }

static terrain sketch(size_t columns, size_t rows, height_function *height) {
  terrain land = {{2, columns, rows, 1, .spacing = {1, 1, 1}}, .count = columns * rows};
  land.heights = calloc(land.count, sizeof(double));
  for (size_t row = 0; row < rows; row++)
    for (size_t x = 0; x < columns; x++)
      land.heights[row * columns + x] = height((double)x, (double)(rows - 1 - row));
  return land;
}

/* Rounds the heights to the type too. */
static void build(strew_context *context, terrain *land, strew_type type) {
  void *values = calloc(land->count, sizeof(double));
  for (size_t index = 0; index < land->count; index++) {
    double *height = &land->heights[index];
    if (type == STREW_U8)
      *height = ((uint8_t *)values)[index] = (uint8_t)*height;
    else if (type == STREW_U16)
      *height = ((uint16_t *)values)[index] = (uint16_t)*height;
    else if (type == STREW_U32)
      *height = ((uint32_t *)values)[index] = (uint32_t)*height;
    else if (type == STREW_F32)
      *height = ((float *)values)[index] = (float)*height;
    else
      ((double *)values)[index] = *height;
  }
  assert_ok(context, strew_grid_create(context, &land->shape, &land->grid));
  add_attribute(context, &land->grid, "height", type, 1, values);
  free(values);
}

static terrain make(strew_context *context, size_t columns, size_t rows, height_function *height) {
  terrain land = sketch(columns, rows, height);
  build(context, &land, STREW_F32);
  return land;
}

static void discard(terrain *land) {
  strew_result_free(land->grid);
  free(land->heights);
}

static strew_simplify_params goal(double max_error, int vertices, double min_angle) {
  return (strew_simplify_params){sizeof(strew_simplify_params), max_error, min_angle, vertices};
}

static double figure(strew_context *context, const char *name) {
  const strew_step_report *report = strew_last_report(context);
  for (size_t index = 0; index < report->figure_count; index++)
    if (!strcmp(report->figures[index].name, name))
      return report->figures[index].value;
  return 0;
}

/* Checks every promise that the parameters make, and the report. */
static mesh_facts check(strew_context *context, const strew_domain *domain, const terrain *land,
                        strew_simplify_params params) {
  strew_mesh *mesh;
  assert_ok(context, strew_simplify(context, domain, land->grid, &params, &mesh));
  const double reported = figure(context, "max_error");
  const double left_out = figure(context, "left_out");
  const mesh_facts facts = judge_mesh(context, mesh, &land->shape, land->heights);
  strew_result_free(mesh);
  assert_between(reported, facts.error * (1 - 1e-12), facts.error * (1 + 1e-12));
  assert_int_equal((size_t)left_out, facts.left_out);
  assert_between(facts.least_angle, params.min_angle, 60);
  if (params.vertices)
    assert_in_range(facts.vertices, 3, (size_t)params.vertices);
  else
    assert_between(facts.error, 0, params.max_error);
  return facts;
}

static void the_error_holds_on_every_kind_of_ground(void **state) {
  height_function *const kinds[] = {hills, cliff, terraces, plateau};
  const double errors[] = {0, 0.5, 1, 7};
  for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
    terrain land = make(*state, 61 + kind, 43, kinds[kind]);
    for (size_t index = 0; index < COUNT_OF(errors); index++) {
      check(*state, NULL, &land, goal(errors[index], 0, 0));
      check(*state, NULL, &land, goal(errors[index], 0, index % 2 ? 20 : 26));
    }
    discard(&land);
  }
}

static void grids_of_any_outline_work(void **state) {
  const size_t sides[][2] = {{2, 2}, {2, 300}, {300, 2}, {30, 3}, {31, 31}, {32, 33}, {270, 150}};
  for (size_t index = 0; index < COUNT_OF(sides); index++) {
    terrain land = make(*state, sides[index][0], sides[index][1], hills);
    check(*state, NULL, &land, goal(2, 0, 0));
    check(*state, NULL, &land, goal(2, 0, 20));
    discard(&land);
  }
}

static void the_longest_side_works_and_a_longer_is_refused(void **state) {
  terrain land = make(*state, 65534, 2, cliff);
  assert_int_equal(check(*state, NULL, &land, goal(0, 0, 0)).vertices, 4);
  discard(&land);
  land = make(*state, 2, 65535, cliff);
  const strew_simplify_params params = goal(1, 0, 0);
  assert_fails(*state, strew_simplify(*state, NULL, land.grid, &params, NULL), STREW_ERROR_INPUT,
               "at most 65534 samples a side");
  discard(&land);
}

static void a_plane_needs_only_its_corners(void **state) {
  terrain land = make(*state, 200, 140, slope);
  assert_int_equal(check(*state, NULL, &land, goal(0, 0, 0)).triangles, 2);
  assert_int_equal(check(*state, NULL, &land, goal(ANY_ERROR, 100, 20)).triangles, 2);
  discard(&land);
}

/* A bump of one unit in the last place, which the kernel's floats cannot see. */
static void the_limit_is_met_to_the_last_bit(void **state) {
  for (strew_type type = STREW_F32; type <= STREW_F64; type++) {
    terrain land = sketch(50, 40, slope);
    /* Far from 0, the oracle's differences of doubles are exact. */
    for (size_t index = 0; index < land.count; index++)
      land.heights[index] += type == STREW_F64 ? 1e6 : 0;
    double *bumped = &land.heights[20 * 50 + 31];
    const double bump =
        (type == STREW_F32 ? nextafterf((float)*bumped, 1e9F) : nextafter(*bumped, 1e9)) - *bumped;
    *bumped += bump;
    build(*state, &land, type);
    assert_int_equal(check(*state, NULL, &land, goal(bump, 0, 0)).vertices, 4);
    assert_true(check(*state, NULL, &land, goal(nextafter(bump, 0), 0, 0)).vertices > 4);
    discard(&land);
  }
}

static void heights_of_any_type_and_scale_work(void **state) {
  const struct {
    strew_type type;
    double scale, offset;
  } kinds[] = {{STREW_U8, 6, 0},      {STREW_U16, 1700, 0},  {STREW_U32, 1, 4e9},
               {STREW_F32, 1e-42, 0}, {STREW_F32, -1e25, 0}, {STREW_F64, 1e-3, 1e9},
               {STREW_F64, 1e-60, 0}};
  for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
    terrain land = sketch(70, 30, terraces);
    for (size_t index = 0; index < land.count; index++)
      land.heights[index] = land.heights[index] * kinds[kind].scale + kinds[kind].offset;
    build(*state, &land, kinds[kind].type);
    const mesh_facts facts = check(*state, NULL, &land, goal(1.3 * fabs(kinds[kind].scale), 0, 0));
    assert_in_range(facts.vertices, 50, 250);
    discard(&land);
  }
}

static void a_budget_is_spent_and_its_error_reported(void **state) {
  terrain land = make(*state, 90, 70, hills);
  double before = INFINITY;
  for (int vertices = 4; vertices < 5000; vertices *= 4) {
    const mesh_facts facts = check(*state, NULL, &land, goal(ANY_ERROR, vertices, 0));
    assert_int_equal(facts.vertices, vertices);
    assert_true(facts.error < before);
    before = facts.error;
    assert_true(check(*state, NULL, &land, goal(ANY_ERROR, vertices, 20)).vertices + 12 >=
                (size_t)vertices);
  }
  const mesh_facts by_error = check(*state, NULL, &land, goal(1, 5000, 0));
  assert_between(by_error.error, 0.9, 1);
  assert_true(by_error.vertices < 1000);
  assert_true(check(*state, NULL, &land, goal(1, 100, 0)).error > 1);
  discard(&land);
}

static void large_rounds_in_bands_keep_every_promise(void **state) {
  const size_t shapes[][2] = {{260, 200}, {2500, 24}, {24, 2500}};
  uint64_t random = 9;
  for (size_t index = 0; index < COUNT_OF(shapes); index++) {
    terrain land = sketch(shapes[index][0], shapes[index][1], hills);
    for (int hole = 0; hole < 200; hole++)
      land.heights[(size_t)((double)land.count * next_random(&random))] = NAN;
    build(*state, &land, STREW_F32);
    assert_true(check(*state, NULL, &land, goal(0.05, 0, 0)).vertices > 20000);
    assert_int_equal(check(*state, NULL, &land, goal(ANY_ERROR, 15000, 0)).vertices, 15000);
    discard(&land);
  }
}

static void angles_hold_for_oblong_cells_far_from_the_origin(void **state) {
  const double sides[][2] = {{71, 92.6}, {0.2, 0.1}, {0.38, 1}};
  for (size_t index = 0; index < COUNT_OF(sides); index++) {
    terrain land = sketch(64, 50, hills);
    land.shape =
        (strew_grid_shape){2, 64, 50, 1, {5e5, 5e6}, {sides[index][0], sides[index][1], 1}};
    land.heights[20 * 64 + 30] = NAN;
    build(*state, &land, STREW_F32);
    assert_true(check(*state, NULL, &land, goal(2, 0, 20)).vertices < land.count / 4);
    const strew_simplify_params params = goal(2, 0, 21);
    if (sides[index][0] == 0.38)
      assert_fails(*state, strew_simplify(*state, NULL, land.grid, &params, NULL),
                   STREW_ERROR_INPUT, "cells of 0.38 by 1 allow a min_angle of at most 20.8,");
    discard(&land);
  }
}

/* From lone holes through pinched coasts to lone samples, and lakes with long straight shores. */
static void no_data_leaves_exactly_its_holes(void **state) {
  uint64_t random = 5;
  for (int trial = 0; trial < 150; trial++) {
    const size_t columns = 8 + (size_t)(40 * next_random(&random));
    terrain land = sketch(columns, 8 + (size_t)(30 * next_random(&random)), hills);
    land.shape.spacing[trial % 2] = trial % 3 ? 1 : 0.4 + 0.6 * next_random(&random);
    const double share = trial % 2 ? 0.6 * pow(next_random(&random), 3) : 0;
    for (size_t index = 0; index < land.count; index++)
      if (next_random(&random) < share)
        land.heights[index] = index % 3 ? NAN : -INFINITY;
    for (int streak = 0; streak < trial % 7; streak++) {
      const size_t step = (size_t[]){1, columns - 1, columns, columns + 1}[streak % 4];
      size_t at = (size_t)((double)land.count * next_random(&random));
      for (int left = (int)(30 * next_random(&random)); left-- && at < land.count; at += step)
        land.heights[at] = NAN;
    }
    build(*state, &land, STREW_F32);
    check(*state, NULL, &land, goal(trial % 4 ? 1.5 : 100, 0, 0));
    const mesh_facts neat = check(*state, NULL, &land, goal(100, 0, 20));
    check(*state, NULL, &land, goal(ANY_ERROR, (int)neat.vertices + trial % 30, 20));
    discard(&land);
  }
}

static void cut(terrain *land, bool (*is_inside)(double x, double y)) {
  const size_t columns = land->shape.columns;
  for (size_t row = 0; row < land->shape.rows; row++)
    for (size_t x = 0; x < columns; x++)
      if (!is_inside((double)x, (double)(land->shape.rows - 1 - row)))
        land->heights[row * columns + x] = NAN;
}

static double lagoon(double x, double y) { return 5 - fabs(hypot(x - 21, y - 13) - 9.3); }
static bool is_on_lagoon(double x, double y) { return lagoon(x, y) > 0; }
static bool is_off_lagoon(double x, double y) { return !is_on_lagoon(x, y); }

static void a_mask_of_the_grids_size_has_a_pixel_for_each_sample(void **state) {
  terrain mask = make(*state, 45, 33, lagoon);
  for (int variant = 0; variant < 4; variant++) {
    terrain land = sketch(45, 33, hills);
    if (variant)
      land.shape = (strew_grid_shape){2, 45, 33, 1, {5e5, 5e6}, {0.3, 0.3, 1}};
    build(*state, &land, STREW_F32);
    strew_domain domain = strew_domain_defaults();
    domain.mask = mask.grid;
    domain.invert = variant == 2;
    domain.like = variant == 3 ? land.grid : NULL;
    cut(&land, domain.invert ? is_off_lagoon : is_on_lagoon);
    check(*state, &domain, &land, goal(1, 0, 20));
    discard(&land);
  }
  discard(&mask);
}

static bool is_in_white_pixels(double x, double y) { return x <= 20 || y >= 15; }
static bool is_in_box(double x, double y) { return x >= 10 && x <= 30 && y >= 6 && y <= 25; }
static bool is_in_ring(double x, double y) {
  return hypot(x - 20, y - 15) <= 13.5 && hypot(x - 20, y - 15) >= 4.5;
}

static void samples_outside_the_domain_are_left_out(void **state) {
  strew_domain domains[] = {strew_rectangle(40, 30), strew_rectangle(20, 20),
                            strew_rectangle(40, 30)};
  bool (*const insides[])(double, double) = {is_in_white_pixels, is_in_box, is_in_ring};
  strew_grid *mask = make_grid(*state, 2, 2, (float[]){1, 1, 1, 0});
  domains[0].mask = mask;
  domains[1].origin = (strew_numbers){2, {10, 5.5}};
  strew_region ring = strew_region_defaults();
  ring.radius = 13.5;
  ring.inner_radius = 4.5;
  domains[2].region = &ring;
  for (size_t index = 0; index < COUNT_OF(domains); index++) {
    terrain land = make(*state, 41, 31, hills);
    cut(&land, insides[index]);
    check(*state, &domains[index], &land, goal(1, 0, 0));
    discard(&land);
  }
  strew_result_free(mask);
}

static void a_domain_like_the_grid_widens_no_hole(void **state) {
  terrain land = sketch(41, 31, hills);
  land.heights[12 * 41 + 20] = NAN;
  build(*state, &land, STREW_F32);
  strew_domain domain = strew_domain_defaults();
  domain.like = land.grid;
  check(*state, &domain, &land, goal(1, 0, 0));
  discard(&land);
}

static void vertices_keep_their_samples_attributes(void **state) {
  terrain land = make(*state, 20, 10, hills);
  uint32_t numbers[200];
  for (uint32_t index = 0; index < 200; index++)
    numbers[index] = index;
  add_attribute(*state, &land.grid, "id", STREW_U32, 1, numbers);
  const strew_simplify_params params = goal(0.5, 0, 0);
  strew_mesh *mesh;
  assert_ok(*state, strew_simplify(*state, NULL, land.grid, &params, &mesh));
  const double *positions = strew_result_positions(*state, mesh);
  const uint32_t *ids = strew_result_values(*state, mesh, "id");
  for (size_t vertex = 0; vertex < strew_result_count(mesh); vertex++)
    assert_true(ids[vertex] == (9 - positions[2 * vertex + 1]) * 20 + positions[2 * vertex]);
  strew_result_free(mesh);
  discard(&land);
}

static void assert_refused(strew_context *context, strew_result *input,
                           strew_simplify_params params, const char *cause) {
  assert_fails(context, strew_simplify(context, NULL, input, &params, NULL), STREW_ERROR_INPUT,
               cause);
  strew_result_free(input);
}

static void what_cannot_work_is_refused_with_its_cause(void **state) {
  const float flat[4] = {0};
  const strew_simplify_params usual = goal(1, 0, 0);
  assert_refused(*state, NULL, usual, "needs a 2D grid");
  assert_refused(*state, make_points(*state, 2, 1, (double[]){0, 0}), usual, "but gets points");
  assert_refused(*state, make_grid(*state, 2, 2, NULL), usual, "needs heights");
  assert_refused(*state, make_grid(*state, 4, 1, flat), usual, "at least 2 by 2");
  assert_refused(*state, make_grid(*state, 2, 2, flat), strew_simplify_defaults(),
                 "max_error or vertices");
  assert_refused(*state, make_grid(*state, 2, 2, flat), goal(-1, 0, 0), "max_error");
  assert_refused(*state, make_grid(*state, 2, 2, flat), goal(1, 0, 27), "min_angle");
  assert_refused(*state, make_grid(*state, 2, 2, flat), goal(1, 3, 0), "at least 4");
  assert_refused(*state, make_grid(*state, 2, 2, (float[]){NAN, NAN, NAN, NAN}), usual,
                 "no sample");
  assert_refused(*state, make_grid(*state, 2, 2, (float[]){0, NAN, NAN, 0}), usual, "no triangle");
  assert_refused(*state, make_grid(*state, 2, 2, (float[]){0, 0, 0, -3e38F}), usual, "no data");
}

static bool stop_at_call(void *calls_left, const char *step, double done) {
  (void)step, (void)done;
  return (*(int *)calls_left)-- > 0;
}

static void it_can_be_cancelled_at_any_stage(void **state) {
  terrain land = sketch(30, 20, hills);
  cut(&land, is_on_lagoon);
  build(*state, &land, STREW_F32);
  const strew_simplify_params params = goal(1, 0, 20);
  strew_status status = STREW_CANCELLED;
  int calls = 0;
  for (; status == STREW_CANCELLED; calls++) {
    int calls_left = calls;
    strew_set_progress(*state, stop_at_call, &calls_left);
    status = strew_simplify(*state, NULL, land.grid, &params, NULL);
  }
  strew_set_progress(*state, NULL, NULL);
  assert_ok(*state, status);
  assert_true(calls > 1);
  discard(&land);
}

/* The counts are those of hmm, through pydelatin 0.4.0, for the same heights and errors. */
static void it_needs_about_as_few_vertices_as_hmm(void **state) {
  const struct { double error, vertices; } rivals[] = {{0.5, 3345}, {3, 527}, {15, 48}};
  terrain land = make(*state, 160, 120, hills);
  for (size_t index = 0; index < COUNT_OF(rivals); index++) {
    const double error = rivals[index].error;
    const double plain = (double)check(*state, NULL, &land, goal(error, 0, 0)).vertices;
    const double neat = (double)check(*state, NULL, &land, goal(error, 0, 20)).vertices;
    assert_between(plain / rivals[index].vertices, 0.8, 1.1);
    assert_between(neat / rivals[index].vertices, 0.8, 1.6);
  }
  discard(&land);
}

static void real_elevation_models_keep_every_promise(void **state) {
  const char *const names[] = {"dem/srtmgl3_colorado.asc", "dem/colorado_degrees.tif",
                               "dem/colorado_utm_nodata.tif"};
  const double hmm_vertices = 7032; /* For the first two; it knows no holes. */
  for (size_t index = 0; index < COUNT_OF(names); index++) {
    terrain land = {.grid = read_file(*state, data_path(names[index]))};
    land.shape = *strew_result_grid_shape(land.grid);
    land.heights = copy_heights(*state, land.grid);
    const double plain = (double)check(*state, NULL, &land, goal(10, 0, 0)).vertices;
    const double neat = (double)check(*state, NULL, &land, goal(10, 0, 20)).vertices;
    assert_between(neat / plain, 1, 1.6);
    if (index < 2) {
      assert_between(plain / hmm_vertices, 0.8, 1.1);
      assert_between(neat / hmm_vertices, 0.8, 1.6);
    }
    assert_int_equal(check(*state, NULL, &land, goal(ANY_ERROR, 2000, 0)).vertices, 2000);
    discard(&land);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_error_holds_on_every_kind_of_ground),
      cmocka_unit_test(grids_of_any_outline_work),
      cmocka_unit_test(the_longest_side_works_and_a_longer_is_refused),
      cmocka_unit_test(a_plane_needs_only_its_corners),
      cmocka_unit_test(the_limit_is_met_to_the_last_bit),
      cmocka_unit_test(heights_of_any_type_and_scale_work),
      cmocka_unit_test(a_budget_is_spent_and_its_error_reported),
      cmocka_unit_test(large_rounds_in_bands_keep_every_promise),
      cmocka_unit_test(angles_hold_for_oblong_cells_far_from_the_origin),
      cmocka_unit_test(no_data_leaves_exactly_its_holes),
      cmocka_unit_test(a_mask_of_the_grids_size_has_a_pixel_for_each_sample),
      cmocka_unit_test(samples_outside_the_domain_are_left_out),
      cmocka_unit_test(a_domain_like_the_grid_widens_no_hole),
      cmocka_unit_test(vertices_keep_their_samples_attributes),
      cmocka_unit_test(what_cannot_work_is_refused_with_its_cause),
      cmocka_unit_test(it_can_be_cancelled_at_any_stage),
      cmocka_unit_test(it_needs_about_as_few_vertices_as_hmm),
      cmocka_unit_test(real_elevation_models_keep_every_promise),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
