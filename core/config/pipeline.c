/* Making a pipeline, from nothing or from a config, and reading its reports. */
#include "pipeline.h"

#include "paths.h"
#include "runtime/context.h"
#include "words.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

strew_status strew_pipeline_create(strew_context *context, strew_pipeline **pipeline) {
  strew_pipeline *made = calloc(1, sizeof *made);
  *pipeline = NULL;
  if (made) {
    made->input_folder = made->output_folder = "";
    made->shard_count = 1;
    made->seat = -1;
    made->root = strew_node_create(&made->pool, STREW_NODE_MAPPING, (strew_place){0});
    made->steps = strew_node_create(&made->pool, STREW_NODE_LIST, (strew_place){0});
  }
  if (!made || !made->root || !made->steps) {
    strew_pipeline_free(made);
    strew_fail_memory(context);
    return STREW_ERROR_MEMORY;
  }
  *pipeline = made;
  return STREW_OK;
}

void strew_supply_release(strew_supply *supply) {
  strew_result_free(supply->result);
  strew_result_free(supply->cropped);
  supply->result = supply->cropped = NULL;
}

void strew_schedule_free_results(strew_schedule *schedule) {
  for (size_t index = 0; index < schedule->stage_count; index++) {
    strew_supply_release(&schedule->stages[index].output);
    for (const strew_link *link = schedule->stages[index].links; link; link = link->next)
      if (link->supply && link->points.count)
        strew_supply_release(link->supply);
  }
  for (strew_file *file = schedule->inputs; file; file = file->next)
    strew_supply_release(&file->contents);
  schedule->has_shared_results = false;
}

void strew_schedule_clear(strew_schedule *schedule) {
  strew_schedule_free_results(schedule);
  strew_index_empty(&schedule->named_stages);
  strew_index_empty(&schedule->input_index.by_identity);
  strew_index_empty(&schedule->output_index.by_identity);
  strew_index_empty(&schedule->outputs_as_typed);
  strew_pool_empty(&schedule->pool);
  *schedule = (strew_schedule){0};
}

void strew_pipeline_free(strew_pipeline *pipeline) {
  if (!pipeline)
    return;
  strew_schedule_clear(&pipeline->schedule);
  strew_pool_empty(&pipeline->pool);
  free(pipeline);
}

/* "write: a.png" is short for "write: {path: a.png}". */
static strew_status expand_path(strew_context *context, strew_pool *pool, strew_node *body) {
  strew_node *path = strew_node_copy(pool, body);
  if (!path)
    return strew_fail_memory(context);
  path->key = "path";
  body->kind = STREW_NODE_MAPPING;
  strew_node_append(body, path);
  return STREW_OK;
}

/* Brings each way to write a step into one shape. */
static strew_status adopt_step(strew_context *context, strew_pipeline *pipeline, strew_node *item) {
  char description[80];
  strew_node *body = item;
  if (item->kind == STREW_NODE_TEXT) {
    *body =
        (strew_node){.text = "", .place = item->place, .key = item->text, .key_place = item->place};
  } else if (item->kind == STREW_NODE_MAPPING && item->count > 0) {
    body = item->first;
  } else {
    return strew_fail_at(context, item->place,
                         "a step is a name, or a name with parameters under it, not %s",
                         strew_node_describe(item, description));
  }
  const strew_step *step = strew_step_named(context, body->key);
  if (!step)
    return strew_fail_unknown_step(context, body->key_place, body->key);
  if (body->next && strew_step_named(context, body->next->key))
    return strew_fail_at(context, body->next->key_place,
                         "one item holds two steps; begin '%s' with '- '", body->next->key);
  if (body->next)
    return strew_fail_at(context, body->next->key_place,
                         "'%s' stands beside the step '%s'; indent it further, to go under it",
                         body->next->key, body->key);
  if (pipeline->steps->count == STREW_CONFIG_MAX_STEPS)
    return strew_fail_at(context, body->key_place, "a config may have at most %d steps",
                         STREW_CONFIG_MAX_STEPS);
  strew_node_append(pipeline->steps, body);
  if (body->kind == STREW_NODE_EMPTY || body->kind == STREW_NODE_NULL)
    body->kind = STREW_NODE_MAPPING;
  if (body->kind == STREW_NODE_TEXT && step->roles & STREW_FILE_ROLES)
    return expand_path(context, &pipeline->pool, body);
  return STREW_OK;
}

