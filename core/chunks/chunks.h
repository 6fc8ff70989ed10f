/* Running a pipeline on a part of its domain: a window on an endless one, or a chunk. */
#ifndef STREW_CORE_CHUNKS_H
#define STREW_CORE_CHUNKS_H

#include "config/pipeline.h"

/* ---- layout.c ---- */

enum { STREW_CHUNK_NAME_SIZE = 72 };

typedef struct strew_chunk {
  int64_t index[3];
  char name[STREW_CHUNK_NAME_SIZE]; /* Such as "3_-1". */
  strew_part box;                   /* Endless beyond the walls of a bounded domain. */
} strew_chunk;

extern const strew_param_group strew_chunks_group;

/* Takes the box of a stage's domain for the chunks', if that is the config's and has one. */
void strew_layout_note_domain(strew_context *context, strew_pipeline *pipeline,
                              const strew_stage *stage, const strew_domain *domain);

/* Cuts that box into chunks, and finds the manifest its place. */
strew_status strew_layout_finish(strew_context *context, strew_pipeline *pipeline);

strew_chunk strew_chunk_at(const strew_layout *layout, const int64_t index[3]);

/* Chunks are numbered along x first. */
strew_chunk strew_chunk_numbered(const strew_layout *layout, size_t number);

bool strew_names_chunk(const char *path);

/* Whether `pattern`, with some chunk's name in it, leads to that file. */
bool strew_is_chunk_file(strew_pool *pool, const char *pattern, const strew_file *file);

/* `pattern` with the chunk's name in it. NULL when memory is short. */
const char *strew_chunk_path(strew_pool *pool, const char *pattern, const char *name);

/* ---- scopes.c ---- */

/* For planned stages: decides which run on a window or a chunk, and with what margin. Refuses
 * those that cannot. */
strew_status strew_find_scopes(strew_context *context, strew_pipeline *pipeline);

/* Lets the results that chunks share outlast their last use. */
void strew_keep_shared_supplies(strew_schedule *schedule);

/* Aims the stage's domain at its window, in this chunk if it has that scope. */
void strew_stage_aim(strew_stage *stage, const strew_part *chunk);

/* A supply's result within its own window and `within`, which may be NULL. The supply keeps it. */
strew_status strew_supply_crop(strew_context *context, strew_supply *supply,
                               const strew_part *within, const strew_result **result);

/* ---- one.c ---- */

/* Runs the stages that all chunks share, unless that is done. */
strew_status strew_run_shared_stages(strew_context *context, strew_pipeline *pipeline, bool writes);

/* What a run asks of one chunk. */
typedef struct strew_chunk_order {
  strew_chunk chunk;
  bool writes;
  size_t count;
  const strew_stage *const *wanted;
  strew_result **results; /* One for each wanted stage. */
} strew_chunk_order;

strew_status strew_run_chunk(strew_context *context, strew_pipeline *pipeline,
                             const strew_chunk_order *order);

/* ---- identity.c ---- */

/* XXH64 of a file's contents. Returns 0 or the errno. */
int strew_hash_file(const char *path, uint64_t *bytes, uint64_t *hash);

/* Of all in a config that bears on its results: its keys and its input files. */
strew_status strew_config_digest(strew_context *context, const strew_pipeline *pipeline,
                                 char digest[STREW_DIGEST_SIZE]);

/* ---- world.c ---- */

/* Makes and writes the chunks that the manifest lacks. */
strew_status strew_run_world(strew_context *context, strew_pipeline *pipeline);

#endif
