/* Turns the models' classes and weights into lists to draw from. */
#include "instance.h"

#include "common/classes.h"

typedef struct chooser {
  const strew_instance_params *params;
  strew_class_list *classes; /* By model. */
  instance_choice *list;
  size_t count;
} chooser;

/* SIZE_MAX stands for the classes that no model names. */
static bool serves(const strew_class_list *classes, size_t kind) {
  for (size_t index = 0; index < classes->count; index++)
    if (classes->numbers[index] == kind)
      return true;
  return kind == SIZE_MAX && !classes->count;
}

/* Returns the list's first entry. */
static u32 add_list(chooser *own, size_t kind) {
  const strew_instance_params *params = own->params;
  const size_t first = own->count;
  double total = 0;
  for (size_t model = 0; model < params->model_count; model++)
    total += serves(&own->classes[model], kind) ? params->models[model].weight : 0;
  double sum = 0;
  for (size_t model = 0; model < params->model_count; model++) {
    if (!serves(&own->classes[model], kind) || params->models[model].weight == 0)
      continue;
    sum += params->models[model].weight;
    own->list[own->count++] = (instance_choice){(u32)(sum / total * UINT32_MAX), (u32)model};
  }
  if (own->count == first)
    own->list[own->count++] = (instance_choice){UINT32_MAX, NO_MODEL};
  return (u32)first;
}

strew_choices strew_job_choices(strew_job *job, const strew_instance_params *params,
                                const strew_result *input) {
  chooser own = {params, strew_job_allocate(job, params->model_count, sizeof *own.classes), NULL,
                 0};
  size_t end = 0, room = params->model_count + 1;
  for (size_t model = 0; model < params->model_count && strew_job_ok(job); model++) {
    if (params->models[model].classes)
      own.classes[model] =
          strew_job_find_classes(job, input, "class", params->models[model].classes);
    if (!strew_job_ok(job))
      strew_fail_within(strew_job_context(job), STREW_ERROR_INPUT, "models", model);
    end = own.classes[model].end > end ? own.classes[model].end : end;
    room += own.classes[model].count;
  }
  own.list = strew_job_allocate(job, room, sizeof *own.list);
  u32 *firsts = strew_job_allocate(job, end + 1, sizeof *firsts);
  if (!firsts)
    return (strew_choices){0};
  /* The list of the unnamed classes is at 0, where every class points until it has its own. */
  add_list(&own, SIZE_MAX);
  for (size_t model = 0; model < params->model_count; model++)
    for (size_t index = 0; index < own.classes[model].count; index++) {
      const size_t kind = own.classes[model].numbers[index];
      firsts[kind] = firsts[kind] ? firsts[kind] : add_list(&own, kind);
    }
  return (strew_choices){strew_job_buffer_from(job, firsts, end + 1, sizeof *firsts),
                         strew_job_buffer_from(job, own.list, own.count, sizeof *own.list),
                         (u32)end};
}
