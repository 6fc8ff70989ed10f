/* A host program with modes and a locale of its own. */
#include "runs.h"

#include <fenv.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TEAM = 3 };

typedef struct host_modes {
  int rounding, traps;
  bool flushes;
} host_modes;

static host_modes wanted;
static bool has_comma;
static size_t callbacks, strange_callbacks;

static void set_modes(void) {
  fesetenv(FE_DFL_ENV);
  fesetround(wanted.rounding);
  feenableexcept(wanted.traps);
#if defined __x86_64__
  enum { FLUSH_TO_ZERO = 0x8000, DENORMALS_ARE_ZERO = 0x40 };
  if (wanted.flushes)
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
#elif defined __aarch64__
  uint64_t control;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  __asm__ volatile("msr fpcr, %0" : : "r"(control | (uint64_t)wanted.flushes << 24));
#else
  wanted.flushes = false;
#endif
}

static bool has_wanted_modes(void) {
  volatile float subnormal = 1e-40F;
  return fegetround() == wanted.rounding && (fegetexcept() == wanted.traps || !fegetexcept()) &&
         (subnormal == 0) == wanted.flushes && (*localeconv()->decimal_point == ',') == has_comma;
}

/* A host's own parallel regions use the same threads as strew's. */
static void set_modes_of_team(host_modes modes) {
  wanted = modes;
#ifdef _OPENMP
#pragma omp parallel num_threads(TEAM)
#endif
  set_modes();
}

static bool team_has_wanted_modes(void) {
  bool has_all = true;
#ifdef _OPENMP
#pragma omp parallel num_threads(TEAM) reduction(&& : has_all)
#endif
  has_all = has_wanted_modes();
  return has_all;
}

static void note_callback(void) {
  callbacks++;
  strange_callbacks += !has_wanted_modes();
}

static bool on_progress(void *user, const char *step, double done) {
  (void)user, (void)step, (void)done;
  note_callback();
  return true;
}

static void on_log(void *user, strew_log_level level, const char *line) {
  (void)user, (void)level, (void)line;
  note_callback();
}

static void on_stage(void *user, const strew_stage_report *report) {
  (void)user, (void)report;
  note_callback();
}

typedef struct direct_results {
  char noise[STREW_DIGEST_SIZE], subnormals[STREW_DIGEST_SIZE];
  double positions[2 * 16], min_distance;
  strew_object objects[16];
} direct_results;

static void pass_subnormals(strew_context *context, char digest[STREW_DIGEST_SIZE]) {
  const strew_grid_shape shape = {2, 1, 1, 1, .spacing = {1, 1, 1}};
  strew_result *bare = NULL, *faint = NULL, *copy = NULL;
  strew_write_params write = strew_write_defaults();
  strew_read_params read = strew_read_defaults();
  write.path = read.path = "faint.asc";
  assert_ok(context, strew_grid_create(context, &shape, &bare));
  assert_ok(context,
            strew_result_with_attribute(context, bare, (strew_attribute){"height", STREW_F32, 1},
                                        &(float){1e-40F}, &faint));
  assert_ok(context, strew_write(context, faint, &write));
  assert_ok(context, strew_read(context, &read, &copy));
  assert_memory_equal(strew_result_values(context, copy, "height"), &(float){1e-40F},
                      sizeof(float));
  assert_ok(context, strew_result_digest(context, copy, digest));
  strew_result_free(copy);
  strew_result_free(faint);
  strew_result_free(bare);
}

static void call_directly(strew_context *context, direct_results *results) {
  memset(results, 0, sizeof *results);
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){2, {1, 1}};
  /* Large enough for a team. */
  strew_noise_params noise = strew_noise_defaults();
  noise.resolution = (strew_numbers){1, {300}};
  strew_result *grid = NULL, *tiles = NULL;
  assert_ok(context, strew_noise(context, &domain, NULL, &noise, &grid));
  assert_ok(context, strew_result_digest(context, grid, results->noise));

  pass_subnormals(context, results->subnormals);

  strew_tileset_params set = strew_tileset_defaults();
  set.colors = 2, set.points_per_tile = 16;
  assert_ok(context, strew_tileset(context, &domain, &set, &tiles));
  strew_tile_params tile = strew_tile_defaults();
  strew_objects_params objects = strew_objects_defaults();
  tile.tileset = objects.tileset = tiles;
  tile.tile_size = objects.tile_size = 0.37;
  strew_tiling *tiling = NULL;
  strew_object_function *function = NULL;
  assert_ok(context, strew_tiling_create(context, &domain, &tile, &tiling));
  assert_ok(context, strew_object_function_create(context, &domain, &objects, &function));
  results->min_distance = strew_tiling_info(tiling)->min_distance;
  strew_tile_points(tiling, (int64_t[]){3, -7}, results->positions, NULL);
  for (size_t index = 0; index < COUNT_OF(results->objects); index++) {
    strew_object found;
    strew_object_at(function, (double[]){(double)index, 0.3}, &found);
    results->objects[index].distance = found.distance;
    results->objects[index].feature[0] = found.feature[0];
  }
  strew_object_function_free(function);
  strew_tiling_free(tiling);
  strew_result_free(tiles);
  strew_result_free(grid);
}

