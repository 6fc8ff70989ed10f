/* strew run and strew check, and what other commands share with them. */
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

int prepare_pipeline(strew_context *context, const options *given, strew_pipeline *pipeline,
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

int run_pipeline(strew_context *context, const options *given, strew_pipeline *pipeline,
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
      fprintf(stderr, "wrote %s\n", plain(path, (char[PLAIN_SIZE]){0}));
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
    exit_status = prepare_pipeline(context, given, pipeline, config);
  if (exit_status == 0)
    exit_status = then(context, given, pipeline, config);
  strew_pipeline_free(pipeline);
  return exit_status;
}

int run_command(strew_context *context, const options *given) {
  return with_config(context, given, run_pipeline);
}

int check_command(strew_context *context, const options *given) {
  return with_config(context, given, estimate);
}
