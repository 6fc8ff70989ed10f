/* For steps that make one part of a domain's result. */
#ifndef STREW_PARTS_H
#define STREW_PARTS_H

#include <math.h>
#include <strew/step.h>

/* The domain cut down to its part, for boxes and estimates: a mask would lie elsewhere in it.
 * A size is 0 where the two do not meet. */
static inline strew_domain strew_domain_window(const strew_domain *domain) {
  strew_domain window = *domain;
  for (int axis = 0; domain->part.is_set && axis < domain->size.count; axis++) {
    const double origin = domain->origin.values[axis];
    const double end = origin + domain->size.values[axis];
    const double low = domain->part.low[axis];
    const double high = domain->part.high[axis];
    window.origin.values[axis] = domain->unbounded ? low : fmin(fmax(low, origin), end);
    window.size.values[axis] =
        fmax(0, (domain->unbounded ? high : fmin(high, end)) - window.origin.values[axis]);
  }
  return window;
}

/* New points: those of `input` in the part, with all their attributes. */
strew_points *strew_job_keep_part(strew_job *job, const strew_points *input,
                                  const strew_part *part);

#endif
