#include "values.h"

#include "numbers.h"
#include "runtime/context.h"
#include "steps/steps.h"
#include "words.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "built_in.h"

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
  const size_t lead = strspn(node->text, "0123456789");
  if (number > 0 && lead <= 3 && strcmp(node->text + lead, ".000") == 0)
    return strew_fail_at(context, node->place,
                         "%s: '%s' could be %.0f or %.0f; write it without the point", param->name,
                         node->text, number, 1000 * number);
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
    if (strew_same_word(strew_meant_word(param->synonyms, node->text), param->choices[index])) {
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

/* Steps that share a domain share its points, and so the index that is made of them. */
static bool share_points(const strew_converter *converter, strew_link *link) {
  const strew_link *other = link->is_of_shared_domain ? converter->domain_links : NULL;
  while (other && other->node->first != link->node->first)
    other = other->next;
  if (other) {
    link->points = other->points;
    link->supply = other->supply;
  }
  return other != NULL;
}

strew_status strew_add_link(strew_converter *converter, const strew_param *param,
                            const strew_node *node, void *slot) {
  const bool is_list = param->type == STREW_PARAM_POINTS && node->kind == STREW_NODE_LIST;
  if (is_list && node->count == 0)
    return STREW_OK;
  if (is_list && node->count == 1 && node->first->kind == STREW_NODE_TEXT)
    node = node->first;
  if (node->kind != STREW_NODE_TEXT && !is_list)
    return fail_wanted(converter->context, param, node,
                       param->type == STREW_PARAM_POINTS
                           ? "a file, an earlier step's name or a list such as [[0, 0], [1, 2]]"
                       : strew_takes_result(param) ? "a file or an earlier step's name"
                                                   : "the name of one file");
  if (strlen(node->text) >= PATH_MAX)
    return fail_wanted(converter->context, param, node, "a shorter name");
  for (const char *at = node->text; node->place.line > 0 && *at; at++)
    if ((unsigned char)*at < ' ')
      return strew_fail_at(
          converter->context, node->place,
          "this name has a control character; put text with backslashes in single quotes");
  strew_link *link = strew_pool_allocate(converter->pool, sizeof *link);
  if (!link)
    return strew_fail_memory(converter->context);
  *link = (strew_link){.param = param,
                       .node = node,
                       .slot = slot,
                       .group_slot = converter->group_slot,
                       .is_of_shared_domain = converter->is_in_shared_domain};
  *(converter->last_link ? &converter->last_link->next : &converter->links) = link;
  converter->last_link = link;
  if (node->kind != STREW_NODE_LIST || share_points(converter, link))
    return STREW_OK;
  return strew_read_points(converter, param->name, node, &link->points);
}

/* A key that is set from outside, under a plain value, moves that value to the empty key. */
static bool has_forced_keys(const strew_node *node) {
  return node->kind == STREW_NODE_MAPPING && node->count > 1 && !*node->first->key;
}

static strew_status fail_forced_keys(strew_context *context, const char *name,
                                     const strew_node *node) {
  return strew_fail_at(context, node->last->key_place, "%s has no keys, so it has no '%s'", name,
                       node->last->key);
}

static strew_status convert_field_number(strew_context *context, const strew_param *param,
                                         const strew_node *node, double *number) {
  const strew_status status = strew_read_number(context, param->name, node, number);
  const char *dot = strrchr(node->text, '.');
  if (status == STREW_OK || (node->kind != STREW_NODE_LIST && !(dot && dot[1] >= 'A')))
    return status;
  return strew_fail(context, status,
                    "%s; a field is {grid: FILE or NAME, range: [at black, at white]}",
                    strew_error_message(context));
}

static strew_status convert(strew_converter *converter, const strew_param *param,
                            const strew_node *node, void *params) {
  strew_context *context = converter->context;
  void *slot = (char *)params + param->offset;
  strew_status status = STREW_OK;
  if (has_forced_keys(node) && !param->group && param->type != STREW_PARAM_FIELD)
    return fail_forced_keys(context, param->name, node);
  switch (param->type) {
  case STREW_PARAM_FIELD:
    if (node->kind == STREW_NODE_MAPPING)
      return strew_convert_field(converter, param, node, params);
    status = convert_field_number(context, param, node, slot);
    break;
  case STREW_PARAM_GROUP:
    return strew_convert_group(converter, param, node, params);
  case STREW_PARAM_GROUPS:
    return strew_convert_groups(converter, param, node, params);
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
    status = strew_read_numbers(context, param->name, param->counts, node, slot);
    break;
  case STREW_PARAM_TEXT:
    if (node->kind != STREW_NODE_TEXT)
      return fail_wanted(context, param, node, param->noun ? param->noun : "one word");
    *(const char **)slot = node->text;
    break;
  case STREW_PARAM_LIST:
    status = convert_list(converter, param, node, slot);
    break;
  case STREW_PARAM_INPUT_PATH:
  case STREW_PARAM_OUTPUT_PATH:
  case STREW_PARAM_RESULT:
  case STREW_PARAM_POINTS:
    return strew_add_link(converter, param, node, slot);
  }
  if (status != STREW_OK)
    return status;
  /* In a struct, 0 may stand for "not given". One that was typed has to be in range. */
  strew_param typed = *param;
  typed.flags &= ~(unsigned)(STREW_PARAM_REQUIRED | STREW_PARAM_OPTIONAL);
  status = strew_param_check(context, &typed, params);
  return status == STREW_OK ? status : strew_place_error(context, status, node->place);
}

/* In a group, a choice may be a key too. */
static void add_keys(strew_words *words, const strew_param_table *table) {
  strew_words_add_params(words, table);
  for (const strew_param *param = table->params; param->name; param++)
    for (size_t index = 0;
         param->flags & STREW_PARAM_BARE && param->choices && param->choices[index]; index++)
      strew_words_add(words, param->choices[index]);
}

static strew_status fail_key(strew_context *context, const strew_node *member,
                             const strew_form *form) {
  strew_words words = {0};
  for (int index = 0; index < 2 && form->targets[index].table; index++)
    add_keys(&words, form->targets[index].table);
  for (int index = 0; index < 2 && form->other_keys[index]; index++)
    strew_words_add(&words, form->other_keys[index]);
  if (strew_param_named(&strew_region_group.table, member->key) &&
      form->targets[0].table == strew_domain_table())
    return strew_fail_at(context, member->key_place, "unknown %s key '%s'; it belongs under region",
                         form->owner, member->key);
  if (strew_param_named(strew_domain_table(), member->key))
    return strew_fail_at(context, member->key_place, "unknown %s key '%s'; it belongs under domain",
                         form->owner, member->key);
  if (!form->is_nested && strew_step_named(context, member->key))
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
  if (has_forced_keys(mapping))
    return fail_forced_keys(converter->context, form->owner, mapping);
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
