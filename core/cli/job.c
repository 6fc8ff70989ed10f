/* The commands that make a pipeline: run, check and the one-step form. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int apply_setting(strew_context *context, strew_pipeline *pipeline, const char *setting) {
  const char *equals = strchr(setting, '=');
  if (!equals)
    return complain(EXIT_USAGE, "--set needs KEY=VALUE, such as sample.min_distance=2, not '%s'",
                    setting);
  char *key = strndup(setting, (size_t)(equals - setting));
  if (!key)
    return complain(EXIT_FAILED, "out of memory");
  strew_status status = strew_pipeline_set(context, pipeline, key, equals + 1);
  free(key);
  return conclude(context, status, NULL);
}

/* Job arrays count from 0 or from 1, so shard N is shard 0. */
static int apply_shard(strew_context *context, const options *given, strew_pipeline *pipeline) {
  char *slash = NULL;
  char *end = NULL;
  const long index = strtol(given->shard, &slash, 10);
  const long count = *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
  if (slash == given->shard || count < 1 || *end || index < 0 || index > count)
    return complain(EXIT_USAGE, "--shard needs I/N, with I from 0 to N, such as 2/8, not '%s'",
                    given->shard);
  return conclude(
      context, strew_pipeline_set_shard(context, pipeline, (size_t)(index % count), (size_t)count),
      NULL);
}

int apply_options(strew_context *context, const options *given, strew_pipeline *pipeline,
                  const char *folder) {
  for (size_t index = 0; index < given->settings.count; index++) {
    int exit_status = apply_setting(context, pipeline, given->settings.words[index]);
    if (exit_status != 0)
      return exit_status;
  }
  const int shard_status = given->shard ? apply_shard(context, given, pipeline) : 0;
  if (shard_status != 0)
    return shard_status;
  strew_pipeline_set_seat(pipeline, given->seat);
  strew_status status = strew_pipeline_set_output_folder(context, pipeline, folder);
  if (status == STREW_OK && given->seed)
    status = strew_pipeline_set(context, pipeline, "seed", given->seed);
  return conclude(context, status, NULL);
}

/* Applies the common options, and checks the pipeline. */
static int prepare(strew_context *context, const options *given, strew_pipeline *pipeline,
                   const char *config) {
  const int exit_status = apply_options(context, given, pipeline, given->out);
  return exit_status ? exit_status
                     : conclude(context, strew_pipeline_check(context, pipeline), config);
}

static bool prints_its_result(const strew_pipeline *pipeline) {
  const char *path;
  for (size_t index = 0; (path = strew_pipeline_output_at(pipeline, index)); index++)
    if (strcmp(path, "-") == 0)
      return true;
  return false;
}

static int run(strew_context *context, const options *given, strew_pipeline *pipeline,
               const char *config) {
  if (given->json && prints_its_result(pipeline))
    return complain(EXIT_USAGE, "--json and the output '-' cannot share standard output");
  if (prints_its_result(pipeline) && isatty(STDOUT_FILENO))
    stop_progress();
  bool is_telling = !given->json && !given->quiet;
  strew_pipeline_set_digests(pipeline, given->json);
  if (is_telling)
    strew_pipeline_set_observer(pipeline, print_stage_line, (void *)&given->why);
  strew_status status = strew_pipeline_run(context, pipeline, NULL);
  clear_progress();
  const char *path;
  if (is_telling && strew_pipeline_chunks(pipeline))
    print_chunk_line(pipeline, given->shard);
  is_telling &= !strew_pipeline_chunks(pipeline);
  for (size_t index = 0; is_telling && (path = strew_pipeline_output_at(pipeline, index)); index++)
    if (strcmp(path, "-") != 0)
      fprintf(stderr, "wrote %s\n", path);
  if (status == STREW_OK && given->json)
    return print_json(pipeline_json(pipeline), false);
  return conclude(context, status, config);
}

