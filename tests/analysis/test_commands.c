/* `analyze` in configs and on the command line. */
#include <stdio.h>
#include <string.h>

#include "../cli/program.h"
#include "../config/configs.h"

#define SAMPLE "strew sample --size 1,1 --min-distance 0.05 -q "

static double number_at(const json_t *object, const char *key) {
  assert_true(json_is_number(json_object_get(object, key)));
  return json_number_value(json_object_get(object, key));
}

static void a_file_alone_prints_its_figures(void **state) {
  (void)state;
  save_text("square.csv", "x,y\n0,0\n6,0\n0,8\n6,8\n");
  assert_string_equal(expect("strew analyze square.csv", 0, "host")->out,
                      "points             4 in 2D\n"
                      "domain             6 x 8 from (0, 0), area 48\n"
                      "closest pair       6, between points 0 and 1\n"
                      "nearest neighbour  6 on average, 6 at most\n"
                      "largest gap        5 at (3, 4); 0.8333 x the closest pair\n"
                      "relative radius    1.612\n"
                      "packing            2.356\n");
  json_t *run = json_from("strew analyze square.csv --json");
  const json_t *steps = json_object_get(run, "steps");
  const json_t *figures = json_object_get(json_array_get(steps, 1), "figures");
  assert_true(number_at(figures, "min_distance") == 6 && number_at(figures, "largest_gap") == 5);
  assert_true(json_equal(json_object_get(json_array_get(steps, 0), "digest"),
                         json_object_get(json_array_get(steps, 1), "digest")));
  json_decref(run);
  save_text("job.yaml", "steps:\n- read: square.csv\n- analyze\n");
  expect("strew run job.yaml", 0, "largest gap        5 at (3, 4)");
}

static void each_ending_gets_its_kind_of_file(void **state) {
  (void)state;
  expect(SAMPLE "-o p.csv && strew analyze p.csv --size 1,1 -o r.JSON -o r.html -o r.txt -o r.csv "
                "--title '<script>&' && cmp p.csv r.csv && grep -q 'low power' r.txt",
         0, "wrote r.html");
  json_t *report = json_from("cat r.JSON");
  assert_between(number_at(report, "min_distance"), 0.05, 0.0505);
  assert_between(number_at(report, "largest_gap"), 0.045, 0.05005);
  assert_between(number_at(report, "relative_radius"), 0.75, 0.83);
  assert_between(number_at(report, "packing"), 0.52, 0.62);
  assert_between(number_at(json_object_get(report, "spectrum"), "low_power"), 0.02, 0.25);
  const json_t *counts = json_object_get(json_object_get(report, "histogram"), "counts");
  json_int_t total = 0;
  for (size_t bin = 0; bin < json_array_size(counts); bin++)
    total += json_integer_value(json_array_get(counts, bin));
  assert_int_equal(total, number_at(report, "count"));
  json_decref(report);
  expect("grep -q '<title>&#60;script&#62;&#38;<' r.html && ! grep -q '<script' r.html && "
         "grep -q '>Anisotropy<' r.html && grep -q 'data:image/png;base64,iVBOR' r.html",
         0, "");
  expect("strew analyze p.csv -o r.svg && head -c 4 r.svg >&2", 0, "<svg");
}

static void odd_sets_give_whole_reports(void **state) {
  (void)state;
  static const char *const sets[] = {"x,y\n1,2\n", "x,y\n1,2\n1,2\n", "x,y\n0,5\n1,5\n3,5\n",
                                     "x,y,z\n0,0,1\n1,3,1\n", "x,y,z\n0,0,0\n1e-9,3e9,1\n"};
  for (size_t index = 0; index < COUNT_OF(sets); index++) {
    save_text("odd.csv", sets[index]);
    json_decref(json_from("strew analyze odd.csv --max-frequency 1e-8 --path - --plot odd.svg"));
    expect("! sed 's/base64,[^\"]*//' odd.svg | grep -i 'nan\\|inf'", 0, "");
  }
}

static double ring_power(const char *command, size_t ring) {
  json_t *report = json_from(command);
  const json_t *powers = json_object_get(json_object_get(report, "spectrum"), "power");
  const double power = json_number_value(json_array_get(powers, ring));
  json_decref(report);
  return power;
}

