/* Arithmetic that kernels rest on, and what every step gets from the core. */
#include <math.h>
#include <strew/step.h>

#include "dialect/double.h"
#include "support.h"

static void soft_doubles_round_as_the_hardware_does(void **state) {
  (void)state;
  uint64_t random = 1;
  for (int trial = 0; trial < 300000; trial++) {
    /* Few bits make ties, and near exponents make cancellation. */
    const double scale = trial % 3 ? 0x1p53 : 0x1p27;
    const int spread = trial % 2 ? 3 : 120;
    double values[2];
    for (int index = 0; index < 2; index++)
      values[index] = ldexp(round((next_random(&random) - 0.5) * scale),
                            (int)(next_random(&random) * spread) - 60);
    const double a = trial % 1000 ? values[0] : 0;
    const double b = trial % 1001 ? values[1] : -a;
    assert_int_equal(soft_add(bits_of_double(a), bits_of_double(b)), bits_of_double(a + b));
    assert_int_equal(soft_multiply(bits_of_double(a), bits_of_double(b)), bits_of_double(a * b));
    const double modest = ldexp(fmod(a, 1e9), -trial % 20);
    assert_int_equal(integer_below(modest), (i64)floor(modest));
    assert_int_equal(fixed_point(modest), (u64)llrint(ldexp(modest, FIXED_BITS)));
  }
}

static strew_status plan_points(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  (void)context, (void)request;
  plan->kind = STREW_KIND_POINTS;
  return STREW_OK;
}

static strew_result *run_scan(strew_job *job, const strew_request *request) {
  (void)request;
  static const size_t counts[] = {1, 127, 128, 129, 1009, 16384, 16385, 2100000};
  for (size_t size = 0; size < COUNT_OF(counts); size++) {
    const size_t count = counts[size];
    strew_buffer *buffer = strew_job_buffer(job, count + 1, sizeof(u32));
    u32 *values = strew_job_fill(job, buffer);
    for (size_t index = 0; index < count; index++)
      values[index] = (u32)(index * index % 7);
    const u32 total = strew_job_scan(job, buffer, count);
    const u32 *starts = strew_job_view(job, buffer);
    u32 sum = 0;
    size_t wrong = 0;
    for (size_t index = 0; index < count; sum += (u32)(index * index % 7), index++)
      wrong += starts[index] != sum;
    assert_true(!wrong && total == sum && starts[count] == sum);
  }
  return strew_job_points(job, 2, 0, strew_job_buffer(job, 0, 1));
}

typedef strew_result *run_fn(strew_job *job, const strew_request *request);

static void run_as_step(strew_context *context, run_fn *run, strew_result **result) {
  static const size_t defaults = sizeof defaults;
  const strew_step step = {
      .table = {"test", "", (const strew_param[]){{0}}, &defaults, sizeof defaults},
      .plan = plan_points,
      .run = run};
  assert_ok(context, strew_step_call(context, &step, NULL, NULL, NULL, result));
}

static void a_scan_gives_the_sums_before_each_count(void **state) {
  run_as_step(*state, run_scan, NULL);
}

enum { SPLIT_GRAIN = 7 };

static void count_visits(void *user, size_t first, size_t end) {
  if (first % SPLIT_GRAIN)
    return;
  for (size_t index = first; index < end; index++)
    ((unsigned char *)user)[index]++;
}

static strew_result *run_split(strew_job *job, const strew_request *request) {
  (void)request;
  static const size_t counts[] = {0, 1, 7, 8, 1009, 3000000};
  for (size_t size = 0; size < COUNT_OF(counts); size++) {
    unsigned char *visits = strew_job_allocate(job, counts[size] + 1, 1);
    assert_true(strew_job_split(job, counts[size], SPLIT_GRAIN, count_visits, visits));
    size_t once = 0;
    while (visits[once] == 1)
      once++;
    assert_true(once == counts[size] && !visits[once]);
  }
  return strew_job_points(job, 2, 0, strew_job_buffer(job, 0, 1));
}

static void split_work_meets_each_element_once(void **state) {
  assert_ok(*state, strew_set_threads(*state, 3));
  const char *const backends[] = {"scalar", "openmp"};
  for (size_t index = 0; index < COUNT_OF(backends); index++) {
    assert_ok(*state, strew_set_backend(*state, backends[index]));
    run_as_step(*state, run_split, NULL);
  }
  assert_ok(*state, strew_set_backend(*state, NULL));
  assert_ok(*state, strew_set_threads(*state, 0));
}

static int recalled(strew_job *job, const char *name, int key) {
  strew_buffer *table = strew_job_recall(job, (strew_table_key){name, &key, sizeof key});
  return table ? *(const int *)strew_job_view(job, table) : -1;
}

static strew_result *remember_tables(strew_job *job, const strew_request *request) {
  (void)request;
  for (int key = 0; key < 100; key++) {
    strew_job_remember(job, (strew_table_key){"square", &key, sizeof key},
                       strew_job_buffer_from(job, &(int){key * key}, 1, sizeof key));
    assert_int_equal(recalled(job, "square", 0), 0);
  }
  return strew_job_points(job, 2, 0, strew_job_buffer(job, 0, 1));
}

