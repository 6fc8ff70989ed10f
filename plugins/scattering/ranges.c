#include "ranges.h"

#include <float.h>
#include <math.h>
#include <strings.h>

#include "catalog.h"
#include "common/angles.h"
#include "common/classes.h"
#include "common/readings.h"
#include "common/vertex_normals.h"
#include "select/args.h"

#define ANY_VALUE(member) \
  .offset = offsetof(strew_range, member), .minimum = -DBL_MAX, .maximum = DBL_MAX
#define END(member)                                                                      \
  .type = STREW_PARAM_NUMBER, .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_NAN_IF_ABSENT, \
  ANY_VALUE(member)

static const strew_param table[] = {
    {.name = "name",
     .help = "An attribute, or one column of it such as nz or color_0.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_REQUIRED,
     .offset = offsetof(strew_range, name)},
    {.name = "range",
     .help = "Both ends, which are included.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_BARE,
     ANY_VALUE(range),
     .counts = STREW_ONE_NUMBER | STREW_TWO_NUMBERS},
    {.name = "min", .help = "In place of range: the least value.", END(min)},
    {.name = "max", .help = "In place of range: the greatest value.", END(max)},
    {0},
};

static const strew_range defaults = {.struct_size = sizeof defaults, .min = NAN, .max = NAN};

static const char *const synonyms[] = {"minimum",   "min",  "maximum", "max",
                                       "attribute", "name", NULL};

const strew_param_group strew_range_group = {
    {"range", "Values from one end to the other.", table + 1, &defaults, sizeof defaults},
    synonyms};

const strew_param_group strew_named_range_group = {
    {"range", "Values of one attribute.", table, &defaults, sizeof defaults}, synonyms};

void strew_range_init(strew_range *range, size_t struct_size) {
  strew_params_init(&strew_range_group.table, range, struct_size);
}

enum { OWN_KEYS = 5 };

typedef struct test {
  const strew_range *range; /* NULL if it is not given. */
  const char *name, *param;
  size_t item;
} test;

static test test_at(const strew_select_params *params, size_t index) {
  static const char *const names[OWN_KEYS] = {"height", "slope", "x", "y", "z"};
  const strew_range *const own[OWN_KEYS] = {params->height, params->slope, params->x, params->y,
                                            params->z};
  if (index < OWN_KEYS)
    return (test){own[index], names[index], names[index], 0};
  const strew_range *range = &params->where[index - OWN_KEYS];
  return (test){range, range->name, "where", index - OWN_KEYS};
}

/* Where a test's numbers come from. */
typedef struct origin {
  enum { NOWHERE, ATTRIBUTE, AXIS, NORMALS } kind;
  const char *attribute;
  int index; /* The axis, or the component; -1 for the only one. */
} origin;

static const char *listed(const strew_plan *input, const char *name, size_t length) {
  for (size_t index = 0; index < STREW_MAX_PLAN_ATTRIBUTES && input->attributes[index]; index++)
    if (!strncasecmp(input->attributes[index], name, length) && !input->attributes[index][length])
      return input->attributes[index];
  return NULL;
}

static origin origin_of(const strew_plan *input, const char *name) {
  const size_t length = strlen(name);
  const char *attribute = listed(input, name, length);
  const bool is_height = !strcasecmp(name, "height") || !strcasecmp(name, "z");
  if (!strcasecmp(name, "x") || !strcasecmp(name, "y"))
    return (origin){AXIS, NULL, !strcasecmp(name, "y")};
  if (attribute)
    return (origin){ATTRIBUTE, attribute, -1};
  if (is_height && (input->dimensions != 2 || strew_plan_may_have(input, "height")))
    return (origin){AXIS, NULL, 2};
  if (!strcasecmp(name, "slope") && strew_may_have_normals(input))
    return (origin){NORMALS, "normal", 2};
  if (length == 2 && name[0] == 'n' && strchr("xyz", name[1]) && strew_may_have_normals(input))
    return (origin){ATTRIBUTE, "normal", name[1] - 'x'};
  if (length > 2 && name[length - 2] == '_' && strchr("0123", name[length - 1]) &&
      (attribute = listed(input, name, length - 2)))
    return (origin){ATTRIBUTE, attribute, name[length - 1] - '0'};
  return (origin){input->has_unknown_attributes ? ATTRIBUTE : NOWHERE, name, -1};
}

static strew_status refuse_name(strew_context *context, const strew_plan *input, const char *name) {
  char known[256];
  snprintf(known, sizeof known, input->dimensions == 3 ? "x, y, z" : "x, y");
  for (size_t index = 0; index < STREW_MAX_PLAN_ATTRIBUTES && input->attributes[index]; index++)
    snprintf(known + strlen(known), sizeof known - strlen(known), ", %s", input->attributes[index]);
  const bool is_draped = !strcmp(name, "height") || !strcmp(name, "slope") || !strcmp(name, "z");
  return strew_fail_param(context, "name", "the input has no '%s' to select by, only %s%s", name,
                          known, is_draped ? "; drape adds a height and a slope" : "");
}

static void ends_of(const strew_range *range, double ends[2]) {
  const strew_numbers *both = &range->range;
  ends[0] = both->count ? both->values[0] : isnan(range->min) ? -INFINITY : range->min;
  ends[1] = both->count ? both->values[both->count - 1] : isnan(range->max) ? INFINITY : range->max;
}

