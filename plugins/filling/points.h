/* Between a filler's bodies and the points of its result. */
#ifndef STREW_FILLING_POINTS_H
#define STREW_FILLING_POINTS_H

#include "engine/engine.h"

/* Covers all that decides where shapes land, for a filler that has just been started. */
uint64_t strew_filler_fingerprint(const strew_filler *filler);

strew_points *strew_filler_points(const strew_filler *filler, int dimensions);

/* The first `count` shapes of an earlier result. The job fails unless this filler would make it. */
const strew_landing *strew_filler_read_points(const strew_filler *filler,
                                              const strew_points *points, size_t count);

#endif
