/* The step `sample`: its parameters, and the choice of a method. */
#include <limits.h>
#include <math.h>
#include <strew/sample.h>

#include "built_in.h"
#include "checks.h"
#include "common/classes.h"
#include "common/distance.h"
#include "layers/plan.h"
#include "maximal/maximal.h"
#include "progressive/progressive.h"

static const char *const methods[] = {"maximal",    "priority", "bridson", "dart",
                                      "relaxation", "random",   NULL};
static const char *const orders[] = {"natural", "progressive", NULL};

static const strew_param class_table[] = {
    {.name = "name",
     .help = "For select and instance, for messages and for --set.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_sample_class, name)},
    {.name = "min_distance",
     .help = "Among the points of this class.",
     .type = STREW_PARAM_FIELD,
     .flags = STREW_PARAM_REQUIRED | STREW_PARAM_ABOVE_MINIMUM | STREW_PARAM_BARE,
     .offset = offsetof(strew_sample_class, min_distance),
     .second_offset = offsetof(strew_sample_class, min_distance_field),
     .maximum = INFINITY},
    {.name = "radius",
     .help = "Points of two classes keep the sum of their radii. Half the spacing if not given.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_sample_class, radius),
     .maximum = INFINITY},
    {.name = "count",
     .help = "Exactly this many; as many as fit if not given.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_sample_class, count),
     .minimum = 1,
     .maximum = INT_MAX},
    {0},
};

static const strew_sample_class class_defaults = {.struct_size = sizeof class_defaults};

static const strew_param_group class_group = {
    {"sample_class", "One kind of thing to scatter.", class_table, &class_defaults,
     sizeof class_defaults},
    (const char *const[]){"spacing", "min_distance", NULL}};

static const strew_param param_table[] = {
    {.name = "min_distance",
     .help = "No two points are closer than this, centre to centre. With a field, two points keep "
             "the mean of their own spacings.",
     .type = STREW_PARAM_FIELD,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_sample_params, min_distance),
     .second_offset = offsetof(strew_sample_params, min_distance_field),
     .maximum = INFINITY},
    {.name = "count",
     .help = "Exactly this many points, over the whole domain.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_sample_params, count),
     .minimum = 1,
     .maximum = INT_MAX},
    {.name = "relative_radius",
     .help = "With count: the spacing, as a share of that of the densest packing.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_sample_params, relative_radius),
     .maximum = 1},
    {.name = "method",
     .help = "maximal leaves no spot farther than 1.001 times min_distance from a point. "
             "priority thins the input points, or one candidate per pixel. bridson, dart and "
             "relaxation "
             "are the classic serial methods. random keeps no distance.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_sample_params, method),
     .choices = methods},
    {.name = "outline",
     .help = "Places points along the domain's border and the mask's edge before the rest.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_sample_params, outline)},
    {.name = "fixed",
     .help = "Points to keep clear of. They are not in the result.",
     .type = STREW_PARAM_POINTS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_sample_params, fixed)},
    {.name = "classes",
     .help = "Kinds of things, each with its own spacing, that do not overlap. A bare number is a "
             "class's min_distance.",
     .type = STREW_PARAM_GROUPS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_sample_params, classes),
     .second_offset = offsetof(strew_sample_params, class_count),
     .group = &class_group},
    {.name = "order",
     .help = "In progressive order, the first so many points are always spread evenly.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_sample_params, order),
     .choices = orders},
    {.name = "surface",
     .help = "A mesh to put the points on. Without a domain, an input mesh is the surface.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_sample_params, surface)},
    {.name = "attempts",
     .help = "So many misses in a row mean that there is no room: around a point for bridson, by "
             "default 30; anywhere for dart and relaxation, by default 10000.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_sample_params, attempts),
     .minimum = 1,
     .maximum = 1e9},
    {.name = "start_radius",
     .help = "For relaxation: half the first spacing, where the domain's area or volume is 1.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_sample_params, start_radius),
     .maximum = 1},
    {.name = "shrink",
     .help = "For relaxation: the spacing is multiplied by this whenever there is no room.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_sample_params, shrink),
     .minimum = 0.5,
     .maximum = 0.9999},
    {.name = "seed",
     .help = "Picks one of the possible results.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_sample_params, seed)},
    {0},
};

static const strew_sample_params defaults = {
    .struct_size = sizeof defaults, .start_radius = 0.15, .shrink = 0.99};

/* The lattice sampler fills a domain. Everything else is placed in layers. */
static bool uses_lattice(const strew_request *request, strew_kind input) {
  return ((const strew_sample_params *)request->params)->method == STREW_SAMPLE_MAXIMAL &&
         !strew_sample_is_on_surface(request, input);
}

static strew_status plan_lattice(strew_context *context, const strew_request *request,
                                 strew_plan *plan) {
  const strew_sample_params *params = request->params;
  strew_status status = strew_sample_check_domain(context, request->domain);
  if (status == STREW_OK)
    status = strew_sample_check_fixed(context, params->fixed, request->domain->size.count);
  return status == STREW_OK ? strew_maximal_plan(context, request, plan) : status;
}

static void note_idle_keys(strew_context *context, const strew_sample_params *params) {
  const strew_sample_method method = params->method;
  if (method != STREW_SAMPLE_RELAXATION)
    strew_note_idle(context, "start_radius shrink", "the method relaxation");
  if (method != STREW_SAMPLE_RELAXATION && method != STREW_SAMPLE_DART &&
      method != STREW_SAMPLE_BRIDSON)
    strew_note_idle(context, "attempts", "the methods bridson, dart and relaxation");
}

static strew_status plan_sample(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  const strew_sample_params *params = request->params;
  note_idle_keys(context, params);
  strew_status status = strew_sample_check_amounts(context, request->domain, params);
  if (status == STREW_OK)
    status = (uses_lattice(request, plan->kind) ? plan_lattice : strew_layers_plan)(context,
                                                                                    request, plan);
  if (params->method != STREW_SAMPLE_MAXIMAL)
    plan->why_not_local = "only method: maximal is local";
  if (status == STREW_OK && params->order == STREW_ORDER_PROGRESSIVE) {
    plan->is_sampled = false;
    plan->scratch_bytes += plan->result_bytes + plan->count * STREW_PROGRESSIVE_BYTES;
  }
  return status;
}

static void name_classes(strew_job *job, const strew_sample_params *params, strew_points *points) {
  const char **names = (const char **)strew_job_allocate(job, params->class_count, sizeof *names);
  for (size_t index = 0; names && index < params->class_count; index++)
    names[index] = params->classes[index].name;
  if (names)
    strew_job_name_classes(job, points, names, params->class_count);
}

static strew_result *run_sample(strew_job *job, const strew_request *request) {
  const strew_sample_params *params = request->params;
  const strew_kind input = request->input ? strew_result_kind(request->input) : STREW_KIND_NONE;
  strew_points *points =
      (uses_lattice(request, input) ? strew_maximal_run : strew_layers_run)(job, request);
  if (params->order == STREW_ORDER_PROGRESSIVE)
    points = strew_order_progressively(job, request, points);
  if (params->class_count)
    name_classes(job, params, points);
  const bool keeps_distance = params->min_distance > 0 && !params->min_distance_field.grid &&
                              params->method != STREW_SAMPLE_RELAXATION &&
                              params->method != STREW_SAMPLE_RANDOM;
  if (points && keeps_distance && !strew_result_sampling(points))
    strew_job_note_distance(job, points, params->min_distance);
  return points;
}

const strew_step strew_sample_step = {
    .table = {"sample", "Scatters points that keep a distance and leave no gap.", param_table,
              &defaults, sizeof defaults},
    .plan = plan_sample,
    .run = run_sample,
};

void strew_sample_init(strew_sample_params *params, size_t struct_size) {
  strew_params_init(&strew_sample_step.table, params, struct_size);
}

void strew_sample_class_init(strew_sample_class *kind, size_t struct_size) {
  strew_params_init(&class_group.table, kind, struct_size);
}

strew_status strew_sample(strew_context *context, const strew_domain *domain,
                          const strew_sample_params *params, strew_points **points) {
  return strew_step_call(context, &strew_sample_step, domain, NULL, params, points);
}

strew_status strew_sample_from(strew_context *context, const strew_domain *domain,
                               const strew_result *input, const strew_sample_params *params,
                               strew_points **points) {
  return strew_step_call(context, &strew_sample_step, domain, input, params, points);
}
