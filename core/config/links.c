/* Finds the files and earlier steps that a stage names. */
#include "pipeline.h"

#include "chunks/chunks.h"
#include "paths.h"
#include "runtime/context.h"
#include "words.h"

#include <errno.h>
#include <string.h>

/* A step's name has no dot or slash, so that it is never mistaken for a file. */
static bool could_be_name(const char *text) { return !strpbrk(text, "./"); }

strew_stage *strew_stage_named(const strew_schedule *schedule, size_t before, const char *name) {
  strew_stage *stage = strew_index_find(&schedule->named_stages, name);
  return stage && stage->index < before ? stage : NULL;
}

/* The stage itself or a later one, or NULL. */
static const strew_stage *coming_stage(const strew_schedule *schedule, const strew_stage *stage,
                                       const char *name) {
  const strew_stage *named = strew_index_find(&schedule->named_stages, name);
  return named && named->index >= stage->index ? named : NULL;
}

/* The config's domain may name a step's result. That step, and those that only read or write files
 * before it, then do without. */
static bool does_without(const strew_schedule *schedule, const strew_stage *stage,
                         const strew_link *link) {
  if (!link->is_of_shared_domain)
    return false;
  const strew_stage *maker = coming_stage(schedule, stage, link->node->text);
  return maker && (maker == stage || stage->step->roles & STREW_FILE_ROLES);
}

static strew_words names_before(const strew_schedule *schedule, const strew_stage *stage) {
  strew_words words = {0};
  for (size_t index = 0; index < stage->index; index++)
    if (schedule->stages[index].settings.as)
      strew_words_add(&words, schedule->stages[index].settings.as);
  return words;
}

static strew_status fail_name(strew_context *context, const strew_schedule *schedule,
                              const strew_stage *stage, const strew_node *node, const char *what) {
  if (coming_stage(schedule, stage, node->text))
    return strew_fail_at(context, node->place, "%s (step %zu) needs '%s' before it is made",
                         stage->report.step, stage->index + 1, node->text);
  const strew_words words = names_before(schedule, stage);
  if (words.count == 0)
    return strew_fail_at(context, node->place,
                         "unknown %s '%s'; no earlier step is given a name with 'as'", what,
                         node->text);
  return strew_fail_unknown(context, node->place, what, node->text, &words);
}

strew_status strew_stage_find_input(strew_context *context, strew_schedule *schedule,
                                    strew_stage *stage) {
  const strew_node *as = strew_node_given(stage->node, "as");
  if (as && !could_be_name(as->text))
    return strew_fail_at(context, as->place, "the name '%s' may not have a dot or a slash",
                         as->text);
  const strew_stage *namesake = as ? strew_stage_named(schedule, stage->index, as->text) : NULL;
  if (namesake)
    return strew_fail_at(context, as->place, "step %zu has the name '%s' already",
                         namesake->index + 1, as->text);

  const strew_node *from = strew_node_given(stage->node, "from");
  strew_stage *giver = stage->index > 0 ? stage - 1 : NULL;
  if (from)
    giver = strew_stage_named(schedule, stage->index, from->text);
  if (from && !giver)
    return fail_name(context, schedule, stage, from, "step name");
  stage->input = giver ? &giver->output : NULL;
  return STREW_OK;
}

/* Fills in a file's two names. Returns false when memory is short. */
static bool locate(strew_pool *pool, const char *folder, const char *name, strew_file *file) {
  file->path = strew_path_join(pool, folder, name);
  file->identity = file->path ? strew_path_identity(pool, file->path) : NULL;
  return file->identity != NULL;
}

static strew_file *find_file(const strew_file_index *index, const strew_file *file) {
  return strew_index_find(&index->by_identity, file->identity);
}

/* Returns the list's copy, or NULL when memory is short. */
static strew_file *append_file(strew_pool *pool, strew_file **list, strew_file_index *index,
                               const strew_file *file) {
  strew_file *copy = strew_pool_allocate(pool, sizeof *copy);
  if (!copy || !strew_index_put(&index->by_identity, file->identity, copy))
    return NULL;
  *copy = *file;
  *(index->last ? &index->last->next : list) = copy;
  index->last = copy;
  index->count++;
  return copy;
}

static const strew_stage *earlier_writer(const strew_schedule *schedule, const strew_stage *stage,
                                         const strew_file *file) {
  const strew_file *output = find_file(&schedule->output_index, file);
  return output && output->writer != stage ? output->writer : NULL;
}

