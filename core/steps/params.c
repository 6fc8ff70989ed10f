/* Defaults and range checks, from a parameter table. */
#include <math.h>
#include <string.h>

#include "runtime/context.h"
#include "steps/steps.h"

enum { MOST_ITEMS = 1000000 };

void strew_params_init(const strew_param_table *table, void *params, size_t struct_size) {
  memset(params, 0, struct_size);
  memcpy(params, table->defaults,
         struct_size < table->struct_size ? struct_size : table->struct_size);
  memcpy(params, &struct_size, sizeof struct_size);
}

static strew_status check_number(strew_context *context, const strew_param *param, double value) {
  const bool is_open = param->flags & STREW_PARAM_ABOVE_MINIMUM;
  if (!isfinite(value))
    return strew_fail_param(context, param->name, "%s must be a finite number", param->name);
  if (value < param->minimum || (is_open && value == param->minimum))
    return strew_fail_param(context, param->name, "%s must be %s %.15g, not %.15g", param->name,
                            is_open ? "above" : "at least", param->minimum, value);
  if (value > param->maximum)
    return strew_fail_param(context, param->name, "%s must be at most %.15g, not %.15g",
                            param->name, param->maximum, value);
  if (param->type == STREW_PARAM_INTEGERS && value != floor(value))
    return strew_fail_param(context, param->name, "%s must be whole, not %.15g", param->name,
                            value);
  return STREW_OK;
}

strew_status strew_range_check(strew_context *context, const strew_param *param,
                               const double range[2]) {
  const strew_status status = check_number(context, param, range[0]);
  return status == STREW_OK ? check_number(context, param, range[1]) : status;
}

const char *strew_counts_text(unsigned counts) {
  static const char *const texts[] = {"one to three", "one",         "two",
                                      "one or two",   "three",       "one or three",
                                      "two or three", "one to three"};
  return texts[counts % 8];
}

static strew_status check_numbers(strew_context *context, const strew_param *param,
                                  const strew_numbers *numbers) {
  if (numbers->count < 1 || numbers->count > 3 ||
      (param->counts && !(param->counts >> (numbers->count - 1) & 1)))
    return strew_fail_param(context, param->name, "%s takes %s numbers, not %d", param->name,
                            strew_counts_text(param->counts), numbers->count);
  strew_status status = STREW_OK;
  for (int index = 0; index < numbers->count && status == STREW_OK; index++)
    status = check_number(context, param, numbers->values[index]);
  return status;
}

static strew_status check_choice(strew_context *context, const strew_param *param, int value) {
  for (int index = 0; param->choices[index]; index++)
    if (index == value)
      return STREW_OK;
  return strew_fail_param(context, param->name, "%s has no choice number %d", param->name, value);
}

static strew_status check_result(strew_context *context, const strew_param *param,
                                 const strew_result *result) {
  const strew_plan *awaited = strew_result_stands_in_for(result);
  const strew_kind kind = awaited ? awaited->kind : strew_result_kind(result);
  const bool wants_tileset = param->flags & STREW_PARAM_WANTS_TILESET;
  if (wants_tileset && kind != STREW_KIND_TILESET)
    return strew_fail_param(context, param->name, "%s must be a tile set, not %s%s", param->name,
                            kind == STREW_KIND_POINTS ? "" : "a ", strew_kind_name(kind));
  if (!wants_tileset && kind == STREW_KIND_TILESET)
    return strew_fail_param(context, param->name, "%s cannot be a tile set", param->name);
  return STREW_OK;
}

static bool is_absent(const strew_param *param, const void *value) {
  const bool has_no_default = param->flags & (STREW_PARAM_REQUIRED | STREW_PARAM_OPTIONAL);
  switch (param->type) {
  case STREW_PARAM_NUMBER:
  case STREW_PARAM_FIELD:
    return has_no_default &&
           (param->flags & STREW_PARAM_NAN_IF_ABSENT ? isnan(*(const double *)value)
                                                     : *(const double *)value == 0);
  case STREW_PARAM_INTEGER:
    return has_no_default && *(const int *)value == 0;
  case STREW_PARAM_NUMBERS:
  case STREW_PARAM_INTEGERS:
    return ((const strew_numbers *)value)->count == 0;
  case STREW_PARAM_SEED:
  case STREW_PARAM_BOOLEAN:
  case STREW_PARAM_CHOICE:
    return false;
  default:
    return !*(const void *const *)value;
  }
}

