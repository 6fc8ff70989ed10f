/* The commands, their options and their exit statuses. */
#include "program.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SAMPLE "strew sample --size 30,20 --min-distance 2 "

static int set_up(void **state) {
  return set_up_program(state) || run_command("cat >job.yaml <<END\n"
                                              "seed: 7\n"
                                              "domain: {size: [30, 20]}\n"
                                              "steps:\n"
                                              "  - sample: {min_distance: 2}\n"
                                              "  - write: points.csv\n"
                                              "  - triangulate: {as: ground}\n"
                                              "  - write: mesh.ply\n"
                                              "END")
                                      ->status;
}

static json_t *step_value(json_t *report, size_t step, const char *key) {
  return json_object_get(json_array_get(json_object_get(report, "steps"), step), key);
}

static void test_run_tells_of_steps_and_files_on_standard_error(void **state) {
  (void)state;
  const outcome *run = expect("strew run job.yaml --out told", 0, "wrote told/mesh.ply\n");
  assert_string_equal(run->out, "");
  assert_non_null(strstr(run->err, " triangles\n"));
  assert_null(strchr(run->err, '\r'));
  assert_string_equal(expect("strew --quiet --out=quiet run job.yaml", 0, "")->err, "");
  expect("strew run - -q --out piped <job.yaml", 0, "");
  expect("cmp told/mesh.ply quiet/mesh.ply && cmp told/mesh.ply piped/mesh.ply", 0, "");
}

static void test_run_as_json(void **state) {
  (void)state;
  json_t *report = json_from("strew run job.yaml --json --backend scalar --out 'a\"\xE9'");
  const char *step, *device, *digest, *first_output, *second_output;
  double seconds;
  json_int_t count;
  assert_int_equal(json_unpack(report, "{s[{ss ss sf sI ss s{}}] s[ss!]}", "steps", "step", &step,
                               "device", &device, "seconds", &seconds, "count", &count, "digest",
                               &digest, "figures", "outputs", &first_output, &second_output),
                   0);
  assert_string_equal(step, "sample");
  assert_string_equal(device, "scalar");
  assert_between(seconds, 1e-9, 10);
  assert_int_equal(strlen(digest), 32);
  assert_string_equal(first_output, "a\"\xEF\xBF\xBD/points.csv");
  assert_int_equal(atoi(expect("wc -l <'a\"\xE9/points.csv'", 0, "")->out), count + 1);
  assert_string_equal(json_string_value(step_value(report, 1, "digest")), digest);
  assert_string_not_equal(json_string_value(step_value(report, 2, "digest")), digest);
  assert_string_equal(json_string_value(step_value(report, 2, "as")), "ground");
  json_decref(report);
}

static void test_check_estimates_and_writes_nothing(void **state) {
  (void)state;
#define FINER "job.yaml --set sample.min_distance=0.2 --out checked"
  assert_non_null(strstr(expect("strew check " FINER, 0, "")->out, "would write checked/mesh.ply"));
  json_t *estimate = json_from("strew check --json " FINER);
  expect("test ! -e checked", 0, "");
  json_t *report = json_from("strew run --json " FINER);
  const double count = json_number_value(step_value(report, 2, "count"));
  assert_between(json_number_value(step_value(estimate, 2, "count")) / count, 0.9, 1.1);
  assert_between(json_number_value(step_value(estimate, 2, "memory_bytes")) / count, 40, 1000);
  json_decref(estimate);
  json_decref(report);
}

static void test_one_step_gives_what_a_config_gives(void **state) {
  (void)state;
  expect("strew run job.yaml --out a && " SAMPLE "--seed 7 -o b.csv -o b.npy && "
         "cmp a/points.csv b.csv && " SAMPLE "--seed 7 -o - | cmp - b.csv",
         0, "wrote b.npy");
  expect("strew run job.yaml --seed 8 --set domain.origin=-5,-5 --set sample.outline=yes --out c",
         0, "");
  static const char *const spellings[] = {
      SAMPLE "--origin -5,-5 --outline --seed 8 -o -",
      SAMPLE "-o - --outline true --seed=8 --origin=-5",
      ("strew --seed 8 --threads 2 --backend OpenMP Sample --size=30x20 --min_distance 2 --output "
       "- "
       "--origin '[-5, -5]' --outline false --outline"),
  };
  for (size_t index = 0; index < COUNT_OF(spellings); index++) {
    char command[400];
    snprintf(command, sizeof command, "%s | cmp - c/points.csv", spellings[index]);
    expect(command, 0, "");
  }
}

