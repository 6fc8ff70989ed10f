/* Parameters that have keys of their own: groups, lists of groups, and fields.
 * Each way to write a group is first brought into one shape: a mapping with the table's keys. */
#include "values.h"

#include "numbers.h"
#include "runtime/context.h"
#include "steps/steps.h"
#include "words.h"

#include <string.h>

typedef struct group_reader {
  strew_converter *converter;
  const strew_param *param;
  strew_node *plain;
} group_reader;

static const strew_param *key_named(const strew_param_group *group, const char *typed) {
  return strew_param_named(&group->table, strew_meant_word(group->synonyms, typed));
}

static bool is_numeric(const strew_node *node) {
  return node->kind == STREW_NODE_TEXT && strchr("0123456789+-.", node->text[0]) &&
         !strchr(node->text, '/');
}

/* The key that has `typed` as one of its choices, if that may stand alone; else NULL. */
static const strew_param *chooser_of(const strew_param_group *group, const char *typed) {
  for (const strew_param *key = group->table.params; key->name; key++)
    for (size_t index = 0; key->flags & STREW_PARAM_BARE && key->choices && key->choices[index];
         index++)
      if (strew_same_word(strew_meant_word(group->synonyms, typed), key->choices[index]))
        return key;
  return NULL;
}

/* A word that is no choice, nor a slip for one, names a file or a step where a key takes those. */
static bool passes_choices_by(const strew_param_group *group, const strew_param *chooser,
                              const char *typed) {
  size_t count = 0;
  while (chooser->choices[count])
    count++;
  return !chooser_of(group, typed) &&
         (strpbrk(typed, "./") || !strew_likely_word(typed, chooser->choices, count));
}

/* The key that a value without one is for, or NULL. */
static const strew_param *bare_key(const strew_param_group *group, const strew_node *value) {
  const strew_param *first = NULL, *fitting = NULL;
  for (const strew_param *key = group->table.params; key->name; key++) {
    if (!(key->flags & STREW_PARAM_BARE))
      continue;
    first = first ? first : key;
    if (fitting && fitting->choices && key->type == STREW_PARAM_RESULT &&
        value->kind == STREW_NODE_TEXT && passes_choices_by(group, fitting, value->text))
      return key;
    const bool takes_number = key->type == STREW_PARAM_NUMBER || key->type == STREW_PARAM_FIELD;
    if (!fitting && (value->kind == STREW_NODE_LIST ? key->type == STREW_PARAM_POINTS
                                                    : takes_number == is_numeric(value)))
      fitting = key;
  }
  return fitting ? fitting : first;
}

static strew_status put(group_reader *reader, const char *key, const strew_node *value) {
  const strew_param_group *group = reader->param->group;
  const strew_param *known = key_named(group, key);
  strew_node *twin = known ? strew_node_member(reader->plain, known->name) : NULL;
  strew_node *member = twin ? twin : strew_pool_allocate(reader->converter->pool, sizeof *member);
  if (!member)
    return strew_fail_memory(reader->converter->context);
  /* What is set from outside replaces what the file says, however that is spelled. */
  if (twin && twin->place.line > 0 && value->place.line > 0)
    return strew_fail_at(reader->converter->context, value->key ? value->key_place : value->place,
                         "%s gives its %s twice", reader->param->name, known->name);
  if (twin && value->place.line > 0)
    return STREW_OK;
  strew_node_assign(member, value);
  member->key = known ? known->name : key;
  member->key_place = value->key ? value->key_place : value->place;
  if (known && known->type == STREW_PARAM_CHOICE)
    member->text = strew_meant_word(group->synonyms, value->text);
  if (!twin)
    strew_node_append(reader->plain, member);
  return STREW_OK;
}

static strew_status put_word(group_reader *reader, const char *key, const char *word,
                             strew_place place) {
  return put(reader, key, &(strew_node){.kind = STREW_NODE_TEXT, .text = word, .place = place});
}

