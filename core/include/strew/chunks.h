/* Pipelines whose config has `chunks`. strew_pipeline_run() makes the chunks that its manifest
 * lacks, and writes their files. */
#ifndef STREW_CHUNKS_H
#define STREW_CHUNKS_H

#include <strew/pipeline.h>

/* Makes one chunk in memory, and writes no file.
 * Chunk (0, 0, 0) starts at the domain's origin. `index` has a number for each of its axes.
 * In an unbounded domain any index will do; in another, one outside is an error.
 * `results[i]` receives the chunk's share of the step that `as` calls `names[i]`, or of the last
 * step for a NULL name. `names` may be NULL for that too.
 * What all chunks need, such as a mask, is made in the first call and kept.
 * Each thread needs a context and a pipeline of its own. */
STREW_API strew_status strew_pipeline_make_chunk(strew_context *context, strew_pipeline *pipeline,
                                                 const int64_t *index, size_t count,
                                                 const char *const *names, strew_result **results);

/* Lets a run make only every `count`th chunk, from number `index`, which counts from 0.
 * Other processes may make the rest at the same time, into the same folder. */
STREW_API strew_status strew_pipeline_set_shard(strew_context *context, strew_pipeline *pipeline,
                                                size_t index, size_t count);

/* For processes that share a machine: a run takes only this one of the `devices` of `chunks`,
 * counted round and round from 0. With -1, the default, it takes all. */
STREW_API void strew_pipeline_set_seat(strew_pipeline *pipeline, int seat);

typedef struct strew_chunk_summary {
  int dimensions;
  double origin[3], size[3]; /* Of chunk (0, 0, 0). */
  double count;              /* In the domain's box. */
  const char *manifest;
  /* After a run: of its shard, those that it made and those that were there; of all, the rest. */
  size_t made, kept, missing;
} strew_chunk_summary;

/* Describes the last check or run, as strew_pipeline_report_at() does. NULL without chunks. */
STREW_API const strew_chunk_summary *strew_pipeline_chunks(const strew_pipeline *pipeline);

#endif
