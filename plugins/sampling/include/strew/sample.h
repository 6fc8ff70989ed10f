/* Poisson-disk and Poisson-sphere samples. */
#ifndef STREW_SAMPLE_H
#define STREW_SAMPLE_H

#include <strew/domain.h>
#include <strew/field.h>

typedef enum strew_sample_method {
  STREW_SAMPLE_MAXIMAL,    /* Leaves no spot farther than 1.001 * min_distance from a point. */
  STREW_SAMPLE_PRIORITY,   /* Thins candidates, as dart throwing would in the order of priority. */
  STREW_SAMPLE_BRIDSON,    /* Grows outwards from a seed. */
  STREW_SAMPLE_DART,       /* Throws darts until `attempts` in a row miss. */
  STREW_SAMPLE_RELAXATION, /* The same, but then shrinks the spacing and goes on. */
  STREW_SAMPLE_RANDOM      /* Uniform and independent: keeps no distance. */
} strew_sample_method;

typedef enum strew_sample_order {
  STREW_ORDER_NATURAL,    /* As the method gives them. */
  STREW_ORDER_PROGRESSIVE /* Every prefix is spread evenly. */
} strew_sample_order;

/* One kind of thing to scatter. Start from strew_sample_class_defaults(). */
typedef struct strew_sample_class {
  size_t struct_size;
  const char *name;               /* For later steps, and for messages; may be NULL. */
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
  strew_sample_order order;
  /* Puts the points on this mesh, in 3D, and gives each a "normal". The z of a 2D mesh is its
   * "height". Spacing is along straight lines. A domain is optional, and cuts the mesh. */
  const strew_mesh *surface;
  /* So many misses in a row mean that there is no room: around a point for bridson, and anywhere
   * for dart and relaxation. If 0, 30 and 10000. */
  int attempts;
  /* For relaxation: half the first spacing, as a share of the side of a square or cube that is as
   * large as the domain; and what the spacing is multiplied by when there is no room. */
  double start_radius, shrink;
} strew_sample_params;

STREW_API void strew_sample_init(strew_sample_params *params, size_t struct_size);

static inline strew_sample_params strew_sample_defaults(void) {
  strew_sample_params params;
  strew_sample_init(&params, sizeof params);
  return params;
}

/* Fills a 2D or 3D domain with points; by default as dart throwing would if it never stopped.
 * No two points are closer than min_distance.
 * `domain` may be NULL with a surface. */
STREW_API strew_status strew_sample(strew_context *context, const strew_domain *domain,
                                    const strew_sample_params *params, strew_points **points);

/* The same with an input, as a step of a config has.
 * With STREW_SAMPLE_PRIORITY its points are the candidates, and keep their attributes and order.
 * A higher "priority" goes first, and of equals the earlier; without one the order is random.
 * With any other method and no domain, a mesh is the surface. `domain` may be NULL in both cases.
 */
STREW_API strew_status strew_sample_from(strew_context *context, const strew_domain *domain,
                                         const strew_result *input,
                                         const strew_sample_params *params, strew_points **points);

#endif
