/* A view frustum, as steps, kernels and pictures see it. */
#ifndef STREW_COMMON_FRUSTUM_H
#define STREW_COMMON_FRUSTUM_H

#include <strew/frustum.h>
#include <strew/step.h>

#include "common/vectors.h"
#include "shared/frustum.h"

/* For a STREW_PARAM_GROUP. */
extern const strew_param_group strew_frustum_group;

/* For plans. The error is laid to the group `param`. The functions below take a frustum that has
 * passed. All but strew_frustum_view() accept NULL, which holds everything. */
strew_status strew_frustum_check(strew_context *context, const char *param,
                                 const strew_frustum *frustum);

typedef struct strew_view {
  strew_vector eye, right, up, forward;
  double half_width, half_height; /* At a distance of 1. A wedge has no height. */
} strew_view;

strew_view strew_frustum_view(const strew_frustum *frustum);

/* For frustum_holds() and frustum_may_touch(). */
frustum_map strew_frustum_map(const strew_frustum *frustum);

/* A box that holds all that is inside, margin included. It is endless along z for a wedge, and may
 * be so on any side without a far distance. */
void strew_frustum_bounds(const strew_frustum *frustum, double low[3], double high[3]);

#endif
