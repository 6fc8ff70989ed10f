/* No key is accepted and then ignored without a word. */
#include "common.h"

#include <stdio.h>
#include <string.h>

#define POINTS "sample: {min_distance: 2}, "
#define MESH POINTS "noise, triangulate, "
#define GRID "noise: {resolution: 5}, "

/* Runs the steps, whose last is left open for one more key. */
static const outcome *run_with(const char *steps, const char *key, const char *folder) {
  char text[400];
  snprintf(text, sizeof text, "domain: {size: [9, 9]}\nsteps: [%s,\n  %s}]", steps, key);
  save_text("a.yaml", text);
  snprintf(text, sizeof text, "mkdir %s && strew run a.yaml -q --backend scalar --out %s", folder,
           folder);
  return expect(text, 0, "");
}

static void a_key_is_warned_of_exactly_when_it_changes_nothing(void **state) {
  (void)state;
  /* NOLINTBEGIN(bugprone-suspicious-missing-comma) */
  static const char *const cases[][5] = {
      {POINTS "write: {path: a.csv", "width: 20", "uv: true", "dot_radius: 1", "depth: 8"},
      {POINTS "write: {path: a.svg", "page_width: 9mm", "dot_radius: 1", "edges: true",
       "resolution: 4"},
      {MESH "write: {path: a.png, width: 24", "edges: true", "dot_radius: 1", "range: [0, 1]",
       "resolution: 4"},
      {MESH "write: {path: a.png, width: 24, water: 0", "edges: true", "sun: [9, 40]", "base: 1",
       "resolution: 4"},
      {MESH "write: {path: a.stl", "base: 1", "view: [0, 40]", "gpu_instancing: true", "uv: true"},
      {MESH "write: {path: a.glb", "uv: true", "gpu_instancing: true", "background: sea",
       "page_width: 9mm"},
      {GRID "write: {path: a.png", "width: 20", "range: [-1, 1]", "depth: 16", "edges: true"},
      {GRID "color, write: {path: a.png", "range: [-1, 1]", "background: sea"},
      {GRID "write: {path: a.asc", "range: [-1, 1]", "resolution: 3"},
      {POINTS "analyze: {path: a.json", "title: Mine", "linear: false"}};
  /* NOLINTEND(bugprone-suspicious-missing-comma) */
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    const char *steps = cases[index][0];
    expect("rm -rf plain", 0, "");
    assert_string_equal(run_with(steps, "", "plain")->err, "");
    for (size_t key = 1; key < COUNT_OF(*cases) && cases[index][key]; key++) {
      char warning[100];
      snprintf(warning, sizeof warning, "a.yaml:3:3: %.*s has no effect here",
               (int)strcspn(cases[index][key], ":"), cases[index][key]);
      const bool is_warned_of = strstr(run_with(steps, cases[index][key], "keyed")->err, warning);
      const bool is_same =
          run_command("diff -r plain keyed; same=$?; rm -r keyed; exit $same")->status == 0;
      if (is_warned_of != is_same)
        fail_msg("%s, %s}: %s", steps, cases[index][key],
                 is_same ? "no warning" : "a false warning");
    }
  }
}

static void a_flag_is_idle_only_if_no_output_takes_it(void **state) {
  (void)state;
#define SAMPLE "strew sample --size 9,9 --count 4 -q --backend scalar "
  assert_string_equal(expect(SAMPLE "--width 20 -o a.csv -o a.svg", 0, "")->err, "");
  assert_string_equal(expect(SAMPLE "--width 20 -o a.csv -o a.npy", 0, "")->err,
                      "strew: warning: width has no effect here; it is for a picture in PNG or "
                      "SVG; a grid needs a view for that\n");
  assert_string_equal(expect(SAMPLE "--edges false -o a.csv", 0, "")->err, "");
  expect(SAMPLE "--shrink 0.5 -o a.csv", 0, "it is for the method relaxation");
  expect(SAMPLE "--attempts 5 -o a.csv", 0, "attempts has no effect");
  expect("strew noise a.csv --gain 0.3 -o b.csv", 0, "it is for two or more octaves");
  expect("strew noise a.csv --warp-octaves 2 -o b.csv", 0, "it is for a warp above 0");
  expect("strew read a.npy --decimal comma -o b.csv", 0, "it is for CSV");
}

static void a_domain_has_no_key_without_its_partner(void **state) {
  (void)state;
  expect("strew noise a.csv --origin 5,5 -o b.csv", 2, "origin needs a size");
  expect("strew sample --like a.csv --invert --count 4 -o b.csv", 2, "invert needs a mask");
}

int run_idle_key_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_key_is_warned_of_exactly_when_it_changes_nothing),
      cmocka_unit_test(a_flag_is_idle_only_if_no_output_takes_it),
      cmocka_unit_test(a_domain_has_no_key_without_its_partner)};
  return cmocka_run_group_tests(tests, set_up_program, tear_down_context);
}
