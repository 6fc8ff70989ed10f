/* A number or a field, as kernels see it. */
#ifndef STREW_FIELDS_H
#define STREW_FIELDS_H

#include <strew/field.h>
#include <strew/step.h>

#include "shared/field.h"

/* The field's value at a spot is `scale` times field_at(), so that floats suit any unit. */
typedef struct strew_field_values {
  field_map map;
  strew_buffer *buffer;
  const float *values; /* The buffer on the host. */
  double scale;        /* A power of two, unless the field is a constant: then each value is 1. */
  double least, greatest;
} strew_field_values;

/* An extra of a grid that stands for values without end. */
#define STREW_ENDLESS_EXTRA "endless_noise"

/* Defined by the plugin that sets that extra. Makes the grid anew over the domain's part, on pixels
 * that are anchored at the world's origin and at least half of `finest` wide. */
strew_grid *strew_job_carry_on(strew_job *job, const strew_grid *endless,
                               const strew_domain *domain, double finest);

/* Refuses a field that is no grid with values, that has more axes than the domain, or whose range
 * goes below 0; or to 0, unless `allows_zero`. The error is laid to `param`. */
strew_status strew_field_check(strew_context *context, const char *param, const strew_field *field,
                               const strew_domain *domain, bool allows_zero);

/* The mean over a checked field of its value to the power `exponent`, from a few thousand pixels.
 * It is for plans: the C library's last digits must reach no result. For a stand-in it is a guess,
 * or 0 if the field has no range. */
strew_status strew_field_estimate(strew_context *context, const strew_field *field, double exponent,
                                  double *mean);

/* A checked field over a domain with a size; `constant` everywhere if the field has no grid.
 * The job fails, naming `param`, on a value that is not finite or that the check would refuse. */
strew_field_values strew_job_field(strew_job *job, const char *param, const strew_field *field,
                                   double constant, const strew_domain *domain, bool allows_zero);

/* The same, but in an unbounded domain an endless grid is carried on over the part. */
strew_field_values strew_job_part_field(strew_job *job, const char *param, strew_field field,
                                        double constant, const strew_domain *domain,
                                        bool allows_zero, double finest);

static inline double strew_field_value(const strew_field_values *field, const double position[3]) {
  return field->scale * field_at(&field->map, field->values, position);
}

#endif