static int estimate(strew_context *context, const options *given, strew_pipeline *pipeline,
                    const char *config) {
  (void)context;
  if (given->json)
    return print_json(pipeline_json(pipeline), false);
  if (!given->quiet) {
    print_estimates(pipeline, given->why);
    printf("%s is valid\n", config);
  }
  return 0;
}

static int with_config(strew_context *context, const options *given,
                       int (*then)(strew_context *, const options *, strew_pipeline *,
                                   const char *)) {
  if (given->operands.count == 0)
    return complain(EXIT_USAGE, "%s needs a config: strew %s CONFIG", given->command,
                    given->command);
  const char *config = given->operands.words[0];
  if (strcmp(config, "-") == 0)
    config = "/dev/stdin";
  strew_pipeline *pipeline;
  int exit_status = conclude(context, strew_pipeline_load(context, config, &pipeline), config);
  if (exit_status == 0)
    exit_status = prepare(context, given, pipeline, config);
  if (exit_status == 0)
    exit_status = then(context, given, pipeline, config);
  strew_pipeline_free(pipeline);
  return exit_status;
}

int run_command(strew_context *context, const options *given) {
  return with_config(context, given, run);
}

int check_command(strew_context *context, const options *given) {
  return with_config(context, given, estimate);
}

static bool lists_ending(const strew_param *param, const char *ending) {
  for (const char *const *choice = param->choices; ending && choice && *choice; choice++)
    if (strew_same_word(*choice, ending))
      return true;
  return false;
}

/* A flag that the reader and the writer share, as --range is, goes to every output and to an input
 * of the kind that it is for. */
static bool is_for(strew_context *context, const options *given, const flag *at,
                   const strew_param_table *step, flag_owner owner) {
  const strew_param *read = strew_param_named(strew_reader_table(context), at->param->name);
  const strew_param *written = strew_param_named(strew_writer_table(context), at->param->name);
  if (!read || !written || (at->param != read && at->param != written))
    return at->owner == owner || (at->owner == FOR_STEP && step == given->step);
  return owner == FOR_WRITER ||
         (owner == FOR_READER && lists_ending(read, strrchr(given->operands.words[0], '.')));
}

/* Adds a step with the flags that are for `owner` or for the command's step of the same kind. */
static strew_status add_step(strew_context *context, const options *given, strew_pipeline *pipeline,
                             const strew_param_table *step, flag_owner owner, const char *path) {
  strew_status status = strew_pipeline_add_step(context, pipeline, step->name);
  if (status == STREW_OK && path)
    status = strew_pipeline_set_param(context, pipeline, "path", path);
  for (const flag *at = given->flags; at < given->flags + given->flag_count; at++)
    if (status == STREW_OK && is_for(context, given, at, step, owner))
      status = strew_pipeline_set_param(context, pipeline, at->param->name, at->value);
  return status;
}

/* The step's own output that lists `ending`, or NULL. */
static const strew_param *own_output(const strew_param_table *step, const char *ending) {
  for (const strew_param *param = step->params; param->name; param++)
    if (param->type == STREW_PARAM_OUTPUT_PATH && lists_ending(param, ending))
      return param;
  return NULL;
}

static const strew_param *taker_of(const options *given, size_t output) {
  return own_output(given->step, strrchr(given->outputs.words[output], '.'));
}

/* Hands the command's step the files that it writes itself. With none named, it may print. */
static strew_status set_own_outputs(strew_context *context, const options *given,
                                    strew_pipeline *pipeline) {
  bool has_output = given->outputs.count || given->json;
  for (const flag *at = given->flags; at < given->flags + given->flag_count; at++)
    has_output |= at->param->type == STREW_PARAM_OUTPUT_PATH;
  const strew_param *printed = has_output ? NULL : own_output(given->step, "-");
  strew_status status =
      printed ? strew_pipeline_set_param(context, pipeline, printed->name, "-") : STREW_OK;
  for (size_t index = 0; index < given->outputs.count && status == STREW_OK; index++)
    if (taker_of(given, index))
      status = strew_pipeline_set_param(context, pipeline, taker_of(given, index)->name,
                                        given->outputs.words[index]);
  return status;
}

