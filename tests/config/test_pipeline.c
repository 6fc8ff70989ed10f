/* How steps, files, seeds and backends fit together. */
#include "configs.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BOX "domain: {size: [30, 20]}\nsteps:\n"
#define SAMPLE "- sample: {min_distance: 2}\n"

static void assert_other_result(strew_context *context, const char *text, const char *other_text) {
  const digest first = config_digest(context, text), second = config_digest(context, other_text);
  assert_string_not_equal(first.text, second.text);
}

/* 40 by 30 pixels, white on the left half. */
static void save_mask(strew_context *context, const char *path) {
  uint8_t pixels[30][40] = {0};
  for (int row = 0; row < 30; row++)
    memset(pixels[row], 255, 20);
  strew_grid_shape shape = {2, 40, 30, 1, .spacing = {1, 1, 1}};
  strew_result *bare, *image;
  strew_write_params params = strew_write_defaults();
  params.path = path;
  assert_ok(context, strew_grid_create(context, &shape, &bare));
  assert_ok(context, strew_result_with_attribute(
                         context, bare, (strew_attribute){"height", STREW_U8, 1}, pixels, &image));
  assert_ok(context, strew_write(context, image, &params));
  strew_result_free(bare);
  strew_result_free(image);
}

static void test_seeds(void **state) {
  assert_other_result(*state, "seed: 1\n" BOX SAMPLE, "seed: 2\n" BOX SAMPLE);
  assert_other_result(*state, "seed: 18446744073709551615\n" BOX SAMPLE,
                      "seed: 18446744073709551614\n" BOX SAMPLE);
  assert_same_result(*state, "seed: 1\n" BOX "- sample: {min_distance: 2, seed: 2}",
                     "seed: 2\n" BOX SAMPLE);
  assert_same_result(*state, BOX SAMPLE "- triangulate: {seed: 5}", BOX SAMPLE "- triangulate");
}

static void test_names_and_unrelated_steps(void **state) {
  assert_same_result(*state, BOX SAMPLE "- noise\n",
                     BOX "- noise: {resolution: 8}\n- sample: {min_distance: 2, as: Trees}\n"
                         "- sample: {min_distance: 3}\n- noise: {from: trees}\n");
}

static void test_a_steps_own_domain_replaces_the_configs(void **state) {
  assert_same_result(*state, BOX SAMPLE,
                     "domain: {size: [9, 9], origin: 4}\nsteps:\n"
                     "- sample: {min_distance: 2, domain: {size: [30, 20]}}");
}

static void test_inputs_lie_beside_the_config_and_outputs_in_the_folder(void **state) {
  save_mask(*state, "my \xC3\xAEle/masks/half.png");
  save_text("my \xC3\xAEle/job.yaml",
            "domain: {mask: masks\\half.png}\nsteps:\n" SAMPLE "- write: deep/points.NPY\n");
  assert_ok(*state, strew_run_file(*state, "my \xC3\xAEle/job.yaml", "out"));
  strew_read_params params = strew_read_defaults();
  params.path = "out/deep/points.NPY";
  strew_points *points;
  assert_ok(*state, strew_read(*state, &params, &points));
  assert_between((double)strew_result_count(points), 90, 140);
  const double *positions = strew_result_positions(*state, points);
  for (size_t index = 0; index < strew_result_count(points); index++)
    assert_between(positions[2 * index], 0, 20);
  strew_result_free(points);
}

static bool count_reads(void *user, const char *step, double done) {
  static bool is_reading;
  bool is_start = strcmp(step, "read") == 0 && done == 0;
  *(int *)user += is_start && !is_reading;
  is_reading = is_start;
  return true;
}

static void test_a_file_is_read_once(void **state) {
  save_mask(*state, "once.png");
  strew_pipeline *pipeline = parse_config(
      *state, "domain: {mask: once.png}\nsteps:\n" SAMPLE "- triangulate\n"
              "- sample: {min_distance: 3, domain: {mask: ./once.png, invert: true}}\n");
  int reads = 0;
  strew_set_progress(*state, count_reads, &reads);
  assert_ok(*state, strew_pipeline_check(*state, pipeline));
  const digest first = pipeline_digest(*state, pipeline);
  strew_set_progress(*state, NULL, NULL);
  assert_int_equal(reads, 1);
  const digest alone = config_digest(
      *state, "domain: {mask: once.png, invert: true}\nsteps:\n- sample: {min_distance: 3}\n");
  assert_string_equal(first.text, alone.text);
}