/* NOLINTNEXTLINE(misc-no-recursion): a tree's depth is limited. */
static strew_status gather(group_reader *reader, const strew_node *value) {
  const strew_param_group *group = reader->param->group;
  const strew_param *bare = bare_key(group, value);
  char description[80];
  if (value->kind == STREW_NODE_EMPTY || value->kind == STREW_NODE_NULL)
    return STREW_OK;
  if (value->kind != STREW_NODE_MAPPING && !bare)
    return strew_fail_at(reader->converter->context, value->place,
                         "%s needs keys with values, such as {%s: ...}, not %s",
                         reader->param->name, group->table.params[0].name,
                         strew_node_describe(value, description));
  if (value->kind != STREW_NODE_MAPPING)
    return put(reader, bare->name, value);
  for (const strew_param *key = group->table.params; key->name; key++)
    if (key->flags & STREW_PARAM_BARE && key->type == STREW_PARAM_FIELD &&
        strew_node_member(value, "grid"))
      return put(reader, key->name, value);
  strew_status status = STREW_OK;
  for (const strew_node *member = value->first; member && status == STREW_OK;
       member = member->next) {
    /* {ball: {radius: 1}} is {shape: ball, radius: 1}. */
    const strew_param *chooser = chooser_of(group, member->key);
    if (chooser && (member->kind == STREW_NODE_MAPPING || !key_named(group, member->key))) {
      status = put_word(reader, chooser->name, member->key, member->key_place);
      status = status == STREW_OK ? gather(reader, member) : status;
    } else {
      status = *member->key ? put(reader, member->key, member) : gather(reader, member);
    }
  }
  return status;
}

/* An item that has no name goes by that of the file or the step that it stands for. */
static strew_status name_after_result(group_reader *reader) {
  const strew_param_table *table = &reader->param->group->table;
  if (!strew_param_named(table, "name") || strew_node_member(reader->plain, "name"))
    return STREW_OK;
  for (const strew_param *key = table->params; key->name; key++) {
    const strew_node *given = strew_node_member(reader->plain, key->name);
    if (key->type == STREW_PARAM_RESULT && given && given->kind == STREW_NODE_TEXT) {
      const char *slash = strrchr(given->text, '/');
      return put_word(reader, "name", slash ? slash + 1 : given->text, given->place);
    }
  }
  return STREW_OK;
}

/* `named` is NULL, or a node whose key is the item's name. `slot` points to the item. */
static strew_status convert_item(strew_converter *converter, const strew_param *param,
                                 const strew_node *value, const strew_node *named, size_t index,
                                 void *slot) {
  const strew_param_table *table = &param->group->table;
  void *item = *(char **)slot + index * table->struct_size;
  const strew_place place = named ? named->key_place : value->place;
  group_reader reader = {converter, param,
                         strew_node_create(converter->pool, STREW_NODE_MAPPING, place)};
  strew_group_node *noted = strew_pool_allocate(converter->pool, sizeof *noted);
  if (!reader.plain || !noted)
    return strew_fail_memory(converter->context);
  *noted = (strew_group_node){param->name, index, reader.plain, converter->groups};
  converter->groups = noted;
  strew_params_init(table, item, table->struct_size);
  strew_status status = named ? put_word(&reader, "name", named->key, place) : STREW_OK;
  if (status == STREW_OK)
    status = gather(&reader, value);
  if (status == STREW_OK)
    status = name_after_result(&reader);
  void *outer = converter->group_slot;
  converter->group_slot = slot;
  const strew_form form = {.owner = param->name, .targets = {{table, item}}, .is_nested = true};
  if (status == STREW_OK)
    status = strew_convert_mapping(converter, reader.plain, &form);
  converter->group_slot = outer;
  return status;
}

static bool make_room(strew_converter *converter, const strew_param *param, size_t count,
                      void *slot) {
  *(void **)slot = strew_pool_allocate(converter->pool, count * param->group->table.struct_size);
  return *(void **)slot != NULL;
}

strew_status strew_convert_group(strew_converter *converter, const strew_param *param,
                                 const strew_node *node, void *params) {
  void *slot = (char *)params + param->offset;
  return make_room(converter, param, 1, slot) ? convert_item(converter, param, node, NULL, 0, slot)
                                              : strew_fail_memory(converter->context);
}

/* Whether a mapping's keys are the names of items, and not the keys of one item. */
static bool has_names_for_keys(const strew_param_group *group, const strew_node *node) {
  if (node->kind != STREW_NODE_MAPPING || !strew_param_named(&group->table, "name"))
    return false;
  for (const strew_node *member = node->first; member; member = member->next)
    if (!*member->key || key_named(group, member->key) || chooser_of(group, member->key) ||
        strew_same_word(member->key, "grid"))
      return false;
  return true;
}

