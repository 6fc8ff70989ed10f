/* Warnings of keys that were given but change nothing. */
#include "pipeline.h"

#include "runtime/context.h"

#include <string.h>

/* Such as "edges: false", which misleads nobody. */
static bool is_usual_switch(const strew_stage *stage, const char *name) {
  const strew_param_table *table = &stage->step->table;
  const strew_param *param = strew_param_named(table, name);
  return param && param->type == STREW_PARAM_BOOLEAN &&
         memcmp((const char *)stage->params + param->offset,
                (const char *)table->defaults + param->offset, sizeof(bool)) == 0;
}

void strew_note_idle(strew_context *context, const char *params, const char *use) {
  strew_stage *stage = context->planned_stage;
  for (size_t length; stage && (length = strcspn(params += strspn(params, " "), " "));
       params += length) {
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, params);
    const strew_node *node = strew_node_given(stage->node, name);
    if (node && stage->idle_count < STREW_MOST_IDLE_KEYS)
      stage->idle[stage->idle_count++] =
          (strew_idle_key){node, is_usual_switch(stage, name) ? NULL : use};
  }
}

static bool is_idle(const strew_stage *stage, const strew_node *key) {
  for (size_t index = 0; index < stage->idle_count; index++)
    if (stage->idle[index].node == key)
      return true;
  return false;
}

/* Enters a key that was set from outside, and returns whether it is new. A lack of memory clears
 * `is_whole`. */
static bool enter(strew_schedule *schedule, strew_index *settled, const strew_stage *stage,
                  const strew_node *key, bool *is_whole) {
  char *name = strew_pool_format(&schedule->pool, "%s.%s", stage->report.step, key->key);
  const bool is_new = name && !strew_index_find(settled, name);
  *is_whole &= name && strew_index_put(settled, name, name);
  return is_new;
}

/* A flag or a setting goes to every step of its kind, so it is idle only if it is in all of them.
 */
strew_status strew_warn_of_idle_keys(strew_context *context, strew_schedule *schedule) {
  const strew_stage *const end = schedule->stages + schedule->stage_count;
  strew_index settled = {.is_of_words = true};
  bool is_whole = true;
  for (const strew_stage *stage = schedule->stages; stage < end; stage++)
    for (const strew_node *key = stage->node->first; key; key = key->next)
      if (key->key_place.line == 0 && !is_idle(stage, key))
        enter(schedule, &settled, stage, key, &is_whole);
  for (const strew_stage *stage = schedule->stages; stage < end && is_whole; stage++) {
    for (const strew_idle_key *idle = stage->idle; idle < stage->idle + stage->idle_count; idle++) {
      const strew_place place = idle->node->key_place;
      if (idle->use && place.line > 0)
        strew_log(context, STREW_LOG_WARNING, "%s:%d:%d: %s has no effect here; it is for %s",
                  place.source, place.line, place.column, idle->node->key, idle->use);
      else if (idle->use && enter(schedule, &settled, stage, idle->node, &is_whole))
        strew_log(context, STREW_LOG_WARNING, "%s has no effect here; it is for %s",
                  idle->node->key, idle->use);
    }
  }
  strew_index_empty(&settled);
  return is_whole ? STREW_OK : strew_fail_memory(context);
}
