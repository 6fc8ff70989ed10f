/* The stages of `noise` that launch kernels. */
#ifndef STREW_NOISE_HEIGHTS_H
#define STREW_NOISE_HEIGHTS_H

#include "octaves.h"

typedef struct strew_noise_work {
  strew_noise_params params; /* With a wavelength and octaves. */
  const strew_domain *domain;
  noise_args args;
  size_t lines;           /* The rows of all layers. */
  double low[3], high[3]; /* Hold every sample. */
  strew_buffer *points;   /* Positions; for a grid, a buffer that no kernel reads. */
  strew_buffer *heights;
  double share; /* Of the job, once the noise is made. */
} strew_noise_work;

/* Goes before a launch with one item for each point or sample. */
static inline void strew_noise_share(strew_job *job, const strew_noise_work *work) {
  if (work->args.is_grid)
    strew_job_share_by_rows(job, STREW_BUFFERS(work->heights));
  else
    strew_job_share_by_items(job, STREW_BUFFERS(work->points, work->heights));
}

/* Both add what the work costs to the plan of its result. */
void strew_perlin_plan(const strew_noise_params *params, strew_plan *plan);
void strew_lattice_plan(const strew_noise_params *params, strew_plan *plan);

/* Both fill the heights, and return their standard deviation as a share of the amplitude. */
double strew_perlin_heights(strew_job *job, const strew_noise_work *work);
double strew_lattice_heights(strew_job *job, const strew_noise_work *noise);

/* Turns heights from -1 to 1 into the final ones. Does the same to the `usual` range, but for the
 * amplitude. */
void strew_shape_relief(strew_job *job, const strew_noise_work *work, double deviation,
                        double usual[2]);

/* Fails the job, naming `param`, if an octave is too fine for the samples' positions; or naming the
 * warp, if that alone carries them too far. */
bool strew_noise_check_reach(strew_job *job, const strew_noise_work *work, const char *param,
                             double most_cells, double warp);

#endif