static void runs_average_the_next_seeds_and_rewrite_nothing(void **state) {
  (void)state;
  save_text("runs.yaml", "steps:\n"
                         "- noise: {resolution: 16, domain: {size: [1, 1]}, seed: 1, as: land}\n"
                         "- sample: {min_distance: 0.05, domain: {size: [1, 1], mask: land}}\n"
                         "- write: first.csv\n"
                         "- analyze: {summary: first.txt, as: early}\n"
                         "- triangulate\n"
                         "- analyze: {path: '-', max_frequency: 40, as: late}\n");
  double mean = 0;
  for (int seed = 7; seed >= 5; seed--) {
    char command[80];
    snprintf(command, sizeof command, "strew run runs.yaml --seed %d --out single", seed);
    mean += ring_power(command, 20) / 3;
  }
  const double power = ring_power("strew run runs.yaml --seed 5 --set late.runs=3", 20);
  assert_between(power / mean, 0.9999, 1.0001);
  expect("cmp first.csv single/first.csv && cmp first.txt single/first.txt", 0, "");
}

static void mistakes_are_named_and_leave_no_file(void **state) {
  (void)state;
  static const refusal refusals[] = {
      {"p.csv --runs 5", "no step with a seed"},
      {"p.csv --size 1,1,1", "the points are 2D, but the domain is 3D"},
      {"p.csv --size 1", "two or three numbers"},
      {"p.csv --periodic", "needs a size"},
      {"p.csv --plot r.png", ".svg or .html"},
      {"p.csv -o a.svg -o b.html", "one plot"},
      {"p.csv --size 1,1 --max-frequency 1e6", "allows a max_frequency of 6.9"},
      {"p.csv --max-frequency 0.5", "under one cycle"},
      {"p.csv --size 1,1 --origin 5,5 --spectrum gridded", "needs points inside"},
      {"grid.png --taper", "taper is for points"},
      {"p.csv --original grid.png", "for a dithered image"},
      {"", "nothing to analyze"},
  };
  expect(SAMPLE "-o p.csv && strew noise --resolution 8 -o grid.png", 0, "");
  for (size_t index = 0; index < COUNT_OF(refusals); index++) {
    char command[120];
    snprintf(command, sizeof command, "strew analyze %s -o no.json", refusals[index].text);
    expect(command, 2, refusals[index].message);
    assert_false(file_exists("no.json"));
  }
  save_text("same.yaml", "steps:\n- read: p.csv\n- noise\n- analyze:\n    runs: 2\n");
  expect("strew run same.yaml", 2, "same.yaml:5:11: runs has nothing to average");
}

static strew_status refuse_run(void *user, strew_context *context, int run, strew_points **points) {
  (void)user, (void)run;
  return strew_points_create(context, 3, 1, (double[]){0, 0, 0}, points);
}

static void the_c_interface_checks_its_runs(void **state) {
  strew_points *points;
  strew_analysis *analysis;
  assert_ok(*state, strew_points_create(*state, 2, 2, (double[]){0, 0, 1, 1}, &points));
  strew_analyze_params params = strew_analyze_defaults();
  params.runs = 2;
  assert_fails(*state, strew_analyze(*state, NULL, points, &params, &analysis), STREW_ERROR_INPUT,
               "make_run");
  params.make_run = refuse_run;
  assert_fails(*state, strew_analyze(*state, NULL, points, &params, &analysis), STREW_ERROR_INPUT,
               "run 1 gave no 2D points");
  assert_null(analysis);
  strew_result_free(points);
}

static bool stop_at(void *limit, const char *step, double done) {
  return strcmp(step, "analyze") != 0 || done < *(double *)limit;
}

static void every_phase_can_be_cancelled(void **state) {
  static double limit;
  strew_set_progress(*state, stop_at, &limit);
  for (int step = 0; step < 20; step++) {
    limit = step * 0.045;
    char text[200];
    snprintf(text, sizeof text,
             "domain: {size: [1, 1]}\nsteps:\n- sample: {min_distance: 0.05}\n"
             "- analyze: {runs: 3, taper: true, path: never.json, spectrum: %s}\n",
             step % 2 ? "exact" : "gridded");
    strew_pipeline *pipeline = parse_config(*state, text);
    assert_fails(*state, strew_pipeline_run(*state, pipeline, NULL), STREW_CANCELLED, "");
    strew_pipeline_free(pipeline);
    assert_false(file_exists("never.json"));
  }
  strew_set_progress(*state, NULL, NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_file_alone_prints_its_figures),
      cmocka_unit_test(each_ending_gets_its_kind_of_file),
      cmocka_unit_test(odd_sets_give_whole_reports),
      cmocka_unit_test(runs_average_the_next_seeds_and_rewrite_nothing),
      cmocka_unit_test(mistakes_are_named_and_leave_no_file),
      cmocka_unit_test(the_c_interface_checks_its_runs),
      cmocka_unit_test(every_phase_can_be_cancelled),
  };
  return cmocka_run_group_tests(tests, set_up_program, tear_down_context);
}