static void test_a_mask_may_be_an_earlier_step_or_its_file(void **state) {
#define LAND BOX "- noise: {resolution: [60, 40], as: land}\n"
  assert_same_result(*state, LAND "- sample: {min_distance: 2, domain: {mask: land}}",
                     LAND
                     "- write: land.npy\n- sample: {min_distance: 2, domain: {mask: land.npy}}");
  assert_same_result(*state, LAND "- sample: {min_distance: 2, domain: {mask: land, size: 30x20}}",
                     "domain: {size: [30, 20], mask: land}\nsteps:\n"
                     "- noise: {resolution: [60, 40], as: land}\n" SAMPLE);
  assert_other_result(*state, LAND "- sample: {min_distance: 2, domain: {mask: land}}",
                      LAND "- sample: {min_distance: 2, domain: {size: [60, 40]}}");
}

static void test_a_step_may_read_what_an_earlier_one_writes(void **state) {
  strew_pipeline *pipeline =
      parse_config(*state, BOX SAMPLE "- write: p.csv\n- read: p.csv\n- triangulate\n");
  assert_ok(*state, strew_pipeline_set_output_folder(*state, pipeline, "elsewhere"));
  assert_ok(*state, strew_pipeline_check(*state, pipeline));
  assert_false(strew_pipeline_report_at(pipeline, 3)->is_known);
  assert_false(file_exists("elsewhere"));
  for (int round = 0; round < 2; round++) {
    assert_ok(*state, strew_pipeline_run(*state, pipeline, NULL));
    const strew_stage_report *mesh = strew_pipeline_report_at(pipeline, 3);
    assert_int_equal(mesh->kind, STREW_KIND_MESH);
    assert_true(mesh->count == strew_pipeline_report_at(pipeline, 0)->count);
  }
  strew_pipeline_free(pipeline);
}

static void test_mistakes_are_found_before_the_run(void **state) {
  save_mask(*state, "input.png");
  save_text("job.yaml", "");
  save_text("broken.png", "not a picture");
  assert_int_equal(symlink("input.png", "alias.png") | symlink("job.yaml", "job.csv"), 0);
  assert_int_equal(mkdir("folder.csv", 0777), 0);
  static const refusal refusals[] = {
      {BOX SAMPLE "- read: missing.csv", ":4:9: cannot read 'missing.csv': No such file"},
      {BOX SAMPLE "- read: late.csv\n- write: late.csv", ":4:9: cannot read 'late.csv'"},
      {"domain: {mask: missing.png}\nsteps:\n" SAMPLE, ":1:16: cannot read 'missing.png'"},
      {"domain: {mask: broken.png}\nsteps:\n" SAMPLE, ":1:16: broken.png"},
      {BOX SAMPLE "- write: {path: a.xyzzy}", ":4:17: cannot write a.xyzzy"},
      {BOX SAMPLE "- write: a.csv\n- read: a.csv\n- write: b.xyzzy", ":6:10: cannot write b.xyz"},
      {BOX SAMPLE "- write: folder.csv", ":4:10: cannot write 'folder.csv': Is a directory"},
      {BOX SAMPLE "- write: input.png/a.csv", ":4:10: cannot write 'input.png/a.csv': Not a dir"},
      {BOX SAMPLE "- write: new/a.csv\n- write: ./new//a.csv", ":5:10: step 2 writes './new//a"},
      {BOX "- read: input.png\n- write: input.png",
       ":4:10: writing 'input.png' would overwrite an"},
      {BOX "- read: input.png\n- write: alias.png", "would overwrite an input"},
      {"domain: {mask: alias.png}\nsteps:\n" SAMPLE "- write: new/../input.png", "an input"},
      {BOX SAMPLE "- write: job.csv", "would overwrite the config"},
      {BOX "- triangulate", "job.yaml:3:3: "},
      {BOX "- sample: {min_distance: 1e-6}", "memory"},
      {"domain: {size: [1, 1], origin: [0, 0, 0]}\nsteps:\n" SAMPLE, ":1:32: origin has 3"},
      {BOX "- noise: {as: hills, resolution: 4}\n- color: {from: hils}", ":4:17: unknown step name "
                                                                         "'hils'; did you mean"},
      {BOX "- color: {from: b}\n- noise: {as: b}", ":3:17: color (step 1) needs 'b' before"},
      {"domain: {mask: b}\nsteps:\n" SAMPLE "- noise: {as: b}", ":1:16: sample (step 1) needs 'b'"},
      {BOX "- noise: {as: a}\n- noise: {as: A}", ":4:15: step 1 has the name 'A' already"},
      {BOX "- noise: {as: a.png}", ":3:15: the name 'a.png' may not have a dot"},
      {BOX "- sample: {min_distance: 2, as: a}\n- sample: {min_distance: 2, domain: {mask: a}}",
       ":4:44: a mask must be"},
  };
  assert_refused(*state, refusals, COUNT_OF(refusals));

  save_text("late.yaml", BOX SAMPLE "- write: early.csv\n- color: {ramp: terain, by: x}\n");
  assert_fails(*state, strew_run_file(*state, "late.yaml", NULL), STREW_ERROR_INPUT,
               "late.yaml:5:17: ");
  assert_false(file_exists("early.csv"));
  assert_fails(*state, strew_run_file(*state, "none.yaml", NULL), STREW_ERROR_INPUT,
               "cannot read the config 'none.yaml'");
}

