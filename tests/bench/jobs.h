/* What the benchmark times. */
#ifndef STREW_BENCH_JOBS_H
#define STREW_BENCH_JOBS_H

#include <strew/strew.h>

/* Both functions return the number of items that they made. */
typedef struct bench_job {
  const char *name, *work, *peer_name;
  strew_result *(*prepare)(strew_context *context); /* Makes the input, if there is one. */
  double (*ours)(strew_context *context, const strew_result *input);
  double (*peer)(const double *positions, size_t count);
} bench_job;

/* Ends with a job that has no name. */
extern const bench_job bench_jobs[];

/* Each makes a large result, and returns its number of points. The last writes a GLB too. */
double bench_sample_in_space(strew_context *context);
double bench_sample_alone(strew_context *context);
double bench_whole_terrain(strew_context *context);

/* Seconds on a steady clock. */
double bench_now(void);

double count_and_free(strew_result *result);

/* Quits with the context's message unless the status is STREW_OK. */
void must(strew_context *context, strew_status status);

#endif
