/* The step `relief`. */
#include <math.h>
#include <strew/elevation.h>

#include "catalog.h"
#include "common/angles.h"
#include "common/georeference.h"
#include "heights.h"

_Static_assert((int)STREW_RELIEF_SPACING == RELIEF_SPACING, "the kernel numbers maps likewise");

/* A field's spacings may differ by this factor, which this many trials cover. */
#define WIDEST_RATIO 10000
#define TRIAL_GROWTH 1.5
enum { MOST_TRIALS = 24 };

/* In samples. */
static const double usual_limits[2] = {1.5, 48};

/* Gentle enough for angles of about 20 degrees or more. */
#define USUAL_GRADE 0.3

static const int ways[RELIEF_WAYS][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};

static const char *const kinds[] = {"hillshade",      "slope",   "curvature", "normal",
                                    "normal_directx", "spacing", NULL};

static const strew_param param_table[] = {
    {.name = "kind",
     .help = "slope is in degrees. curvature is the size of the greatest second derivative. normal "
             "has green to the north, as in OpenGL. spacing is a field for sample's min_distance.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_relief_params, kind),
     .choices = kinds},
    {.name = "exaggeration",
     .help = "Multiplies the heights first.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_relief_params, exaggeration),
     .minimum = 1e-9,
     .maximum = 1e9},
    {.name = "reach",
     .help =
         "How far to each side heights are compared; a longer reach passes over small bumps. By "
         "default one sample.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_relief_params, reach),
     .maximum = 1e15},
    {.name = "sun",
     .help =
         "For hillshade: the sun's compass bearing and its height, in degrees. By default 315,45.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_relief_params, sun),
     .minimum = -360,
     .maximum = 360,
     .counts = STREW_TWO_NUMBERS},
    {.name = "tolerance",
     .help = "For spacing: how far the middle of an edge may be above or below the ground.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_relief_params, tolerance),
     .minimum = 1e-12,
     .maximum = 1e15},
    {.name = "limits",
     .help = "For spacing: the least and the greatest. By default 1.5 and 48 samples.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_relief_params, limits),
     .minimum = 1e-15,
     .maximum = 1e15,
     .counts = STREW_TWO_NUMBERS},
    {.name = "grade",
     .help = "For spacing: its greatest growth per unit of distance. More gives fewer vertices and "
             "thinner triangles. By default 0.3.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_relief_params, grade),
     .minimum = 0.001,
     .maximum = 1000},
    {0},
};

static const strew_relief_params defaults = {.struct_size = sizeof defaults, .exaggeration = 1};

static bool is_color(strew_relief_kind map) {
  return map == STREW_RELIEF_HILLSHADE || map == STREW_RELIEF_NORMAL ||
         map == STREW_RELIEF_NORMAL_DIRECTX;
}

static strew_status check_params(strew_context *context, const strew_relief_params *params) {
  const bool is_spacing = params->kind == STREW_RELIEF_SPACING;
  const char *unused = params->sun.count && params->kind != STREW_RELIEF_HILLSHADE ? "sun"
                       : params->tolerance > 0 && !is_spacing                      ? "tolerance"
                       : params->limits.count && !is_spacing                       ? "limits"
                       : params->grade > 0 && !is_spacing                          ? "grade"
                       : params->reach > 0 && is_spacing                           ? "reach"
                                                                                   : NULL;
  if (unused)
    return strew_fail_param(context, unused, "%s has no effect on a map of %s", unused,
                            kinds[params->kind]);
  if (is_spacing && params->tolerance == 0)
    return strew_fail_param(context, "kind", "a map of spacing needs a tolerance");
  const double *sun = params->sun.values;
  if (params->sun.count && (sun[1] < 0 || sun[1] > 90))
    return strew_fail_param(context, "sun", "sun needs a bearing, and a height from 0 to 90");
  const double *limits = params->limits.values;
  if (params->limits.count && (limits[1] < limits[0] || limits[1] > WIDEST_RATIO * limits[0]))
    return strew_fail_param(context, "limits",
                            "limits needs the least spacing, and one of 1 to %d times that",
                            WIDEST_RATIO);
  return STREW_OK;
}

static strew_status plan_relief(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  const strew_relief_params *params = request->params;
  if (plan->kind != STREW_KIND_GRID)
    return strew_fail(
        context, STREW_ERROR_INPUT, "relief needs a grid of heights%s",
        plan->kind == STREW_KIND_MESH ? "; drape with a resolution makes one of a mesh" : "");
  const strew_status status = strew_check_heights(context, plan, "from", "the input");
  *plan = (strew_plan){.kind = STREW_KIND_GRID,
                       .dimensions = 2,
                       .count = plan->count,
                       .scratch_bytes = plan->result_bytes,
                       .scalar_seconds =
                           plan->count * (params->kind == STREW_RELIEF_SPACING ? 2e-7 : 3e-8)};
  strew_plan_add(plan, is_color(params->kind) ? "color" : "height", sizeof(u32));
  return status == STREW_OK ? check_params(context, params) : status;
}

/* The whole steps nearest to a distance, but at least one, and few enough for the grid. */
static i32 steps_for(const drape_grid *grid, int axis, double distance) {
  const double most = floor((grid->size[axis] - 1) / 2.0);
  return (i32)fmax(1, fmin(floor(distance * grid->per_spacing[axis] + 0.5), most));
}

