/* The strew program. It stands on the public headers alone. */
#ifndef STREW_CLI_H
#define STREW_CLI_H

#include <jansson.h>
#include <stdio.h>
#include <strew/strew.h>

enum {
  EXIT_FAILED = 1,
  EXIT_USAGE = 2,
  EXIT_NO_BACKEND = 3,
  EXIT_INTERRUPTED = 130, /* These two are what a shell reports for SIGINT and SIGPIPE. */
  EXIT_PIPE_CLOSED = 141
};

enum { NAME_SIZE = 64 };

/* ---- commands.c ---- */

/* The whole program. `shard` and `seat` are for one of several processes, or else NULL and -1. */
int run_program(int count, char **arguments, const char *shard, int seat);

/* Either may be NULL. */
int apply_to_context(strew_context *context, const char *threads, const char *backend);

/* Whether `word` is a command other than a step's name. */
bool is_command(const char *word);

/* NULL past the last of those. */
const char *command_name_at(size_t index);

/* ---- complete.c ---- */

/* `words` follow the program's name, and end with NULL. */
int complete_words(strew_context *context, char **words);

/* ---- options.c ---- */

/* The step of the one-step form that a flag belongs to. */
typedef enum flag_owner { FOR_STEP, FOR_DOMAIN, FOR_WRITER, FOR_READER, OWNER_COUNT } flag_owner;

typedef struct flag {
  flag_owner owner;
  const strew_param *param;
  const char *value;
} flag;

/* Each list has room for every argument. */
typedef struct word_list {
  const char **words;
  size_t count;
} word_list;

typedef struct options {
  const char *command;
  const strew_param_table *step; /* If the command is a step's name. */
  const char *unknown; /* The option at which parsing stopped. A wrong command comes before it. */
  const char *backend, *threads, *seed, *out, *shard;
  int seat; /* Among the processes of one machine, or -1. */
  const char *runs, *machine, *baseline, *max_slowdown;
  bool json, quiet, markdown, version, help, why, remember;
  word_list operands, settings, outputs, reports;
  const char *for_compare; /* An option that only that command takes, or NULL. */
  flag *flags;
  size_t flag_count;
} options;

/* Here and below, an int is an exit status, and the error behind it has been printed. */
int parse_options(strew_context *context, int count, char **arguments, options *given);
int complain_of_option(strew_context *context, const options *given);
void free_options(options *given);

/* False for the reader's and the writer's `path`, which are INPUT and -o. */
bool is_flag(strew_context *context, const strew_param_table *table, const strew_param *param);

/* The table whose parameters are flags for `owner`, or NULL. */
const strew_param_table *flag_table(strew_context *context, const options *given, flag_owner owner);

/* Its `param` is NULL if the command has no such flag. */
flag flag_named(strew_context *context, const options *given, const char *name);

/* The options that are no step's parameters, without their dashes. NULL past the last. */
const char *option_name_at(size_t index, bool compares);
bool option_takes_value(const char *name);

/* ---- job.c, one_step.c, devices.c, help.c, schema.c, compare/ ---- */

int run_command(strew_context *context, const options *given);
int check_command(strew_context *context, const options *given);
int step_command(strew_context *context, const options *given);
int compare_command(strew_context *context, const options *given);
int devices_command(strew_context *context, const options *given);
int help_command(strew_context *context, const options *given);
int schema_command(strew_context *context, const options *given);

/* Applies --set, --shard and --seed, and sends the outputs to `folder`. */
int apply_options(strew_context *context, const options *given, strew_pipeline *pipeline,
                  const char *folder);

/* Applies the common options, and checks the pipeline. `config` is NULL if there is no file. */
int prepare_pipeline(strew_context *context, const options *given, strew_pipeline *pipeline,
                     const char *config);
int run_pipeline(strew_context *context, const options *given, strew_pipeline *pipeline,
                 const char *config);

json_t *device_json(const strew_device_info *device);

/* Prints the overview, or one step's or the domain's parameters. */
void print_usage(strew_context *context, FILE *stream);
void print_table_help(strew_context *context, const strew_param_table *table);

/* ---- report.c ---- */

/* `user` points to a bool: whether to say why the step ran on its device. */
void print_stage_line(void *user, const strew_stage_report *report);
void print_chunk_line(const strew_pipeline *pipeline, const char *shard);
void print_estimates(const strew_pipeline *pipeline, bool says_why);
json_t *pipeline_json(const strew_pipeline *pipeline);

/* ---- describe.c ---- */

enum { DESCRIPTION_SIZE = 400 };

/* "min-distance" for "min_distance". */
const char *flag_spelling(const char *name, char spelling[NAME_SIZE]);

/* Such as "a number above 0". */
const char *describe_values(const strew_param *param, char text[DESCRIPTION_SIZE]);

/* JSON's null if the parameter has none. */
json_t *default_json(const strew_param_table *table, const strew_param *param);

/* Empty if it has none. */
const char *describe_default(const strew_param_table *table, const strew_param *param,
                             char text[DESCRIPTION_SIZE]);

/* Whether a range's end is a real limit, and not just the type's. */
bool is_limit(double end);

/* ---- terminal.c ---- */

/* Takes over the signals and the context's callbacks. */
void watch(strew_context *context, bool is_quiet);
void clear_progress(void);

/* The callbacks alone, for one more context. */
void listen_to(strew_context *context, bool is_silent);

/* Seconds on a steady clock. */
double now(void);

/* No progress is drawn from here on. */
void stop_progress(void);

enum { PLAIN_SIZE = 4096 };

/* Without the control characters that would steer a terminal. `copy` may be the text itself. */
char *plain(const char *text, char copy[PLAIN_SIZE]);

/* Prints "strew: MESSAGE" and returns `exit_status`. */
int complain(int exit_status, const char *format, ...) STREW_PRINTF(2);

/* A usage error for an unknown word, with the likely intended one. `prefix` goes before both. */
int complain_unknown(const char *what, const char *prefix, const char *typed,
                     const char *const *words, size_t count);

/* Prints the context's error, if `status` is one, and returns the exit status.
 * `config` is the config's path, or NULL. */
int conclude(strew_context *context, strew_status status, const char *config);

/* Flushes standard output, and returns the program's final status. */
int finish(int exit_status);

/* ---- json.c ---- */

/* Jansson can run out of memory without saying so. From the first call on, the second tells. */
void watch_json(void);
bool has_json_failed(void);

/* Bytes that are not UTF-8 become U+FFFD. */
json_t *text_json(const char *text);

/* Whole numbers come out without a decimal point, and those that are not finite as null. */
json_t *number_json(double number);

/* These take over their arguments, and give NULL if either is NULL or memory is short. */
json_t *with_member(json_t *object, const char *key, json_t *value);
json_t *with_item(json_t *array, json_t *item);

/* Prints and frees `value`, and returns an exit status. */
int print_json(json_t *value, bool is_indented);

#endif
