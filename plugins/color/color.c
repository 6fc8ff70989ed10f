/* The step `color`. */
#include <math.h>
#include <strew/color.h>
#include <strings.h>

#include "catalog.h"
#include "color/args.h"
#include "common/colors.h"
#include "common/readings.h"

/* So that the width of a range is finite. */
#define LARGEST_VALUE 1e300

static const strew_param param_table[] = {
    {.name = "ramp",
     .help = "terrain (blue, yellow, green, brown, white), grey or heat; a list of colours at even "
             "steps; or a mapping from places, 0 to 1, to colours. A colour is a common name or "
             "#rrggbb.",
     .type = STREW_PARAM_LIST,
     .offset = offsetof(strew_color_params, ramp),
     .noun = "a ramp's name, or colours"},
    {.name = "by",
     .help = "The attribute to colour by, one of its columns such as local_2, or x, y or z.",
     .type = STREW_PARAM_TEXT,
     .offset = offsetof(strew_color_params, by)},
    {.name = "range",
     .help = "The values at the ramp's two ends. If not given: for noise, the span that it usually "
             "fills, the same in every window; else the least and the greatest value.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_color_params, range),
     .minimum = -LARGEST_VALUE,
     .maximum = LARGEST_VALUE,
     .counts = STREW_TWO_NUMBERS},
    {.name = "only",
     .help =
         "An attribute, such as inside. Where it is 0, the colour stays as it was, or is white.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_color_params, only)},
    {0},
};

static const strew_color_params defaults = {
    .struct_size = sizeof defaults, .ramp = "terrain", .by = "height"};

/* What to colour by: an attribute, or else an axis. */
typedef struct color_source {
  const char *attribute;
  int axis;       /* Or the attribute's component. */
  bool is_column; /* A component was named. */
} color_source;

/* The attribute's component that `by` names, as a CSV file's header would, or -1. */
static int column_of(const char *attribute, const char *by) {
  const size_t length = strlen(attribute);
  if (!strcmp(attribute, "normal") && by[0] == 'n' && by[1] >= 'x' && by[1] <= 'z' && !by[2])
    return by[1] - 'x';
  if (strncasecmp(attribute, by, length) != 0 || by[length] != '_')
    return -1;
  return by[length + 1] >= '0' && by[length + 1] <= '3' && !by[length + 2] ? by[length + 1] - '0'
                                                                           : -1;
}

/* A height and a z stand in for each other. The axis is -1 if nothing fits. */
static color_source find_source(const strew_plan *input, const char *by) {
  const bool is_height = !strcasecmp(by, "height");
  const bool is_z = !strcasecmp(by, "z");
  if (strew_plan_may_have(input, by))
    return (color_source){by, 0, false};
  for (size_t index = 0; index < STREW_MAX_PLAN_ATTRIBUTES && input->attributes[index]; index++)
    if (!strcasecmp(input->attributes[index], by))
      return (color_source){input->attributes[index], 0, false};
  for (size_t index = 0; index < STREW_MAX_PLAN_ATTRIBUTES && input->attributes[index]; index++)
    if (column_of(input->attributes[index], by) >= 0)
      return (color_source){input->attributes[index], column_of(input->attributes[index], by),
                            true};
  if ((is_height || is_z) && input->dimensions == 3)
    return (color_source){NULL, 2, false};
  if (is_z && strew_plan_may_have(input, "height"))
    return (color_source){"height", 0, false};
  return (color_source){NULL, !strcasecmp(by, "x") ? 0 : !strcasecmp(by, "y") ? 1 : -1, false};
}

static strew_status refuse_source(strew_context *context, const strew_plan *input, const char *by) {
  char known[256] = "x, y";
  for (size_t index = 0; index < STREW_MAX_PLAN_ATTRIBUTES && input->attributes[index]; index++)
    snprintf(known + strlen(known), sizeof known - strlen(known), ", %s", input->attributes[index]);
  return strew_fail_param(context, "by", "the input has no '%s' to colour by, only %s%s", by, known,
                          strcmp(by, "height") ? "" : "; noise adds a height");
}

static strew_status plan_color(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_color_params *params = request->params;
  if (plan->kind == STREW_KIND_NONE)
    return strew_fail(context, STREW_ERROR_INPUT,
                      "color needs points, a mesh or a grid to work on");
  if (find_source(plan, params->by).axis < 0)
    return refuse_source(context, plan, params->by);
  if (params->only && !strew_plan_may_have(plan, params->only))
    return strew_fail_param(context, "only", "the input has no attribute '%s'", params->only);
  const strew_numbers range = params->range;
  if (range.count && range.values[0] == range.values[1])
    return strew_fail_param(context, "range", "range needs two different numbers");
  const char *attribute = find_source(plan, params->by).attribute;
  strew_plan_local_unless(plan,
                          range.count || (attribute && strew_plan_has_range(plan, attribute))
                              ? NULL
                              : "it needs a range, which would otherwise differ between parts");
  strew_plan_add(plan, "color", sizeof(u32));
  plan->scalar_seconds = plan->count * 4e-9;
  strew_ramp ramp;
  return strew_ramp_parse(context, params->ramp, &ramp);
}

/* Returns the buffer with the values, and tells `args` how to read it. */
static strew_buffer *describe_source(strew_job *job, const strew_result *input, color_source source,
                                     color_args *args) {
  const strew_attribute *attribute =
      source.attribute ? strew_result_attribute(input, source.attribute) : NULL;
  if (source.axis < 0)
    return NULL; /* The plan has refused it. */
  if (attribute &&
      (source.is_column ? source.axis >= attribute->components : attribute->components > 1)) {
    strew_job_check(job,
                    strew_fail_param(strew_job_context(job), "by",
                                     "colour by one of the columns %s_0 to %s_%d", attribute->name,
                                     attribute->name, attribute->components - 1));
    return NULL;
  }
  if (source.attribute && !attribute) {
    strew_job_check(job, strew_fail_param(strew_job_context(job), "by",
                                          "the input has no single number '%s' to colour by",
                                          source.attribute));
    return NULL;
  }
  const strew_reading reading =
      attribute ? strew_job_attribute_reading(job, input, attribute->name, source.axis, 0)
                : strew_job_axis_reading(job, input, source.axis);
  args->values = reading.map;
  return reading.buffer;
}

static void measure_range(strew_job *job, const color_args *args, strew_buffer *values,
                          double range[2]) {
  const size_t blocks = ((size_t)args->count + EXTREMES_BLOCK - 1) / EXTREMES_BLOCK;
  strew_buffer *extremes = strew_job_buffer(job, blocks, 2 * sizeof(i64));
  if (blocks)
    strew_job_share(
        job, values,
        (strew_share){.bytes = strew_buffer_size(values) / args->count * EXTREMES_BLOCK});
  strew_job_launch(job, &strew_kernel_color_extremes, args, blocks, 1,
                   STREW_BUFFERS(values, extremes));
  const i64 *ranks = strew_job_view(job, extremes);
  i64 ends[2] = {INFINITE_RANK, -INFINITE_RANK};
  for (size_t block = 0; ranks && block < blocks; block++) {
    ends[0] = lesser_wide(ends[0], ranks[2 * block]);
    ends[1] = greater_wide(ends[1], ranks[2 * block + 1]);
  }
  for (int end = 0; end < 2; end++) {
    const double value = ends[0] <= ends[1] ? double_of_bits((u64)swap_rank((u64)ends[end])) : 0;
    range[end] = fmax(-LARGEST_VALUE, fmin(LARGEST_VALUE, value));
  }
}

static strew_buffer *keep_where(strew_job *job, const strew_result *input, const char *where,
                                strew_buffer *painted) {
  const strew_attribute *old = strew_result_attribute(input, "color");
  if (old && (old->components != 4 || (old->type != STREW_U8 && old->type != STREW_U16)))
    strew_job_check(job, strew_fail_param(strew_job_context(job), "only",
                                          "where can keep only colours of 8 or 16 bits"));
  const strew_reading reading = strew_job_attribute_reading(job, input, where, 0, 0);
  const restore_args args = {reading.map, !old ? 0 : old->type == STREW_U8 ? 1 : 2, 0};
  strew_buffer *colors = strew_job_buffer(job, strew_result_count(input), sizeof(u32));
  const strew_buffers buffers =
      STREW_BUFFERS(reading.buffer, old ? strew_result_attribute_buffer(input, "color") : painted,
                    painted, colors);
  strew_job_share_by_items(job, buffers);
  strew_job_launch(job, &strew_kernel_color_restore, &args, strew_result_count(input), 1, buffers);
  return colors;
}

static strew_result *run_color(strew_job *job, const strew_request *request) {
  const strew_color_params *params = request->params;
  const strew_plan input = strew_plan_of(request->input);
  const color_source source = find_source(&input, params->by);
  color_args args = {.count = (u32)strew_result_count(request->input)};
  strew_buffer *values = describe_source(job, request->input, source, &args);

  const double *known =
      source.attribute ? strew_result_usual_range(request->input, source.attribute) : NULL;
  double range[2];
  if (params->range.count || known)
    memcpy(range, params->range.count ? params->range.values : known, sizeof range);
  else
    measure_range(job, &args, values, range);
  /* Values that are all alike get the ramp's first colour. */
  const double width = range[1] - range[0];
  args.start = range[0];
  args.entries_per_unit = fabs(width) > 1 / LARGEST_VALUE ? (RAMP_SIZE - 1) / width : 0;
  args.least = swap_rank(bits_of_double(range[width < 0]));
  args.greatest = swap_rank(bits_of_double(range[width >= 0]));

  strew_ramp ramp;
  strew_buffer *table = strew_job_buffer(job, RAMP_SIZE, sizeof(u32));
  u32 *entries = strew_job_fill(job, table);
  if (!entries ||
      !strew_job_check(job, strew_ramp_parse(strew_job_context(job), params->ramp, &ramp)))
    return NULL;
  strew_ramp_tabulate(&ramp, entries, RAMP_SIZE);
  strew_buffer *colors = strew_job_buffer(job, args.count, sizeof(u32));
  strew_job_expect(job, 1);
  strew_job_share_by_items(job, STREW_BUFFERS(values, colors));
  strew_job_launch(job, &strew_kernel_color_paint, &args, args.count, 1,
                   STREW_BUFFERS(values, table, colors));
  if (params->only)
    colors = keep_where(job, request->input, params->only, colors);
  strew_result *result = strew_job_derive(job, request->input);
  strew_job_set_attribute(job, result, (strew_attribute){"color", STREW_U8, 4}, colors);
  return result;
}

const strew_step strew_color_step = {
    .table = {"color", "Colours points, a mesh or a grid from a ramp.", param_table, &defaults,
              sizeof defaults},
    .plan = plan_color,
    .run = run_color,
};

void strew_color_init(strew_color_params *params, size_t struct_size) {
  strew_params_init(&strew_color_step.table, params, struct_size);
}

strew_status strew_color(strew_context *context, const strew_result *input,
                         const strew_color_params *params, strew_result **output) {
  return strew_step_call(context, &strew_color_step, NULL, input, params, output);
}
