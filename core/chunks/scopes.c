/* A stage that works on a window makes a margin more, which the stages after it use up. Whatever
 * leaves the chain, for a file, a parameter or the caller, is cropped to the window. */
#include <math.h>

#include "chunks.h"
#include "config/words.h"
#include "results/result.h"
#include "steps/steps.h"

static strew_stage *maker_of(strew_schedule *schedule, const strew_supply *supply) {
  return supply && supply->maker ? &schedule->stages[supply->maker->index] : NULL;
}

static bool is_writer(const strew_stage *stage) {
  return stage->step->roles & STREW_STEP_WRITES_FILES;
}

static void find_source(strew_schedule *schedule, strew_stage *stage) {
  const strew_stage *giver = maker_of(schedule, stage->input);
  const strew_plan *plan = &stage->output.plan;
  if (strew_fills_domain(stage->step, plan, giver ? giver->output.plan.kind : STREW_KIND_NONE)) {
    stage->source = stage;
    stage->can_follow = plan->is_local && !strew_node_given(stage->node, "domain");
  } else if (giver) {
    stage->source = giver->source;
    stage->can_follow = giver->can_follow && (plan->is_local || is_writer(stage));
  }
}

/* Whether a parameter's result is made for the same part as its stage. */
static bool follows(const strew_stage *stage, const strew_link *link) {
  const strew_stage *maker = link->supply ? link->supply->maker : NULL;
  return maker && link->param->flags & STREW_PARAM_NEARBY && stage->can_follow &&
         maker->can_follow && !stage->is_needed_whole;
}

/* What other parameters name, such as a mask, is made whole. A file takes the same part of each. */
static void mark_whole(strew_schedule *schedule) {
  for (strew_stage *stage = schedule->stages + schedule->stage_count; stage-- > schedule->stages;) {
    for (const strew_link *link = stage->links; link; link = link->next)
      if (maker_of(schedule, link->supply) && (stage->is_needed_whole || !is_writer(stage)) &&
          !follows(stage, link))
        maker_of(schedule, link->supply)->is_needed_whole = true;
    if (stage->is_needed_whole && maker_of(schedule, stage->input))
      maker_of(schedule, stage->input)->is_needed_whole = true;
  }
}

static strew_scope scope_of_source(const strew_schedule *schedule, const strew_stage *stage) {
  const strew_plan *plan = &stage->output.plan;
  const bool may_be_whole = strew_node_given(stage->node, "domain") && !plan->is_local;
  if (schedule->settings.chunks && !stage->is_needed_whole && !may_be_whole)
    return STREW_SCOPE_CHUNK;
  const bool is_only_a_field =
      plan->is_endless_field && (stage->is_needed_whole || !plan->is_local);
  return stage->domain.unbounded && !is_only_a_field ? STREW_SCOPE_WINDOW : STREW_SCOPE_WHOLE;
}

static void find_scope(strew_schedule *schedule, strew_stage *stage) {
  const strew_stage *giver = maker_of(schedule, stage->input);
  if (stage->source == stage)
    stage->scope = scope_of_source(schedule, stage);
  else if (giver)
    stage->scope = giver->scope;
  for (const strew_link *link = stage->links; link && is_writer(stage); link = link->next) {
    const strew_stage *other = maker_of(schedule, link->supply);
    if ((other && other->scope == STREW_SCOPE_CHUNK) || link->pattern)
      stage->scope = STREW_SCOPE_CHUNK;
  }
}

static strew_status check_link(strew_context *context, strew_schedule *schedule,
                               const strew_stage *stage, const strew_link *link) {
  const strew_stage *other = maker_of(schedule, link->supply);
  const strew_place place = link->node->place;
  if (link->param->type == STREW_PARAM_OUTPUT_PATH && stage->scope == STREW_SCOPE_CHUNK &&
      !link->pattern)
    return strew_fail_at(context, place,
                         "each chunk needs a file of its own: put {chunk} into '%s'",
                         link->node->text);
  if (link->pattern && stage->is_needed_whole)
    return strew_fail_at(
        context, place,
        "a later step needs this one's result whole, so it cannot be written by chunks");
  if (other && other->source && other->source->domain.unbounded && stage->domain.unbounded &&
      !is_writer(stage) && !(follows(stage, link) && other->scope == stage->scope) &&
      !(link->param->type == STREW_PARAM_FIELD && other->output.plan.is_endless_field))
    return strew_fail_at(context, place,
                         "%s cannot name '%s' in an unbounded domain, since that ends at the "
                         "window; only a field can name endless noise",
                         link->param->name, link->node->text);
  return STREW_OK;
}

static strew_status check_scope(strew_context *context, strew_pipeline *pipeline,
                                const strew_stage *stage) {
  strew_status status = STREW_OK;
  const bool only_looks = is_writer(stage) || (stage->step->roles & STREW_STEP_PASSES_INPUT &&
                                               stage->scope == STREW_SCOPE_WINDOW);
  if (stage->scope != STREW_SCOPE_WHOLE && !only_looks)
    status =
        strew_stage_status(context, pipeline, stage,
                           strew_plan_check_local(context, stage->step,
                                                  &(stage->source ? stage->source : stage)->domain,
                                                  &stage->output.plan));
  for (const strew_link *link = stage->links; link && status == STREW_OK; link = link->next)
    status = check_link(context, &pipeline->schedule, stage, link);
  return status;
}

