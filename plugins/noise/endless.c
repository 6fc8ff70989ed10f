#include "endless.h"

#include <math.h>
#include <string.h>

#include "params.h"

enum { PIXELS_PER_WAVELENGTH = 64 };

/* The digest covers the note, so it must not lengthen when the struct gains a member. */
enum { NOTE_SIZE = offsetof(strew_noise_params, plains) + sizeof(double) };
_Static_assert(NOTE_SIZE == sizeof(strew_noise_params), "note a new member only where it is set");

/* Member by member, since the digest would cover a caller's padding. */
void strew_job_note_noise(strew_job *job, strew_grid *grid, const strew_noise_params *params) {
  char bytes[NOTE_SIZE] = {0};
  for (const strew_param *param = strew_noise_param_table; param->name; param++) {
    const strew_param_type type = param->type;
    if (type == STREW_PARAM_INTEGERS)
      continue;
    const char *from = (const char *)params + param->offset;
    const size_t size = type == STREW_PARAM_BOOLEAN                              ? sizeof(bool)
                        : type == STREW_PARAM_NUMBER || type == STREW_PARAM_SEED ? sizeof(double)
                                                                                 : sizeof(int);
    memcpy(bytes + param->offset, from, size);
    if (type == STREW_PARAM_NUMBERS)
      memcpy(bytes + param->offset + offsetof(strew_numbers, values),
             from + offsetof(strew_numbers, values),
             (size_t)((const strew_numbers *)from)->count * sizeof(double));
  }
  strew_job_set_extra(job, grid, STREW_ENDLESS_EXTRA,
                      strew_job_buffer_from(job, bytes, sizeof bytes, 1));
}

strew_grid *strew_job_carry_on(strew_job *job, const strew_grid *endless,
                               const strew_domain *domain, double finest) {
  strew_noise_params params;
  if (!strew_job_peek(job, strew_result_extra(endless, STREW_ENDLESS_EXTRA, NULL), 0, &params,
                      sizeof params))
    return NULL;
  /* With a power of two every pixel's position is exact. */
  const double pixel = ldexp(1, ilogb(fmax(params.wavelength / PIXELS_PER_WAVELENGTH, finest)));
  const int axes = strew_result_dimensions(endless);
  strew_domain box = strew_domain_defaults();
  box.size.count = box.origin.count = params.resolution.count = axes;
  strew_plan plan = {.kind = STREW_KIND_GRID, .count = 1};
  for (int axis = 0; axis < axes; axis++) {
    const double first = floor(domain->part.low[axis] / pixel);
    params.resolution.values[axis] = floor(domain->part.high[axis] / pixel) - first + 1;
    box.origin.values[axis] = first * pixel;
    box.size.values[axis] = params.resolution.values[axis] * pixel;
    plan.count *= params.resolution.values[axis];
  }
  plan.result_bytes = plan.count * 2 * sizeof(float);
  return strew_job_check(job, strew_plan_check_size(strew_job_context(job), &plan, "size"))
             ? strew_noise_step.run(job, &(strew_request){&box, &params, NULL})
             : NULL;
}