static strew_status check(strew_context *context, test asked, const strew_plan *input) {
  const strew_range *range = asked.range;
  const bool has_ends = !isnan(range->min) || !isnan(range->max);
  /* One height or slope could be meant as either end, and would match next to nothing. */
  const bool is_vague = range->range.count == 1 && asked.param == asked.name &&
                        (!strcmp(asked.name, "height") || !strcmp(asked.name, "slope"));
  if (has_ends == (range->range.count > 0) || is_vague)
    return strew_fail_param(context, "range",
                            "%s needs [least, greatest], or {min: NUMBER} or {max: NUMBER}",
                            asked.name);
  double ends[2];
  ends_of(range, ends);
  if (ends[0] > ends[1])
    return strew_fail_param(context, "range",
                            "%s goes from %.15g down to %.15g; give the least first", asked.name,
                            ends[0], ends[1]);
  return origin_of(input, asked.name).kind == NOWHERE ? refuse_name(context, input, asked.name)
                                                      : STREW_OK;
}

strew_status strew_ranges_check(strew_context *context, const strew_select_params *params,
                                const strew_plan *input) {
  strew_status status = STREW_OK;
  for (size_t index = 0; index < OWN_KEYS + params->where_count && status == STREW_OK; index++) {
    const test asked = test_at(params, index);
    if (asked.range)
      status = strew_fail_within(context, check(context, asked, input), asked.param, asked.item);
  }
  if (status == STREW_OK && params->classes && !strew_plan_may_have(input, "class"))
    return strew_fail_param(context, "class", "the input has no classes; sample gives them");
  return status;
}

bool strew_ranges_need_normals(const strew_select_params *params, const strew_plan *input) {
  for (size_t index = 0; index < OWN_KEYS + params->where_count; index++) {
    const test asked = test_at(params, index);
    const char *attribute = asked.range ? origin_of(input, asked.name).attribute : NULL;
    if (attribute && !strcmp(attribute, "normal"))
      return true;
  }
  return false;
}

/* A normal's z falls as the slope rises. */
static double upward_part(double slope) {
  return slope < 0 ? INFINITY : slope > 180 ? -INFINITY : strew_turn_by(slope).cosine;
}

static strew_reading read_test(strew_job *job, test asked, const strew_result *input,
                               double ends[2]) {
  const strew_plan plan = strew_plan_of(input);
  const origin from = origin_of(&plan, asked.name);
  ends_of(asked.range, ends);
  if (from.kind == AXIS)
    return strew_job_axis_reading(job, input, from.index);
  const strew_attribute *attribute = strew_result_attribute(input, from.attribute);
  if (!attribute ||
      (from.index < 0 ? attribute->components > 1 : from.index >= attribute->components)) {
    strew_context *context = strew_job_context(job);
    strew_fail_param(context, "name", "the input has no single number '%s' to select by",
                     asked.name);
    strew_job_check(job, strew_fail_within(context, STREW_ERROR_INPUT, asked.param, asked.item));
  }
  if (from.kind == NORMALS) {
    const double steepest = ends[1];
    ends[1] = upward_part(ends[0]);
    ends[0] = upward_part(steepest);
  }
  return strew_job_attribute_reading(job, input, from.attribute, from.index < 0 ? 0 : from.index,
                                     0);
}

static void flag_classes(strew_job *job, const char *list, const strew_result *input, bool is_first,
                         strew_buffer *flags) {
  const strew_class_list classes = strew_job_find_classes(job, input, "class", list);
  u32 *members = strew_job_allocate(job, classes.end, sizeof *members);
  for (size_t index = 0; members && index < classes.count; index++)
    members[classes.numbers[index]] = 1;
  const strew_reading reading = strew_job_attribute_reading(job, input, "class", 0, 0);
  const select_range_args args = {reading.map, 0, rank_of((double)classes.end - 1), is_first, 1};
  strew_buffer *entries = strew_job_buffer_from(job, members, classes.end, sizeof *members);
  strew_job_share_by_items(job, STREW_BUFFERS(reading.buffer, flags));
  strew_job_launch(job, &strew_kernel_select_range, &args, strew_result_count(input), 1,
                   STREW_BUFFERS(reading.buffer, entries, flags));
}

bool strew_job_flag_ranges(strew_job *job, const strew_select_params *params,
                           const strew_result *input, strew_buffer *flags) {
  bool is_first = true;
  for (size_t index = 0; index < OWN_KEYS + params->where_count && strew_job_ok(job); index++) {
    const test asked = test_at(params, index);
    if (!asked.range)
      continue;
    double ends[2];
    const strew_reading reading = read_test(job, asked, input, ends);
    const select_range_args args = {reading.map, rank_of(ends[0]), rank_of(ends[1]), is_first, 0};
    strew_job_share_by_items(job, STREW_BUFFERS(reading.buffer, reading.buffer, flags));
    strew_job_launch(job, &strew_kernel_select_range, &args, strew_result_count(input), 1,
                     STREW_BUFFERS(reading.buffer, reading.buffer, flags));
    is_first = false;
  }
  if (params->classes)
    flag_classes(job, params->classes, input, is_first, flags);
  return !is_first || params->classes;
}
