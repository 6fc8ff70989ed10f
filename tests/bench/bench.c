/* bench [--no-peers] [--backend SELECTOR] [rules] [JOB...]: times strew beside its peers. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hop.h"
#include "jobs.h"
#include "rivals.h"
#include "rules.h"
#include "simplify.h"

#ifndef BENCH_FOLDER
#define BENCH_FOLDER "."
#endif

/* The contenders take turns, and each keeps its best round: a shared machine only ever adds time.
 */
enum { ROUNDS = 3, OUR_RUNS_PER_ROUND = 3 };

typedef struct options {
  const char *backend;
  bool has_peers;
  char **names;
} options;

static bool is_wanted(const options *chosen, const char *name) {
  for (char **other = chosen->names; *other; other++)
    if (!strcmp(*other, name))
      return true;
  return !*chosen->names;
}

static strew_context *create_context(const options *chosen) {
  strew_context *context = strew_context_create();
  if (!context)
    exit(1);
  must(context, strew_set_backend(context, chosen->backend));
  return context;
}

static double our_rate(strew_context *context, const bench_job *job, const strew_result *input,
                       int threads) {
  must(context, strew_set_threads(context, threads));
  double best = 0;
  for (int run = 0; run < OUR_RUNS_PER_ROUND; run++) {
    const double start = bench_now();
    const double items = job->ours(context, input);
    best = fmax(best, items / (bench_now() - start));
  }
  return best;
}

/* A new context has no tables or memory from earlier calls. */
static double first_rate(const options *chosen, const bench_job *job, const strew_result *input) {
  strew_context *context = create_context(chosen);
  must(context, strew_set_threads(context, 1));
  const double start = bench_now();
  const double items = job->ours(context, input);
  const double rate = items / (bench_now() - start);
  strew_context_free(context);
  return rate;
}

static void compare(strew_context *context, const options *chosen, const bench_job *job) {
  strew_result *input = job->prepare ? job->prepare(context) : NULL;
  const double *positions = input ? strew_result_positions(context, input) : NULL;
  double peer = NAN;
  double one = 0;
  double two = 0;
  double first = 0;
  for (int round = 0; round < ROUNDS; round++) {
    if (chosen->has_peers && job->peer) {
      const double start = bench_now();
      const double items = job->peer(positions, input ? strew_result_count(input) : 0);
      peer = fmax(peer, items / (bench_now() - start));
    }
    first = fmax(first, first_rate(chosen, job, input));
    one = fmax(one, our_rate(context, job, input, 1));
    two = fmax(two, our_rate(context, job, input, 2));
  }
  printf("%-32s %-11s %9.3f %9.2f %7.2fx %10.2fx %10.2fx\n", job->work, job->peer_name, peer / 1e6,
         one / 1e6, one / peer, first / peer, two / one);
  fflush(stdout);
  strew_result_free(input);
}

/* In a process of its own, so that the peak is this job's. It includes the program itself. */
static void measure_memory(const options *chosen, const char *name,
                           double (*job)(strew_context *)) {
  fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    strew_context *context = create_context(chosen);
    const double count = job(context);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("Peak memory, %s: %.0f bytes a point\n", name, 1024 * (double)usage.ru_maxrss / count);
    exit(0);
  }
  int status = 1;
  if (child < 0 || waitpid(child, &status, 0) < 0 || status)
    exit(1);
}

int main(int count, char **arguments) {
  (void)count;
  options chosen = {"openmp", true, arguments + 1};
  for (; *chosen.names && **chosen.names == '-'; chosen.names++) {
    if (!strcmp(*chosen.names, "--no-peers")) {
      chosen.has_peers = false;
    } else if (!strcmp(*chosen.names, "--backend") && chosen.names[1]) {
      chosen.backend = *++chosen.names;
    } else {
      fputs("usage: bench [--no-peers] [--backend SELECTOR] [rules] [JOB...]\n", stderr);
      return 2;
    }
  }
  printf("A cache line goes between two threads in %.0f ns\n", 1e9 * bench_hop_seconds());
  if (*chosen.names && !strcmp(*chosen.names, "rules")) {
    bench_rules(chosen.names + 1);
    return 0;
  }
  if (is_wanted(&chosen, "memory")) {
    measure_memory(&chosen, "2D sample", bench_sample_alone);
    measure_memory(&chosen, "3D sample", bench_sample_in_space);
    measure_memory(&chosen, "terrain from sample to GLB", bench_whole_terrain);
    measure_memory(&chosen, "8192x8192 grid and simplify", bench_large_simplify);
  }
  if (is_wanted(&chosen, "rivals"))
    bench_rivals(chosen.backend, BENCH_FOLDER "/rivals.svg");
  strew_context *context = create_context(&chosen);
  const strew_device_info *device = strew_device_at(context, 1);
  if (device)
    printf("%s, %s; backend %s\n", device->name, device->features, chosen.backend);
  printf("%-32s %-11s %9s %9s %8s %11s %11s\n", "Work, on one thread", "Peer", "Peer M/s",
         "strew M/s", "Ratio", "First call", "Two threads");
  for (const bench_job *job = bench_jobs; job->name; job++)
    if (is_wanted(&chosen, job->name))
      compare(context, &chosen, job);
  if (is_wanted(&chosen, "simplify"))
    bench_simplify(context, chosen.has_peers);
  strew_context_free(context);
  return 0;
}
