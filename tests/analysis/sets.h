/* Point sets to analyse. */
#ifndef STREW_TEST_SETS_H
#define STREW_TEST_SETS_H

#include <support.h>

enum { MOST_POINTS = 8192 };

typedef struct point_set {
  int dimensions;
  size_t count;
  double at[MOST_POINTS][3];
} point_set;

/* Each of these returns the same static set, filled anew. */
point_set *random_set(const strew_domain *domain, size_t count, uint64_t seed);
point_set *lattice_set(int dimensions, size_t side); /* Cell centres of the unit box. */

/* An uneven box away from the origin, and the unit box. */
strew_domain odd_box(int dimensions, bool is_periodic);
strew_domain unit_box(int dimensions, bool is_periodic);

/* Two by two pixels, all inside but the top right one. */
strew_grid *corner_mask(strew_context *context);

strew_points *points_of(strew_context *context, const point_set *set);
strew_analysis *analyze_set(strew_context *context, const strew_domain *domain,
                            const point_set *set, const strew_analyze_params *params);

#endif