static relief_trial trial_for(const drape_grid *grid, double spacing, double tolerance) {
  relief_trial trial = {.spacing = (float)spacing};
  for (int way = 0; way < RELIEF_WAYS; way++) {
    double square = 0;
    for (int axis = 0; axis < 2; axis++) {
      const i32 steps = ways[way][axis] * steps_for(grid, axis, spacing / sqrt(way < 2 ? 4 : 8));
      trial.steps[way][axis] = steps;
      square += (steps / grid->per_spacing[axis]) * (steps / grid->per_spacing[axis]);
    }
    /* The steps are rounded, and a parabola's sag grows with the square of the length. */
    trial.gains[way] = (float)fmax(1e-20, fmin(spacing * spacing / (8 * square * tolerance), 1e20));
  }
  return trial;
}

static double sample_of(const drape_grid *grid) {
  return 1 / fmax(grid->per_spacing[0], grid->per_spacing[1]);
}

static double limit_of(const strew_relief_params *params, const drape_grid *grid, int end) {
  return params->limits.count ? params->limits.values[end] : usual_limits[end] * sample_of(grid);
}

static strew_buffer *list_trials(strew_job *job, const strew_relief_params *params,
                                 relief_map_args *args) {
  const double limits[2] = {limit_of(params, &args->grid, 0), limit_of(params, &args->grid, 1)};
  relief_trial trials[MOST_TRIALS];
  double spacing = limits[0];
  for (bool goes_on = params->kind == STREW_RELIEF_SPACING; goes_on; spacing *= TRIAL_GROWTH) {
    goes_on = spacing < limits[1] && args->trial_count + 1 < MOST_TRIALS;
    trials[args->trial_count++] = trial_for(&args->grid, goes_on ? spacing : limits[1],
                                            params->tolerance / params->exaggeration);
  }
  return strew_job_buffer_from(job, trials, args->trial_count, sizeof *trials);
}

/* A shortest path between samples is so many straight steps and so many diagonal ones, and each
 * count is a sum of powers of two. So two launches for each power carry every limit everywhere. */
static void grade_spacings(strew_job *job, const strew_relief_params *params,
                           const drape_grid *grid, strew_buffer *spacings) {
  const double grade = params->grade > 0 ? params->grade : USUAL_GRADE;
  const double span = limit_of(params, grid, 1) - limit_of(params, grid, 0);
  const double farthest =
      fmin(span / (grade * sample_of(grid)), fmax(grid->size[0], grid->size[1]));
  strew_buffer *buffers[2] = {
      spacings, strew_job_buffer(job, (size_t)grid->size[0] * grid->size[1], sizeof(float))};
  relief_grade_args args = {.grid = *grid};
  for (i64 step = 1; (double)step < fmin(farthest, 0x1p30); step *= 2) {
    for (int pass = 0; pass < 2; pass++) {
      for (int way = 0; way < 2; way++) {
        double square = 0;
        for (int axis = 0; axis < 2; axis++) {
          const i32 steps = args.steps[way][axis] = ways[2 * pass + way][axis] * (i32)step;
          square += (steps / grid->per_spacing[axis]) * (steps / grid->per_spacing[axis]);
        }
        args.growths[way] = (float)fmin(grade * sqrt(square), span);
      }
      strew_job_launch(job, &strew_kernel_relief_grade, &args, grid->size[0], grid->size[1],
                       STREW_BUFFERS(buffers[pass], buffers[!pass]));
    }
  }
  strew_job_release(job, buffers[1]);
}

static void place_sun(strew_numbers given, float sun[3]) {
  const strew_turn bearing = strew_turn_by(given.count ? given.values[0] : 315);
  const strew_turn height = strew_turn_by(given.count ? given.values[1] : 45);
  sun[0] = (float)(bearing.sine * height.cosine);
  sun[1] = (float)(bearing.cosine * height.cosine);
  sun[2] = (float)height.sine;
}

static strew_result *run_relief(strew_job *job, const strew_request *request) {
  const strew_relief_params *params = request->params;
  const strew_grid *input = request->input;
  relief_map_args args = {.grid = strew_job_height_grid(job, input, request->domain),
                          .map = params->kind,
                          .exaggeration = (float)params->exaggeration};
  for (int axis = 0; axis < 2; axis++) {
    args.reach[axis] = steps_for(&args.grid, axis, params->reach);
    args.per_step[axis] = (float)(args.grid.per_spacing[axis] / args.reach[axis]);
  }
  place_sun(params->sun, args.sun);
  strew_buffer *trials = list_trials(job, params, &args);
  strew_buffer *values = strew_job_buffer(job, strew_result_count(input), sizeof(u32));
  strew_job_expect(job, params->kind == STREW_RELIEF_SPACING ? 0.5 : 1);
  strew_job_launch(job, &strew_kernel_relief_map, &args, args.grid.size[0], args.grid.size[1],
                   STREW_BUFFERS(strew_job_heights(job, input), trials, values));
  if (params->kind == STREW_RELIEF_SPACING)
    grade_spacings(job, params, &args.grid, values);
  strew_grid *map = strew_job_grid(job, strew_result_grid_shape(input));
  strew_job_set_attribute(job, map,
                          is_color(params->kind) ? (strew_attribute){"color", STREW_U8, 4}
                                                 : (strew_attribute){"height", STREW_F32, 1},
                          values);
  strew_job_copy_georeference(job, map, input);
  return map;
}

const strew_step strew_relief_step = {
    .table = {"relief",
              "Maps a grid's hillshade, slope, curvature or normals, or a spacing for a mesh.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_relief,
    .run = run_relief,
};

void strew_relief_init(strew_relief_params *params, size_t struct_size) {
  strew_params_init(&strew_relief_step.table, params, struct_size);
}

strew_status strew_relief(strew_context *context, const strew_domain *domain,
                          const strew_grid *input, const strew_relief_params *params,
                          strew_grid **output) {
  return strew_step_call(context, &strew_relief_step, domain, input, params, output);
}
