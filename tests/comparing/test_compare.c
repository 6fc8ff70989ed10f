/* strew compare, with a card that can be made wrong or slow. */
#include "common.h"

#include <strew/compare.h>
#include <string.h>

#define COMPARE "strew compare hills.yaml --backend card,scalar --runs 3 "

static json_t *report_from(const char *command, int status, const char *message) {
  json_t *report = json_loads(expect(command, status, message)->out, 0, NULL);
  assert_non_null(report);
  return report;
}

static void every_device_is_timed_and_gives_the_digests_of_a_run(void **state) {
  (void)state;
  json_t *report = json_from("CARD_SLEEP=3000 strew compare hills.yaml --json");
  assert_string_equal(run_command("ls -A . scratch")->out,
                      ".:\nhills.yaml\nnone\nscratch\n\nscratch:\n");
  json_t *run = json_from("strew run hills.yaml --json");
  json_t *devices = json_from("strew devices --json");
  const size_t count = json_array_size(member(devices, "devices"));
  assert_int_equal(json_array_size(member(report, "results")), count);
  assert_true(json_is_true(member(report, "identical")));
  for (size_t index = 0; index < count; index++) {
    const json_t *result = json_array_get(member(report, "results"), index);
    assert_string_equal(text(result, "steps.1.device"), text(result, "device.selector"));
    assert_string_equal(text(result, "steps.2.digest"), text(run, "steps.2.digest"));
  }
  const json_t *step = member(json_array_get(member(report, "results"), count - 1), "steps.1");
  const double median = number(step, "warm.median");
  int below = 0, above = 0;
  assert_int_equal(json_array_size(member(step, "warm.runs")), 5);
  for (size_t index = 0; index < 5; index++) {
    const double seconds = json_real_value(json_array_get(member(step, "warm.runs"), index));
    below += seconds<median, above += seconds> median;
  }
  assert_true(below <= 2 && above <= 2 && below + above < 5);
  assert_between(number(step, "warm.min"), 0.003, median);
  assert_between(number(step, "warm.spread"), 0,
                 (number(step, "warm.max") - number(step, "warm.min")) / 2);
  assert_between(number(step, "cold_seconds"), 0.003, 60);
  assert_between(number(step, "per_second") * median, 999.999, 1000.001);
  assert_between(number(step, "speed_up") * median /
                     number(report, "results.0.steps.1.warm.median"),
                 0.999999, 1.000001);
  json_decref(report), json_decref(run), json_decref(devices);
}

/* select reads its count back, and that download has to wait for the kernels. */
static void waiting_for_kernels_is_no_transfer(void **state) {
  (void)state;
  json_t *report = json_from("sed 's/- color/- select: {share: 0.5}/' hills.yaml > half.yaml; "
                             "CARD_SLEEP=10000 strew compare half.yaml --backend card --json");
  assert_true(number(report, "results.0.steps.2.downloaded_bytes") > 0);
  assert_between(number(report, "results.0.steps.2.warm.median"), 0.02, 60);
  assert_between(number(report, "results.0.steps.2.transfer_seconds"), 1e-9, 0.009);
  json_decref(report);
}

static void a_mismatch_names_the_first_step_and_element(void **state) {
  (void)state;
  json_t *report = report_from(
      "CARD_FLIPS=noise_scattered " COMPARE "--json", 1,
      "hills.yaml, step 2 noise (heights): card differs from scalar: point 37 in 'height' is ");
  assert_true(json_is_false(member(report, "identical")));
  assert_int_equal(number(report, "results.1.difference.element"), 37);
  assert_true(json_is_true(member(report, "results.1.steps.0.matches")));
  assert_true(json_is_false(member(report, "results.1.steps.1.matches")));
  json_decref(report);
  const outcome *late = expect("CARD_FLIPS=color_paint CARD_LATE=2 " COMPARE, 1,
                               "step 3 color: card differs from scalar in run 3: point 37");
  assert_non_null(strstr(late->out, "DIFFERS"));
  assert_null(strstr(late->out, "identical"));
  expect("CARD_FAILS=1 " COMPARE "--report failed.html", 1, "card did not finish");
  expect("grep -q overheated failed.html", 0, "");
}

