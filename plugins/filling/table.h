/* The parameters of `fill`, and their checks. */
#ifndef STREW_FILLING_TABLE_H
#define STREW_FILLING_TABLE_H

#include <strew/fill.h>
#include <strew/step.h>

enum { STREW_FILL_MOST_SHAPES = 20000000, STREW_FILL_USUAL_COUNT = 2000 };

extern const strew_param strew_fill_table[];
extern const strew_fill_params strew_fill_usual;

/* The parameters, with a ball if they have no shape. */
strew_fill_params strew_fill_with_shapes(const strew_fill_params *params);

static inline int strew_fill_axes(const strew_fill_params *params, const strew_domain *domain) {
  return params->curve ? 1 : domain->size.count;
}

/* The c that stands for one that is not given. */
double strew_fill_usual_c(const strew_fill_params *params, int axes);

strew_status strew_fill_check(strew_context *context, const strew_fill_params *params,
                              const strew_domain *domain);

#endif
