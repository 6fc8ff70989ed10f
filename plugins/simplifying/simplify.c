/* The step `simplify`. */
#include <math.h>
#include <strew/simplify.h>

#include "common/portable_math.h"
#include "stages.h"

/* Sites have 16 bits a side, with their border, and the kernel's areas 31 bits. */
#define LONGEST_SIDE 65534
#define MOST_SAMPLES 1e9

/* In degrees. Past the angle of a triangle 2 cells by 1, each fine spot floods the whole grid. */
#define GREATEST_ANGLE 26

/* In degrees. It covers the rounding of positions, far from the origin too. */
#define ANGLE_MARGIN 1e-4

/* A guess for plans: the share of a real model's samples that a close mesh keeps. */
#define USUAL_SHARE 0.05

static const strew_param param_table[] = {
    {.name = "max_error",
     .help = "No sample is farther above or below the mesh, in the heights' unit. 0 loses nothing.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_NAN_IF_ABSENT,
     .offset = offsetof(strew_simplify_params, max_error),
     .maximum = 1e30},
    {.name = "vertices",
     .help = "The most vertices to use. With max_error too, the first to be reached ends the work.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_simplify_params, vertices),
     .minimum = 3,
     .maximum = STREW_MAX_COUNT},
    {.name = "min_angle",
     .help = "No triangle has a smaller angle, in degrees, seen from above.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_simplify_params, min_angle),
     .maximum = GREATEST_ANGLE},
    {0},
};

static const strew_simplify_params defaults = {.struct_size = sizeof defaults, .max_error = NAN};

static bool has_max_error(const strew_simplify_params *params) { return !isnan(params->max_error); }

static strew_status plan_simplify(strew_context *context, const strew_request *request,
                                  strew_plan *plan) {
  const strew_simplify_params *params = request->params;
  const strew_domain *domain = request->domain;
  if (plan->kind != STREW_KIND_GRID || plan->dimensions == 3)
    return strew_fail(context, STREW_ERROR_INPUT,
                      "simplify needs a 2D grid of heights, but gets %s%s",
                      plan->kind == STREW_KIND_GRID                                      ? "a 3D "
                      : plan->kind == STREW_KIND_NONE || plan->kind == STREW_KIND_POINTS ? ""
                                                                                         : "a ",
                      strew_kind_name(plan->kind));
  if (!strew_plan_may_have(plan, "height"))
    return strew_fail(context, STREW_ERROR_INPUT,
                      "simplify needs heights, but this grid has none; an image must be grey");
  if (!has_max_error(params) && !params->vertices)
    return strew_fail(context, STREW_ERROR_INPUT, "simplify needs max_error or vertices");
  if (domain->region && domain->size.count != 2)
    return strew_fail_param(context, "region", "simplify needs a 2D region");
  const double samples = plan->count;
  if (samples > MOST_SAMPLES)
    return strew_fail(context, STREW_ERROR_INPUT, "simplify takes at most %.0f samples, not %.0f",
                      MOST_SAMPLES, samples);
  const double guess = params->max_error > 0 ? USUAL_SHARE : 1;
  plan->kind = STREW_KIND_MESH;
  plan->dimensions = 2;
  plan->count = ceil(fmin(samples * guess, params->vertices ? params->vertices : samples));
  plan->triangle_count = 2 * plan->count;
  const double sample_bytes = samples > 0 ? plan->result_bytes / samples : 0;
  plan->result_bytes = plan->count * (sample_bytes + 2 * sizeof(double) + 6 * sizeof(u32));
  plan->scratch_bytes = samples * 4.5 + plan->count * 80;
  plan->scalar_seconds = samples * 1e-7;
  return strew_plan_check_size(context, plan, params->vertices ? "vertices" : "max_error");
}

/* By its series, for up to 30 degrees or so. */
static double sine_of(double degrees) {
  const double angle = degrees * (STREW_PI / 180);
  double sum = 1;
  for (int term = 8; term; term--)
    sum = 1 - sum * angle * angle / (2 * term * (2 * term + 1));
  return sum * angle;
}

static bool check_grid(strew_job *job, const strew_grid *grid) {
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  const strew_attribute *height = strew_result_attribute(grid, "height");
  if (!height || height->components != 1)
    return strew_job_fail(job, STREW_ERROR_INPUT, "simplify needs one height for each sample");
  if (shape->columns < 2 || shape->rows < 2)
    return strew_job_fail(
        job, STREW_ERROR_INPUT,
        "a grid of %zu by %zu samples has no area; simplify needs at least 2 by 2", shape->columns,
        shape->rows);
  if (shape->columns > LONGEST_SIDE || shape->rows > LONGEST_SIDE)
    return strew_job_fail(job, STREW_ERROR_INPUT,
                          "simplify takes at most %d samples a side, not %zu by %zu", LONGEST_SIDE,
                          shape->columns, shape->rows);
  return true;
}