static void chunks_are_made_anew_in_each_run(void **state) {
  (void)state;
  expect("cat > world.yaml <<END\n"
         "{domain: {size: [60, 30]}, chunks: {size: [30, 30]}, steps: [sample: {min_distance: 2},"
         " noise: {wavelength: 9}, write: 'w-{chunk}.csv']}\nEND",
         0, "");
  json_t *report = json_from("strew compare world.yaml --backend scalar,card --runs 1 --json");
  assert_true(number(report, "results.1.steps.1.warm.median") > 0);
  assert_true(number(report, "results.1.total.downloaded_bytes") > 0);
  json_decref(report);
  expect("CARD_FLIPS=noise_scattered strew compare world.yaml --backend scalar,card --runs 1", 1,
         "step 2 noise: card differs from scalar: in chunk 0, point ");
}

static void saved_reports_merge_and_text_stays_text(void **state) {
  (void)state;
  expect(COMPARE "--machine \"<script>'x'\033[2J\" --report a.json && " COMPARE
                 "--machine b --json > b.json && printf '\\357\\273\\277' | cat - b.json > c.json",
         0, "");
  const outcome *merged =
      expect("strew compare a.json c.json b.json --report all.json --report all.html", 0, "");
  assert_non_null(strstr(merged->out, "card on <script>'x'?[2J"));
  const char *page = run_command("cat all.html")->out;
  assert_non_null(strstr(page, "card on &#60;script&#62;&#39;x&#39;?[2J"));
  assert_non_null(strstr(page, "Card &#60;b&#62;&#38;"));
  assert_true(!strstr(page, "<script") && !strstr(page, "http:") && !strstr(page, "https:"));
  json_t *report =
      json_from("iconv -t utf-16 all.json > wide.json && strew compare wide.json --json");
  assert_int_equal(json_array_size(member(report, "results")), 4);
  assert_between(number(report, "results.3.total.speed_up") *
                     number(report, "results.3.total.warm.median") /
                     number(report, "results.2.total.warm.median"),
                 0.999999, 1.000001);
  json_decref(report);
  expect("CARD_FLIPS=noise_scattered strew compare hills.yaml --backend card --machine odd "
         "--report odd.json",
         0, "");
  expect("strew compare odd.json b.json", 1,
         "step 2 noise (heights): card on odd differs from scalar on b");
}

/* Gives the card's noise in `path` these warm times. */
static void save_with_times(json_t *report, const char *path, double least, double median) {
  json_object_set_new(member(report, "results.1.steps.1"), "warm",
                      json_pack("{sf sf sf}", "min", least, "median", median, "max", median));
  assert_int_equal(json_dump_file(report, path, 0), 0);
}

static void a_baseline_catches_new_digests_and_slowdowns(void **state) {
  (void)state;
  json_t *report = json_from(COMPARE "--json");
  save_with_times(report, "old.json", 1, 1);
  save_with_times(report, "close.json", 1.2, 1.2);
  save_with_times(report, "noisy.json", 0.9, 2);
  json_object_set_new(member(report, "results.1"), "machine", json_string("runner-2"));
  save_with_times(report, "slow.json", 1.3, 1.3);
  json_object_set_new(member(report, "results.1.device"), "name", json_string("Older card"));
  save_with_times(report, "other.json", 9, 9);
  json_decref(report);
  expect("strew compare close.json --baseline old.json", 0, "");
  expect("strew compare noisy.json --baseline old.json", 0, "");
  expect("strew compare slow.json --baseline old.json", 1, "takes 1.30 s, 1.30 times");
  expect("strew compare close.json --baseline old.json --max-slowdown 10%", 1, "1.20 times");
  expect("strew compare other.json --baseline old.json", 0, "only digests count");
  expect("mkdir new && sed s/20/21/ hills.yaml > new/hills.yaml && "
         "strew compare new/hills.yaml --backend scalar --baseline old.json",
         1, "step 2 noise (heights): scalar has another digest than in the baseline");
  expect(COMPARE "--seed 5 --baseline old.json", 2, "no results for hills.yaml --seed 5");
}