/* Tries each place where the input may be. Returns 0, or the errno for the first of them. */
static int search_input(strew_pipeline *pipeline, const strew_stage *stage, strew_file *file) {
  strew_pool *pool = &pipeline->schedule.pool;
  const char *name = file->node->text;
  char *with_slashes = strew_pool_text(pool, name, strlen(name));
  if (!with_slashes)
    return ENOMEM;
  for (char *at = strchr(with_slashes, '\\'); at; at = strchr(at, '\\'))
    *at = '/';
  const struct {
    const char *folder, *name;
    bool may_exist; /* Else only what this run writes there will do. */
  } places[] = {{file->node->place.line > 0 ? pipeline->input_folder : "", name, true},
                {pipeline->input_folder, with_slashes, true},
                {pipeline->output_folder, name, false}};
  int first_error = 0;
  for (size_t index = 0; index < sizeof places / sizeof *places; index++) {
    strew_file candidate = {.node = file->node};
    if (!locate(pool, places[index].folder, places[index].name, &candidate))
      return ENOMEM;
    candidate.writer = earlier_writer(&pipeline->schedule, stage, &candidate);
    int error = places[index].may_exist ? strew_path_read_error(candidate.path) : ENOENT;
    if (index == 0 || candidate.writer || error == 0)
      *file = candidate;
    if (candidate.writer || error == 0)
      return 0;
    if (index == 0)
      first_error = error;
    if (error != ENOENT)
      break;
  }
  return first_error;
}

/* One name can mean an old file beside the config and a new one in the output folder. */
static void warn_of_namesake(strew_context *context, const strew_schedule *schedule,
                             const strew_file *input) {
  const strew_file *output = strew_index_find(&schedule->outputs_as_typed, input->node->text);
  if (output && !input->writer)
    strew_log(context, STREW_LOG_WARNING, "the input is '%s', not the '%s' that step %zu writes",
              input->path, output->path, output->writer->index + 1);
}

/* The words that may stand where `key` does, as built-in models may for a mesh; or NULL. */
static const char *const *choices_beside(const strew_stage *stage, const strew_param *key) {
  for (const strew_param *param = stage->step->table.params; param->name; param++) {
    const strew_param *first = param->group ? param->group->table.params : NULL;
    for (const strew_param *other = first; other && other->name; other++)
      if (other == key && key->flags & first->flags & STREW_PARAM_BARE)
        return first->choices;
  }
  return NULL;
}

static strew_status fail_choice(strew_context *context, const strew_schedule *schedule,
                                const strew_stage *stage, const strew_link *link,
                                const char *const *choices) {
  strew_words words = names_before(schedule, stage);
  for (; *choices; choices++)
    if (strcmp(*choices, link->param->name) != 0)
      strew_words_add(&words, *choices);
  return strew_fail_unknown(context, link->node->place, "shape, file or step name",
                            link->node->text, &words);
}

static strew_status link_input(strew_context *context, strew_pipeline *pipeline, strew_stage *stage,
                               strew_link *link) {
  strew_schedule *schedule = &pipeline->schedule;
  const strew_node *node = link->node;
  bool is_result = strew_takes_result(link->param);
  strew_stage *giver = is_result ? strew_stage_named(schedule, stage->index, node->text) : NULL;
  if (giver) {
    link->supply = &giver->output;
    return STREW_OK;
  }
  if (is_result && could_be_name(node->text) && does_without(schedule, stage, link)) {
    if (link->group_slot)
      *(void **)link->group_slot = NULL;
    return STREW_OK;
  }
  strew_file wanted = {.node = node};
  int error = search_input(pipeline, stage, &wanted);
  const bool is_unknown_name = error == ENOENT && is_result && could_be_name(node->text);
  const char *const *choices = is_unknown_name ? choices_beside(stage, link->param) : NULL;
  if (choices && !coming_stage(schedule, stage, node->text))
    return fail_choice(context, schedule, stage, link, choices);
  if (is_unknown_name && pipeline->path)
    return fail_name(context, schedule, stage, node, "file or step name");
  if (error != 0)
    return strew_place_error(context, strew_fail_file(context, "read", wanted.path, error),
                             node->place);
  strew_file *file = find_file(&schedule->input_index, &wanted);
  if (!file) {
    warn_of_namesake(context, schedule, &wanted);
    file = append_file(&schedule->pool, &schedule->inputs, &schedule->input_index, &wanted);
  }
  if (!file)
    return strew_fail_memory(context);
  if (!is_result) {
    *(const char **)link->slot = wanted.path;
    stage->awaited = file->writer ? file : stage->awaited;
    return STREW_OK;
  }
  file->contents.file = file;
  link->supply = &file->contents;
  return STREW_OK;
}

/* Steps that share a domain have come with the same supply for its points. */
static strew_status link_points(strew_context *context, strew_schedule *schedule,
                                strew_link *link) {
  if (!link->supply)
    link->supply = strew_pool_allocate(&schedule->pool, sizeof *link->supply);
  return link->supply ? STREW_OK : strew_fail_memory(context);
}

