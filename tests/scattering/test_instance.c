/* The step `instance`. Its promises are checked on the vertices of the models as written. */
#include "../formats/files.h"
#include "clouds.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const shapes[] = {"pine",     "tree",      "bush",   "grass", "rock",
                                     "asteroid", "snowflake", "sphere", "cube"};

static void assert_same_look(strew_context *context, const strew_points *one, size_t first,
                             const strew_points *other, size_t second) {
  static const char *const names[] = {"model", "variant", "scale", "rotation"};
  for (size_t index = 0; index < COUNT_OF(names); index++) {
    const strew_attribute *attribute = strew_result_attribute(one, names[index]);
    const size_t size = strew_type_size(attribute->type) * (size_t)attribute->components;
    assert_memory_equal(
        (const char *)strew_result_values(context, one, names[index]) + first * size,
        (const char *)strew_result_values(context, other, names[index]) + second * size, size);
  }
}

/* Without ids the position decides, and the room is that of the whole sample. */
static void assert_place_decides(strew_context *context, const char *amount) {
  const char *config =
      "{domain: {size: [20, 20]}, steps: [sample: {%s}, %s instance: {models: [pine, rock]}]}";
  strew_points *all = result_of(context, config, amount, "");
  strew_points *part = result_of(context, config, amount, "select: {x: {min: 12}, share: 0.5},");
  const double *places = strew_result_positions(context, all);
  const double *picked = strew_result_positions(context, part);
  size_t found = 0;
  for (size_t index = 0; index < strew_result_count(all) && found < strew_result_count(part);
       index++)
    if (places[2 * index] == picked[2 * found] && places[2 * index + 1] == picked[2 * found + 1])
      assert_same_look(context, all, index, part, found++);
  assert_true(found > 30 && found == strew_result_count(part));
  strew_result_free(all);
  strew_result_free(part);
}

static void an_object_looks_the_same_from_any_window(void **state) {
  const char *config = "steps: [%s, instance: {models: [pine, rock], scale: [1, 2]}]";
  const char *first = "x,y,id\n0,0,7\n5,5,18446744073709551615\n9,1,8\n";
  const char *second = "x,y,id\n70,-3,18446744073709551615\n";
  save_file("first.csv", first, strlen(first));
  save_file("second.csv", second, strlen(second));
  strew_points *all = result_of(*state, config, "read: first.csv");
  strew_points *part = result_of(*state, config, "read: second.csv");
  assert_same_look(*state, all, 1, part, 0);
  strew_result_free(all);
  strew_result_free(part);

  assert_place_decides(*state, "min_distance: 1");
  assert_place_decides(*state, "count: 250");
}

static void weights_scales_and_turns_are_even(void **state) {
  strew_points *points =
      result_of(*state, "steps: [sample: {count: 8000, method: random, domain: {size: [1, 1, 1]}}, "
                        "instance: {models: [cube, {shape: cube, weight: 3}], scale: [2, 4]}]");
  const uint32_t *models = strew_result_values(*state, points, "model");
  const double *scales = strew_result_values(*state, points, "scale");
  const float *turn = strew_result_values(*state, points, "rotation");
  double seconds = 0, small = 0, caps[3][3] = {{0}};
  for (size_t index = 0; index < 8000; index++, turn += 4) {
    seconds += models[index];
    small += scales[index] < 2.5;
    assert_between(scales[index], 2, 4);
    for (int axis = 0; axis < 3; axis++) {
      double tip[3] = {axis == 0, axis == 1, axis == 2};
      turn_vector((double[]){turn[0], turn[1], turn[2], turn[3]}, tip);
      for (int along = 0; along < 3; along++)
        caps[axis][along] += tip[along] > 0.5;
    }
  }
  /* Each count is of a quarter, within four standard deviations. */
  assert_between(8000 - seconds, 1845, 2155);
  assert_between(small, 1845, 2155);
  for (int index = 0; index < 9; index++)
    assert_between(caps[index / 3][index % 3], 1845, 2155);
  strew_result_free(points);
}

