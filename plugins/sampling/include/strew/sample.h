/* Poisson-disk and Poisson-sphere samples. */
#ifndef STREW_SAMPLE_H
#define STREW_SAMPLE_H

#include <strew/domain.h>
#include <strew/field.h>

typedef enum strew_sample_method { STREW_SAMPLE_MAXIMAL } strew_sample_method;

/* One kind of thing to scatter. Start from strew_sample_class_defaults(). */
typedef struct strew_sample_class {
  size_t struct_size;
  const char *name;               /* For messages; may be NULL. */
  double min_distance;            /* Among points of this class. */
  strew_field min_distance_field; /* In place of min_distance. */
  /* Points of two classes keep the sum of their radii. 0 is half the class's spacing. */
  double radius;
  int count; /* Exactly this many; 0 for as many as fit. */
} strew_sample_class;

STREW_API void strew_sample_class_init(strew_sample_class *kind, size_t struct_size);

static inline strew_sample_class strew_sample_class_defaults(void) {
  strew_sample_class kind;
  strew_sample_class_init(&kind, sizeof kind);
  return kind;
}

typedef struct strew_sample_params {
  size_t struct_size;
  uint64_t seed;
  double min_distance; /* Centre to centre, in the domain's units. */
  /* In place of min_distance. Two points keep the mean of their own spacings. */
  strew_field min_distance_field;
  int count; /* Exactly this many points, spaced at least as widely as min_distance says. */
  /* With count: sets the spacing to this share of that of the densest packing. */
  double relative_radius;
  strew_sample_method method;
  bool outline; /* Places points along the domain's border and the mask's edge before the rest. */
  /* Points to keep clear of; they are not in the result. One with a "radius" is kept that far
   * from the new points' own discs. */
  const strew_points *fixed;
  const strew_sample_class *classes; /* Placed in turn, widest spacing first. */
  size_t class_count;
} strew_sample_params;

STREW_API void strew_sample_init(strew_sample_params *params, size_t struct_size);

static inline strew_sample_params strew_sample_defaults(void) {
  strew_sample_params params;
  strew_sample_init(&params, sizeof params);
  return params;
}

/* Fills a 2D domain with points, as dart throwing would if it never stopped.
 * No two points are closer than min_distance.
 * No spot of the domain is farther than 1.001 * min_distance from a point. */
STREW_API strew_status strew_sample(strew_context *context, const strew_domain *domain,
                                    const strew_sample_params *params, strew_points **points);

#endif
