/* In a box without an outline, the hull's triangles run along whole walls. A part of the plane's
 * sample that is to be triangulated there needs all the points near them. */
#ifndef STREW_MAXIMAL_RIM_H
#define STREW_MAXIMAL_RIM_H

#include <strew/sample.h>
#include <strew/step.h>

bool strew_needs_rim(const strew_domain *domain, const strew_sample_params *params);

/* The part's points and the rim's, in the whole sample's order. */
strew_points *strew_sample_with_rim(strew_job *job, const strew_domain *domain,
                                    const strew_sample_params *params);

#endif
