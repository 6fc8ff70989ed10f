/* The step `sample`: its parameters, and the choice of a method. */
#include <math.h>
#include <strew/sample.h>

#include "maximal/maximal.h"

static const char *const methods[] = {"maximal", NULL};

static const strew_param param_table[] = {
    {.name = "min_distance",
     .help = "No two points are closer than this, centre to centre.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_REQUIRED | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_sample_params, min_distance),
     .maximum = INFINITY},
    {.name = "method",
     .help = "maximal leaves no spot farther than 1.001 times min_distance from a point.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_sample_params, method),
     .choices = methods},
    {.name = "outline",
     .help = "Places points along the domain's border and the mask's edge before the rest.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_sample_params, outline)},
    {.name = "seed",
     .help = "Picks one of the possible results.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_sample_params, seed)},
    {0},
};

static const strew_sample_params defaults = {.struct_size = sizeof defaults};

const strew_step strew_sample_step = {
    .table = {"sample", "Scatters points that keep a distance and leave no gap.", param_table,
              &defaults, sizeof defaults},
    .plan = strew_maximal_plan,
    .run = strew_maximal_run,
};

void strew_sample_init(strew_sample_params *params, size_t struct_size) {
  strew_params_init(&strew_sample_step.table, params, struct_size);
}

strew_status strew_sample(strew_context *context, const strew_domain *domain,
                          const strew_sample_params *params, strew_points **points) {
  return strew_step_call(context, &strew_sample_step, domain, NULL, params, points);
}
