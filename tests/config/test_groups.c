/* Fields, regions, lists of classes and typed points. */
#include "configs.h"

#include <stdio.h>
#include <string.h>

#define REGION(text) \
  "domain:\n  size: [30, 20]\n  region: " text "\nsteps:\n- sample: {min_distance: 2}"
#define SAMPLE(text) "domain: {size: [30, 20]}\nsteps:\n- sample:\n    " text
#define SQUARE "[[1, 1], [9, 1], [9, 9], [1, 9]]"

static void test_faulty_regions(void **state) {
  static const refusal refusals[] = {
      {REGION("bal"), "job.yaml:3:11: unknown shape 'bal'; did you mean 'ball'?"},
      {REGION("{bal: {radius: 1}}"), "3:12: unknown region key 'bal'; did you mean 'ball'?"},
      {REGION("{ball: {radios: 1}}"), "3:19: unknown region key 'radios'; did you mean 'radius'?"},
      {REGION("{ball: {radius: -1}}"), "3:27: radius must be above 0"},
      {REGION("{radius: 1, outer_radius: 2}"), "3:23: region gives its radius twice"},
      {REGION("{ball: 1, ring: 2}"), "3:21: region gives its shape twice"},
      {REGION("{ring: {inner_radius: 11}}"), "3:33: inner_radius must be under the radius, 10,"},
      {REGION("{centre: [1, 2, 3]}"), "3:20: center has 3 numbers"},
      {REGION("torus"), "3:11: a torus needs a 3D domain"},
      {REGION("{radius: 1, center: 99}"), "3:11: the ball lies outside the domain"},
      {REGION("{polygon: [[0, 0], [2, 2], [2, 0], [0, 2]]}"), "3:21: the polygon crosses itself"},
      {REGION("{polygon: [[0, 0], [2, 2, 2]]}"), "3:30: this point of polygon has 3 numbers"},
      {REGION("{polygon: [[0, 0], [2]]}"), "3:30: each point of polygon is [x, y]"},
      {REGION("{polygon: [[0, 0], [2, x]]}"), "3:34: polygon needs a number, not 'x'"},
      {REGION("{polygon: " SQUARE ", holes: [[20, 1], [22, 1], [20, 3]]}"), "3:62: the hole with"},
      {REGION("{polygon: " SQUARE ", holes: [a.csv, b.csv]}"), "3:62: holes takes one file"},
      {REGION("{polygon: none.csv}"), "3:21: cannot read 'none.csv'"},
      {"domain: {radius: 3}\nsteps: [triangulate]",
       "1:10: unknown domain key 'radius'; it belongs under region"},
      {"domain: {region: ball}\nsteps: [sample: {min_distance: 1}]",
       "1:18: the ball needs a radius"},
  };
  assert_refused(*state, refusals, COUNT_OF(refusals));
}

static void test_faulty_fields_and_classes(void **state) {
  save_text("points.csv", "x,y\n1,2\n");
  static const refusal refusals[] = {
      {SAMPLE("min_distance: a.png"), "4:19: min_distance needs a number, not 'a.png'; a field is"},
      {SAMPLE("min_distance: {range: [1, 2]}"), "4:19: min_distance needs a number, or {grid"},
      {SAMPLE("min_distance: {grid: a.png, rnage: 1}"), "4:33: unknown field key 'rnage'; did"},
      {SAMPLE("min_distance: {grid: a.png, range: 1}"), "4:40: range takes two numbers"},
      {SAMPLE("min_distance: {grid: a.png, range: [0, 1]}"), "4:40: min_distance must be above 0"},
      {SAMPLE("min_distance: {grid: a.png, range: [2, 1]}"), "4:26: cannot read 'a.png'"},
      {SAMPLE("min_distance: {grid: points.csv}"), "4:19: min_distance needs an image or a grid"},
      {SAMPLE("classes: []"), "4:14: classes is empty"},
      {SAMPLE("classes: {trees: 4, grass: -1}"), "4:32: min_distance must be above 0"},
      {SAMPLE("classes: {trees: 4, grass: {count: 3}}"), "4:25: min_distance is required"},
      {SAMPLE("classes: [4, {name: a, radios: 1}]"), "4:28: unknown classes key 'radios'; did"},
      {SAMPLE("classes: [4, grass: {name: a}]"), "4:26: classes gives its name twice"},
      {SAMPLE("{min_distance: 1, fixed: [[1, 2, 3]]}"), "4:30: the fixed points are 3D"},
      {SAMPLE("{min_distance: 1, fixed: {x: 1}}"),
       "4:30: fixed needs a file, an earlier step's name or a list"},
  };
  assert_refused(*state, refusals, COUNT_OF(refusals));
}