static void test_one_step_reads_an_input_and_passes_flags_on(void **state) {
  (void)state;
  expect(SAMPLE
         "-o in.csv && strew read in.csv -o in.npy && strew write in.npy -o - | cmp - in.csv",
         0, "");
  json_t *report = json_from("strew triangulate in.npy --kind points -o in.obj --json");
  assert_string_equal(json_string_value(step_value(report, 1, "kind")), "mesh");
  json_decref(report);
  /* Byte 24 of a PNG is its depth. */
  expect("strew noise --size 8,8 --resolution 32 --depth 16 -o hills.png && "
         "test $(od -An -tu1 -j24 -N1 hills.png) = 16",
         0, "");
  expect("strew sample --mask hills.png --invert --min-distance 2 -o valleys.csv", 0, "points");
  expect("strew drape valleys.csv --on hills.png -o raised.csv", 0, "an image's levels, from 0 to");
  /* The first size is the domain's, and the second the step's. */
  expect("strew objects --size 2,1 --size 0.001 --resolution 4 -o - | cut -d, -f3 | grep -c 0 | "
         "grep -x 8",
         0, "");
}

static void test_wrong_usage_is_status_2(void **state) {
  (void)state;
  expect("printf 'steps:\\n  - smaple\\n' >typo.yaml; " SAMPLE "-o given.csv", 0, "");
  assert_string_equal(expect("strew run typo.yaml", 2, "")->err,
                      "typo.yaml:2:5: unknown step 'smaple'; did you mean 'sample'?\n");
  static const char *const cases[][2] = {
      {"strew", "Usage:"},
      {"strew smaple --size 1,1", "unknown command 'smaple'; did you mean 'sample'?"},
      {"strew job.yaml", "strew run job.yaml"},
      {"strew run", "needs a config"},
      {"strew check absent.yaml", "cannot read the config 'absent.yaml'"},
      {"strew run .", "Is a directory"},
      {"strew run job.yaml job.yaml", "too many"},
      {"strew run job.yaml --jsno", "did you mean '--json'?"},
      {"strew run job.yaml --min-distance 2", "use --set sample.min_distance="},
      {"strew run job.yaml -o a.csv", "--out DIR"},
      {"strew run job.yaml --out", "--out needs a value"},
      {"strew run job.yaml --seed -1", "seed needs a whole number from 0"},
      {"strew run job.yaml --threads two", "--threads needs a whole number"},
      {"strew run job.yaml --threads 5000", "threads must be"},
      {"strew run job.yaml --backend opnecl", "did you mean 'opencl'?"},
      {"strew run job.yaml --set seed", "--set needs KEY=VALUE"},
      {"strew run job.yaml --set ground.engin=auto", "did you mean 'engine'?"},
      {"strew help smaple", "did you mean 'sample'?"},
      {SAMPLE, "needs an output"},
      {SAMPLE "--min-distnace 1 -o x.csv", "did you mean '--min-distance'?"},
      {SAMPLE "--min-distance 0,5 -o x.csv", "needs a number, not '0,5'"},
      {SAMPLE "--size -o x.csv", "--size needs a value"},
      {SAMPLE "--kind grid -o x.csv", "needs an input file"},
      {SAMPLE "given.csv -o x.csv", "makes no use of the input"},
      {SAMPLE "--json -o -", "cannot share standard output"},
      {SAMPLE "--radius 1 -o x.csv", "did you mean '--min-distance'?"},
      {SAMPLE "-i given.csv", "unknown option '-i'; see strew help sample"},
      {"strew sample --size 9 9 --count 5 -o x.csv", "'9' stands alone; join numbers"},
      {SAMPLE "--region ball --invert -o x.csv", "there is no mask"},
      {"strew scatter", "did you mean 'sample'?"},
      {"strew relax given.csv x.csv", "an output follows -o"},
      {"strew instance given.csv --models oak -o x.csv", "'oak'; choose from pine, tree,"},
      {"strew run job.yaml photo.jpg", "--set read.path=FILE"},
      {"strew run job.yaml --backend gpu", "did you mean 'opencl:gpu'?"},
      {"strew run job.yaml --device scalar", "did you mean '--backend'?"},
      {"strew compare job.yaml -o x.html", "--report FILE"},
      {"strew noise given.csv -o ./given.csv", "would overwrite an input"},
  };
  for (size_t index = 0; index < COUNT_OF(cases); index++)
    assert_string_equal(expect(cases[index][0], 2, cases[index][1])->out, "");
  expect("test ! -e x.csv", 0, "");
}

static void test_a_failed_run_is_status_1_and_a_missing_backend_3(void **state) {
  (void)state;
  expect(SAMPLE "-o - >/dev/full", 1, "No space left");
  expect("strew schema >/dev/full", 1, "standard output");
  expect("echo old >kept.csv; ulimit -f 1; " SAMPLE "-o kept.csv", 1, "kept.csv");
  assert_string_equal(expect("cat kept.csv", 0, "")->out, "old\n");
  expect("strew run job.yaml --backend openmp:no-such-device --out no", 3, "no-such-device");
  expect("STREW_BACKEND=openmp:no-such-device strew check job.yaml", 3, "no-such-device");
  expect("STREW_BACKEND=openmp:no-such-device strew check job.yaml --backend scalar", 0, "");
}