typedef struct all_results {
  uint64_t hashes[CONFIG_COUNT];
  direct_results direct;
} all_results;

static all_results plain;

static void run_as_host(host_modes modes, all_results *results) {
  static int runs;
  callbacks = strange_callbacks = 0;
  set_modes_of_team(modes);
  strew_context *context = strew_context_create();
  strew_set_backend(context, "OPENMP,SCALAR");
  strew_set_threads(context, TEAM);
  strew_set_progress(context, on_progress, NULL);
  strew_set_log(context, on_log, NULL);
  for (size_t index = 0; index < CONFIG_COUNT; index++) {
    char folder[16];
    snprintf(folder, sizeof folder, "%d", runs++);
    results->hashes[index] = run_config(context, index, folder, on_stage);
    if (!results->hashes[index])
      fail_msg("%s", strew_error_message(context));
  }
  call_directly(context, &results->direct);
  strew_context_free(context);
  const bool are_kept = team_has_wanted_modes();
  set_modes_of_team((host_modes){.rounding = FE_TONEAREST});
  assert_true(are_kept);
  assert_true(callbacks > 100);
  assert_int_equal(strange_callbacks, 0);
}

static void assert_same_as_plain(host_modes modes) {
  all_results found;
  run_as_host(modes, &found);
  assert_memory_equal(&found, &plain, sizeof found);
}

static int set_up(void **state) {
  if (set_up_program(state))
    return 1;
  run_as_host((host_modes){.rounding = FE_TONEAREST}, &plain);
  return 0;
}

static void flushing_to_zero_changes_nothing(void **state) {
  (void)state;
  assert_same_as_plain((host_modes){.rounding = FE_TONEAREST, .flushes = true});
}

static void rounding_and_traps_change_nothing(void **state) {
  (void)state;
  assert_same_as_plain((host_modes){.rounding = FE_UPWARD, .traps = FE_ALL_EXCEPT & ~FE_INEXACT});
}

/* It has a decimal comma, and its capital I is not that of i. */
static void a_turkish_locale_changes_nothing(void **state) {
  (void)state;
  char folder[4096];
  assert_non_null(getcwd(folder, sizeof folder));
  if (run_command("localedef -i tr_TR -f ISO-8859-9 ./dotless")->status != 0)
    skip();
  setenv("LOCPATH", folder, 1);
  has_comma = setlocale(LC_ALL, "dotless") != NULL;
  unsetenv("LOCPATH");
  assert_true(has_comma);
  assert_same_as_plain((host_modes){.rounding = FE_TONEAREST});
}

static int restore_locale(void **state) {
  (void)state;
  has_comma = false;
  return !setlocale(LC_ALL, "C");
}

/* Standard output is imported for the path "-" alone. */
static void the_library_imports_no_way_to_print_or_exit(void **state) {
  (void)state;
  const char *imports =
      expect("cd " STREW_PROGRAM_FOLDER "; nm -Du libstrew.so $(ls backends/*.so) | sed 's/@.*//'",
             0, "")
          ->out;
  assert_non_null(strstr(imports, " malloc\n"));
  static const char *const banned[] = {"abort",
                                       "exit",
                                       "_exit",
                                       "_Exit",
                                       "quick_exit",
                                       "__assert_fail",
                                       "raise",
                                       "kill",
                                       "stderr",
                                       "printf",
                                       "vprintf",
                                       "__printf_chk",
                                       "puts",
                                       "putchar",
                                       "perror",
                                       "err",
                                       "errx",
                                       "warn",
                                       "warnx",
                                       "error",
                                       "syslog",
                                       "signal",
                                       "sigaction",
                                       "setlocale",
                                       "setenv",
                                       "putenv",
                                       "chdir",
                                       "umask",
                                       "rand",
                                       "srand",
                                       "strtok",
                                       "json_set_alloc_funcs",
                                       "TIFFSetErrorHandler"};
  for (size_t index = 0; index < COUNT_OF(banned); index++) {
    char line[64];
    snprintf(line, sizeof line, " %s\n", banned[index]);
    if (strstr(imports, line))
      fail_msg("it imports %s", banned[index]);
  }
}

int test_hosts(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(flushing_to_zero_changes_nothing),
      cmocka_unit_test(rounding_and_traps_change_nothing),
      cmocka_unit_test_teardown(a_turkish_locale_changes_nothing, restore_locale),
      cmocka_unit_test(the_library_imports_no_way_to_print_or_exit),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down_context);
}
