/* What the host's engines for the plane and for space share. */
#ifndef STREW_MESHING_HOST_H
#define STREW_MESHING_HOST_H

#include <libqhull_r/qhull_ra.h>
#include <strew/step.h>

/* Positions are rounded to this many bits of their extent. */
enum { SPOT_BITS = 60 };

/* The power of two that stretches a box to that many bits. */
int strew_integer_exponent(const double low[3], const double high[3]);
int64_t strew_to_integer(double value, double low, int exponent);

void strew_report_duplicates(strew_job *job, size_t count);

/* Has Qhull triangulate the points, and returns what `copy` does, or 0 if Qhull gave up. */
size_t strew_run_qhull(strew_job *job, const char *options, int dimensions, size_t count,
                       coordT *coordinates, size_t (*copy)(qhT *qh, void *user), void *user);

#endif