static strew_status link_output(strew_context *context, strew_pipeline *pipeline,
                                const strew_stage *stage, strew_link *link) {
  strew_schedule *schedule = &pipeline->schedule;
  strew_file file = {.node = link->node, .writer = stage};
  const char *typed = strcmp(link->node->text, "/dev/stdout") == 0 ? "-" : link->node->text;
  /* Without chunks, the whole is the only one. */
  const char *name = schedule->settings.chunks
                         ? typed
                         : strew_chunk_path(&schedule->pool, typed,
                                            stage->domain.size.count == 3 ? "0_0_0" : "0_0");
  if (!name || !locate(&schedule->pool, pipeline->output_folder, name, &file))
    return strew_fail_memory(context);
  link->pattern = strew_names_chunk(name) ? file.path : NULL;
  if (strcmp(file.path, "-") != 0) {
    int error = strew_path_write_error(file.path);
    if (error != 0)
      return strew_place_error(context, strew_fail_file(context, "write", file.path, error),
                               link->node->place);
    const strew_file *twin = find_file(&schedule->output_index, &file);
    if (twin)
      return strew_fail_at(context, link->node->place, "step %zu writes '%s' already",
                           twin->writer->index + 1, file.path);
  }
  *(const char **)link->slot = file.path;
  strew_file *listed =
      append_file(&schedule->pool, &schedule->outputs, &schedule->output_index, &file);
  return listed && strew_index_put(&schedule->outputs_as_typed, link->node->text, listed)
             ? STREW_OK
             : strew_fail_memory(context);
}

strew_status strew_stage_resolve_links(strew_context *context, strew_pipeline *pipeline,
                                       strew_stage *stage) {
  strew_status status = STREW_OK;
  for (strew_link *link = stage->links; link && status == STREW_OK; link = link->next) {
    status = link->param->type == STREW_PARAM_OUTPUT_PATH
                 ? link_output(context, pipeline, stage, link)
             : link->points.count ? link_points(context, &pipeline->schedule, link)
                                  : link_input(context, pipeline, stage, link);
    if (link->supply)
      link->supply->last_use = stage->index;
  }
  return status;
}

/* The file, there before the run, that an output would replace; or NULL. */
static const strew_file *input_under(const strew_schedule *schedule, const strew_file *output) {
  const strew_file *input = find_file(&schedule->input_index, output);
  if (input || !strew_names_chunk(output->path))
    return input && !input->writer ? input : NULL;
  strew_pool pool = {0};
  input = schedule->inputs;
  while (input && (input->writer || !strew_is_chunk_file(&pool, output->path, input)))
    input = input->next;
  strew_pool_empty(&pool);
  return input;
}

strew_status strew_schedule_check_outputs(strew_context *context, strew_pipeline *pipeline) {
  strew_schedule *schedule = &pipeline->schedule;
  strew_file config = {.identity = ""};
  const strew_file **listed = schedule->output_list =
      strew_pool_allocate(&schedule->pool, schedule->output_index.count * sizeof(void *));
  if (!listed || (pipeline->path && !locate(&schedule->pool, "", pipeline->path, &config)))
    return strew_fail_memory(context);
  for (const strew_file *output = schedule->outputs; output; output = output->next) {
    *listed++ = output;
    bool is_config = strcmp(output->identity, config.identity) == 0;
    if (is_config || input_under(schedule, output))
      return strew_fail_at(context, output->node->place,
                           "writing '%s' would overwrite %s; choose another name or output folder",
                           output->path, is_config ? "the config" : "an input");
  }
  return STREW_OK;
}

strew_status strew_spare_inputs(strew_context *context, strew_pool *pool,
                                const strew_pipeline *pipeline, const char *path) {
  const char *identity = strew_path_identity(pool, path);
  const char *config = pipeline->path ? strew_path_identity(pool, pipeline->path) : "";
  if (!identity || !config)
    return strew_fail_memory(context);
  const strew_file *file = strew_index_find(&pipeline->schedule.input_index.by_identity, identity);
  const bool is_input = file && !file->writer;
  if (!is_input && strcmp(config, identity) != 0)
    return STREW_OK;
  return strew_fail(context, STREW_ERROR_INPUT,
                    "writing '%s' would overwrite %s; choose another name or output folder", path,
                    is_input ? "an input" : "the config");
}

strew_status strew_link_read(strew_context *context, const strew_link *link) {
  strew_supply *supply = link->supply;
  if (link->points.count && !supply->result)
    return strew_typed_points_create(context, &link->points, &supply->result);
  if (!supply->file || supply->result)
    return STREW_OK;
  const strew_step *reader = strew_step_with_role(context, STREW_STEP_READS_FILES);
  if (!reader)
    return strew_fail_at(context, link->node->place, "this build has no step that reads files");
  strew_pool pool = {0};
  char *params = strew_pool_allocate(&pool, reader->table.struct_size);
  if (!params)
    return strew_fail_memory(context);
  strew_params_init(&reader->table, params, reader->table.struct_size);
  memcpy(params + strew_param_named(&reader->table, "path")->offset, &supply->file->path,
         sizeof supply->file->path);
  strew_status status = strew_step_call(context, reader, NULL, NULL, params, &supply->result);
  strew_pool_empty(&pool);
  return status == STREW_OK || status == STREW_CANCELLED
             ? status
             : strew_place_error(context, status, link->node->place);
}