static double crop_reach(strew_context *context, strew_plan plan) {
  const strew_step *crop = strew_step_with_role(context, STREW_STEP_CROPS);
  strew_domain domain = strew_domain_defaults();
  domain.part.is_set = true;
  plan.count = plan.triangle_count = plan.result_bytes = 0;
  return crop && strew_step_plan(context, crop, &domain, NULL, &plan) == STREW_OK ? plan.reach : 0;
}

static void keep_for_chunks(strew_schedule *schedule, strew_supply *supply) {
  const strew_stage *maker = maker_of(schedule, supply);
  if (supply && !(maker && maker->scope == STREW_SCOPE_CHUNK))
    supply->last_use = SIZE_MAX;
}

static void widen(strew_stage *giver, const strew_stage *taker) {
  if (giver && giver->scope != STREW_SCOPE_WHOLE)
    giver->margin = fmax(giver->margin, taker->margin + taker->output.plan.reach);
}

strew_status strew_find_scopes(strew_context *context, strew_pipeline *pipeline) {
  strew_schedule *schedule = &pipeline->schedule;
  for (size_t index = 0; index < schedule->stage_count; index++)
    find_source(schedule, &schedule->stages[index]);
  mark_whole(schedule);
  for (size_t index = 0; index < schedule->stage_count; index++) {
    find_scope(schedule, &schedule->stages[index]);
    const strew_status status = check_scope(context, pipeline, &schedule->stages[index]);
    if (status != STREW_OK)
      return status;
  }
  for (strew_stage *stage = schedule->stages + schedule->stage_count; stage-- > schedule->stages;) {
    if (stage->scope == STREW_SCOPE_WHOLE)
      continue;
    stage->margin = fmax(stage->margin, crop_reach(context, stage->output.plan));
    widen(maker_of(schedule, stage->input), stage);
    for (const strew_link *link = stage->links; link; link = link->next)
      widen(follows(stage, link) ? maker_of(schedule, link->supply) : NULL, stage);
  }
  return STREW_OK;
}

void strew_keep_shared_supplies(strew_schedule *schedule) {
  for (size_t index = 0; index < schedule->stage_count; index++) {
    const strew_stage *stage = &schedule->stages[index];
    if (stage->scope != STREW_SCOPE_CHUNK)
      continue;
    keep_for_chunks(schedule, stage->input);
    for (const strew_link *link = stage->links; link; link = link->next)
      keep_for_chunks(schedule, link->supply);
  }
}

static strew_part overlap(strew_part box, const strew_part *other) {
  if (!other || !other->is_set || !box.is_set)
    return box.is_set || !other ? box : *other;
  for (int axis = 0; axis < 3; axis++) {
    box.low[axis] = fmax(box.low[axis], other->low[axis]);
    box.high[axis] = fmax(box.low[axis], fmin(box.high[axis], other->high[axis]));
  }
  box.has_border |= other->has_border;
  return box;
}

static bool is_same_box(const strew_part *a, const strew_part *b) {
  bool is_same = true;
  for (int axis = 0; axis < 3; axis++)
    is_same &= a->low[axis] == b->low[axis] && a->high[axis] == b->high[axis];
  return is_same;
}

void strew_stage_aim(strew_stage *stage, const strew_part *chunk) {
  stage->window = (strew_part){0};
  /* Chunks carry on past the config's own window, for a caller who asks for them. */
  const strew_stage *source = stage->source;
  if (stage->scope != STREW_SCOPE_WHOLE && source && source->domain.unbounded &&
      (stage->scope == STREW_SCOPE_WINDOW || strew_node_given(source->node, "domain"))) {
    strew_domain own = source->domain;
    own.part.is_set = false;
    stage->window = strew_domain_part(&own);
  }
  if (stage->scope == STREW_SCOPE_CHUNK)
    stage->window = overlap(stage->window, chunk);
  stage->domain.part = strew_part_grown(stage->window, stage->margin);
  stage->domain.part.has_rim = stage->margin > 0;
}

strew_status strew_supply_crop(strew_context *context, strew_supply *supply,
                               const strew_part *within, const strew_result **result) {
  const strew_stage *maker = supply->maker;
  strew_domain domain = strew_domain_defaults();
  domain.part = overlap(maker ? maker->window : (strew_part){0}, within);
  /* Without a margin, a chain of stages has made its window and no more. */
  const bool is_exact = maker && maker->source && maker->source->scope == maker->scope &&
                        maker->scope != STREW_SCOPE_WHOLE && maker->source->margin == 0 &&
                        (!within || maker->scope == STREW_SCOPE_CHUNK);
  *result = supply->result;
  if (!domain.part.is_set || is_exact)
    return STREW_OK;
  strew_status status = STREW_OK;
  if (!supply->cropped || !is_same_box(&supply->cropped_to, &domain.part)) {
    supply->cropped_to = domain.part;
    strew_result_free(supply->cropped);
    const strew_step_report report = context->report;
    status = strew_step_call(context, strew_step_with_role(context, STREW_STEP_CROPS), &domain,
                             supply->result, NULL, &supply->cropped);
    context->report = report;
  }
  *result = supply->cropped;
  return status;
}
