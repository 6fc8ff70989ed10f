/* The domain that points are measured in. */
#ifndef STREW_ANALYSIS_SPACE_H
#define STREW_ANALYSIS_SPACE_H

#include <strew/step.h>

#include "common/point_tree.h"
#include "common/regions.h"

typedef struct strew_space {
  int dimensions;
  strew_box box;
  double size[3];
  double measure;
  bool is_periodic;
  bool is_shaped; /* By a mask or a region. */
  land_map land;
  const u32 *land_bits;
  region_map region;
  const u32 *region_words;
} strew_space;

/* Refuses a domain that does not suit points of these dimensions, which are 0 if not yet known. */
strew_status strew_space_check(strew_context *context, const strew_domain *domain, int dimensions);

/* The domain if it has a size, else the one that the points were sampled in, else their box. */
bool strew_space_for(strew_job *job, const strew_domain *domain, const strew_points *points,
                     strew_space *space);

/* SOME_LAND, SOME_WATER or both, for a part of the space's box. */
u32 strew_space_survey(const strew_space *space, const strew_box *part);
bool strew_space_holds(const strew_space *space, const double where[3]);

/* Copies a point, wrapped into a periodic box, and returns whether it is in the space. */
bool strew_space_place(const strew_space *space, const double *position, double where[3]);

#endif
