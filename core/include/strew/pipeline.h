/* A pipeline is a list of steps, read from a YAML config or put together by calls.
 * An error in a config file reads "file:line:column: what is wrong". */
#ifndef STREW_PIPELINE_H
#define STREW_PIPELINE_H

#include <strew/params.h>
#include <strew/result.h>

/* Loads a config and runs it. Outputs go to `output_folder`, or with NULL to the working one. */
STREW_API strew_status strew_run_file(strew_context *context, const char *path,
                                      const char *output_folder);

/* ---- Making and changing ---- */

typedef struct strew_pipeline strew_pipeline;

/* A pipeline with no step yet. */
STREW_API strew_status strew_pipeline_create(strew_context *context, strew_pipeline **pipeline);

/* Reads a config file. Its values are checked later, so that they can still be replaced. */
STREW_API strew_status strew_pipeline_load(strew_context *context, const char *path,
                                           strew_pipeline **pipeline);

/* The same for `size` bytes in memory, as if they were the file `path`. */
STREW_API strew_status strew_pipeline_parse(strew_context *context, const char *path,
                                            const void *bytes, size_t size,
                                            strew_pipeline **pipeline);

/* Accepts NULL. */
STREW_API void strew_pipeline_free(strew_pipeline *pipeline);

/* Appends a step, such as "sample". */
STREW_API strew_status strew_pipeline_add_step(strew_context *context, strew_pipeline *pipeline,
                                               const char *step);

/* Sets a key of the last step.
 * `value` is plain text, such as "0.5" or "10,20", or YAML if it is in brackets or braces.
 * "null" restores the default. An input path is relative to the working directory. */
STREW_API strew_status strew_pipeline_set_param(strew_context *context, strew_pipeline *pipeline,
                                                const char *key, const char *value);

/* Sets any key: "seed", "domain.size", or "sample.min_distance" for every step of that kind.
 * A step's `as` name picks that step alone. `value` is as above. */
STREW_API strew_status strew_pipeline_set(strew_context *context, strew_pipeline *pipeline,
                                          const char *key, const char *value);

/* NULL, the default, is the working directory. */
STREW_API strew_status strew_pipeline_set_output_folder(strew_context *context,
                                                        strew_pipeline *pipeline,
                                                        const char *folder);

/* Whether a run works out each step's digest. That takes time, so by default it does not. */
STREW_API void strew_pipeline_set_digests(strew_pipeline *pipeline, bool are_wanted);

/* ---- Checking and running ---- */

/* One step of a pipeline. Its counts are estimates until it has run. */
typedef struct strew_stage_report {
  const char *step;
  const char *name; /* From `as`, or NULL. */
  bool takes_input;
  /* False while the step depends on a file that is yet to be written; its counts are then 0. */
  bool is_known;
  strew_kind kind;
  double count, triangle_count, tetrahedron_count;
  double bytes; /* Estimated memory while it runs, with the earlier results that are still held. */
  bool has_run;
  strew_step_report run;          /* Before the run: only the device that it is expected on. */
  char digest[STREW_DIGEST_SIZE]; /* Empty unless digests are wanted. */
} strew_stage_report;

/* Called after each step of a run. */
typedef void strew_stage_fn(void *user, const strew_stage_report *report);
STREW_API void strew_pipeline_set_observer(strew_pipeline *pipeline, strew_stage_fn *observer,
                                           void *user);

/* Checks and plans every step, finds it a device, and writes nothing.
 * It reads the files that parameters such as `mask` name, and keeps them for the next run. */
STREW_API strew_status strew_pipeline_check(strew_context *context, strew_pipeline *pipeline);

/* Checks the whole pipeline, unless that was just done, and then runs it. It may run again.
 * `output` receives the last step's result, or is NULL if that is not wanted. With chunks
 * there is no such result; see <strew/chunks.h>. */
STREW_API strew_status strew_pipeline_run(strew_context *context, strew_pipeline *pipeline,
                                          strew_result **output);

/* The next two describe the last check or run, and return NULL past the last entry.
 * What they return is valid until the pipeline is changed, checked, run or freed. */
STREW_API const strew_stage_report *strew_pipeline_report_at(const strew_pipeline *pipeline,
                                                             size_t index);

/* The files to be written or, after a run, those that were. "-" is standard output. */
STREW_API const char *strew_pipeline_output_at(const strew_pipeline *pipeline, size_t index);

/* ---- What a config may say ---- */

/* A config's top-level keys, beside `domain` and `steps`. */
STREW_API const strew_param_table *strew_config_table(void);

/* The keys that every step takes, beside `domain`. */
STREW_API const strew_param_table *strew_common_table(void);

/* The steps that read and write the file named by their `path`, or NULL if there is none. */
STREW_API const strew_param_table *strew_reader_table(strew_context *context);
STREW_API const strew_param_table *strew_writer_table(strew_context *context);

/* Whether a config takes two words for the same: letter case does not count, "-" is "_", and
 * British spellings such as "colour" are the American ones. */
STREW_API bool strew_same_word(const char *first, const char *second);

/* Whether `word` is true, false, yes, no, on, off, 1 or 0. If so, stores which it means. */
STREW_API bool strew_boolean_word(const char *word, bool *value);

/* These compare names as strew_same_word() does, and return NULL if none fits. */
STREW_API const strew_param_table *strew_step_table_named(strew_context *context, const char *name);
STREW_API const strew_param *strew_param_named(const strew_param_table *table, const char *name);

#endif
