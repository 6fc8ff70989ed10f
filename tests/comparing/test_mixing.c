/* Steps on different devices, and how `auto` chooses. */
#include "common.h"

#include <stdio.h>
#include <string.h>

#include "../../backends/openmp/patience.h"

/* A kernel's tables and partial sums. */
enum { SMALL = 20000, POINTS = 10000 };

/* The steps' reports with the heights and the colours on these devices. No digest fetches arrays.
 */
static json_t *mixed_run(const char *environment, const char *first, const char *second) {
  char command[512];
  snprintf(command, sizeof command,
           "%s strew compare hills.yaml --backend scalar,config --runs 1 --json --set "
           "sample.count=%d --set noise.backend=%s --set color.backend=%s",
           environment, POINTS, first, second);
  json_t *report = json_from(command);
  json_t *result = json_incref(member(report, "results.1"));
  json_decref(report);
  assert_memory_equal(text(result, "steps.1.device"), first, 4);
  assert_memory_equal(text(result, "steps.2.device"), second, 4);
  return result;
}

static void assert_moved(const json_t *result, const char *path, double bytes_per_point) {
  assert_between(number(result, path), POINTS * bytes_per_point, POINTS * bytes_per_point + SMALL);
}

static void assert_nothing_moved(json_t *result) {
  assert_true(number(result, "total.uploaded_bytes") + number(result, "total.downloaded_bytes") ==
              0);
  json_decref(result);
}

static void an_array_moves_once_and_only_when_it_is_needed(void **state) {
  (void)state;
  json_t *result = mixed_run("", "card", "card");
  assert_moved(result, "steps.1.uploaded_bytes", 16);
  assert_moved(result, "steps.1.downloaded_bytes", 0);
  assert_moved(result, "steps.2.uploaded_bytes", 0);
  assert_moved(result, "steps.2.downloaded_bytes", 0);
  assert_moved(result, "steps.3.downloaded_bytes", 4 + 4); /* The host still has the positions. */
  json_decref(result);
  result = mixed_run("", "scalar", "card");
  assert_moved(result, "total.uploaded_bytes", 4); /* Colours need no positions. */
  assert_moved(result, "total.downloaded_bytes", 4);
  json_decref(result);
  assert_nothing_moved(mixed_run("CARD_SHARES=1", "card", "scalar"));
}

static void work_in_shared_memory_is_awaited(void **state) {
  (void)state;
  json_t *report = json_from("CARD_SHARES=1 strew compare --backend scalar,card --runs 1 --json "
                             "$SOURCE/tests/harness/cases/terrain-mask.yaml");
  assert_nothing_moved(json_incref(member(report, "results.1")));
  json_decref(report);
}

static void opencl_on_the_cpu_copies_nothing(void **state) {
  (void)state;
#ifdef __SANITIZE_ADDRESS__
  skip(); /* Sanitizers see nothing inside a runtime, and its compiler is slow under them. */
#endif
#define REAL "OCL_ICD_VENDORS=pocl.icd "
  if (!strstr(run_command(REAL "strew devices")->out, "Portable"))
    skip();
  json_t *result = mixed_run(REAL, "opencl:portable", "scalar");
  assert_between(number(result, "steps.1.compile_seconds"), 1e-6,
                 number(result, "steps.1.cold_seconds"));
  assert_nothing_moved(result);
  result = mixed_run(REAL "STREW_OPENCL_OWN_MEMORY=1", "opencl:portable", "scalar");
  assert_moved(result, "total.uploaded_bytes", 16);
  assert_moved(result, "total.downloaded_bytes", 4);
  json_decref(result);
}

/* Plans `count` grids of noise, and asserts whether the first goes to the card. */
static void assert_choice(const char *environment, int side, int count, bool is_card,
                          const char *why) {
  char command[512];
  snprintf(command, sizeof command,
           "(echo 'domain: {size: [1, 1]}'; echo steps:; for n in $(seq %d); do "
           "echo '- noise: {resolution: %d, octaves: 32}'; done) > plan.yaml; "
           "STREW_CACHE_DIR=speeds STREW_ISA=baseline %s strew check plan.yaml --threads 1 --json",
           count, side, environment);
  json_t *plan = json_from(command);
  if ((strcmp(text(plan, "steps.0.device"), "card") == 0) != is_card ||
      !strstr(text(plan, "steps.0.why"), why))
    fail_msg("%s\nchose %s: %s", command, text(plan, "steps.0.device"), text(plan, "steps.0.why"));
  json_decref(plan);
}

static void auto_weighs_the_job_against_starting_and_copying(void **state) {
  (void)state;
  assert_choice("CARD_SPEED=500", 100, 1, false, "too short to start");
  assert_choice("CARD_SPEED=500", 8000, 1, true, "on card (starting 500 ms");
  assert_choice("CARD_SPEED=0.5", 8000, 1, false, "auto expects");
  assert_choice("CARD_SPEED=500", 1000, 1, false, "too short to start");
  assert_choice("CARD_SPEED=500", 1000, 64, true, "starting 7.8 ms");
  assert_non_null(strstr(expect("strew check hills.yaml --why", 0, "")->out, "auto expects"));
}

static void auto_believes_measurements_over_ratings(void **state) {
  (void)state;
  assert_choice("CARD_SPEED=500", 8000, 1, true, "");
  expect("CARD_SLEEP=100000 STREW_CACHE_DIR=speeds strew compare plan.yaml --set "
         "noise.resolution=700 --backend scalar,card --runs 1 --remember",
         0, "remembers the speed of card in 1 kind of step");
  assert_choice("CARD_SPEED=500", 8000, 1, false, "");
  expect("rm -r speeds", 0, "");
}

static void a_stalled_team_is_spared_short_launches_for_a_while(void **state) {
  (void)state;
  patience own = {0};
  patience_learn(&own, 10, 5e-5);
  assert_true(patience_at(&own, 10) == 0);
  patience_learn(&own, 10, 0.004);
  assert_between(patience_at(&own, 10.05), 0.004, 0.02);
  assert_true(patience_at(&own, 11) == 0);
  patience_learn(&own, 100, 60); /* The process was stopped. */
  assert_true(patience_at(&own, 101) == 0);
  /* More threads than cores stall for real. */
  if (strstr(run_command("strew devices")->out, "\nopenmp     cpu"))
    expect("env -u OMP_WAIT_POLICY taskset -c $(taskset -pc $$ | sed 's/.*[ ,-]//') strew compare "
           "$SOURCE/configs/hills.yaml --backend scalar,openmp --threads 7 --runs 1",
           0, "");
}

int test_mixing(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_array_moves_once_and_only_when_it_is_needed),
      cmocka_unit_test(work_in_shared_memory_is_awaited),
      cmocka_unit_test(opencl_on_the_cpu_copies_nothing),
      cmocka_unit_test(auto_weighs_the_job_against_starting_and_copying),
      cmocka_unit_test(auto_believes_measurements_over_ratings),
      cmocka_unit_test(a_stalled_team_is_spared_short_launches_for_a_while),
  };
  return cmocka_run_group_tests(tests, set_up_card, tear_down_context);
}