/* Whether the value is several names or files, as a flag gives them: "pine,rock". */
static bool is_comma_list(const strew_param_group *group, const strew_node *node) {
  for (const strew_param *key = group->table.params; key->name; key++)
    if (key->flags & STREW_PARAM_BARE && key->type == STREW_PARAM_RESULT)
      return node->kind == STREW_NODE_TEXT && strchr(node->text, ',');
  return false;
}

/* NULL when memory is short. */
static const strew_node *split_at_commas(strew_pool *pool, const strew_node *node) {
  strew_node *list = strew_node_create(pool, STREW_NODE_LIST, node->place);
  for (const char *rest = node->text; list && *(rest += strspn(rest, ", "));) {
    const size_t length = strcspn(rest, ",");
    strew_node *item = strew_node_create(pool, STREW_NODE_TEXT, node->place);
    if (!item || !(item->text = strew_pool_text(pool, rest, length)))
      return NULL;
    strew_node_append(list, item);
    rest += length;
  }
  return list;
}

strew_status strew_convert_groups(strew_converter *converter, const strew_param *param,
                                  const strew_node *node, void *params) {
  if (is_comma_list(param->group, node) && !(node = split_at_commas(converter->pool, node)))
    return strew_fail_memory(converter->context);
  const bool is_by_name = has_names_for_keys(param->group, node);
  const bool is_single = !is_by_name && node->kind != STREW_NODE_LIST;
  const size_t count = is_single ? 1 : node->count;
  void *slot = (char *)params + param->offset;
  if (count == 0)
    return strew_fail_at(converter->context, node->place, "%s is empty", param->name);
  if (!make_room(converter, param, count, slot))
    return strew_fail_memory(converter->context);
  *(size_t *)((char *)params + param->second_offset) = count;
  strew_status status = STREW_OK;
  const strew_node *item = is_single ? node : node->first;
  for (size_t index = 0; index < count && status == STREW_OK; index++, item = item->next) {
    const strew_node *named = is_by_name ? item : NULL;
    if (!is_by_name && item->count == 1 && has_names_for_keys(param->group, item))
      named = item->first;
    status = convert_item(converter, param, named ? named : item, named, index, slot);
  }
  return status;
}

strew_status strew_convert_field(strew_converter *converter, const strew_param *param,
                                 const strew_node *node, void *params) {
  strew_context *context = converter->context;
  strew_field *field = (strew_field *)((char *)params + param->second_offset);
  strew_words keys = {{"grid", "range"}, 2};
  /* The empty key holds a number that keys set from outside have replaced. */
  for (const strew_node *member = node->first; member; member = member->next)
    if (*member->key && !strew_same_word(member->key, "grid") &&
        !strew_same_word(member->key, "range"))
      return strew_fail_unknown(context, member->key_place, "field key", member->key, &keys);
  const strew_node *grid = strew_node_given(node, "grid");
  const strew_node *range = strew_node_given(node, "range");
  if (!grid)
    return strew_fail_at(context, range && !range->place.line ? range->place : node->place,
                         "%s needs a number, or {grid: FILE or NAME, range: [at black, at white]}",
                         param->name);
  strew_numbers ends = {0};
  strew_status status =
      range ? strew_read_numbers(context, "range", STREW_TWO_NUMBERS, range, &ends) : STREW_OK;
  if (status == STREW_OK && range && ends.count != 2)
    return strew_fail_at(context, range->place,
                         "range takes two numbers, [at black, at white], not %d", ends.count);
  if (status == STREW_OK && range && strew_range_check(context, param, ends.values) != STREW_OK)
    return strew_place_error(context, STREW_ERROR_INPUT, range->place);
  if (status == STREW_OK && range && ends.values[0] == 0 && ends.values[1] == 0)
    return strew_fail_at(context, range->place, "this range makes %s 0 everywhere", param->name);
  memcpy(field->range, ends.values, sizeof field->range);
  return status == STREW_OK ? strew_add_link(converter, param, grid, (void *)&field->grid) : status;
}
