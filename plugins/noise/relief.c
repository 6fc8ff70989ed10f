/* The island, the sea level and the plains. */
#include <math.h>

#include "catalog.h"
#include "heights.h"

/* Where the terrain ramp has its shore. */
#define SHORE 0.3

/* Tiny values could make subnormal products. */
static float in_whole_steps(double share) { return (float)(floor(share * 0x1p24 + 0.5) * 0x1p-24); }

static void place_island(const strew_noise_work *work, int axis, relief_args *args) {
  const strew_domain *domain = work->domain;
  const strew_numbers *centres = &work->params.island_center;
  const strew_numbers *radii = &work->params.island_radius;
  const bool has_size = axis < domain->size.count;
  const double low = has_size ? domain->origin.values[axis] : work->low[axis];
  const double side = has_size ? domain->size.values[axis] : work->high[axis] - low;
  const double radius = radii->count ? radii->values[radii->count > 1 ? axis : 0] : side / 2;
  args->centre[axis] = centres->count ? centres->values[axis] : low + side / 2;
  if (domain->periodic) {
    /* Exact, and brings a far centre within the kernel's reach. */
    args->centre[axis] = low + fmod(args->centre[axis] - low, side);
    args->scale[axis] = 1 / side;
    args->radii_per_period[axis] = side / radius;
  } else {
    /* Along an axis that the input does not extend in, nothing falls off. */
    args->scale[axis] = radius >= 1e-100 ? 1 / radius : 0;
  }
}

/* What the kernel makes of `noise` at the island's centre. */
static double relief_of(const relief_args *args, double noise) {
  const double ground =
      args->is_island ? (noise + args->lift) * args->island_scale + args->sea_floor : noise;
  const double height = (ground - args->sea_level) * args->per_span;
  return height < 0 ? height : height * (height * args->plains + 1 - args->plains);
}

void strew_shape_relief(strew_job *job, const strew_noise_work *work, double deviation,
                        double usual[2]) {
  relief_args args = {.noise = work->args,
                      .is_island = work->params.island,
                      .sea_level = in_whole_steps(work->params.sea_level),
                      .plains = in_whole_steps(work->params.plains)};
  args.per_span = (float)(1 / (1 + fabs((double)args.sea_level)));
  /* In step with the noise's spread, so that every kind shapes the coast as freely. */
  const double lift = fmin(1, 2 * deviation);
  args.lift = (float)lift;
  args.island_scale = (float)(1 / (1 + lift / 2));
  args.sea_floor = (float)(-lift / (2 + lift));
  for (int axis = 0; axis < (int)work->args.dimensions && args.is_island; axis++)
    place_island(work, axis, &args);
  strew_job_expect(job, 1);
  strew_noise_share(job, work);
  strew_job_launch(job, &strew_kernel_noise_relief, &args, work->args.columns, work->lines,
                   STREW_BUFFERS(work->points, work->heights));
  usual[0] = relief_of(&args, usual[0]);
  /* Few of the noise's peaks fall on an island's centre. */
  usual[1] = relief_of(&args, usual[1] * (args.is_island ? 0.8 : 1));
  /* An island's coast is at 0, and should be coloured as one. */
  if (args.is_island && usual[1] > 0)
    usual[0] = -usual[1] * SHORE / (1 - SHORE);
  else if (args.is_island)
    usual[0] = relief_of(&args, -lift);
}
