/* What a step will give and cost, before it runs. */
#include <math.h>
#include <string.h>

#include "results/result.h"
#include "steps/steps.h"

/* Its place in the list, or else the first free one, or else the list's end. */
static size_t place_of(const strew_plan *plan, const char *name) {
  size_t index = 0;
  while (index < STREW_MAX_PLAN_ATTRIBUTES && plan->attributes[index] &&
         strcmp(plan->attributes[index], name) != 0)
    index++;
  return index;
}

bool strew_plan_may_have(const strew_plan *plan, const char *attribute) {
  const size_t index = place_of(plan, attribute);
  return (index < STREW_MAX_PLAN_ATTRIBUTES && plan->attributes[index]) ||
         plan->has_unknown_attributes;
}

void strew_plan_add(strew_plan *plan, const char *name, size_t bytes) {
  const size_t index = place_of(plan, name);
  plan->usual_ranges &= ~(1U << index);
  if (index < STREW_MAX_PLAN_ATTRIBUTES && plan->attributes[index])
    return;
  if (index < STREW_MAX_PLAN_ATTRIBUTES)
    plan->attributes[index] = name;
  else
    plan->has_unknown_attributes = true;
  plan->result_bytes += plan->count * (double)bytes;
}

void strew_plan_add_ranged(strew_plan *plan, const char *name, size_t bytes) {
  strew_plan_add(plan, name, bytes);
  plan->usual_ranges |= 1U << place_of(plan, name);
}

bool strew_plan_has_range(const strew_plan *plan, const char *attribute) {
  const size_t index = place_of(plan, attribute);
  return index < STREW_MAX_PLAN_ATTRIBUTES && plan->usual_ranges >> index & 1;
}

strew_status strew_plan_check_local(strew_context *context, const strew_step *step,
                                    const strew_domain *domain, const strew_plan *plan) {
  if (plan->is_local)
    return STREW_OK;
  return strew_fail(context, STREW_ERROR_INPUT, "%s cannot work %s: %s", step->table.name,
                    domain->unbounded ? "in an unbounded domain" : "chunk by chunk",
                    plan->why_not_local ? plan->why_not_local
                                        : "its result depends on the whole domain");
}

const strew_plan *strew_result_stands_in_for(const strew_result *result) {
  return result ? result->stands_in_for : NULL;
}

strew_plan strew_plan_of(const strew_result *result) {
  if (!result)
    return (strew_plan){.kind = STREW_KIND_NONE};
  strew_plan plan = {
      .kind = result->kind,
      .dimensions = result->dimensions,
      .count = (double)result->count,
      .triangle_count = (double)result->triangle_count,
      .tetrahedron_count = (double)result->tetrahedron_count,
      .is_sampled = result->is_sampled,
      .result_bytes = (result->positions ? (double)result->positions->bytes : 0) +
                      (result->triangles ? (double)result->triangles->bytes : 0) +
                      (result->tetrahedra ? (double)result->tetrahedra->bytes : 0),
  };
  for (size_t index = 0; index < result->extra_count; index++)
    plan.result_bytes += (double)result->extras[index].bytes->bytes;
  for (size_t index = 0; index < result->column_count; index++) {
    const strew_attribute *attribute = &result->columns[index].attribute;
    strew_plan_add(&plan, attribute->name,
                   strew_type_size(attribute->type) * (size_t)attribute->components);
  }
  return plan;
}

const char *strew_bytes_text(double bytes, char text[32]) {
  static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
  size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++)
    bytes /= 1000;
  snprintf(text, 32, "%.3g %s", bytes, units[unit]);
  return text;
}

strew_status strew_plan_check_size(strew_context *context, const strew_plan *plan,
                                   const char *param) {
  const double bytes = plan->result_bytes + plan->scratch_bytes;
  /* Asking takes longer than a small step. */
  const double limit = bytes > 1e6 ? strew_memory_limit() : bytes;
  const char *elements = plan->kind == STREW_KIND_GRID ? "samples" : "points";
  char needed[32];
  char available[32];
  if (bytes > limit && plan->count > 0)
    return strew_fail_param(
        context, param,
        "this makes about %.3g %s and needs %s of memory, but there is only %s: room for %.2g",
        plan->count, elements, strew_bytes_text(bytes, needed), strew_bytes_text(limit, available),
        fmin(0.9 * plan->count * limit / bytes, 0.9 * STREW_MAX_COUNT));
  if (bytes > limit)
    return strew_fail_param(context, param, "this needs %s of memory, but there is only %s",
                            strew_bytes_text(bytes, needed), strew_bytes_text(limit, available));
  if (plan->count > STREW_MAX_COUNT || plan->triangle_count > STREW_MAX_COUNT)
    return strew_fail_param(context, param,
                            "this makes about %.3g %s, but a result holds at most %.3g of them, or "
                            "of triangles",
                            plan->count, elements, STREW_MAX_COUNT);
  return STREW_OK;
}
