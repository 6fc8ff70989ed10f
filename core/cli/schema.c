/* strew schema: JSON Schema, draft 7, which editors know best.
 * It describes the plain spelling of a config; strew itself forgives more. */
#include "cli.h"

static json_t *typed(const char *type) { return json_pack("{ss}", "type", type); }

static json_t *reference(const char *target) { return json_pack("{ss}", "$ref", target); }

static json_t *number_schema(const strew_param *param, const char *type) {
  json_t *schema = typed(type);
  if (is_limit(param->minimum))
    schema = with_member(schema,
                         param->flags & STREW_PARAM_ABOVE_MINIMUM ? "exclusiveMinimum" : "minimum",
                         number_json(param->minimum));
  if (is_limit(param->maximum))
    schema = with_member(schema, "maximum", number_json(param->maximum));
  return schema;
}

static json_t *choice_schema(const strew_param *param) {
  json_t *choices = json_array();
  for (size_t index = 0; param->choices[index]; index++)
    choices = with_item(choices, json_string(param->choices[index]));
  return with_member(json_object(), "enum", choices);
}

static json_t *name_schema(void) { return json_pack("{ss si}", "type", "string", "minLength", 1); }

static json_t *list_of(json_t *item, int least, int most) {
  json_t *schema = json_pack("{ss so si}", "type", "array", "items", item, "minItems", least);
  return most ? with_member(schema, "maxItems", json_integer(most)) : schema;
}

static json_t *numbers_schema(const strew_param *param, const char *type) {
  json_t *forms = json_array();
  if (!param->counts || param->counts & STREW_ONE_NUMBER)
    forms = with_item(forms, number_schema(param, type));
  if (!param->counts)
    forms = with_item(forms, list_of(number_schema(param, type), 1, 3));
  for (int count = 1; count <= 3; count++)
    if (param->counts >> (count - 1) & 1)
      forms = with_item(forms, list_of(number_schema(param, type), count, count));
  return with_member(json_object(), "anyOf", forms);
}

static json_t *points_schema(void) {
  json_t *point = list_of(typed("number"), 2, 3);
  json_t *points = list_of(json_incref(point), 0, 0);
  return json_pack("{s[ooOo]}", "anyOf", name_schema(), point, points, list_of(points, 1, 0));
}

static json_t *field_schema(const strew_param *param) {
  return json_pack("{s[o{ss s{so so} s[s] sb}]}", "anyOf", number_schema(param, "number"), "type",
                   "object", "properties", "grid", name_schema(), "range",
                   list_of(number_schema(param, "number"), 2, 2), "required", "grid",
                   "additionalProperties", false);
}

/* NOLINTBEGIN(misc-no-recursion): as deep as tables are nested. */
static json_t *value_schema(const strew_param *param);
static json_t *mapping_schema(const strew_param_table *table, json_t *properties);

/* Its keys, a value that may stand without its key, or a choice with the keys under it. */
static json_t *group_schema(const strew_param_table *table) {
  json_t *forms = json_array();
  json_t *choices = json_object();
  for (const strew_param *param = table->params; param->name; param++) {
    if (!(param->flags & STREW_PARAM_BARE))
      continue;
    forms = with_item(forms, value_schema(param));
    for (size_t index = 0; param->choices && param->choices[index]; index++)
      if (!strew_param_named(table, param->choices[index]))
        choices = with_member(choices, param->choices[index], mapping_schema(table, json_object()));
  }
  return with_member(json_object(), "anyOf", with_item(forms, mapping_schema(table, choices)));
}

static json_t *groups_schema(const strew_param_table *table) {
  json_t *list = list_of(group_schema(table), 1, 0);
  if (!strew_param_named(table, "name"))
    return list;
  return json_pack("{s[o{ss si so}]}", "anyOf", list, "type", "object", "minProperties", 1,
                   "additionalProperties", group_schema(table));
}

