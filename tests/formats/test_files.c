/* What holds for every format. */
#include "files.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const paths[] = {"old.csv", "old.glb", "old.npy", "old.obj", "old.ply",
                                    "old.png", "old.asc", "old.r16", "old.stl", "old.tif"};

static strew_grid *make_rough_grid(strew_context *context) {
  static float heights[200 * 200];
  uint64_t seed = 4;
  for (size_t i = 0; i < COUNT_OF(heights); i++)
    heights[i] = (float)next_random(&seed);
  return make_grid(context, 200, 200, heights);
}

static void extensions_count_in_any_case_and_paths_may_have_accents(void **state) {
  strew_points *points = make_points(*state, 2, 1, (double[]){1, 2});
  const char *path = "new folder/h\xC3\xB6he.v2.CsV";
  assert_ok(*state, try_write(*state, points, path));
  assert_same_result(*state, points, read_file(*state, path));
}

static void refusals_say_what_would_work(void **state) {
  strew_grid *bare = make_grid(*state, 2, 2, NULL);
  strew_points *points = make_points(*state, 2, 1, (double[]){1, 2});
  assert_fails(*state, try_write(*state, points, "a.gltf"), STREW_ERROR_INPUT,
               "must end in .csv, .glb, ");
  assert_fails(*state, try_write(*state, bare, "a.npy"), STREW_ERROR_INPUT,
               ".npy does not hold a grid without heights; use .csv");
  assert_fails(*state, try_write(*state, NULL, "a.csv"), STREW_ERROR_INPUT, "nothing to write");
  strew_write_params params = strew_write_defaults();
  params.path = "a.png";
  params.depth = 12;
  assert_fails(*state, strew_write(*state, points, &params), STREW_ERROR_INPUT, "8 or 16");
  params.depth = 16;
  assert_fails(*state, strew_write(*state, points, &params), STREW_ERROR_INPUT, "needs a grid");
  strew_result_free(bare);
  strew_result_free(points);

  assert_unreadable(*state, "a.glb",
                    "must end in .asc, .csv, .jpeg, .jpg, .npy, .obj, .ply, .png, ");
  assert_unreadable(*state, "a.png", "a.png: No such file");
  assert_int_equal(mkdir("folder.csv", 0700), 0);
  assert_unreadable(*state, "folder.csv", "it is a folder");
}

static void a_dash_prints_csv(void **state) {
  strew_points *points = make_points(*state, 3, 1, (double[]){1, 2, 0.5});
  fflush(stdout);
  int saved = dup(STDOUT_FILENO);
  int file = open("printed", O_CREAT | O_WRONLY, 0600);
  dup2(file, STDOUT_FILENO);
  strew_status status = try_write(*state, points, "-");
  dup2(saved, STDOUT_FILENO);
  close(saved);
  close(file);
  assert_ok(*state, status);
  assert_file_text("printed", "x,y,z\n1,2,0.5\n");
  strew_result_free(points);
}

static void a_write_error_is_named_and_leaves_the_old_file(void **state) {
  strew_grid *grid = make_rough_grid(*state);
  struct rlimit usual;
  assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
  signal(SIGXFSZ, SIG_IGN);
  for (size_t i = 0; i < COUNT_OF(paths); i++) {
    save_file(paths[i], "old", 3);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max});
    strew_status status = try_write(*state, grid, paths[i]);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_fails(*state, status, STREW_ERROR_RUN, "File too large");
    assert_file_text(paths[i], "old");
  }
  strew_result_free(grid);
}

static bool stop_half_way(void *user, const char *step, double done) {
  (void)user, (void)step;
  return done < 0.5 || done == 1;
}

static void every_writer_can_be_stopped_half_way(void **state) {
  strew_grid *grid = make_rough_grid(*state);
  strew_set_progress(*state, stop_half_way, NULL);
  for (size_t i = 0; i < COUNT_OF(paths); i++) {
    save_file(paths[i], "old", 3);
    assert_int_equal(try_write(*state, grid, paths[i]), STREW_CANCELLED);
    assert_file_text(paths[i], "old");
  }
  strew_set_progress(*state, NULL, NULL);
  strew_result_free(grid);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(extensions_count_in_any_case_and_paths_may_have_accents),
      cmocka_unit_test(refusals_say_what_would_work),
      cmocka_unit_test(a_dash_prints_csv),
      cmocka_unit_test(a_write_error_is_named_and_leaves_the_old_file),
      cmocka_unit_test(every_writer_can_be_stopped_half_way),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
