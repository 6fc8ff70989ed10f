/* Changing a pipeline's document by calls, as flags and --set do. */
#include "pipeline.h"

#include "runtime/context.h"
#include "words.h"

#include <string.h>

strew_status strew_pipeline_add_step(strew_context *context, strew_pipeline *pipeline,
                                     const char *step) {
  const strew_step *found = strew_step_named(context, step);
  if (!found)
    return strew_fail_unknown_step(context, (strew_place){0}, step);
  strew_node *body = strew_node_create(&pipeline->pool, STREW_NODE_MAPPING, (strew_place){0});
  if (!body)
    return strew_fail_memory(context);
  strew_schedule_clear(&pipeline->schedule);
  body->key = found->table.name;
  strew_node_append(pipeline->steps, body);
  return STREW_OK;
}

static strew_status parse_value(strew_context *context, strew_pool *pool, strew_place place,
                                const char *value, strew_node **node) {
  size_t length = strlen(value);
  char *text = strew_pool_text(pool, value, length);
  *node = strew_node_create(pool, length > 0 ? STREW_NODE_TEXT : STREW_NODE_EMPTY, place);
  if (!text || !*node) {
    strew_fail_memory(context);
    return STREW_ERROR_MEMORY;
  }
  if (length > 0 && strchr("[{", text[0]) && strchr("]}", text[length - 1]))
    return strew_yaml_parse(context, pool, place, text, node);
  (*node)->text = text;
  if (strcmp(text, "null") == 0)
    (*node)->kind = STREW_NODE_NULL;
  return STREW_OK;
}

/* The item of a list that has this name, or this number from 1; else NULL. */
static strew_node *item_named(const strew_node *list, const char *name) {
  size_t number = 1;
  for (strew_node *item = list->first; item; item = item->next, number++) {
    const strew_node *own = strew_node_given(item, "name");
    char digits[24];
    snprintf(digits, sizeof digits, "%zu", number);
    if ((own && strew_same_word(own->text, name)) || strcmp(digits, name) == 0)
      return item;
    if (item->count == 1 && strew_node_member(item, name))
      return item->first;
  }
  return NULL;
}

/* Makes the member if need be. A plain value on the way, as in "region: ball", is kept under the
 * empty key, for the converter to judge. Returns NULL when memory is short. */
static strew_node *member_named(strew_pool *pool, strew_node *node, const char *name,
                                strew_place place) {
  if (node->kind == STREW_NODE_TEXT || node->kind == STREW_NODE_LIST) {
    strew_node *plain = strew_node_copy(pool, node);
    if (!plain)
      return NULL;
    plain->key = "";
    strew_node_assign(node, &(strew_node){.text = "", .place = node->place});
    strew_node_append(node, plain);
  }
  node->kind = STREW_NODE_MAPPING;
  strew_node *member = strew_node_member(node, name);
  if (!member && (member = strew_node_create(pool, STREW_NODE_EMPTY, place))) {
    member->key = name;
    strew_node_append(node, member);
  }
  return member;
}

/* Stores a copy of `value` under a key such as "a.b", and makes the mappings on the way. */
static strew_status store(strew_context *context, strew_pool *pool, strew_node *node,
                          const char *key, const strew_node *value) {
  int depth = 0;
  for (const char *rest = key; rest;) {
    if (++depth > STREW_CONFIG_MAX_DEPTH)
      return strew_fail_at(context, value->place, "a key may have at most %d parts",
                           STREW_CONFIG_MAX_DEPTH);
    const char *dot = strchr(rest, '.');
    const char *name = strew_pool_text(pool, rest, dot ? (size_t)(dot - rest) : strlen(rest));
    if (!name)
      return strew_fail_memory(context);
    if (!*name)
      return strew_fail_at(context, value->place, "a key is missing beside a dot");
    const bool has_items =
        node->kind == STREW_NODE_LIST && node->count > 0 && node->first->kind == STREW_NODE_MAPPING;
    strew_node *item = node->kind == STREW_NODE_LIST ? item_named(node, name) : NULL;
    if (has_items && !item)
      return strew_fail_at(context, value->place, "no item of the list has the name or number '%s'",
                           name);
    node = item ? item : member_named(pool, node, name, value->place);
    if (!node)
      return strew_fail_memory(context);
    rest = dot ? dot + 1 : NULL;
  }
  const strew_node *copy = strew_node_copy(pool, value);
  if (!copy)
    return strew_fail_memory(context);
  strew_node_assign(node, copy);
  node->key_place = value->place;
  return STREW_OK;
}

