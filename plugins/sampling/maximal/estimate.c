#include "estimate.h"

#include <math.h>

#include "common/frames.h"

/* Points per cube of the spacing. */
#define DENSITY_IN_SPACE 0.7336

/* Points crowd along walls, as if the box were this many spacings larger. */
#define WALL_ALLOWANCE 0.75

double strew_maximal_count(const strew_domain *domain, double share, double spacing) {
  double count = share * (domain->size.count == 3 ? DENSITY_IN_SPACE : STREW_MAXIMAL_DENSITY);
  for (int axis = 0; axis < domain->size.count; axis++)
    count *= fmax(1, domain->size.values[axis] / spacing + (domain->periodic ? 0 : WALL_ALLOWANCE));
  return count;
}

double strew_maximal_spacing(const strew_domain *domain, double share, double count) {
  const double *size = domain->size.values;
  double wide = size[0] + size[1] + size[2];
  double narrow = wide * 0x1p-64;
  for (int step = 0; step < 32; step++) {
    const double middle = sqrt(wide) * sqrt(narrow);
    *(strew_maximal_count(domain, share, middle) > count ? &narrow : &wide) = middle;
  }
  return narrow;
}
