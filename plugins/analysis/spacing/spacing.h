/* The figures of an analysis that come from distances. All of this runs on the host, in doubles. */
#ifndef STREW_ANALYSIS_SPACING_H
#define STREW_ANALYSIS_SPACING_H

#include <strew/analyze.h>

#include "analysis/space.h"
#include "common/point_tree.h"

#define STREW_GAP_TOLERANCE 1e-4

/* Host memory per point, at the peak. */
enum { STREW_SPACING_BYTES = 64 };

/* Fills in all but the spectrum, and takes the job's progress up to `done`. */
bool strew_measure_spacing(strew_job *job, const strew_space *space, const strew_points *points,
                           double done, strew_analysis *analysis);

/* Fills in the largest gap, and takes the job's progress from `from` to `to`. */
void strew_find_gap(strew_job *job, const strew_space *space, const strew_tree *tree, double from,
                    double to, strew_analysis *analysis);

#endif