static strew_status adopt_document(strew_context *context, strew_pipeline *pipeline,
                                   strew_node *root) {
  char description[80];
  if (root->kind != STREW_NODE_MAPPING)
    return strew_fail_at(context, root->place,
                         "a config needs keys such as domain and steps, but this file holds %s",
                         strew_node_describe(root, description));
  pipeline->root = root;
  const strew_node *steps = strew_node_given(root, "steps");
  pipeline->steps->place = steps ? steps->key_place : root->place;
  if (!steps || steps->kind == STREW_NODE_EMPTY)
    return STREW_OK;
  if (steps->kind != STREW_NODE_LIST)
    return strew_fail_at(context, steps->place,
                         "steps needs a list, not %s; begin each step with '- '",
                         strew_node_describe(steps, description));
  strew_status status = STREW_OK;
  for (strew_node *item = steps->first, *next; item && status == STREW_OK; item = next) {
    next = item->next;
    status = adopt_step(context, pipeline, item);
  }
  return status;
}

static strew_status parse(strew_context *context, strew_pipeline *pipeline, const char *path,
                          const void *bytes, size_t size) {
  strew_pool *pool = &pipeline->pool;
  pipeline->path = strew_pool_text(pool, path, strlen(path));
  pipeline->input_folder = strew_path_folder(pool, path);
  if (!pipeline->path || !pipeline->input_folder)
    return strew_fail_memory(context);
  strew_place start = {pipeline->path, 1, 1};
  if (size > STREW_CONFIG_MAX_BYTES)
    return strew_fail_at(context, start, "a config may be at most %d MiB",
                         STREW_CONFIG_MAX_BYTES >> 20);
  char *text;
  strew_node *root;
  strew_status status = strew_config_decode(context, pool, start, bytes, size, &text);
  if (status == STREW_OK)
    status = strew_yaml_parse(context, pool, start, text, &root);
  return status == STREW_OK ? adopt_document(context, pipeline, root) : status;
}

strew_status strew_pipeline_parse(strew_context *context, const char *path, const void *bytes,
                                  size_t size, strew_pipeline **pipeline) {
  strew_status status = strew_pipeline_create(context, pipeline);
  if (status == STREW_OK)
    status = parse(context, *pipeline, path, bytes, size);
  if (status != STREW_OK) {
    strew_pipeline_free(*pipeline);
    *pipeline = NULL;
  }
  return status;
}

strew_status strew_pipeline_load(strew_context *context, const char *path,
                                 strew_pipeline **pipeline) {
  *pipeline = NULL;
  /* Pages that the file does not reach are never touched, and cost nothing. */
  char *bytes = malloc(STREW_CONFIG_MAX_BYTES + 1);
  if (!bytes)
    return strew_fail_memory(context);
  FILE *file = fopen(path, "rbe");
  size_t size = file ? fread(bytes, 1, STREW_CONFIG_MAX_BYTES + 1, file) : 0;
  strew_status status = !file || ferror(file)
                            ? strew_fail_file(context, "read the config", path, errno)
                            : strew_pipeline_parse(context, path, bytes, size, pipeline);
  if (file)
    fclose(file);
  free(bytes);
  return status;
}

strew_status strew_pipeline_set_output_folder(strew_context *context, strew_pipeline *pipeline,
                                              const char *folder) {
  const char *prefix = "";
  if (folder && *folder)
    prefix = strew_pool_format(&pipeline->pool, "%s%s", folder,
                               folder[strlen(folder) - 1] == '/' ? "" : "/");
  if (!prefix)
    return strew_fail_memory(context);
  strew_schedule_clear(&pipeline->schedule);
  pipeline->output_folder = prefix;
  return STREW_OK;
}

void strew_pipeline_set_digests(strew_pipeline *pipeline, bool are_wanted) {
  pipeline->wants_digests = are_wanted;
}

void strew_pipeline_set_observer(strew_pipeline *pipeline, strew_stage_fn *observer, void *user) {
  pipeline->observer = observer;
  pipeline->observer_user = user;
}

const strew_stage_report *strew_pipeline_report_at(const strew_pipeline *pipeline, size_t index) {
  const strew_schedule *schedule = &pipeline->schedule;
  return index < schedule->stage_count ? &schedule->stages[index].report : NULL;
}

const char *strew_pipeline_output_at(const strew_pipeline *pipeline, size_t index) {
  const strew_schedule *schedule = &pipeline->schedule;
  if (schedule->written)
    return index < schedule->written_count ? schedule->written[index] : NULL;
  const strew_file *file =
      index < schedule->output_index.count ? schedule->output_list[index] : NULL;
  return file && file->writer->index < schedule->finished_count ? file->path : NULL;
}
