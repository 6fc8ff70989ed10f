/* How many points a maximal sample has. The same on every machine, since it also picks spacings. */
#ifndef STREW_ESTIMATE_H
#define STREW_ESTIMATE_H

#include <strew/domain.h>

/* `share` is the part of the box that is inside the mask and the region. */
double strew_maximal_count(const strew_domain *domain, double share, double spacing);

/* Its inverse. */
double strew_maximal_spacing(const strew_domain *domain, double share, double count);

#endif