static strew_result *recall_tables(strew_job *job, const strew_request *request) {
  (void)request;
  assert_int_equal(recalled(job, "square", 0), 0);
  assert_int_equal(recalled(job, "square", 1), -1);
  assert_int_equal(recalled(job, "square", 97), 9409);
  assert_int_equal(recalled(job, "cube", 97), -1);
  return strew_job_points(job, 2, 0, strew_job_buffer(job, 0, 1));
}

static void a_context_keeps_the_tables_used_last(void **state) {
  run_as_step(*state, remember_tables, NULL);
  run_as_step(*state, recall_tables, NULL);
}

enum { LARGE_COUNT = 300000 };

static strew_result *run_large(strew_job *job, const strew_request *request) {
  (void)request;
  strew_buffer *buffer = strew_job_buffer(job, LARGE_COUNT, 2 * sizeof(double));
  double *positions = strew_job_fill(job, buffer);
  for (size_t index = 0; index < 2 * LARGE_COUNT; index++)
    positions[index] = (double)index;
  return strew_job_points(job, 2, LARGE_COUNT, buffer);
}

static void freed_memory_is_used_again_and_a_result_outlives_its_context(void **state) {
  strew_context *context = strew_context_create();
  strew_points *points[3];
  run_as_step(context, run_large, &points[0]);
  run_as_step(context, run_large, &points[1]);
  const double *first = strew_result_positions(context, points[0]);
  assert_ptr_not_equal(first, strew_result_positions(context, points[1]));
  strew_result_free(points[0]);
  run_as_step(context, run_large, &points[2]);
  assert_ptr_equal(first, strew_result_positions(context, points[2]));
  strew_result_free(points[1]);
  strew_context_free(context);
  assert_true(strew_result_positions(*state, points[2])[12345] == 12345);
  strew_result_free(points[2]);
}

static void digest_of_sample(strew_context *context, const strew_sample_params *params,
                             char *digest) {
  const strew_domain domain = strew_rectangle(1, 1);
  strew_points *points = NULL;
  assert_ok(context, strew_sample(context, &domain, params, &points));
  assert_ok(context, strew_result_digest(context, points, digest));
  strew_result_free(points);
}

static void a_struct_from_an_older_header_gets_the_newer_defaults(void **state) {
  char digests[2][STREW_DIGEST_SIZE];
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = 0.1;
  digest_of_sample(*state, &params, digests[0]);
  params.struct_size = offsetof(strew_sample_params, min_distance_field);
  memset((char *)&params + params.struct_size, 0xEE, sizeof params - params.struct_size);
  digest_of_sample(*state, &params, digests[1]);
  assert_string_equal(digests[0], digests[1]);
  params.struct_size = sizeof params + 8;
  assert_fails(*state, strew_sample(*state, NULL, &params, NULL), STREW_ERROR_INPUT, "newer");
}

typedef struct watcher {
  int calls, patience;
  double done;
} watcher;

static bool watch(void *user, const char *step, double done) {
  watcher *seen = user;
  assert_string_equal(step, "sample");
  assert_between(done, seen->done, 1);
  seen->done = done;
  return ++seen->calls != seen->patience;
}

static void progress_rises_and_can_cancel_at_any_moment(void **state) {
  for (int count = 0; count <= 40; count += 40) {
    const strew_domain domain = strew_rectangle(1, 1);
    strew_sample_params params = strew_sample_defaults();
    params.min_distance = 0.1;
    params.count = count;
    params.outline = true;
    strew_points *points = NULL;
    watcher seen = {0};
    strew_set_progress(*state, watch, &seen);
    assert_ok(*state, strew_sample(*state, &domain, &params, NULL));
    assert_true(seen.done == 1 && seen.calls > 10);
    for (int patience = seen.calls; patience > 0; patience--) {
      seen = (watcher){.patience = patience};
      assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_CANCELLED, "");
      assert_null(points);
    }
    strew_set_progress(*state, NULL, NULL);
  }
}

static void an_origin_without_a_size_is_refused(void **state) {
  strew_domain domain = strew_domain_defaults();
  domain.origin = (strew_numbers){2, {5, 5}};
  strew_noise_params params = strew_noise_defaults();
  params.resolution = (strew_numbers){1, {4}};
  assert_fails(*state, strew_noise(*state, &domain, NULL, &params, NULL), STREW_ERROR_INPUT,
               "origin needs a size");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(soft_doubles_round_as_the_hardware_does),
      cmocka_unit_test(a_scan_gives_the_sums_before_each_count),
      cmocka_unit_test(split_work_meets_each_element_once),
      cmocka_unit_test(a_context_keeps_the_tables_used_last),
      cmocka_unit_test(freed_memory_is_used_again_and_a_result_outlives_its_context),
      cmocka_unit_test(a_struct_from_an_older_header_gets_the_newer_defaults),
      cmocka_unit_test(an_origin_without_a_size_is_refused),
      cmocka_unit_test(progress_rises_and_can_cancel_at_any_moment),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
