/* Lays the grid of kernels/spheres/ over a domain. */
#ifndef STREW_BUCKETS_H
#define STREW_BUCKETS_H

#include "spheres/args.h"
#include "task.h"

/* The widest spacing of a field over its narrowest. */
#define STREW_MOST_SPACING_RATIO 1e4

typedef struct strew_buckets {
  spheres_args args; /* Without the mask, the region and what changes by round. */
  double length;     /* The unit of the kernels' floats. */
  double side[3];    /* Of a bucket. */
  size_t count;
  strew_buffer *table;
} strew_buckets;

/* Refuses spacings that the domain is too far out or too finely masked for. */
strew_status strew_buckets_check(strew_context *context, const strew_domain *domain, double least,
                                 double greatest);

/* The memory that the sampler needs at an even spacing, beside its result. */
double strew_buckets_bytes(strew_context *context, const strew_domain *domain, double spacing);

strew_buckets strew_lay_buckets(strew_job *job, const strew_spheres_task *task);

#endif