static strew_status build_one_step(strew_context *context, const options *given,
                                   strew_pipeline *pipeline) {
  const strew_param_table *reader = strew_reader_table(context);
  const strew_param_table *writer = strew_writer_table(context);
  const char *input = given->operands.words[0];
  strew_status status = STREW_OK;
  if (input)
    status = add_step(context, given, pipeline, reader, FOR_READER, input);
  /* `strew read INPUT` and `strew write -o FILE` are their own reader and writer. */
  if (status == STREW_OK && given->step != reader && given->step != writer)
    status = add_step(context, given, pipeline, given->step, FOR_STEP, NULL);
  if (status == STREW_OK)
    status = set_own_outputs(context, given, pipeline);
  for (size_t index = 0; index < given->outputs.count && status == STREW_OK; index++)
    if (!taker_of(given, index))
      status = add_step(context, given, pipeline, writer, FOR_WRITER, given->outputs.words[index]);
  for (const flag *at = given->flags; at < given->flags + given->flag_count; at++) {
    char key[80];
    snprintf(key, sizeof key, "domain.%s", at->param->name);
    if (status == STREW_OK && at->owner == FOR_DOMAIN)
      status = strew_pipeline_set(context, pipeline, key, at->value);
  }
  return status;
}

/* Nothing that was typed may go unused without a word. */
static int refuse_unused(strew_context *context, const options *given,
                         const strew_pipeline *pipeline) {
  const char *step = given->step->name, *input = given->operands.words[0];
  if (input && given->step != strew_reader_table(context) &&
      !strew_pipeline_report_at(pipeline, 1)->takes_input)
    return complain(EXIT_USAGE, "%s makes no use of the input '%s'; did you mean --mask %s?", step,
                    input, input);
  if (!strew_pipeline_output_at(pipeline, 0) && !given->json)
    return complain(EXIT_USAGE, "%s needs an output: -o FILE, or -o - to print CSV", step);
  bool has_writer = false;
  for (size_t index = 0; index < given->outputs.count; index++) {
    const strew_param *taker = taker_of(given, index);
    size_t uses = 0;
    for (size_t other = 0; other < given->outputs.count; other++)
      uses += taker_of(given, other) == taker;
    for (const flag *at = given->flags; at < given->flags + given->flag_count; at++)
      uses += taker && at->param == taker;
    if (taker && uses > 1)
      return complain(EXIT_USAGE, "%s writes one %s, but '%s' is one of several", step, taker->name,
                      given->outputs.words[index]);
    has_writer |= !taker;
  }
  for (const flag *at = given->flags; at < given->flags + given->flag_count; at++)
    if ((at->owner == FOR_READER && !input) || (at->owner == FOR_WRITER && !has_writer))
      return complain(EXIT_USAGE, "%s has no --%s of its own; that needs %s", step, at->param->name,
                      at->owner == FOR_READER ? "an input file" : "-o FILE");
  return 0;
}

int step_command(strew_context *context, const options *given) {
  if (!strew_reader_table(context) || !strew_writer_table(context))
    return complain(EXIT_USAGE, "this build has no steps that read and write files");
  if (given->step == strew_reader_table(context) && given->operands.count == 0)
    return complain(EXIT_USAGE, "%s needs an input file", given->step->name);
  if (given->step == strew_writer_table(context) && given->outputs.count == 0)
    return complain(EXIT_USAGE, "%s needs an output: -o FILE", given->step->name);
  strew_pipeline *pipeline;
  strew_status status = strew_pipeline_create(context, &pipeline);
  if (status == STREW_OK)
    status = build_one_step(context, given, pipeline);
  int exit_status = conclude(context, status, NULL);
  if (exit_status == 0)
    exit_status = prepare(context, given, pipeline, NULL);
  if (exit_status == 0)
    exit_status = refuse_unused(context, given, pipeline);
  if (exit_status == 0)
    exit_status = run(context, given, pipeline, NULL);
  strew_pipeline_free(pipeline);
  return exit_status;
}