static void wrong_usage_is_named(void **state) {
  (void)state;
  expect(COMPARE "--runs 0", 2, "--runs needs a whole number");
  expect(COMPARE "--report out.pdf", 2, "ends in .html or .json");
  expect(COMPARE "--set write.path=../kept.csv", 2, "'../kept.csv' lies outside");
  expect(COMPARE "--set noise.octaves=0", 2, "octaves");
  expect(COMPARE "--backend scalar,card:7", 3, "no card device matches '7'");
  expect("strew run hills.yaml --baseline old.json", 2, "--baseline goes with strew compare");
  expect("strew run hills.yaml --json > run.json; strew compare run.json", 2, "is no report");
  expect(COMPARE "--report r.json; strew compare r.json --report r.json", 2, "would replace");
  expect("head -c 300 r.json > cut.json; strew compare cut.json", 2, "cut.json:");
  expect("sed s/median/mean/ r.json > bad.json; strew compare bad.json", 2,
         "result 1 is damaged: 'median'");
}

static void assert_difference(strew_context *context, const strew_result *expected,
                              strew_result *actual, const char *wanted) {
  strew_difference found;
  assert_ok(context, strew_result_difference(context, expected, actual, &found));
  assert_string_equal(found.text, wanted);
  assert_int_equal(found.is_found, *wanted != '\0');
  strew_result_free(actual);
}

static void differences_are_found_in_every_part_of_a_result(void **state) {
  strew_context *context = *state;
  const double corners[] = {0, 0, 1, 0, 0, 1}, moved[] = {0, 0, 1, -0.0, 0, 2};
  strew_result *points, *other, *mesh, *grid, *image;
  assert_ok(context, strew_points_create(context, 2, 3, corners, &points));
  assert_ok(context, strew_points_create(context, 2, 3, corners, &other));
  assert_difference(context, points, other, "");
  assert_ok(context, strew_points_create(context, 2, 3, moved, &other));
  assert_difference(context, points, other,
                    "point 1 in 'positions' is (1, -0), not (1, 0); 2 of 3 differ");
  assert_ok(context, strew_points_create(context, 2, 2, corners, &other));
  assert_difference(context, points, other, "point 2 is missing; there are 2, not 3");
  assert_ok(context, strew_mesh_create(context, points, 1, (uint32_t[]){0, 1, 2}, &mesh));
  assert_ok(context, strew_mesh_create(context, points, 1, (uint32_t[]){1, 2, 0}, &other));
  assert_difference(context, mesh, other,
                    "triangle 0 in 'triangles' is (1, 2, 0), not (0, 1, 2); 1 of 1 differs");
  assert_difference(context, points, mesh, "its kind is 2D mesh, not 2D points");
  const strew_attribute height = {"height", STREW_U16, 1};
  assert_ok(context,
            strew_grid_create(context, &(strew_grid_shape){2, 3, 2, 1, {0}, {1, 1, 1}}, &grid));
  assert_ok(context, strew_result_with_attribute(context, grid, height, (uint16_t[6]){0}, &image));
  assert_ok(context,
            strew_result_with_attribute(context, grid, height, (uint16_t[6]){[5] = 700}, &other));
  assert_difference(context, image, other,
                    "sample 5 (column 2, row 1) in 'height' is 700, not 0; 1 of 6 differs");
  assert_ok(context,
            strew_grid_create(context, &(strew_grid_shape){2, 3, 2, 1, {0}, {2, 1, 1}}, &other));
  assert_difference(context, grid, other,
                    "its arrays agree, but not its origin, spacing or other description");
  assert_difference(context, grid, image, "it has 1 attributes, not 0");
  strew_result_free(grid);
  strew_result_free(points);
}

static void the_benchmarks_are_valid(void **state) {
  (void)state;
  expect("for name in lloyd perlin sampling tiles; do "
         "strew check $SOURCE/configs/bench/$name.yaml --backend scalar || exit; done",
         0, "");
}

int test_compare(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_device_is_timed_and_gives_the_digests_of_a_run),
      cmocka_unit_test(waiting_for_kernels_is_no_transfer),
      cmocka_unit_test(a_mismatch_names_the_first_step_and_element),
      cmocka_unit_test(chunks_are_made_anew_in_each_run),
      cmocka_unit_test(saved_reports_merge_and_text_stays_text),
      cmocka_unit_test(a_baseline_catches_new_digests_and_slowdowns),
      cmocka_unit_test(wrong_usage_is_named),
      cmocka_unit_test(differences_are_found_in_every_part_of_a_result),
      cmocka_unit_test(the_benchmarks_are_valid),
  };
  return cmocka_run_group_tests(tests, set_up_card, tear_down_context);
}
