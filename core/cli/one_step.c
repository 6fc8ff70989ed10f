/* strew STEP: a pipeline of a reader, one step and its writers, from flags. */
#include "cli.h"

#include <string.h>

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
    exit_status = prepare_pipeline(context, given, pipeline, NULL);
  if (exit_status == 0)
    exit_status = refuse_unused(context, given, pipeline);
  if (exit_status == 0)
    exit_status = run_pipeline(context, given, pipeline, NULL);
  strew_pipeline_free(pipeline);
  return exit_status;
}
