/* strew compare. A report is a JSON object throughout, so a saved one is shown as a fresh one is.
 * Its "results" has an entry for each job on each device; docs/comparing.md lists the keys. */
#ifndef STREW_CLI_COMPARE_H
#define STREW_CLI_COMPARE_H

#include "../cli.h"

enum { MOST_RUNS = 1000, LABEL_SIZE = 400 };

/* ---- measure.c ---- */

/* A device, or one of the ways of choosing devices: `auto` and `config`. */
typedef struct contender {
  char selector[sizeof((strew_device_info *)0)->selector];
  const strew_device_info *device; /* NULL for those two. */
} contender;

typedef struct session {
  strew_context *context;
  const options *given;
  int runs;
  const char *machine;
  char processor[160], date[32];
  size_t contender_count;
  contender *contenders;
} session;

/* Runs a config on each contender, and appends to `results`. */
int measure_config(const session *all, const char *config, json_t *results);

/* ---- trial.c ---- */

typedef struct result_list {
  size_t count;
  strew_result **results;
} result_list;

/* One contender's context and pipeline, with a scratch folder for its outputs. */
typedef struct trial {
  strew_context *context;
  strew_pipeline *pipeline;
  const char *config;
  char *folder;
  double start_seconds;
  size_t step_count;
  size_t wanted_step; /* With chunks, only this step's results are kept. */
  bool has_chunks, has_lost_result;
  result_list kept; /* Of the last run: one for each step, or for each chunk of the wanted step. */
} trial;

/* Returns an exit status for what would stop any contender. A device's trouble is in `status`.
 * Close the trial whatever they are. */
int open_trial(const session *all, const char *config, const contender *who, trial *own,
               strew_status *status);
strew_status run_trial(trial *own);
void close_trial(trial *own);
void free_results(result_list *list);

/* ---- summary.c ---- */

/* The warm runs' median, least and greatest, and their spread. Sorts `seconds`. */
json_t *times_json(double *seconds, size_t count);

/* Adds throughput, speed-ups and verdicts, and puts each job's results together. */
bool summarize(json_t *report);

/* Adds the report's "regressions". Returns an exit status. */
int hold_to_baseline(json_t *report, const json_t *baseline, const char *path,
                     double most_slowdown);

/* ---- saved.c ---- */

json_t *new_report(void);

/* Whether an operand is a saved report, and not a config. */
bool is_saved_report(const char *path);

/* Appends the file's results to `results`. */
int load_report(const char *path, json_t *results);

/* Refuses a path whose ending names no format, or that is one of the inputs. */
int check_report_path(const options *given, const char *path);
int save_report(strew_context *context, const json_t *report, const char *path);

/* ---- words.c ---- */

/* A member's text or number; "" or 0 if there is none. */
const char *text_at(const json_t *object, const char *key);
double number_at(const json_t *object, const char *key);
bool have_same(const json_t *first, const json_t *second, const char *key);

/* Numbers different `facts` from 0 in the order in which they come, and frees them. `seen` starts
 * as an empty object. SIZE_MAX when memory is short. */
size_t number_among(json_t *seen, json_t *facts);

/* The median of a step's or a total's warm runs. */
double warm_of(const json_t *timed);

/* The index after the last result of the job that result `first` belongs to. */
size_t end_of_job(const json_t *results, size_t first);

/* Gives each result its "label", such as "openmp", or with several machines "openmp on laptop". */
bool set_labels(json_t *results);

/* Such as "2 noise (ground)". */
const char *step_label(const json_t *step, size_t index, char text[LABEL_SIZE]);
const char *device_text(const json_t *result, char text[LABEL_SIZE]);
const char *seconds_text(double seconds, char text[32]);

enum { COLD, WARM, SPREAD, COMPILE, TRANSFER, COPIED, RATE, SPEED_UP, DIGEST, COLUMN_COUNT };
extern const char *const column_names[COLUMN_COUNT];

/* One cell of a step's or a total's row. */
const char *cell_text(const json_t *timed, int column, char text[32]);

/* A line for each difference, failure and regression. */
json_t *findings_of(const json_t *report);

/* What to say when there is none. */
const char *good_news(const json_t *report);

/* ---- table.c, page.c ---- */

void print_table(const json_t *report);

/* False when memory is short. */
bool write_page(FILE *file, const json_t *report);

#endif
