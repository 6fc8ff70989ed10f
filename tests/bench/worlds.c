#include "worlds.h"

#include <string.h>

#include "jobs.h"

enum { ACROSS = 8, CHUNK = 256 };

double our_chunks(strew_context *context, const strew_result *input) {
  (void)input;
  static const char config[] = "{domain: {size: [2048, 2048], unbounded: true}, chunks: 256, "
                               "steps: [sample: {min_distance: 1}]}";
  strew_pipeline *pipeline;
  must(context, strew_pipeline_parse(context, "chunks.yaml", config, strlen(config), &pipeline));
  double count = 0;
  for (int64_t number = 0; number < (int64_t)ACROSS * ACROSS; number++) {
    strew_points *points;
    must(context, strew_pipeline_make_chunk(context, pipeline,
                                            (const int64_t[]){number % ACROSS, number / ACROSS}, 1,
                                            NULL, &points));
    count += count_and_free(points);
  }
  strew_pipeline_free(pipeline);
  return count;
}

double our_whole(const double *positions, size_t count) {
  (void)positions, (void)count;
  strew_context *context = strew_context_create();
  must(context, strew_set_backend(context, "openmp"));
  must(context, strew_set_threads(context, 1));
  const strew_domain domain = strew_rectangle(ACROSS * CHUNK, ACROSS * CHUNK);
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = 1;
  strew_points *points;
  must(context, strew_sample(context, &domain, &params, &points));
  strew_context_free(context);
  return count_and_free(points);
}