/* The part of `key` before its first dot. */
static const char *head_of(const char *key, char head[256]) {
  snprintf(head, 256, "%.*s", (int)strcspn(key, "."), key);
  return head;
}

static strew_status store_in_step(strew_context *context, strew_pipeline *pipeline,
                                  strew_node *step, const char *key, const strew_node *value) {
  char head[256];
  /* To change one key of the domain for one step must not lose the others. */
  const strew_node *shared = strew_node_given(pipeline->root, "domain");
  strew_status status = STREW_OK;
  if (shared && strew_same_word(head_of(key, head), "domain") && !strew_node_given(step, "domain"))
    status = store(context, &pipeline->pool, step, "domain", shared);
  return status == STREW_OK ? store(context, &pipeline->pool, step, key, value) : status;
}

strew_status strew_pipeline_set_param(strew_context *context, strew_pipeline *pipeline,
                                      const char *key, const char *value) {
  if (!pipeline->steps->last)
    return strew_fail(context, STREW_ERROR_INPUT, "there is no step yet to give '%s' to", key);
  strew_schedule_clear(&pipeline->schedule);
  strew_node *node;
  strew_status status = parse_value(context, &pipeline->pool, (strew_place){0}, value, &node);
  return status == STREW_OK ? store_in_step(context, pipeline, pipeline->steps->last, key, node)
                            : status;
}

static strew_status fail_target(strew_context *context, const strew_pipeline *pipeline,
                                const char *head, const char *key, strew_place place) {
  strew_words words = {0};
  for (const strew_node *step = pipeline->steps->first; step; step = step->next) {
    const strew_node *name = strew_node_given(step, "as");
    strew_words_add(&words, step->key);
    if (name)
      strew_words_add(&words, name->text);
    if (strew_param_named(strew_step_table_named(context, step->key), head))
      return strew_fail_at(context, place, "say whose key this is, as in %s.%s", step->key, key);
  }
  if (strew_param_named(strew_domain_table(), head))
    return strew_fail_at(context, place, "say whose key this is, as in domain.%s", key);
  if (strew_step_named(context, head))
    return strew_fail_at(context, place, "the pipeline has no %s step", head);
  strew_words_add(&words, "domain");
  strew_words_add_params(&words, strew_config_table());
  return strew_fail_unknown(context, place, "step or key", head, &words);
}

static strew_status store_in_steps(strew_context *context, strew_pipeline *pipeline,
                                   const char *key, const strew_node *value) {
  char head[256];
  head_of(key, head);
  const char *dot = strchr(key, '.');
  const strew_node *named = NULL;
  for (const strew_node *step = pipeline->steps->first; step; step = step->next) {
    const strew_node *name = strew_node_given(step, "as");
    if (name && strew_same_word(name->text, head))
      named = step;
  }
  bool is_found = false;
  for (strew_node *step = pipeline->steps->first; step; step = step->next) {
    if (named ? step != named : !strew_same_word(step->key, head))
      continue;
    if (!dot)
      return strew_fail_at(context, value->place, "say which key to set, as in %s.KEY=VALUE", head);
    is_found = true;
    strew_status status = store_in_step(context, pipeline, step, dot + 1, value);
    if (status != STREW_OK)
      return status;
  }
  return is_found ? STREW_OK : fail_target(context, pipeline, head, key, value->place);
}

strew_status strew_pipeline_set(strew_context *context, strew_pipeline *pipeline, const char *key,
                                const char *value) {
  strew_schedule_clear(&pipeline->schedule);
  strew_place place = {strew_pool_format(&pipeline->pool, "%s=%s", key, value), 0, 0};
  if (!place.source)
    return strew_fail_memory(context);
  strew_node *node;
  strew_status status = parse_value(context, &pipeline->pool, place, value, &node);
  if (status != STREW_OK)
    return status;
  char head[256];
  if (strew_same_word(head_of(key, head), "domain") ||
      strew_param_named(strew_config_table(), head))
    return store(context, &pipeline->pool, pipeline->root, key, node);
  return store_in_steps(context, pipeline, key, node);
}