/* The plane z = 0.8 x - 0.3 y, which is 40 degrees steep. */
static double ground_at(const double *at) { return 0.8 * at[0] - 0.3 * at[1]; }

static strew_points *plant(strew_context *context, const char *shape, const char *align) {
  const char *ground = "v 0 0 0\nv 10 8 0\nv 10 5 -10\nv 0 -3 -10\nf 1 2 3 4\n";
  save_file("ground.obj", ground, strlen(ground));
  return result_of(
      context,
      "steps: [read: {path: ground.obj, dimensions: 2, as: ground}, sample: "
      "{min_distance: 2, domain: {size: [8, 8], origin: [1, 1]}}, drape: {on: ground}, "
      "instance: {models: %s, size: 1, align: %s}, write: all.ply]",
      shape, align);
}

static size_t nearest_of(const double *places, size_t count, size_t dimensions, const double *at,
                         double *distance) {
  size_t nearest = 0;
  *distance = INFINITY;
  for (size_t index = 0; index < count; index++, places += dimensions) {
    const double own =
        hypot(hypot(places[0] - at[0], places[1] - at[1]), dimensions == 3 ? places[2] - at[2] : 0);
    nearest = own < *distance ? index : nearest;
    *distance = fmin(*distance, own);
  }
  return nearest;
}

/* Each model's vertices follow each other, and all lie within `room` of its point. Returns the
 * greatest distance, and the height of each one's lowest vertex over the ground. */
static double measure_models(strew_context *context, const strew_points *points, double room,
                             double *gaps) {
  strew_mesh *mesh = read_file(context, "all.ply");
  const size_t count = strew_result_count(points);
  const double *at = strew_result_positions(context, mesh);
  double reach = 0;
  size_t begun = 0;
  for (size_t vertex = 0; vertex < strew_result_count(mesh); vertex++, at += 3) {
    double distance;
    const size_t owner = nearest_of(strew_result_positions(context, points), count,
                                    (size_t)strew_result_dimensions(points), at, &distance);
    assert_in_range(owner + 1, begun, begun + 1);
    gaps[owner] = fmin(owner == begun ? INFINITY : gaps[owner], at[2] - ground_at(at));
    begun = owner + 1;
    reach = fmax(reach, distance);
  }
  assert_int_equal(begun, count);
  assert_between(reach, 0, room);
  strew_result_free(mesh);
  return reach;
}

static void models_on_a_slope_neither_float_nor_overlap(void **state) {
  for (size_t index = 0; index < 2 * COUNT_OF(shapes); index++) {
    strew_points *points = plant(*state, shapes[index / 2], index % 2 ? "normal" : "upright");
    double gaps[32] = {0};
    assert_in_range(strew_result_count(points), 10, 32);
    assert_between(measure_models(*state, points, 1, gaps), index % 2 ? 0.6 : 0.99, 1);
    for (size_t point = 0; point < strew_result_count(points); point++) {
      assert_between(gaps[point], -3, 0);
      double foot[3], top[3];
      place_vertex(*state, points, point, (double[]){0, 0, 0}, foot);
      place_vertex(*state, points, point, (double[]){0, 0, 1}, top);
      assert_between((top[0] - foot[0]) / (top[2] - foot[2]) + (index % 2 ? 0.8 : 0), -1e-5, 1e-5);
      assert_between((top[1] - foot[1]) / (top[2] - foot[2]) - (index % 2 ? 0.3 : 0), -1e-5, 1e-5);
    }
    strew_result_free(points);
  }
}