strew_status strew_param_check(strew_context *context, const strew_param *param,
                               const void *params) {
  const void *value = (const char *)params + param->offset;
  const strew_field *field = (const void *)((const char *)params + param->second_offset);
  if (param->type == STREW_PARAM_FIELD && field->grid)
    return field->range[0] != 0 || field->range[1] != 0
               ? strew_range_check(context, param, field->range)
               : STREW_OK;
  if (is_absent(param, value)) {
    if (param->flags & STREW_PARAM_OPTIONAL)
      return STREW_OK;
    if (param->type == STREW_PARAM_NUMBER && param->flags & STREW_PARAM_ABOVE_MINIMUM)
      return strew_fail_param(context, param->name, "%s is required, and must be above %.15g",
                              param->name, param->minimum);
    return strew_fail_param(context, param->name, "%s is required", param->name);
  }
  switch (param->type) {
  case STREW_PARAM_NUMBER:
  case STREW_PARAM_FIELD:
    return check_number(context, param, *(const double *)value);
  case STREW_PARAM_INTEGER:
    return check_number(context, param, *(const int *)value);
  case STREW_PARAM_NUMBERS:
  case STREW_PARAM_INTEGERS:
    return check_numbers(context, param, value);
  case STREW_PARAM_CHOICE:
    return check_choice(context, param, *(const int *)value);
  case STREW_PARAM_RESULT:
  case STREW_PARAM_POINTS:
    return check_result(context, param, *(const strew_result *const *)value);
  default:
    return STREW_OK;
  }
}

/* NOLINTBEGIN(misc-no-recursion): as deep as tables are nested. */
static strew_status adopt_groups(strew_context *context, strew_pool *pool, const strew_param *param,
                                 char *params) {
  const strew_param_table *table = &param->group->table;
  const char **slot = (const char **)(params + param->offset);
  const char *given = *slot;
  const size_t count = param->type == STREW_PARAM_GROUPS
                           ? *(size_t *)(params + param->second_offset)
                           : given != NULL;
  if (count && (!given || count > MOST_ITEMS))
    return strew_fail_param(context, param->name, "%s has a count of %zu, but %s", param->name,
                            count, given ? "the limit is a million" : "is NULL");
  char *items = count ? strew_pool_allocate(pool, count * table->struct_size) : NULL;
  *slot = items;
  strew_status status = items || !count ? STREW_OK : strew_fail_memory(context);
  /* A caller that was compiled with a smaller struct has its items that much closer. */
  for (size_t index = 0; index < count && items && status == STREW_OK; index++) {
    status = strew_params_adopt(context, pool, table, given + index * *(const size_t *)given,
                                items + index * table->struct_size);
    strew_fail_within(context, status, param->name, index);
  }
  return status;
}

strew_status strew_params_adopt(strew_context *context, strew_pool *pool,
                                const strew_param_table *table, const void *given, void *whole) {
  strew_params_init(table, whole, table->struct_size);
  if (given) {
    const size_t size = *(const size_t *)given;
    if (size < sizeof size || size > table->struct_size)
      return strew_fail(context, STREW_ERROR_INPUT,
                        "this %s struct does not come from strew_%s_defaults(), or is from a newer "
                        "strew than " STREW_VERSION,
                        table->name, table->name);
    memcpy((char *)whole + sizeof size, (const char *)given + sizeof size, size - sizeof size);
  }
  strew_status status = STREW_OK;
  for (const strew_param *param = table->params; param->name && status == STREW_OK; param++) {
    status = param->group ? adopt_groups(context, pool, param, whole) : STREW_OK;
    if (status == STREW_OK)
      status = strew_param_check(context, param, whole);
  }
  return status;
}
/* NOLINTEND(misc-no-recursion) */
