#include "common/ground.h"

#include <math.h>

#include "built_in.h"
#include "common/frames.h"
#include "common/regions.h"

strew_ground strew_job_ground(strew_job *job, const strew_domain *domain) {
  strew_mask mask;
  strew_ground ground = {.map.axes = (u32)domain->size.count};
  ground.map.land = strew_job_land(job, domain, &mask);
  ground.map.region = strew_job_region(job, domain, &ground.word_buffer);
  ground.bit_buffer = mask.bits;
  ground.bits = strew_job_view(job, ground.bit_buffer);
  ground.words = strew_job_view(job, ground.word_buffer);
  for (int axis = 0; axis < domain->size.count; axis++) {
    const double low = domain->origin.values[axis];
    const double size = domain->size.values[axis];
    double high = low + size;
    /* The sum may have been rounded up. A periodic box ends before its far wall. */
    while (high > low &&
           (domain->periodic ? high - low >= size || high == low + size : high - low > size))
      high = fmin(nextafter(high, low), fmax(low, high - size * 0x1p-53));
    ground.map.low[axis] = ground.origin[axis] = low;
    ground.map.high[axis] = high;
    ground.period[axis] = domain->periodic ? size : 0;
  }
  return ground;
}

void strew_ground_wrap(const strew_ground *ground, double at[3]) {
  for (int axis = 0; axis < 3; axis++) {
    const double offset = at[axis] - ground->origin[axis];
    const double period = ground->period[axis];
    if (period > 0 && (offset < 0 || offset >= period))
      at[axis] = ground->origin[axis] + (fmod(offset, period) + (offset < 0 ? period : 0));
  }
}
