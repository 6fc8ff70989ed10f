/* The inside of a pipeline: the document as typed, and the stages that a check makes of it. */
#ifndef STREW_CONFIG_PIPELINE_H
#define STREW_CONFIG_PIPELINE_H

#include "index.h"
#include "values.h"

#include <strew/chunks.h>
#include <strew/compare.h>
#include <strew/step.h>

enum { STREW_FILE_ROLES = STREW_STEP_READS_FILES | STREW_STEP_WRITES_FILES };

typedef struct strew_chunk_settings {
  size_t struct_size;
  strew_numbers size;
  const char *manifest, *devices;
} strew_chunk_settings;

/* What the tables of strew_config_table() and strew_common_table() describe. */
typedef struct strew_settings {
  size_t struct_size;
  int version, threads;
  uint64_t seed;
  const char *backend, *from, *as;
  const strew_chunk_settings *chunks; /* Or NULL. */
} strew_settings;

/* A result that later steps need: an earlier step's, or a file's. */
typedef struct strew_supply {
  strew_result *result;  /* NULL before it is made and after its last use. */
  strew_result *cropped; /* NULL, or the same within `cropped_to`. */
  strew_part cropped_to;
  strew_plan plan;
  bool is_known;                   /* Whether `plan` is more than a guess. */
  size_t last_use;                 /* A stage's index. */
  const struct strew_stage *maker; /* At most one of these two is set: neither for typed points. */
  const struct strew_file *file;
} strew_supply;

typedef struct strew_file {
  const char *path;     /* As it is opened. */
  const char *identity; /* The same for every path to the file. */
  const strew_node *node;
  const struct strew_stage *writer; /* NULL for a file that is there before the run. */
  strew_supply contents;            /* For parameters that take a result. */
  struct strew_file *next;
} strew_file;

/* What a stage works on: its domain, its window on an endless one, or each chunk. */
typedef enum strew_scope { STREW_SCOPE_WHOLE, STREW_SCOPE_WINDOW, STREW_SCOPE_CHUNK } strew_scope;

enum { STREW_MOST_IDLE_KEYS = 16 };

typedef struct strew_idle_key {
  const strew_node *node;
  const char *use; /* NULL if it deserves no warning. */
} strew_idle_key;

typedef struct strew_stage {
  size_t index;
  const strew_step *step;
  const strew_node *node;        /* Its key is the step's name. */
  const strew_node *domain_node; /* Its own or the config's; NULL if there is neither. */
  strew_settings settings;
  strew_domain domain;
  void *params;
  strew_link *links;
  const strew_group_node *groups;
  const strew_file *awaited; /* An input file that an earlier stage has yet to write, or NULL. */
  strew_supply *input;       /* NULL if it takes none. */
  strew_supply output;
  strew_stage_report report;
  strew_idle_key idle[STREW_MOST_IDLE_KEYS];
  size_t idle_count;
  double freed_bytes[2]; /* Of the results whose last use it is: at most, and at least. */
  double seconds_ahead;  /* The scalar driver's, from here to the run's end. */
  const struct strew_device *holder; /* Expected to have the result in memory of its own. */
  strew_scope scope;
  bool is_needed_whole;
  bool can_follow;                  /* Its whole chain is local, in the config's domain. */
  bool has_written;                 /* A chunk with nothing in it has no file. */
  const struct strew_stage *source; /* The stage that made its chain's first result of a domain. */
  strew_part window;
  double margin; /* How far around the window its result has to be right. */
} strew_stage;

enum { STREW_MOST_CHUNK_DEVICES = 256 };

typedef struct strew_layout {
  strew_chunk_summary summary;
  double domain_size[3], counts[3];
  bool is_unbounded;
  const char *devices[STREW_MOST_CHUNK_DEVICES];
  size_t device_count;
} strew_layout;

