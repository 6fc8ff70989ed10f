/* From the document to stages with whole parameters. */
#include "pipeline.h"

#include "runtime/context.h"
#include "words.h"

#include <stdlib.h>
#include <string.h>

static strew_status check_backend(strew_context *context, const strew_node *mapping,
                                  const char *selector) {
  const strew_node *node = strew_node_given(mapping, "backend");
  strew_status status = node ? strew_selector_check(context, selector) : STREW_OK;
  return status == STREW_OK ? status : strew_place_error(context, status, node->place);
}

static strew_status convert_domain(strew_converter *converter, const strew_node *node,
                                   strew_domain *domain) {
  *domain = strew_domain_defaults();
  strew_form form = {.owner = "domain", .targets = {{strew_domain_table(), domain}}};
  return node ? strew_convert_mapping(converter, node, &form) : STREW_OK;
}

static strew_status convert_top_level(strew_context *context, strew_pipeline *pipeline) {
  strew_settings *settings = &pipeline->schedule.settings;
  strew_params_init(strew_config_table(), settings, sizeof *settings);
  strew_converter converter = {.context = context, .pool = &pipeline->schedule.pool};
  strew_form form = {.owner = "config",
                     .targets = {{strew_config_table(), settings}},
                     .other_keys = {"domain", "steps"},
                     .has_spare_keys = true};
  strew_status status = strew_convert_mapping(&converter, pipeline->root, &form);
  if (status == STREW_OK)
    status = check_backend(context, pipeline->root, settings->backend);
  /* Each stage converts the domain for itself, but it has to be right even if none takes it. */
  strew_domain unused;
  if (status == STREW_OK)
    status = convert_domain(&converter, strew_node_given(pipeline->root, "domain"), &unused);
  return status;
}

static strew_status convert_step(strew_converter *converter, const strew_pipeline *pipeline,
                                 strew_stage *stage) {
  const strew_param_table *table = &stage->step->table;
  stage->settings = pipeline->schedule.settings;
  stage->params = strew_pool_allocate(converter->pool, table->struct_size);
  if (!stage->params)
    return strew_fail_memory(converter->context);
  strew_params_init(table, stage->params, table->struct_size);
  for (const strew_param *param = table->params; param->name; param++)
    if (param->type == STREW_PARAM_SEED && strew_node_given(pipeline->root, "seed"))
      memcpy((char *)stage->params + param->offset, &stage->settings.seed, sizeof(uint64_t));

  strew_form form = {.owner = table->name,
                     .targets = {{table, stage->params}, {strew_common_table(), &stage->settings}},
                     .other_keys = {"domain"}};
  strew_status status = strew_convert_mapping(converter, stage->node, &form);
  if (status != STREW_OK)
    return status;
  for (const strew_param *param = table->params; param->name; param++)
    if (param->flags & STREW_PARAM_REQUIRED && !strew_node_given(stage->node, param->name))
      return strew_fail_at(converter->context, stage->node->key_place, "%s needs %s", table->name,
                           param->name);
  return check_backend(converter->context, stage->node, stage->settings.backend);
}

static strew_status build_stage(strew_context *context, strew_pipeline *pipeline,
                                strew_stage *stage) {
  strew_schedule *schedule = &pipeline->schedule;
  strew_converter converter = {
      .context = context, .pool = &schedule->pool, .domain_links = schedule->domain_links};
  stage->domain_node = strew_node_given(stage->node, "domain");
  if (!stage->domain_node)
    stage->domain_node = strew_node_given(pipeline->root, "domain");
  strew_status status = convert_step(&converter, pipeline, stage);
  converter.is_in_shared_domain = !strew_node_given(stage->node, "domain");
  if (status == STREW_OK)
    status = convert_domain(&converter, stage->domain_node, &stage->domain);
  stage->groups = converter.groups;
  stage->links = converter.links;
  for (const strew_link *link = stage->links; link && !schedule->domain_links; link = link->next)
    schedule->domain_links = link->is_of_shared_domain ? link : NULL;
  stage->report.name = stage->settings.as;
  if (status == STREW_OK)
    status = strew_stage_find_input(context, schedule, stage);
  return status == STREW_OK ? strew_stage_resolve_links(context, pipeline, stage) : status;
}

/* Before any is built, so that a stage can tell a name that is yet to come from an unknown one. */
static bool name_stages(strew_schedule *schedule, const strew_node *steps) {
  schedule->named_stages.is_of_words = true;
  strew_stage *stage = schedule->stages;
  for (const strew_node *node = steps->first; node; node = node->next, stage++) {
    const strew_node *as = strew_node_given(node, "as");
    stage->index = (size_t)(stage - schedule->stages);
    if (as && !strew_index_find(&schedule->named_stages, as->text) &&
        !strew_index_put(&schedule->named_stages, as->text, stage))
      return false;
  }
  return true;
}

strew_status strew_schedule_build(strew_context *context, strew_pipeline *pipeline) {
  strew_schedule *schedule = &pipeline->schedule;
  strew_status status = convert_top_level(context, pipeline);
  if (status != STREW_OK)
    return status;
  if (pipeline->steps->count == 0)
    return strew_fail_at(context, pipeline->steps->place,
                         "there is no step to run; list them under steps");
  schedule->stages =
      strew_pool_allocate(&schedule->pool, pipeline->steps->count * sizeof *schedule->stages);
  if (!schedule->stages || !name_stages(schedule, pipeline->steps))
    return strew_fail_memory(context);
  for (const strew_node *node = pipeline->steps->first; node && status == STREW_OK;
       node = node->next) {
    strew_stage *stage = &schedule->stages[schedule->stage_count];
    stage->output.last_use = schedule->stage_count++;
    stage->output.maker = stage;
    stage->node = node;
    stage->step = strew_step_named(context, node->key);
    stage->report.step = stage->step->table.name;
    status = build_stage(context, pipeline, stage);
  }
  return status == STREW_OK ? strew_schedule_check_outputs(context, pipeline) : status;
}

/* The key of a group that the error was laid to, or else the group. The step's own is the later in
 * the list, and goes before its domain's. */
static const strew_node *faulty_group_node(const strew_context *context, const strew_stage *stage) {
  const strew_node *mapping = NULL;
  for (const strew_group_node *group = stage->groups; group; group = group->next)
    if (group->index == context->faulty_index && strcmp(group->param, context->faulty_group) == 0)
      mapping = group->mapping;
  const strew_node *key =
      context->faulty_param ? strew_node_given(mapping, context->faulty_param) : NULL;
  return key ? key : mapping;
}

strew_status strew_stage_status(strew_context *context, const strew_pipeline *pipeline,
                                const strew_stage *stage, strew_status status) {
  if (status == STREW_OK || status == STREW_CANCELLED)
    return status;
  const strew_node *node = NULL;
  if (status == STREW_ERROR_BACKEND) {
    if (strew_backend_is_chosen(context))
      return status;
    node = strew_node_given(stage->node, "backend");
    if (!node)
      node = strew_node_given(pipeline->root, "backend");
  } else if (context->faulty_group) {
    node = faulty_group_node(context, stage);
  } else if (context->faulty_param) {
    node = strew_node_given(stage->node, context->faulty_param);
    if (!node && !strew_param_named(&stage->step->table, context->faulty_param))
      node = strew_node_given(stage->domain_node, context->faulty_param);
  }
  return strew_place_error(context, status, node ? node->place : stage->node->key_place);
}