static void assert_devices(strew_context *context, strew_pipeline *pipeline, const char *first,
                           const char *second) {
  assert_ok(context, strew_pipeline_run(context, pipeline, NULL));
  assert_string_equal(strew_pipeline_report_at(pipeline, 0)->run.device, first);
  assert_string_equal(strew_pipeline_report_at(pipeline, 1)->run.device, second);
}

static void test_backends_yield_in_order(void **state) {
  strew_pipeline *pipeline = parse_config(
      *state, "backend: [openmp:no-such-device, scalar]\n" BOX SAMPLE "- noise: {backend: openmp}");
  unsetenv("STREW_BACKEND");
  assert_devices(*state, pipeline, "scalar", "openmp");
  setenv("STREW_BACKEND", "openmp", 1);
  assert_devices(*state, pipeline, "openmp", "openmp");
  assert_ok(*state, strew_set_backend(*state, "scalar"));
  assert_devices(*state, pipeline, "scalar", "scalar");
  assert_ok(*state, strew_set_backend(*state, NULL));
  unsetenv("STREW_BACKEND");
  strew_pipeline_free(pipeline);

  save_text("absent.yaml", BOX SAMPLE "- write: first.csv\n- noise: {backend: 'openmp:no-such'}");
  assert_fails(*state, strew_run_file(*state, "absent.yaml", NULL), STREW_ERROR_BACKEND,
               "absent.yaml:5:20: ");
  assert_false(file_exists("first.csv"));
}

/* OpenMP keeps the threads of its last team, so they can be counted afterwards. */
static size_t threads_after(strew_context *context, const char *text) {
  config_digest(context, text);
  glob_t threads;
  assert_int_equal(glob("/proc/self/task/*", 0, NULL, &threads), 0);
  const size_t count = threads.gl_pathc;
  globfree(&threads);
  return count;
}

static void test_the_configs_threads_yield_to_the_callers(void **state) {
  static const char text[] = "threads: 16\nbackend: openmp\n" BOX "- noise: {resolution: 2048}";
  unsetenv("OMP_NUM_THREADS");
  assert_ok(*state, strew_set_threads(*state, 2));
  const size_t few = threads_after(*state, text);
  assert_ok(*state, strew_set_threads(*state, 0));
  assert_true(threads_after(*state, text) > few + 4);
}

static void assert_setting_gives(strew_context *context, const char *text, const char *key,
                                 const char *value, const char *expected_text) {
  strew_pipeline *pipeline = parse_config(context, text);
  assert_ok(context, strew_pipeline_set(context, pipeline, key, value));
  const digest found = pipeline_digest(context, pipeline);
  const digest expected = config_digest(context, expected_text);
  assert_string_equal(found.text, expected.text);
}

static void test_settings_replace_values(void **state) {
  assert_setting_gives(*state, BOX "- sample", "Sample.min-distance", "2", BOX SAMPLE);
  assert_setting_gives(*state, "seed: 1\n" BOX SAMPLE, "seed", "2", "seed: 2\n" BOX SAMPLE);
  assert_setting_gives(*state, "seed: 1\n" BOX SAMPLE, "seed", "null", BOX SAMPLE);
  assert_setting_gives(*state, "steps:\n" SAMPLE, "domain.size", "30,20", BOX SAMPLE);
  assert_setting_gives(*state, "steps:\n" SAMPLE, "domain", "{size: [30, 20]}", BOX SAMPLE);
  assert_setting_gives(*state, BOX SAMPLE, "sample.domain.origin", "-1,2",
                       "domain: {size: [30, 20], origin: [-1, 2]}\nsteps:\n" SAMPLE);
  assert_setting_gives(*state, BOX SAMPLE "- color: {by: x}", "color.ramp", "#000000,#ffeecc",
                       BOX SAMPLE "- color: {by: x, ramp: ['#000000', '#ffeecc']}");
  /* A kind reaches every step of it; a name reaches one, even where both share an anchor. */
#define TWINS BOX "- sample: {<<: &d {min_distance: 2}, as: a}\n- sample: *d\n"
  assert_setting_gives(*state, TWINS, "sample.min_distance", "3",
                       BOX "- sample: {min_distance: 3}");
  assert_setting_gives(*state, TWINS, "a.min_distance", "3", BOX SAMPLE);
  assert_setting_gives(*state, TWINS "- noise: {from: a}", "a.min_distance", "3",
                       BOX "- sample: {min_distance: 3}\n- noise");

  strew_pipeline *pipeline = parse_config(*state, BOX SAMPLE);
  static const refusal refusals[] = {{"smaple.seed", "did you mean 'sample'?"},
                                     {"noise.seed", "has no noise step"},
                                     {"min_distance", "as in sample.min_distance"},
                                     {"size", "as in domain.size"},
                                     {"sample..x", "a key is missing"}};
  for (const refusal *at = refusals; at < refusals + COUNT_OF(refusals); at++)
    assert_fails(*state, strew_pipeline_set(*state, pipeline, at->text, "1"), STREW_ERROR_INPUT,
                 at->message);
  assert_ok(*state, strew_pipeline_set(*state, pipeline, "sample.min_distance", "0,5"));
  assert_fails(*state, strew_pipeline_check(*state, pipeline), STREW_ERROR_INPUT,
               "sample.min_distance=0,5: min_distance needs a number");
  strew_pipeline_free(pipeline);
}