static void a_hut_from_a_file_has_every_corner_in_the_ground(void **state) {
  /* It lies beside its own origin. */
  const char *hut = "v 50 7 0\nv 54 7 0\nv 54 7 2\nv 50 7 2\nv 52 12 1\n"
                    "f 1 2 3 4\nf 2 1 5\nf 3 2 5\nf 4 3 5\nf 1 4 5\n";
  save_file("hut.obj", hut, strlen(hut));
  strew_points *points = plant(*state, "hut.obj", "upright");
  strew_mesh *mesh = read_file(*state, "all.ply");
  const double *at = strew_result_positions(*state, mesh);
  assert_int_equal(strew_result_count(mesh), 5 * strew_result_count(points));
  for (size_t vertex = 0; vertex < strew_result_count(mesh); vertex++, at += 3)
    assert_between(at[2] - ground_at(at), vertex % 5 < 4 ? -1.8 : 1, vertex % 5 < 4 ? 1e-5 : 2);
  strew_result_free(mesh);
  strew_result_free(points);
}

static void models_in_any_cloud_keep_apart(void **state) {
  strew_points *points =
      result_of(*state, "steps: [sample: {count: 40, method: random, domain: {size: [9, 9, 9]}}, "
                        "instance: {models: 'cube, pine,asteroid', size: 1}, write: all.ply]");
  assert_non_null(strew_result_attribute(points, "variant"));
  double gaps[40] = {0};
  assert_int_equal(strew_result_count(points), 40);
  assert_between(measure_models(*state, points, 9, gaps), 0.5, 9);
  strew_result_free(points);
}

static void classes_choose_models_and_a_table_holds_them(void **state) {
  strew_points *points = result_of(
      *state,
      "steps: [sample: {classes: {trees: 4, stones: 2, weeds: 1}, domain: {size: [12, 12]}}, "
      "instance: {models: [{shape: rock, class: stones}, {shape: pine, class: trees}]}, "
      "write: all.csv]");
  strew_points *table = read_file(*state, "all.csv");
  const uint32_t *classes = strew_result_values(*state, points, "class");
  const uint32_t *models = strew_result_values(*state, points, "model");
  const size_t count = strew_result_count(points);
  assert_true(count > 15 && count == strew_result_count(table));
  for (size_t index = 0; index < count; index++)
    assert_true(classes[index] < 2 && models[index] == 1 - classes[index]);
  assert_memory_equal(strew_result_values(*state, table, "scale"),
                      strew_result_values(*state, points, "scale"), count * sizeof(double));
  file_bytes file = load_file("all.csv");
  assert_non_null(strstr((const char *)file.bytes,
                         ",model,variant,scale,rotation_0,rotation_1,rotation_2,rotation_3\n"));
  free(file.bytes);
  strew_result_free(table);
  strew_result_free(points);
}

static void mistakes_are_named(void **state) {
  static const char *const cases[][2] = {{"models: pnie", "did you mean 'pine'"},
                                         {"models: gone.obj", "gone.obj"},
                                         {"models: dots", "needs triangles"},
                                         {"models: {shape: rock, class: trees}", "no classes"},
                                         {"models: {shape: rock, weight: 0}", "weight of 0"},
                                         {"align: normal", "no normal"},
                                         {"size: 1, scale: 1", "size"}};
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    char text[256];
    snprintf(text, sizeof text,
             "steps: [sample: {count: 3, domain: {size: [1, 1]}, as: dots}, instance: {%s}]",
             cases[index][0]);
    assert_fails(*state, run_text(*state, text, NULL), STREW_ERROR_INPUT, cases[index][1]);
  }
}

int run_instance_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_object_looks_the_same_from_any_window),
      cmocka_unit_test(weights_scales_and_turns_are_even),
      cmocka_unit_test(models_on_a_slope_neither_float_nor_overlap),
      cmocka_unit_test(a_hut_from_a_file_has_every_corner_in_the_ground),
      cmocka_unit_test(models_in_any_cloud_keep_apart),
      cmocka_unit_test(classes_choose_models_and_a_table_holds_them),
      cmocka_unit_test(mistakes_are_named),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