static void test_faulty_settings(void **state) {
  static const struct {
    const char *config, *key, *message;
  } cases[] = {
      {SAMPLE("count: 5"), "sample.count.x",
       "sample.count.x=-1: count has no keys, so it has no 'x'"},
      {SAMPLE("min_distance: 5"), "sample.min_distance.range",
       "range=-1: min_distance needs a number, or {grid"},
      {REGION("ball"), "domain.region.radius", "radius=-1: radius must be above 0"},
      {REGION("{ball: {radius: 1}}"), "domain.region.radius", "radius=-1: radius must be above 0"},
      {SAMPLE("classes: {a: 1, b: 2}"), "sample.classes.b.radius", "radius=-1: radius must be"},
      {SAMPLE("classes: [a: 1, b: 2]"), "sample.classes.b.radius", "radius=-1: radius must be"},
      {SAMPLE("classes: [1, 2]"), "sample.classes.2.radius", "radius=-1: radius must be"},
  };
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    strew_pipeline *pipeline = parse_config(*state, cases[index].config);
    assert_ok(*state, strew_pipeline_set(*state, pipeline, cases[index].key, "-1"));
    assert_fails(*state, strew_pipeline_check(*state, pipeline), STREW_ERROR_INPUT,
                 cases[index].message);
    strew_pipeline_free(pipeline);
  }
}

#define CLIPPED(region)                                       \
  "steps:\n- read: {path: square.csv, as: square}\n"          \
  "- sample: {min_distance: 0.7, domain: {size: [10, 10]}}\n" \
  "- triangulate: {domain: {size: [10, 10], region: " region "}}"

static void test_spellings_of_a_region(void **state) {
  save_text("square.csv", "x,y\n1,1\n9,1\n9,9\n1,9\n");
  save_text("both.csv", "loop;X;Y\n1;1;1\n1;9;1\n1;9;9\n1;1;9\n2;2;2\n2;6;2\n2;2;6\n");
  static const char *const sets[][4] = {
      {CLIPPED("ball"), CLIPPED("5"), CLIPPED("{Circle: {centre: [5, 5]}}"),
       CLIPPED("{type: disc, radius: 5}")},
      {CLIPPED("ring"), CLIPPED("{inner-radius: 2.5}"), CLIPPED("{annulus: 5}"),
       CLIPPED("{ring: {outer_radius: 5}, center: 5}")},
      {CLIPPED(SQUARE), CLIPPED("{polygon: square}"), CLIPPED("{polygon: square.csv, holes: []}"),
       CLIPPED("{polygon: {points: " SQUARE "}}")},
      {CLIPPED("{polygon: both.csv}"),
       CLIPPED("{polygon: square, holes: [[2, 2], [6, 2], [2, 6]]}"),
       CLIPPED("{polygon: square, holes: [[[2, 2], [2, 6], [6, 2], [2, 2]]]}"),
       CLIPPED("{polygon: [" SQUARE ", [[2, 2], [6, 2], [2, 6]]]}")},
  };
  digest before = {""};
  for (size_t set = 0; set < COUNT_OF(sets); set++) {
    const digest first = config_digest(*state, sets[set][0]);
    assert_string_not_equal(first.text, before.text);
    for (size_t index = 1; index < 4; index++)
      assert_same_result(*state, sets[set][0], sets[set][index]);
    before = first;
  }
  strew_pipeline *pipeline = parse_config(*state, CLIPPED("{ring: {inner_radius: 1}}"));
  assert_ok(*state,
            strew_pipeline_set(*state, pipeline, "triangulate.domain.region.inner_radius", "2.5"));
  assert_string_equal(pipeline_digest(*state, pipeline).text,
                      config_digest(*state, CLIPPED("ring")).text);
}

