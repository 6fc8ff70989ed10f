#include "values.h"

#include "numbers.h"
#include "runtime/context.h"
#include "steps/steps.h"
#include "words.h"

#include <math.h>
#include <string.h>

static strew_status fail_wanted(strew_context *context, const strew_param *param,
                                const strew_node *node, const char *wanted) {
  char description[80];
  return strew_fail_at(context, node->place, "%s needs %s, not %s", param->name, wanted,
                       strew_node_describe(node, description));
}

static strew_status convert_integer(strew_context *context, const strew_param *param,
                                    const strew_node *node, int *integer) {
  double number;
  strew_status status = strew_read_number(context, param->name, node, &number);
  if (status != STREW_OK)
    return status;
  if (number != floor(number) || number < param->minimum || number > param->maximum ||
      fabs(number) > INT32_MAX) {
    char wanted[80];
    if (param->minimum == param->maximum)
      snprintf(wanted, sizeof wanted, "to be %.0f", param->minimum);
    else
      snprintf(wanted, sizeof wanted, "a whole number from %.0f to %.0f",
               fmax(param->minimum, -INT32_MAX), fmin(param->maximum, INT32_MAX));
    return fail_wanted(context, param, node, wanted);
  }
  *integer = (int)number;
  return STREW_OK;
}

static strew_status convert_choice(strew_context *context, const strew_param *param,
                                   const strew_node *node, int *choice) {
  if (node->kind != STREW_NODE_TEXT)
    return fail_wanted(context, param, node, "one word");
  strew_words words = {0};
  for (int index = 0; param->choices[index]; index++) {
    if (strew_same_word(node->text, param->choices[index])) {
      *choice = index;
      return STREW_OK;
    }
    strew_words_add(&words, param->choices[index]);
  }
  return strew_fail_unknown(context, node->place, param->name, node->text, &words);
}

/* An item is "value", or a pair: a mapping's entry, {key: value} or [key, value].
 * Returns the node that should be the value. */
static const strew_node *split_item(const strew_node *item, const char **key) {
  *key = item->key;
  if (!item->key && item->kind == STREW_NODE_MAPPING && item->count == 1) {
    *key = item->first->key;
    return item->first;
  }
  if (!item->key && item->kind == STREW_NODE_LIST && item->count == 2 &&
      item->first->kind == STREW_NODE_TEXT) {
    *key = item->first->text;
    return item->last;
  }
  return item;
}

static strew_status convert_list(strew_converter *converter, const strew_param *param,
                                 const strew_node *node, const char **list) {
  if (node->kind == STREW_NODE_TEXT) {
    *list = node->text;
    return STREW_OK;
  }
  if (node->count == 0)
    return strew_fail_at(converter->context, node->place, "%s is empty", param->name);
  size_t room = 1, length = 0;
  for (const strew_node *item = node->first; item; item = item->next) {
    const char *key;
    const strew_node *value = split_item(item, &key);
    if (value->kind != STREW_NODE_TEXT)
      return fail_wanted(converter->context, param, value, "a word or a number here");
    room += (key ? strlen(key) : 0) + strlen(value->text) + 2;
  }
  char *text = strew_pool_allocate(converter->pool, room);
  if (!text)
    return strew_fail_memory(converter->context);
  for (const strew_node *item = node->first; item; item = item->next) {
    const char *key;
    const strew_node *value = split_item(item, &key);
    length += (size_t)snprintf(text + length, room - length, "%s%s%s%s", key ? key : "",
                               key ? ":" : "", value->text, item->next ? "," : "");
  }
  *list = text;
  return STREW_OK;
}

static strew_status add_link(strew_converter *converter, const strew_param *param,
                             const strew_node *node, void *slot) {
  if (node->kind != STREW_NODE_TEXT)
    return fail_wanted(converter->context, param, node,
                       param->type == STREW_PARAM_RESULT ? "a file or an earlier step's name"
                                                         : "the name of one file");
  strew_link **end = &converter->links;
  while (*end)
    end = &(*end)->next;
  *end = strew_pool_allocate(converter->pool, sizeof **end);
  if (!*end)
    return strew_fail_memory(converter->context);
  **end = (strew_link){.param = param, .node = node, .slot = slot};
  return STREW_OK;
}