static json_t *value_schema(const strew_param *param) {
  switch (param->type) {
  case STREW_PARAM_POINTS:
    return points_schema();
  case STREW_PARAM_FIELD:
    return field_schema(param);
  case STREW_PARAM_GROUP:
    return group_schema(&param->group->table);
  case STREW_PARAM_GROUPS:
    return groups_schema(&param->group->table);
  case STREW_PARAM_NUMBER:
    return number_schema(param, "number");
  case STREW_PARAM_INTEGER:
    return number_schema(param, "integer");
  case STREW_PARAM_SEED:
    return json_pack("{ss si sf}", "type", "integer", "minimum", 0, "maximum", 0x1p64);
  case STREW_PARAM_BOOLEAN:
    return typed("boolean");
  case STREW_PARAM_CHOICE:
    return choice_schema(param);
  case STREW_PARAM_NUMBERS:
    return numbers_schema(param, "number");
  case STREW_PARAM_INTEGERS:
    return numbers_schema(param, "integer");
  case STREW_PARAM_LIST:
    return json_pack("{s[sss] si si si}", "type", "string", "array", "object", "minLength", 1,
                     "minItems", 1, "minProperties", 1);
  case STREW_PARAM_TEXT:
  case STREW_PARAM_INPUT_PATH:
  case STREW_PARAM_OUTPUT_PATH:
  case STREW_PARAM_RESULT:
    break;
  }
  return name_schema();
}

static json_t *with_params(json_t *properties, const strew_param_table *table) {
  for (const strew_param *param = table->params; param->name; param++) {
    json_t *schema = with_member(value_schema(param), "description", json_string(param->help));
    json_t *initial = default_json(table, param);
    if (!json_is_null(initial))
      schema = with_member(schema, "default", initial);
    properties = with_member(properties, param->name, schema);
  }
  return properties;
}

static json_t *required_keys(const strew_param_table *table) {
  json_t *keys = json_array();
  for (const strew_param *param = table->params; param->name; param++)
    if (param->flags & STREW_PARAM_REQUIRED)
      keys = with_item(keys, json_string(param->name));
  return keys;
}

static bool needs_keys(const strew_param_table *table) {
  for (const strew_param *param = table->params; param->name; param++)
    if (param->flags & STREW_PARAM_REQUIRED)
      return true;
  return false;
}

static json_t *mapping_schema(const strew_param_table *table, json_t *properties) {
  return json_pack("{ss ss so so sb}", "description", table->summary, "type", "object",
                   "properties", with_params(properties, table), "required", required_keys(table),
                   "additionalProperties", false);
}
/* NOLINTEND(misc-no-recursion) */

static json_t *with_domain(json_t *properties) {
  return with_member(properties, "domain", reference("#/definitions/domain"));
}

static json_t *step_schema(strew_context *context, const strew_param_table *step) {
  json_t *schema =
      mapping_schema(step, with_domain(with_params(json_object(), strew_common_table())));
  if (step == strew_reader_table(context) || step == strew_writer_table(context))
    return with_member(schema, "type", json_pack("[ss]", "object", "string"));
  return needs_keys(step) ? schema
                          : with_member(schema, "type", json_pack("[ss]", "object", "null"));
}

static json_t *steps_schema(strew_context *context) {
  json_t *bare_words = json_array(), *steps = json_object();
  const strew_param_table *step;
  for (size_t index = 0; (step = strew_step_table_at(context, index)); index++) {
    steps = with_member(steps, step->name, step_schema(context, step));
    if (!needs_keys(step))
      bare_words = with_item(bare_words, json_string(step->name));
  }
  /* With "if", and not "anyOf", a validator names the key that is wrong. */
  json_t *item = json_pack("{so s{so} s{ss si si so sb}}", "if", typed("string"), "then", "enum",
                           bare_words, "else", "type", "object", "minProperties", 1,
                           "maxProperties", 1, "properties", steps, "additionalProperties", false);
  return json_pack("{ss ss si so}", "description", "The steps, in the order in which they run.",
                   "type", "array", "minItems", 1, "items", item);
}

int schema_command(strew_context *context, const options *given) {
  (void)given;
  json_t *properties = with_domain(with_params(json_object(), strew_config_table()));
  return print_json(
      json_pack("{ss ss ss so s{s{}} s[s] sb s{so}}", "$schema",
                "http://json-schema.org/draft-07/schema#", "title", "A strew config", "type",
                "object", "properties", with_member(properties, "steps", steps_schema(context)),
                "patternProperties", "^x-", "required", "steps", "additionalProperties", false,
                "definitions", "domain", mapping_schema(strew_domain_table(), json_object())),
      true);
}
