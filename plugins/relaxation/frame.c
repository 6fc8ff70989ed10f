/* A relaxation's domain, as kernels see it. */
#include <math.h>

#include "built_in.h"
#include "common/frames.h"
#include "common/portable_math.h"
#include "common/regions.h"
#include "engine.h"

/* Rounding must not carry a point to 2^FRAME_WHOLE_BITS steps. */
#define FRAME_STEPS ((double)(1 << FRAME_WHOLE_BITS) - 2)

static void set_walls(strew_job *job, const strew_domain *domain, relax_args *args) {
  double low[3] = {-INFINITY, -INFINITY, -INFINITY};
  double high[3] = {INFINITY, INFINITY, INFINITY};
  if (domain->region && !domain->periodic)
    strew_job_check(job, strew_domain_bounds(strew_job_context(job), domain, low, high));
  for (u32 axis = 0; axis < 3 && axis < args->dimensions; axis++) {
    const double origin = domain->origin.values[axis];
    const double size = domain->size.values[axis];
    double last = origin + size;
    if (domain->periodic || last - origin > size)
      last = nextafter(last, origin);
    while (domain->periodic && last - origin >= size)
      last -= fmax(fabs(last), size) * 0x1p-52;
    args->low[axis] = fmax(origin, low[axis]);
    args->high[axis] = fmax(args->low[axis], fmin(last, high[axis]));
    args->period[axis] = domain->periodic ? size : 0;
    args->per_period[axis] = domain->periodic ? 1 / size : 0;
  }
}

/* Beyond the box's diagonal, a fixed point is never the nearest to any spot of the box. Widens
 * `low` and `high` to hold the others. */
static strew_buffer *keep_near_fixed(strew_job *job, const strew_relaxation *task, relax_args *args,
                                     double low[3], double high[3]) {
  const size_t dimensions = args->dimensions;
  const double *size = task->domain->size.values;
  const double reach =
      fmax(sqrt(size[0] * size[0] + size[1] * size[1] + size[2] * size[2]), task->min_distance);
  double *kept = strew_job_allocate(job, task->fixed_count + 1, dimensions * sizeof *kept);
  size_t count = 0;
  for (size_t index = 0; kept && index < task->fixed_count; index++) {
    const double *point = task->fixed + index * dimensions;
    bool is_near = true;
    for (size_t axis = 0; axis < dimensions && !args->is_periodic; axis++)
      is_near &= point[axis] >= args->low[axis] - reach && point[axis] <= args->high[axis] + reach;
    for (size_t axis = 0; axis < dimensions && is_near; axis++) {
      /* The kernel wraps a point that is within 2^51 periods. */
      const bool is_far = fabs(point[axis] - low[axis]) * args->per_period[axis] > 0x1p40;
      kept[count * dimensions + axis] =
          is_far ? low[axis] + fmod(point[axis] - low[axis], size[axis]) : point[axis];
      low[axis] = args->is_periodic ? low[axis] : fmin(low[axis], point[axis]);
      high[axis] = args->is_periodic ? high[axis] : fmax(high[axis], point[axis]);
    }
    count += is_near;
  }
  args->count = args->moving + (u32)count;
  return strew_job_buffer_from(job, kept, count + 1, dimensions * sizeof *kept);
}

/* Rounds as frame_coordinate() does. */
static void split_steps(double steps, float parts[2]) {
  const double fine = ldexp(rint(ldexp(steps, FRAME_FRACTION_BITS)), -FRAME_FRACTION_BITS);
  parts[0] = (float)floor(fine);
  parts[1] = (float)(fine - floor(fine));
}