static strew_status convert(strew_converter *converter, const strew_param *param,
                            const strew_node *node, void *params) {
  strew_context *context = converter->context;
  void *slot = (char *)params + param->offset;
  strew_status status = STREW_OK;
  switch (param->type) {
  case STREW_PARAM_NUMBER:
    status = strew_read_number(context, param->name, node, slot);
    break;
  case STREW_PARAM_INTEGER:
    status = convert_integer(context, param, node, slot);
    break;
  case STREW_PARAM_SEED:
    status = strew_read_seed(context, param->name, node, slot);
    break;
  case STREW_PARAM_BOOLEAN:
    if (!strew_boolean_word(node->text, slot))
      return fail_wanted(context, param, node, "true or false");
    break;
  case STREW_PARAM_CHOICE:
    status = convert_choice(context, param, node, slot);
    break;
  case STREW_PARAM_NUMBERS:
  case STREW_PARAM_INTEGERS:
    status = strew_read_numbers(context, param->name, node, slot);
    break;
  case STREW_PARAM_TEXT:
    if (node->kind != STREW_NODE_TEXT)
      return fail_wanted(context, param, node, "one word");
    *(const char **)slot = node->text;
    break;
  case STREW_PARAM_LIST:
    status = convert_list(converter, param, node, slot);
    break;
  case STREW_PARAM_INPUT_PATH:
  case STREW_PARAM_OUTPUT_PATH:
  case STREW_PARAM_RESULT:
    return add_link(converter, param, node, slot);
  }
  if (status != STREW_OK)
    return status;
  /* In a struct, 0 may stand for "not given". One that was typed has to be in range. */
  strew_param typed = *param;
  typed.flags &= ~(unsigned)(STREW_PARAM_REQUIRED | STREW_PARAM_OPTIONAL);
  status = strew_param_check(context, &typed, params);
  return status == STREW_OK ? status : strew_place_error(context, status, node->place);
}

static strew_status fail_key(strew_context *context, const strew_node *member,
                             const strew_form *form) {
  strew_words words = {0};
  for (int index = 0; index < 2 && form->targets[index].table; index++)
    strew_words_add_params(&words, form->targets[index].table);
  for (int index = 0; index < 2 && form->other_keys[index]; index++)
    strew_words_add(&words, form->other_keys[index]);
  if (strew_param_named(strew_domain_table(), member->key))
    return strew_fail_at(context, member->key_place, "unknown %s key '%s'; it belongs under domain",
                         form->owner, member->key);
  if (strew_step_named(context, member->key))
    return strew_fail_at(context, member->key_place,
                         "unknown %s key '%s'; a step is an item of steps, and begins with '- '",
                         form->owner, member->key);
  char what[80];
  snprintf(what, sizeof what, "%s key", form->owner);
  return strew_fail_unknown(context, member->key_place, what, member->key, &words);
}

static strew_status convert_member(strew_converter *converter, const strew_node *member,
                                   const strew_form *form) {
  bool is_known = form->has_spare_keys && strncmp(member->key, "x-", 2) == 0;
  for (int index = 0; index < 2 && form->other_keys[index]; index++)
    is_known |= strew_same_word(member->key, form->other_keys[index]);
  for (int index = 0; index < 2 && form->targets[index].table; index++) {
    const strew_param *param = strew_param_named(form->targets[index].table, member->key);
    is_known |= param != NULL;
    if (!param || member->kind == STREW_NODE_NULL)
      continue;
    if (member->kind == STREW_NODE_EMPTY)
      return strew_fail_at(converter->context, member->key_place, "%s has no value", param->name);
    strew_status status = convert(converter, param, member, form->targets[index].params);
    if (status != STREW_OK)
      return status;
  }
  return is_known ? STREW_OK : fail_key(converter->context, member, form);
}

strew_status strew_convert_mapping(strew_converter *converter, const strew_node *mapping,
                                   const strew_form *form) {
  char description[80];
  if (mapping->kind == STREW_NODE_TEXT || mapping->kind == STREW_NODE_LIST)
    return strew_fail_at(converter->context, mapping->place,
                         "%s needs keys with values, such as {%s: ...}, not %s", form->owner,
                         form->targets[0].table->params[0].name,
                         strew_node_describe(mapping, description));
  strew_status status = STREW_OK;
  for (const strew_node *member = mapping->first; member && status == STREW_OK;
       member = member->next)
    status = convert_member(converter, member, form);
  return status;
}