static void test_a_pipeline_made_by_calls_reports_each_step(void **state) {
  strew_pipeline *pipeline;
  assert_ok(*state, strew_pipeline_create(*state, &pipeline));
  assert_ok(*state, strew_pipeline_set(*state, pipeline, "domain.size", "30x20"));
  assert_ok(*state, strew_pipeline_add_step(*state, pipeline, "sample"));
  assert_ok(*state, strew_pipeline_set_param(*state, pipeline, "min_distance", "2"));
  assert_ok(*state, strew_pipeline_add_step(*state, pipeline, "write"));
  assert_ok(*state, strew_pipeline_set_param(*state, pipeline, "path", "made.csv"));
  assert_ok(*state, strew_pipeline_add_step(*state, pipeline, "noise"));
  assert_ok(*state, strew_pipeline_run(*state, pipeline, NULL));
  assert_string_equal(strew_pipeline_report_at(pipeline, 0)->digest, "");

  strew_pipeline_set_digests(pipeline, true);
  assert_ok(*state, strew_pipeline_run(*state, pipeline, NULL));
  const digest points = config_digest(*state, BOX SAMPLE);
  const digest heights = config_digest(*state, BOX SAMPLE "- noise");
  assert_string_equal(strew_pipeline_report_at(pipeline, 0)->digest, points.text);
  assert_string_equal(strew_pipeline_report_at(pipeline, 1)->digest, points.text);
  assert_string_equal(strew_pipeline_report_at(pipeline, 2)->digest, heights.text);
  assert_string_equal(strew_pipeline_report_at(pipeline, 1)->run.device, "host");
  assert_null(strew_pipeline_report_at(pipeline, 3));
  assert_string_equal(strew_pipeline_output_at(pipeline, 0), "made.csv");
  assert_null(strew_pipeline_output_at(pipeline, 1));
  strew_pipeline_free(pipeline);
}

static bool stop_at_noise(void *user, const char *step, double done) {
  (void)user, (void)done;
  return strcmp(step, "noise") != 0;
}

static void test_a_cancelled_run_lists_only_what_it_wrote(void **state) {
  strew_pipeline *pipeline =
      parse_config(*state, BOX SAMPLE "- write: kept.csv\n- noise\n- write: never.csv\n");
  strew_set_progress(*state, stop_at_noise, NULL);
  assert_int_equal(strew_pipeline_run(*state, pipeline, NULL), STREW_CANCELLED);
  strew_set_progress(*state, NULL, NULL);
  assert_string_equal(strew_pipeline_output_at(pipeline, 0), "kept.csv");
  assert_null(strew_pipeline_output_at(pipeline, 1));
  assert_true(file_exists("kept.csv") && !file_exists("never.csv"));
  strew_pipeline_free(pipeline);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_seeds),
      cmocka_unit_test(test_names_and_unrelated_steps),
      cmocka_unit_test(test_a_steps_own_domain_replaces_the_configs),
      cmocka_unit_test(test_inputs_lie_beside_the_config_and_outputs_in_the_folder),
      cmocka_unit_test(test_a_file_is_read_once),
      cmocka_unit_test(test_a_mask_may_be_an_earlier_step_or_its_file),
      cmocka_unit_test(test_a_step_may_read_what_an_earlier_one_writes),
      cmocka_unit_test(test_mistakes_are_found_before_the_run),
      cmocka_unit_test(test_backends_yield_in_order),
      cmocka_unit_test(test_the_configs_threads_yield_to_the_callers),
      cmocka_unit_test(test_settings_replace_values),
      cmocka_unit_test(test_a_pipeline_made_by_calls_reports_each_step),
      cmocka_unit_test(test_a_cancelled_run_lists_only_what_it_wrote),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
