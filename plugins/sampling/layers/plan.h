/* The methods other than `maximal`, and every method on a surface, as the two halves of a step. */
#ifndef STREW_SAMPLE_PLAN_H
#define STREW_SAMPLE_PLAN_H

#include <strew/sample.h>
#include <strew/step.h>

/* Points per square or cube of the spacing, once dart throwing finds no more room. */
static inline double strew_jammed_density(int dimensions) {
  return dimensions == 3 ? 0.7336 : 0.6966;
}

/* Whether the points go on a mesh: the parameter `surface`, or else an input where there is no
 * domain to fill. */
static inline bool strew_sample_is_on_surface(const strew_request *request, strew_kind input) {
  const strew_sample_params *params = request->params;
  return params->surface || (input == STREW_KIND_MESH && !request->domain->size.count &&
                             params->method != STREW_SAMPLE_PRIORITY);
}

/* Whether the input's points are the candidates. */
static inline bool strew_sample_thins_input(const strew_request *request, strew_kind input) {
  return ((const strew_sample_params *)request->params)->method == STREW_SAMPLE_PRIORITY &&
         (input == STREW_KIND_POINTS || input == STREW_KIND_MESH);
}

/* The side of the pixels that are priority's candidates where there is no input and no mask. */
double strew_priority_pixel(double spacing, int dimensions);

/* Refuses `count` points at `spacing` if they are too many, and names a spacing that would do.
 * `spacing` is 0 if the count was asked for. */
strew_status strew_layers_check_size(strew_context *context, const strew_sample_params *params,
                                     bool is_on_surface, double count, double spacing,
                                     int dimensions);

/* Refuses a spacing that doubles cannot keep within a box. */
strew_status strew_layers_check_precision(strew_context *context, const double low[3],
                                          const double high[3], double spacing);

strew_status strew_layers_plan(strew_context *context, const strew_request *request,
                               strew_plan *plan);
strew_result *strew_layers_run(strew_job *job, const strew_request *request);

#endif