/* Without an angle to keep, cells count as square, and the spacing changes no triangle. */
static bool set_angle(strew_tin *tin, tin_goal *goal, const strew_grid_shape *shape,
                      double degrees) {
  tin->metric[0] = tin->metric[1] = 1;
  if (degrees == 0)
    return true;
  goal->least_sine = sine_of(degrees + ANGLE_MARGIN);
  goal->cell_height = shape->spacing[1] / shape->spacing[0];
  const double ratio = fmin(goal->cell_height, 1 / goal->cell_height);
  tin->metric[goal->cell_height > 1] = 1 << 24;
  tin->metric[goal->cell_height <= 1] = (i64)fmax(1, ratio * ratio * (1 << 24));
  if (sine_of(degrees + 2 * ANGLE_MARGIN) <= ratio / sqrt(1 + ratio * ratio))
    return true;
  const double most = fmax(0, floor((atan(ratio) * 180 / STREW_PI - 3 * ANGLE_MARGIN) * 10) / 10);
  return strew_job_check(
      tin->job, strew_fail_param(strew_job_context(tin->job), "min_angle",
                                 "cells of %g by %g allow a min_angle of at most %g, not %g",
                                 shape->spacing[0], shape->spacing[1], most, degrees));
}

static void report(strew_job *job, const strew_simplify_params *params, double error,
                   size_t strays) {
  strew_job_figure(job, "max_error", error);
  if (strays) {
    strew_job_figure(job, "left_out", (double)strays);
    strew_log(strew_job_context(job), STREW_LOG_INFO,
              "simplify leaves out %zu sample%s with too few neighbours for a triangle", strays,
              strays == 1 ? "" : "s");
  }
  if (has_max_error(params) && error > params->max_error)
    strew_log(strew_job_context(job), STREW_LOG_WARNING,
              "%d vertices reach an error of %g, not the max_error of %g", params->vertices, error,
              params->max_error);
  else if (params->vertices)
    strew_log(strew_job_context(job), STREW_LOG_INFO, "simplify reaches a largest error of %g",
              error);
}

static strew_result *run_simplify(strew_job *job, const strew_request *request) {
  const strew_simplify_params *params = request->params;
  const strew_grid *grid = request->input;
  tin_goal goal = {.max_error = has_max_error(params) ? params->max_error : 0,
                   .most_vertices = params->vertices ? (u32)params->vertices : ~0U};
  strew_tin tin = {.job = job};
  strew_ground ground;
  size_t strays = 0;
  if (!check_grid(job, grid) ||
      !set_angle(&tin, &goal, strew_result_grid_shape(grid), params->min_angle) ||
      !strew_ground_prepare(job, grid, request->domain, &ground) ||
      !strew_tin_outline(&tin, &ground, &strays) || !strew_tin_refine(&tin, &ground, &goal))
    return NULL;
  if (tin.vertex_count > goal.most_vertices) {
    strew_job_check(job, strew_fail_param(strew_job_context(job), "vertices",
                                          "vertices must be at least %u, which the outline of the "
                                          "data needs%s, not %d",
                                          tin.vertex_count,
                                          params->min_angle > 0 ? " at this min_angle" : "",
                                          params->vertices));
    return NULL;
  }
  strew_job_release(job, ground.levels);
  const double error = strew_tin_error(&tin, &ground, goal.max_error);
  if (strew_job_ok(job))
    report(job, params, error, strays);
  return strew_tin_result(&tin, &ground, grid);
}

const strew_step strew_simplify_step = {
    .table = {"simplify",
              "Turns a grid of heights into a mesh with few vertices and a known error.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_simplify,
    .run = run_simplify,
};

void strew_simplify_init(strew_simplify_params *params, size_t struct_size) {
  strew_params_init(&strew_simplify_step.table, params, struct_size);
}

strew_status strew_simplify(strew_context *context, const strew_domain *domain,
                            const strew_grid *grid, const strew_simplify_params *params,
                            strew_mesh **mesh) {
  return strew_step_call(context, &strew_simplify_step, domain, grid, params, mesh);
}