static void test_results_are_freed_after_their_last_use(void **state) {
  (void)state;
  /* Twenty grids of 16 MB each. A sanitiser must not hold on to them either. */
  expect("(echo 'domain: {size: [1, 1]}'; echo steps:; "
         "yes -- '- noise: {resolution: 2048, octaves: 1}' | head -20) >many.yaml",
         0, "");
  const outcome *run =
      expect("ASAN_OPTIONS=$ASAN_OPTIONS:quarantine_size_mb=0 strew run many.yaml --backend openmp",
             0, "");
  assert_between((double)run->peak_kilobytes, 16000, 120000);
}

static void test_devices(void **state) {
  (void)state;
  expect("mkdir no-platforms", 0, "");
  json_t *list = json_from("OCL_ICD_VENDORS=$PWD/no-platforms strew devices --json");
  const char *selector, *name, *driver, *reason;
  assert_int_equal(json_unpack(list, "{s[{ss ss}] s[{ss ss}]}", "devices", "selector", &selector,
                               "name", &name, "unusable", "driver", &driver, "reason", &reason),
                   0);
  assert_string_equal(selector, "scalar");
  assert_string_equal(driver, "opencl");
  const char *table = expect("OCL_ICD_VENDORS=$PWD/no-platforms strew devices", 0, "")->out;
  assert_true(strstr(table, name) && strstr(table, reason));
  json_decref(list);
}

static void test_help_and_schema_cover_every_parameter(void **state) {
  json_t *schema = json_from("strew schema"), *steps;
  assert_int_equal(json_unpack(schema, "{s{s{s{s{so}}}}}", "properties", "steps", "items", "else",
                               "properties", &steps),
                   0);
  const strew_param_table *table;
  for (size_t index = 0; (table = strew_step_table_at(*state, index)); index++) {
    char command[200];
    snprintf(command, sizeof command, "strew help | grep -q '^%s ' && strew %s --help", table->name,
             table->name);
    const char *help = expect(command, 0, "")->out;
    json_t *keys = json_object_get(json_object_get(steps, table->name), "properties");
    for (const strew_param *param = table->params; param->name; param++) {
      assert_non_null(strstr(help, param->name));
      assert_non_null(json_object_get(keys, param->name));
    }
  }
  json_decref(schema);
  assert_non_null(strstr(expect("strew --version", 0, "")->out, strew_version()));
}

static void test_the_reference_page_is_current(void **state) {
  (void)state;
  const outcome *difference =
      run_command("strew help --markdown | diff \"$SOURCE/docs/reference.md\" -");
  if (difference->status != 0)
    fail_msg("docs/reference.md is stale. Renew it with ./dev docs\n%s%s", difference->out,
             difference->err);
}

static void test_every_example_config_runs(void **state) {
  (void)state;
  glob_t found;
  assert_int_equal(glob(source_path("configs/*.yaml"), 0, NULL, &found), 0);
  for (size_t index = 0; index < found.gl_pathc; index++) {
    print_message("%s\n", found.gl_pathv[index]);
    setenv("CONFIG", found.gl_pathv[index], 1);
    /* Tracing rays takes seconds at an example's own width and detail. */
    json_t *report =
        json_from("strew run \"$CONFIG\" --json --out examples $(grep -qE "
                  "'instance|subdivide|camera:|view:|sun:|water:|with:' \"$CONFIG\" && echo --set "
                  "write.width=96) "
                  "$(grep -q 'subdivide:.*levels' \"$CONFIG\" && echo --set subdivide.levels=2)");
    json_t *outputs = json_object_get(report, "outputs");
    assert_true(json_array_size(outputs) > 0);
    for (size_t output = 0; output < json_array_size(outputs); output++) {
      setenv("OUTPUT", json_string_value(json_array_get(outputs, output)), 1);
      expect("test -s \"$OUTPUT\" && rm \"$OUTPUT\"", 0, "");
    }
    json_decref(report);
  }
  globfree(&found);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_run_tells_of_steps_and_files_on_standard_error),
      cmocka_unit_test(test_run_as_json),
      cmocka_unit_test(test_check_estimates_and_writes_nothing),
      cmocka_unit_test(test_one_step_gives_what_a_config_gives),
      cmocka_unit_test(test_one_step_reads_an_input_and_passes_flags_on),
      cmocka_unit_test(test_wrong_usage_is_status_2),
      cmocka_unit_test(test_a_failed_run_is_status_1_and_a_missing_backend_3),
      cmocka_unit_test(test_results_are_freed_after_their_last_use),
      cmocka_unit_test(test_devices),
      cmocka_unit_test(test_help_and_schema_cover_every_parameter),
      cmocka_unit_test(test_the_reference_page_is_current),
      cmocka_unit_test(test_every_example_config_runs),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down_context);
}