static void set_scale(strew_job *job, relax_args *args, const double low[3], const double high[3]) {
  double extent = 0;
  for (u32 axis = 0; axis < args->dimensions; axis++)
    extent = fmax(extent, fmax(high[axis] - low[axis], args->period[axis]));
  if (!(extent > 1e-100)) {
    strew_job_check(job, strew_fail_param(strew_job_context(job), "size",
                                          "the domain is too small to compute with, or too small "
                                          "for doubles this far from the origin"));
    return;
  }
  args->steps_per_unit = FRAME_STEPS / extent;
  args->units_per_step = extent / FRAME_STEPS;
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    args->origin[axis] = low[axis];
    split_steps((args->low[axis] - low[axis]) * args->steps_per_unit, &args->low_wall[2 * axis]);
    split_steps((args->high[axis] - low[axis]) * args->steps_per_unit, &args->high_wall[2 * axis]);
    split_steps(args->period[axis] * args->steps_per_unit, &args->period_steps[2 * axis]);
  }
}

static float pixel_steps(const relax_args *args, double pixels_per_unit) {
  return pixels_per_unit > 0 ? (float)fmax(args->steps_per_unit / pixels_per_unit, 0x1p-20) : 1;
}

static void set_ground(relax_engine *engine, const strew_relaxation *task) {
  relax_args *args = &engine->args;
  strew_mask mask;
  args->land = strew_job_land(engine->job, task->domain, &mask);
  engine->land = mask.bits;
  args->region = strew_job_region(engine->job, task->domain, &engine->region);
  const strew_field_values weight =
      task->weight ? *task->weight
                   : strew_job_field(engine->job, "weight", &(strew_field){0}, 1, task->domain, 0);
  args->weight = weight.map;
  engine->weights = weight.buffer;
  args->is_shaped = task->domain->mask || task->domain->region || weight.least != weight.greatest;
  for (u32 axis = 0; axis < 3; axis++)
    args->weight_pixel[axis] = pixel_steps(args, args->weight.pixels_per_unit[axis]);
  for (u32 axis = 0; axis < 2; axis++)
    args->land_pixel[axis] = pixel_steps(args, args->land.pixels_per_unit[axis]);
}

strew_buffer *strew_relax_frame(relax_engine *engine, const strew_relaxation *task) {
  relax_args *args = &engine->args;
  *args = (relax_args){.dimensions = (u32)task->domain->size.count,
                       .is_periodic = task->domain->periodic,
                       .moving = (u32)task->count};
  set_walls(engine->job, task->domain, args);
  double low[3];
  double high[3];
  memcpy(low, args->low, sizeof low);
  memcpy(high, args->high, sizeof high);
  strew_buffer *fixed = keep_near_fixed(engine->job, task, args, low, high);
  set_scale(engine->job, args, low, high);
  set_ground(engine, task);
  return fixed;
}

static size_t count_fixed_inside(strew_job *job, const strew_relaxation *task) {
  const strew_domain *domain = task->domain;
  strew_mask mask;
  strew_buffer *words;
  const land_map land = strew_job_land(job, domain, &mask);
  const region_map region = strew_job_region(job, domain, &words);
  const u32 *host_words = strew_job_view(job, words);
  size_t count = 0;
  for (size_t index = 0; index < task->fixed_count && strew_job_ok(job); index++) {
    double point[3] = {0};
    bool is_inside = true;
    for (int axis = 0; axis < domain->size.count; axis++) {
      const double size = domain->size.values[axis];
      point[axis] = task->fixed[index * (size_t)domain->size.count + (size_t)axis];
      const double turns = (point[axis] - domain->origin.values[axis]) / size;
      point[axis] -= domain->periodic ? floor(turns) * size : 0;
      is_inside &= domain->periodic || (turns >= 0 && turns <= 1);
    }
    count += is_inside && region_holds(&region, host_words, point) &&
             (!domain->mask || is_land(&land, mask.host_bits, pixel_holding(&land, 0, point[0]),
                                       pixel_holding(&land, 1, point[1])));
  }
  return count;
}

double strew_relaxation_densest(strew_job *job, const strew_relaxation *task) {
  const size_t count = task->count + (task->fixed_count ? count_fixed_inside(job, task) : 0);
  return strew_densest_spacing(strew_job_domain_measure(job, task->domain), (double)count,
                               task->domain->size.count);
}
