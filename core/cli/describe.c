/* A parameter's values and default, for help, the reference and the schema. */
#include "cli.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool is_limit(double end) { return fabs(end) < 1e300; }

const char *flag_spelling(const char *name, char spelling[NAME_SIZE]) {
  snprintf(spelling, NAME_SIZE, "%s", name);
  for (char *at = strchr(spelling, '_'); at; at = strchr(at, '_'))
    *at = '-';
  return spelling;
}

static const char *describe_range(const strew_param *param, const char *noun,
                                  char text[DESCRIPTION_SIZE]) {
  bool is_open = param->flags & STREW_PARAM_ABOVE_MINIMUM;
  double low = param->minimum, high = param->maximum;
  if (low == high)
    snprintf(text, DESCRIPTION_SIZE, "%.15g", low);
  else if (is_limit(low) && is_limit(high))
    snprintf(text, DESCRIPTION_SIZE,
             is_open ? "%s above %.15g, up to %.15g" : "%s from %.15g to %.15g", noun, low, high);
  else if (is_limit(low))
    snprintf(text, DESCRIPTION_SIZE, "%s %s %.15g", noun, is_open ? "above" : "from", low);
  else if (is_limit(high))
    snprintf(text, DESCRIPTION_SIZE, "%s up to %.15g", noun, high);
  else
    snprintf(text, DESCRIPTION_SIZE, "%s", noun);
  return text;
}

static const char *describe_choices(const char *const *choices, char text[DESCRIPTION_SIZE]) {
  text[0] = '\0';
  for (size_t index = 0; choices[index]; index++) {
    const char *separator = choices[index + 1] ? ", " : " or ";
    snprintf(text + strlen(text), DESCRIPTION_SIZE - strlen(text), "%s%s", index ? separator : "",
             choices[index]);
  }
  return text;
}

const char *describe_values(const strew_param *param, char text[DESCRIPTION_SIZE]) {
  switch (param->type) {
  case STREW_PARAM_NUMBER:
    return describe_range(param, "a number", text);
  case STREW_PARAM_INTEGER:
    return describe_range(param, "a whole number", text);
  case STREW_PARAM_SEED:
    return "a whole number from 0 to 2^64 - 1";
  case STREW_PARAM_BOOLEAN:
    return "true or false";
  case STREW_PARAM_CHOICE:
    return describe_choices(param->choices, text);
  case STREW_PARAM_NUMBERS:
  case STREW_PARAM_INTEGERS: {
    char noun[NAME_SIZE];
    snprintf(noun, sizeof noun, "%s %snumbers", strew_counts_text(param->counts),
             param->type == STREW_PARAM_INTEGERS ? "whole " : "");
    return describe_range(param, noun, text);
  }
  case STREW_PARAM_TEXT:
    return param->noun ? param->noun : "a name";
  case STREW_PARAM_LIST:
    return param->noun ? param->noun : "a name or a list";
  case STREW_PARAM_INPUT_PATH:
    return "a file to read";
  case STREW_PARAM_OUTPUT_PATH:
    return "a file to write";
  case STREW_PARAM_RESULT:
    return "a file or an earlier step's name";
  case STREW_PARAM_POINTS:
    return "a file, an earlier step's name or [[x, y], ...]";
  case STREW_PARAM_FIELD: {
    char number[DESCRIPTION_SIZE];
    snprintf(text, DESCRIPTION_SIZE, "%s, or {grid: FILE or NAME, range: [at black, at white]}",
             describe_range(param, "a number", number));
    return text;
  }
  case STREW_PARAM_GROUP:
    return "the keys below";
  case STREW_PARAM_GROUPS:
    return strew_param_named(&param->group->table, "name")
               ? "a list of items with the keys below, or a mapping from names to such items"
               : "a list of items with the keys below";
  }
  return "";
}

static json_t *numbers_json(const strew_numbers *numbers) {
  json_t *list = json_array();
  for (int index = 0; index < numbers->count; index++)
    list = with_item(list, number_json(numbers->values[index]));
  return list;
}

json_t *default_json(const strew_param_table *table, const strew_param *param) {
  const void *value = (const char *)table->defaults + param->offset;
  if (param->flags & (STREW_PARAM_REQUIRED | STREW_PARAM_OPTIONAL))
    return json_null();
  switch (param->type) {
  case STREW_PARAM_NUMBER:
  case STREW_PARAM_FIELD:
    return number_json(*(const double *)value);
  case STREW_PARAM_INTEGER:
    return json_integer(*(const int *)value);
  case STREW_PARAM_SEED:
    return number_json((double)*(const uint64_t *)value);
  case STREW_PARAM_BOOLEAN:
    return json_boolean(*(const bool *)value);
  case STREW_PARAM_CHOICE:
    return json_string(param->choices[*(const int *)value]);
  case STREW_PARAM_NUMBERS:
  case STREW_PARAM_INTEGERS:
    return numbers_json(value);
  case STREW_PARAM_TEXT:
  case STREW_PARAM_LIST:
  case STREW_PARAM_INPUT_PATH:
  case STREW_PARAM_OUTPUT_PATH:
    return *(const char *const *)value ? json_string(*(const char *const *)value) : json_null();
  case STREW_PARAM_RESULT:
  case STREW_PARAM_POINTS:
  case STREW_PARAM_GROUP:
  case STREW_PARAM_GROUPS:
    break;
  }
  return json_null();
}

const char *describe_default(const strew_param_table *table, const strew_param *param,
                             char text[DESCRIPTION_SIZE]) {
  json_t *value = default_json(table, param);
  memset(text, 0, DESCRIPTION_SIZE);
  if (json_is_string(value))
    snprintf(text, DESCRIPTION_SIZE, "%s", json_string_value(value));
  else if (value && !json_is_null(value))
    json_dumpb(value, text, DESCRIPTION_SIZE - 1, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
  json_decref(value);
  return text;
}
