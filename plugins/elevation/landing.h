/* Finds the surface under many spots: the work of `drape`, which the heightmap writers share. */
#ifndef STREW_ELEVATION_LANDING_H
#define STREW_ELEVATION_LANDING_H

#include <strew/step.h>

typedef struct strew_landing_task {
  const strew_result *surface; /* It has passed strew_check_heights(). */
  const strew_result *spots;   /* Points, a mesh or a 2D grid. */
  const strew_domain *domain;
  float fallback; /* May be NaN. */
  bool wants_normals;
  double done; /* The job's share done at the end. */
} strew_landing_task;

typedef struct strew_landing {
  strew_buffer *heights, *normals, *slopes;
  size_t missed;
} strew_landing;

strew_landing strew_job_land_on(strew_job *job, const strew_landing_task *task);

/* The x and y of the domain's box or, if that has no size, of the surface's. */
bool strew_job_ground_plan(strew_job *job, const strew_domain *domain, const strew_result *surface,
                           double low[2], double size[2]);

/* An empty grid over that, from wall to wall, with the surface's georeference. */
strew_grid *strew_job_grid_across(strew_job *job, const strew_domain *domain,
                                  const strew_result *surface, strew_numbers resolution);

/* An upper bound on the samples of a grid of this resolution. */
double strew_most_samples(const strew_domain *domain, strew_numbers resolution);

#endif
