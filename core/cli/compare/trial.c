/* One contender's runs of one config. What they write goes to a scratch folder. */
#include "compare.h"

#include <errno.h>
#include <ftw.h>
#include <stdlib.h>
#include <strew/step.h>
#include <string.h>
#include <sys/stat.h>

void free_results(result_list *list) {
  for (size_t index = 0; index < list->count; index++)
    strew_result_free(list->results[index]);
  free(list->results);
  *list = (result_list){0};
}

/* Digests wait for the run's end: they would fetch arrays that a later step should pay for. */
static void keep_result(void *user, size_t step, strew_result *result) {
  trial *own = user;
  result_list *list = &own->kept;
  const bool is_wanted = !own->has_chunks || step == own->wanted_step;
  strew_result **longer =
      is_wanted ? realloc(list->results, (list->count + 1) * sizeof(strew_result *)) : NULL;
  if (longer) {
    list->results = longer;
    longer[list->count++] = result;
  } else {
    own->has_lost_result |= is_wanted;
    strew_result_free(result);
  }
}

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *place) {
  (void)facts, (void)type;
  if (place->level > 0)
    remove(path);
  return 0;
}

static bool empty_folder(const char *folder) {
  return nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0;
}

static int make_folder(const options *given, trial *own) {
  const char *temporary = getenv("TMPDIR");
  const char *parent = given->out ? given->out : temporary && *temporary ? temporary : "/tmp";
  char *name = NULL;
  if (asprintf(&name, "%s/strew-compare-XXXXXX", parent) < 0)
    return complain(EXIT_FAILED, "out of memory");
  if (given->out)
    mkdir(given->out, 0777);
  own->folder = mkdtemp(name);
  const int error = errno;
  if (own->folder)
    return 0;
  free(name);
  return complain(EXIT_FAILED, "cannot make a scratch folder in %s: %s; name another with --out",
                  parent, strerror(error));
}

static bool stays_within(const char *path, const char *folder) {
  if (strncmp(path, folder, strlen(folder)) != 0)
    return false;
  int depth = 0;
  for (const char *at = path + strlen(folder); *at && depth >= 0; at += strcspn(at, "/")) {
    at += strspn(at, "/");
    depth += strncmp(at, "../", 3) == 0 ? -1 : strncmp(at, "./", 2) != 0;
  }
  return depth >= 0;
}

/* A device under suspicion must not replace a user's file. */
static int refuse_stray_outputs(const trial *own) {
  const strew_chunk_summary *chunks = strew_pipeline_chunks(own->pipeline);
  const char *stray =
      chunks && !stays_within(chunks->manifest, own->folder) ? chunks->manifest : NULL;
  const char *path;
  for (size_t index = 0; (path = strew_pipeline_output_at(own->pipeline, index)); index++)
    stray = stays_within(path, own->folder) ? stray : path;
  if (!stray)
    return 0;
  const size_t skipped = strlen(own->folder);
  return complain(EXIT_USAGE,
                  "%s: compare writes only into a scratch folder, but the output '%s' lies outside "
                  "it; give a plain name, in the config or with --set",
                  own->config, strncmp(stray, own->folder, skipped) ? stray : stray + skipped + 1);
}

int open_trial(const session *all, const char *config, const contender *who, trial *own,
               strew_status *status) {
  const options *given = all->given;
  *own = (trial){.context = strew_context_create(), .config = config, .wanted_step = SIZE_MAX};
  *status = STREW_OK;
  if (!own->context)
    return complain(EXIT_FAILED, "out of memory");
  strew_context *context = own->context;
  /* Every run would repeat the config's remarks. */
  listen_to(context, who != NULL);
  const char *selector = !who ? "scalar" : strcmp(who->selector, "config") ? who->selector : NULL;
  int exit_status = apply_to_context(context, given->threads, selector);
  if (exit_status == 0)
    exit_status = make_folder(given, own);
  if (exit_status == 0)
    exit_status = conclude(context, strew_pipeline_load(context, config, &own->pipeline), config);
  if (exit_status == 0)
    exit_status = apply_options(context, given, own->pipeline, own->folder);
  if (exit_status != 0)
    return exit_status;
  const double start = now();
  *status = strew_pipeline_check(context, own->pipeline);
  own->start_seconds = now() - start;
  if (*status != STREW_OK)
    return who && *status == STREW_ERROR_BACKEND ? 0 : conclude(context, *status, config);
  while (strew_pipeline_report_at(own->pipeline, own->step_count))
    own->step_count++;
  own->has_chunks = strew_pipeline_chunks(own->pipeline) != NULL;
  strew_pipeline_set_digests(own->pipeline, own->has_chunks);
  if (!own->has_chunks)
    strew_pipeline_set_inspector(own->pipeline, keep_result, own);
  return refuse_stray_outputs(own);
}

strew_status run_trial(trial *own) {
  free_results(&own->kept);
  if (own->wanted_step != SIZE_MAX)
    strew_pipeline_set_inspector(own->pipeline, keep_result, own);
  const strew_status status = strew_pipeline_run(own->context, own->pipeline, NULL);
  /* Or the next run would find its chunks made. */
  if (!empty_folder(own->folder) && status == STREW_OK)
    return strew_fail(own->context, STREW_ERROR_RUN, "cannot empty %s: %s", own->folder,
                      strerror(errno));
  return status;
}

void close_trial(trial *own) {
  free_results(&own->kept);
  strew_pipeline_free(own->pipeline);
  strew_context_free(own->context);
  if (own->folder) {
    empty_folder(own->folder);
    remove(own->folder);
  }
  free(own->folder);
  *own = (trial){0};
}
