#include "rules.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "jobs.h"

enum { ROUNDS = 3, RUNS_PER_ROUND = 3, GROWTH = 10 };

/* A config whose last step is timed. In it, $ stands for a number that is `large` or, for a tenth
 * of the work, less by the `power`th root of ten. */
typedef struct work {
  const char *name;
  double large, power;
  const char *config;
} work;

#define SQUARE "domain: {size: [$, $]}\nsteps: ["
#define CUBE "domain: {size: [$, $, $]}\nsteps: ["
#define POINTS "sample: {min_distance: 1}, "
#define HILLS "noise: {wavelength: 256, octaves: 6, amplitude: 40"
#define GRID HILLS ", resolution: $, as: grid}, "

static const work works[] = {
    {"sample", 1200, 2, SQUARE POINTS "]"},
    {"space", 60, 3, CUBE POINTS "]"},
    {"periodic", 800, 2, "domain: {size: [$, $], periodic: true}\nsteps: [" POINTS "]"},
    {"priority", 400, 2, SQUARE "sample: {min_distance: 1, method: priority}]"},
    {"noise", 1200, 2, SQUARE POINTS HILLS "}]"},
    {"grid", 3000, 2, SQUARE GRID "]"},
    {"diamond", 3000, 2, SQUARE "noise: {kind: diamond_square, wavelength: 256, resolution: $}]"},
    {"cellular", 2000, 2, SQUARE "noise: {kind: cellular, wavelength: 256, resolution: $}]"},
    {"triangulate", 1200, 2, SQUARE POINTS "triangulate]"},
    {"lloyd2", 800, 2, SQUARE POINTS "relax: {iterations: 2}]"},
    {"lloyd3", 48, 3, CUBE POINTS "relax: {iterations: 1}]"},
    {"tileset", 640, 1, "steps: [tileset: {dimensions: 2, points_per_tile: $}]"},
    {"tile", 200, 2, SQUARE "tile]"},
    {"objects", 1500, 2, SQUARE "objects: {tile_size: 64, slice: 20, resolution: $}]"},
    {"drape", 1200, 2, SQUARE GRID POINTS "drape: {on: grid}]"},
    {"relief", 2000, 2, SQUARE GRID "relief]"},
    {"simplify", 2000, 2, SQUARE GRID "simplify: {max_error: 0.1}]"},
    {"select", 2000, 2, SQUARE POINTS "select: {share: 0.5}]"},
    {"color", 3000, 2, SQUARE GRID "color]"},
    {"instance", 1200, 2, SQUARE POINTS "instance]"},
    {"fill", 100000, 1, "domain: {size: [1, 1]}\nsteps: [fill: {c: 1.3, offset: 1, count: $}]"},
    {"map", 1012, 2, "steps: [threshold_map: {resolution: $}]"},
    {"dither", 4000, 2, SQUARE GRID "color, dither]"},
};

typedef struct cost {
  double seconds, bytes;
} cost;

static strew_pipeline *pipeline_for(strew_context *context, const work *job, double share) {
  char text[512] = "";
  for (const char *at = job->config; *at; at++) {
    const size_t length = strlen(text);
    if (*at == '$')
      snprintf(text + length, sizeof text - length, "%.0f",
               job->large * pow(share, 1 / job->power));
    else
      snprintf(text + length, sizeof text - length, "%c", *at);
  }
  strew_pipeline *pipeline;
  must(context, strew_pipeline_parse(context, job->name, text, strlen(text), &pipeline));
  return pipeline;
}

static double peak_bytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return 1024 * (double)usage.ru_maxrss;
}

/* The time is the best run's; the memory is what the first adds to the program's own. */
static cost measure_here(const work *job, double share, const char *backend, int threads) {
  strew_context *context = strew_context_create();
  if (!context)
    exit(1);
  must(context, strew_set_backend(context, backend));
  must(context, strew_set_threads(context, threads));
  strew_pipeline *pipeline = pipeline_for(context, job, share);
  if (strew_pipeline_check(context, pipeline) == STREW_ERROR_BACKEND)
    return (cost){NAN, NAN};
  cost best = {INFINITY, -peak_bytes()};
  for (int run = 0; run <= RUNS_PER_ROUND; run++) {
    must(context, strew_pipeline_run(context, pipeline, NULL));
    best.seconds = fmin(best.seconds, strew_last_report(context)->seconds);
    best.bytes += run ? 0 : peak_bytes();
  }
  strew_pipeline_free(pipeline);
  strew_context_free(context);
  return best;
}

/* In a process of its own, so that the peak is this work's. */
static void measure(const work *job, double share, const char *backend, int threads, cost *best) {
  int ends[2];
  fflush(stdout);
  const pid_t child = pipe(ends) ? -1 : fork();
  cost found;
  if (child == 0) {
    found = measure_here(job, share, backend, threads);
    _exit(write(ends[1], &found, sizeof found) != sizeof found);
  }
  if (child < 0 || close(ends[1]) || read(ends[0], &found, sizeof found) != sizeof found)
    exit(1);
  close(ends[0]);
  waitpid(child, NULL, 0);
  *best = (cost){fmin(best->seconds, found.seconds), found.bytes};
}

static void time_work(const work *job) {
  cost small = {NAN, 0}, large = small, two = small, opencl = small;
  for (int round = 0; round < ROUNDS; round++) {
    measure(job, 1.0 / GROWTH, "openmp", 1, &small);
    measure(job, 1, "openmp", 1, &large);
    measure(job, 1, "openmp", 2, &two);
    measure(job, 1, "opencl", 2, &opencl);
  }
  printf("%-12s %9.1f %11.1fx %9.1fx %10.2fx %14.2f\n", job->name, 1e3 * large.seconds,
         large.seconds / small.seconds, large.bytes / small.bytes, large.seconds / two.seconds,
         two.seconds / opencl.seconds);
}

void bench_rules(char *const *names) {
  enum { COUNT = sizeof works / sizeof *works };
  bool is_named[COUNT] = {false}, has_names = false;
  for (; *names; names++)
    for (size_t index = 0; index < COUNT; index++)
      if (!strcmp(*names, works[index].name))
        has_names = is_named[index] = true;
  printf("%-12s %9s %12s %10s %11s %14s\n", "Step", "ms", "Time, 10x", "Memory", "Two threads",
         "OpenCL's share");
  for (size_t index = 0; index < COUNT; index++)
    if (is_named[index] || !has_names)
      time_work(&works[index]);
}
