/* Contexts side by side, threads that cannot start, and fork(). */
#include "runs.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { THREADS = 8 };

typedef struct runner {
  pthread_t thread;
  pthread_barrier_t *start;
  size_t number;
  uint64_t hashes[CONFIG_COUNT];
  char message[200];
} runner;

/* Pairs are in the same code at the same time, and the other pairs elsewhere. */
static void *run_configs(void *user) {
  runner *own = user;
  pthread_barrier_wait(own->start);
  strew_context *context = strew_context_create();
  strew_set_backend(context, own->number == 0 ? "scalar" : "openmp,scalar");
  strew_set_threads(context, 1 + (int)own->number % 3);
  for (size_t turn = 0; turn < CONFIG_COUNT; turn++) {
    const size_t index = (turn + own->number / 2) % CONFIG_COUNT;
    char folder[32];
    snprintf(folder, sizeof folder, "%zu-%zu", own->number, index);
    own->hashes[index] = run_config(context, index, folder, NULL);
  }
  snprintf(own->message, sizeof own->message, "%s", strew_error_message(context));
  strew_context_free(context);
  return NULL;
}

static void eight_contexts_agree(void **state) {
  setenv("STREW_CACHE_DIR", "cache", 1);
  pthread_barrier_t start;
  pthread_barrier_init(&start, NULL, THREADS);
  runner runners[THREADS];
  for (size_t number = 0; number < THREADS; number++) {
    runners[number] = (runner){.start = &start, .number = number};
    assert_int_equal(pthread_create(&runners[number].thread, NULL, run_configs, &runners[number]),
                     0);
  }
  for (size_t number = 0; number < THREADS; number++)
    pthread_join(runners[number].thread, NULL);
  pthread_barrier_destroy(&start);
  for (size_t index = 0; index < CONFIG_COUNT; index++) {
    const char folder[] = {(char)('a' + index), '\0'};
    const uint64_t alone = run_config(*state, index, folder, NULL);
    for (size_t number = 0; number < THREADS; number++)
      if (!alone || runners[number].hashes[index] != alone)
        fail_msg("config %zu differs on thread %zu: %s", index, number, runners[number].message);
  }
}

static void the_configs_have_every_step(void **state) {
  const strew_param_table *step;
  for (size_t index = 0; (step = strew_step_table_at(*state, index)); index++) {
    char command[200];
    snprintf(command, sizeof command,
             "cd $SOURCE/tests/faults; grep -qw -e '- %s' files.yaml steps.yaml", step->name);
    expect(command, 0, "");
  }
}

static void workers_share_chunks(void **state) {
  strew_pipeline *pipeline = load_config(*state, CONFIG_COUNT - 1, "shared");
  assert_ok(*state, strew_pipeline_set(*state, pipeline, "chunks.devices", "[scalar, auto, auto]"));
  assert_ok(*state, strew_pipeline_run(*state, pipeline, NULL));
  strew_pipeline_free(pipeline);
  assert_true(run_config(*state, CONFIG_COUNT - 1, "alone", NULL));
  assert_int_equal(hash_folder("shared"), hash_folder("alone"));
}

#define NOISE "strew noise --size 1,1 --resolution 512 --octaves 4 -q --backend openmp,scalar "

static void threads_that_cannot_start_are_done_without(void **state) {
  (void)state;
  expect(NOISE "--threads 1 -o one.npy", 0, "");
  expect("OMP_STACKSIZE=900000G " NOISE "--threads 4 -o none.npy && cmp one.npy none.npy", 0, "");
#if !defined __SANITIZE_ADDRESS__ && !defined __SANITIZE_THREAD__ /* They map terabytes. */
  expect("ulimit -s 8192; ulimit -v 400000; " NOISE
         "--threads 200 -o few.npy && cmp one.npy few.npy",
         0, "");
  expect(
      "strew run $SOURCE/tests/faults/chunks.yaml --out whole; ulimit -s 500000; ulimit -v 400000;"
      "strew run $SOURCE/tests/faults/chunks.yaml --set 'chunks.devices=[auto, auto]' --out lone"
      " && diff -r whole lone",
      0, "");
#endif
}

static bool digest_noise(strew_context *context, char digest[STREW_DIGEST_SIZE]) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){2, {1, 1}};
  strew_noise_params params = strew_noise_defaults();
  params.resolution = (strew_numbers){1, {512}};
  strew_result *grid = NULL;
  const bool is_made = strew_noise(context, &domain, NULL, &params, &grid) == STREW_OK &&
                       strew_result_digest(context, grid, digest) == STREW_OK;
  strew_result_free(grid);
  return is_made;
}

static void a_forked_child_goes_on_working(void **state) {
  char before[STREW_DIGEST_SIZE], after[STREW_DIGEST_SIZE];
  assert_ok(*state, strew_set_backend(*state, "openmp,scalar"));
  assert_ok(*state, strew_set_threads(*state, 3));
  assert_true(digest_noise(*state, before));
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    strew_context *fresh = strew_context_create();
    strew_set_threads(fresh, 3);
    _exit(!digest_noise(*state, after) || strcmp(before, after) != 0 ||
          !digest_noise(fresh, after) || strcmp(before, after) != 0);
  }
  assert_int_equal(await_command(child)->status, 0);
}

int test_threads(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(eight_contexts_agree),
      cmocka_unit_test(the_configs_have_every_step),
      cmocka_unit_test(workers_share_chunks),
      cmocka_unit_test(threads_that_cannot_start_are_done_without),
      cmocka_unit_test(a_forked_child_goes_on_working),
  };
  return cmocka_run_group_tests(tests, set_up_program, tear_down_context);
}
