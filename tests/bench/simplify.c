#include "simplify.h"

#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "jobs.h"

enum { SIDE = 2048, LARGE_SIDE = 8192, WAVELENGTH = 512, OCTAVES = 8, ROUNDS = 3 };

/* Of the range of heights. */
#define ERROR_SHARE 0.0028

/* The build gives the whole path. */
#ifndef HMM_SCRIPT
#define HMM_SCRIPT "tests/bench/hmm.py"
#endif

typedef struct outcome {
  double vertices, seconds;
} outcome;

static strew_grid *make_terrain(strew_context *context, double side, double *max_error) {
  const strew_domain domain = strew_rectangle(side, side);
  strew_noise_params params = strew_noise_defaults();
  params.wavelength = WAVELENGTH;
  params.octaves = OCTAVES;
  params.resolution = domain.size;
  strew_grid *grid;
  must(context, strew_noise(context, &domain, NULL, &params, &grid));
  const float *heights = strew_result_values(context, grid, "height");
  float low = INFINITY;
  float high = -INFINITY;
  for (size_t index = 0, count = strew_result_count(grid); index < count; index++) {
    low = fminf(low, heights[index]);
    high = fmaxf(high, heights[index]);
  }
  *max_error = ERROR_SHARE * (high - low);
  return grid;
}

static outcome ours(strew_context *context, const strew_grid *grid, double max_error,
                    double min_angle) {
  strew_simplify_params params = strew_simplify_defaults();
  params.max_error = max_error;
  params.min_angle = min_angle;
  strew_mesh *mesh;
  must(context, strew_simplify(context, NULL, grid, &params, &mesh));
  const outcome made = {(double)strew_result_count(mesh), strew_last_report(context)->seconds};
  strew_result_free(mesh);
  return made;
}

/* Both numbers are NaN if the peer cannot run. */
static outcome theirs(char *path, double max_error) {
  char text[64];
  snprintf(text, sizeof text, "%.17g", max_error);
  char *arguments[] = {"python3", HMM_SCRIPT, path, text, NULL};
  int ends[2];
  if (pipe(ends))
    return (outcome){NAN, NAN};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  int status = 1;
  if (!posix_spawnp(&child, *arguments, &actions, NULL, arguments, environ))
    waitpid(child, &status, 0);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  char answer[64] = {0};
  const bool has_answer = !status && read(ends[0], answer, sizeof answer - 1) > 0;
  close(ends[0]);
  char *rest = NULL;
  const double vertices = strtod(answer, &rest);
  return has_answer ? (outcome){vertices, strtod(rest, NULL)} : (outcome){NAN, NAN};
}

static void keep_best(outcome *best, outcome other) {
  *best = (outcome){other.vertices, fmin(best->seconds, other.seconds)};
}

void bench_simplify(strew_context *context, bool has_peer) {
  static const struct {
    const char *name;
    int threads;
    double min_angle;
  } rows[] = {{"hmm", 1, 0}, {"strew", 1, 0}, {"strew", 2, 0}, {"strew, min_angle 20", 2, 20}};
  enum { ROWS = sizeof rows / sizeof *rows };
  double max_error = 0;
  strew_grid *grid = make_terrain(context, SIDE, &max_error);
  char path[] = "/tmp/strew-bench-XXXXXX.npy";
  close(mkstemps(path, 4));
  strew_write_params output = strew_write_defaults();
  output.path = path;
  must(context, strew_write(context, grid, &output));
  outcome best[ROWS];
  for (size_t row = 0; row < ROWS; row++)
    best[row] = (outcome){NAN, NAN};
  for (int round = 0; round < ROUNDS; round++) {
    if (has_peer)
      keep_best(&best[0], theirs(path, max_error));
    has_peer = !isnan(best[0].seconds);
    for (size_t row = 1; row < ROWS; row++) {
      must(context, strew_set_threads(context, rows[row].threads));
      keep_best(&best[row], ours(context, grid, max_error, rows[row].min_angle));
    }
  }
  unlink(path);
  strew_result_free(grid);
  printf("\n%-32s %7s %9s %9s %9s %9s\n", "Simplify, 2048x2048, error 0.28%", "Threads", "Vertices",
         "Over hmm", "Seconds", "Speed-up");
  for (size_t row = !has_peer; row < ROWS; row++)
    printf("%-32s %7d %9.0f %8.2fx %9.3f %8.1fx\n", rows[row].name, rows[row].threads,
           best[row].vertices, best[row].vertices / best[0].vertices, best[row].seconds,
           best[0].seconds / best[row].seconds);
}

double bench_large_simplify(strew_context *context) {
  double max_error = 0;
  strew_grid *grid = make_terrain(context, LARGE_SIDE, &max_error);
  ours(context, grid, max_error, 0);
  strew_result_free(grid);
  return (double)LARGE_SIDE * LARGE_SIDE;
}
