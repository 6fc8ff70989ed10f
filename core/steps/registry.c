/* The built-in steps, and after them those of modules, which load only when asked for. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "config/words.h"
#include "runtime/context.h"
#include "runtime/modules.h"
#include "steps/steps.h"

struct strew_step_slot {
  struct strew_step_slot *next;
  const strew_step *step; /* NULL if the module was refused. */
  char problem[480];
  char name[];
};

static const strew_step *load(const char *name, const char *path, char *problem, size_t size) {
  /* Results and devices keep pointers to a module's names and kernels, so it stays mapped. */
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  const strew_step_module *module = library ? dlsym(library, "strew_step_entry") : NULL;
  const strew_step *step = NULL;
  if (!module)
    snprintf(problem, size, "its module cannot load (%s)", dlerror());
  else if (module->version != STREW_STEP_VERSION)
    snprintf(problem, size, "%s has interface version %u, but this library needs %d", path,
             module->version, STREW_STEP_VERSION);
  else if (!strew_same_word(module->step->table.name, name))
    snprintf(problem, size, "%s holds the step '%s', and must be named after it", path,
             module->step->table.name);
  else
    step = module->step;
  if (library)
    dlclose(library);
  return step;
}

static void add_module(void *user, const char *name, const char *path) {
  for (const strew_step *const *step = strew_built_in_steps; *step; step++)
    if (strew_same_word((*step)->table.name, name))
      return;
  strew_context *context = user;
  strew_step_slot **end = &context->step_slots;
  for (; *end; end = &(*end)->next)
    if (strew_same_word((*end)->name, name))
      return;
  strew_step_slot *slot = *end = calloc(1, sizeof *slot + strlen(name) + 1);
  if (!slot) {
    context->were_steps_found = false;
    return;
  }
  memcpy(slot->name, name, strlen(name) + 1);
  slot->step = load(name, path, slot->problem, sizeof slot->problem);
}

static const strew_step_slot *slots_of(strew_context *context) {
  if (!context->were_steps_found)
    strew_find_modules("step", add_module, context, &context->were_steps_found);
  return context->step_slots;
}

void strew_step_slots_free(strew_step_slot *slots) {
  while (slots) {
    strew_step_slot *next = slots->next;
    free(slots);
    slots = next;
  }
}

const strew_step *strew_step_at(strew_context *context, size_t index) {
  for (const strew_step *const *step = strew_built_in_steps; *step; step++)
    if (index-- == 0)
      return *step;
  for (const strew_step_slot *slot = slots_of(context); slot; slot = slot->next)
    if (slot->step && index-- == 0)
      return slot->step;
  return NULL;
}

const strew_param_table *strew_step_table_at(strew_context *context, size_t index) {
  const strew_step *step = strew_step_at(context, index);
  return step ? &step->table : NULL;
}

strew_status strew_check_step_module(strew_context *context, const char *name) {
  for (const strew_step_slot *slot = slots_of(context); slot; slot = slot->next)
    if (!slot->step && strew_same_word(slot->name, name))
      return strew_fail(context, STREW_ERROR_INPUT, "the step '%s' is not available: %s",
                        slot->name, slot->problem);
  return STREW_OK;
}