/* Goes with a list of files. */
typedef struct strew_file_index {
  strew_index by_identity;
  strew_file *last;
  size_t count;
} strew_file_index;

/* All that a check works out. It is thrown away whenever the document changes. */
typedef struct strew_schedule {
  strew_pool pool;
  strew_settings settings;
  strew_stage *stages;
  size_t stage_count;
  strew_index named_stages;       /* The first of each name. */
  const strew_link *domain_links; /* Of the first stage that has the config's domain. */
  strew_file *inputs, *outputs;
  strew_file_index input_index, output_index;
  strew_index outputs_as_typed;
  const strew_file **output_list;
  size_t finished_count; /* The stages whose outputs are listed. */
  bool is_ready;         /* It is checked, and has not run yet. */
  strew_layout layout;
  bool has_shared_results; /* The stages that all chunks share have run. */
  const char **written;    /* After a run by chunks, its files. */
  size_t written_count;
} strew_schedule;

struct strew_pipeline {
  strew_pool pool;
  const char *path;         /* Of the config file, or NULL. */
  const char *input_folder; /* These two are empty or end with a slash. */
  const char *output_folder;
  strew_node *root;
  strew_node *steps; /* A list. Each item is the mapping of a step's keys, under the step's name. */
  bool wants_digests;
  strew_stage_fn *observer;
  void *observer_user;
  strew_inspector_fn *inspector;
  void *inspector_user;
  size_t shard, shard_count;
  int seat;
  strew_schedule schedule;
};

void strew_schedule_free_results(strew_schedule *schedule);
void strew_schedule_clear(strew_schedule *schedule);

void strew_supply_release(strew_supply *supply);

/* Runs one stage. Without `writes`, one that only writes or looks is passed over. */
strew_status strew_stage_run(strew_context *context, strew_pipeline *pipeline, strew_stage *stage,
                             bool writes);

void strew_tell_observer(strew_context *context, const strew_pipeline *pipeline,
                         const strew_stage *stage);

/* Frees the results that no later stage needs. */
void strew_stage_finish(strew_stage *stage);

/* The config's threads, unless the context or the environment has chosen. */
int strew_pipeline_threads(const strew_context *context, const strew_pipeline *pipeline);

/* Turns the document into stages, with their parameters, inputs and files. */
strew_status strew_schedule_build(strew_context *context, strew_pipeline *pipeline);

/* After all stages are planned. */
strew_status strew_warn_of_idle_keys(strew_context *context, strew_schedule *schedule);

/* Among the stages before that index, or NULL. */
strew_stage *strew_stage_named(const strew_schedule *schedule, size_t before, const char *name);

/* Gives the stage the earlier result that `from` names, or else the previous one. */
strew_status strew_stage_find_input(strew_context *context, strew_schedule *schedule,
                                    strew_stage *stage);

/* Resolves the stage's links. All earlier stages have been resolved. */
strew_status strew_stage_resolve_links(strew_context *context, strew_pipeline *pipeline,
                                       strew_stage *stage);

/* Refuses an output that would replace an input, the config or another output. */
strew_status strew_schedule_check_outputs(strew_context *context, strew_pipeline *pipeline);

/* The same for a file that is not among the schedule's outputs. */
strew_status strew_spare_inputs(strew_context *context, strew_pool *pool,
                                const strew_pipeline *pipeline, const char *path);

/* Reads the file or the typed points behind `link`, unless that is done or there are none. */
strew_status strew_link_read(strew_context *context, const strew_link *link);

/* For a stage that will ask for its input again: refuses an input with no seed behind it, and keeps
 * what the repeats need until the stage has run. */
strew_status strew_stage_plan_repeats(strew_context *context, const strew_stage *stage);

/* Returns the status of a stage's plan or run.
 * An error is placed at the key that it was laid to, or else at the step. */
strew_status strew_stage_status(strew_context *context, const strew_pipeline *pipeline,
                                const strew_stage *stage, strew_status status);

#endif