static void test_a_region_may_be_a_result_to_come(void **state) {
  save_text("square.csv", "x,y\n1,1\n9,1\n9,9\n1,9\n");
  static const char named[] =
      "domain: {region: {polygon: square}}\nsteps:\n"
      "- read: {path: square.csv, as: square}\n- sample: {min_distance: 1}\n- triangulate";
  assert_same_result(*state, named,
                     "domain: {region: " SQUARE
                     "}\nsteps: [sample: {min_distance: 1}, triangulate]");
  strew_pipeline *pipeline = parse_config(*state, named);
  assert_ok(*state, strew_pipeline_check(*state, pipeline));
  assert_false(strew_pipeline_report_at(pipeline, 1)->is_known);
  assert_ok(*state, strew_pipeline_set(*state, pipeline, "domain.size", "10,10"));
  assert_ok(*state, strew_pipeline_check(*state, pipeline));
  assert_between(strew_pipeline_report_at(pipeline, 1)->count, 60, 90);
  strew_pipeline_free(pipeline);
}

#define ON_GRID(step) "domain: {size: [8, 8]}\nsteps:\n- noise: {resolution: 8}\n- " step

static void test_a_key_takes_the_count_of_numbers_that_its_table_says(void **state) {
  static const refusal refusals[] = {
      {ON_GRID("color: {range: 1}"), "4:18: range takes two numbers, not 1"},
      {ON_GRID("color: {range: [1, 2, 3, 4]}"), "4:18: range takes two numbers, not 4"},
      {ON_GRID("dither: {levels: [2, 2]}"), "levels takes one or three numbers, not 2"},
      {ON_GRID("instance: {size: [1, 1, 1]}"), "size takes one or two numbers, not 3"},
      {ON_GRID("select: {frustum: {eye: 1, target: 2}}"), "eye takes two or three numbers, not 1"},
      {ON_GRID("write: {path: a.glb, water: [1, 2]}"), "water needs a number"},
      {ON_GRID("instance: {models: {shape: rock, color: [1, 0, 0]}}"),
       "color needs a colour's name or #rrggbb"},
  };
  assert_refused(*state, refusals, COUNT_OF(refusals));
  assert_same_result(*state, ON_GRID("select: {height: {min: 0}}"),
                     ON_GRID("select: {height: [0, 9]}"));
}

static void test_other_words_for_the_same_thing(void **state) {
  assert_same_result(*state, ON_GRID("colour: {ramp: grey}"), ON_GRID("color: {ramp: gray}"));
  assert_same_result(*state, ON_GRID("noise: {island-centre: [2, 3]}"),
                     ON_GRID("noise: {island_center: [2, 3]}"));
#define OBJECTS(shape)                                                                           \
  ON_GRID("tileset: {colors: 2, points_per_tile: 16}\n- objects: {resolution: 32, shape: " shape \
          "}")
  assert_same_result(*state, OBJECTS("square"), OBJECTS("box"));
  assert_true(strew_same_word("Metres", "meters") &&
              strew_same_word("ground_color", "ground colour"));
  assert_false(strew_same_word("colour", "colors") || strew_same_word("centre", "meter"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_spellings_of_a_region),
      cmocka_unit_test(test_a_region_may_be_a_result_to_come),
      cmocka_unit_test(test_faulty_regions),
      cmocka_unit_test(test_faulty_fields_and_classes),
      cmocka_unit_test(test_faulty_settings),
      cmocka_unit_test(test_a_key_takes_the_count_of_numbers_that_its_table_says),
      cmocka_unit_test(test_other_words_for_the_same_thing),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
