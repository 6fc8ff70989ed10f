/* Picking points by their attributes, their place, or chance. */
#ifndef STREW_SELECT_H
#define STREW_SELECT_H

#include <strew/domain.h>
#include <strew/field.h>
#include <strew/frustum.h>

/* Values from one end to the other, both included. NaN is in no range.
 * Start from strew_range_defaults() or strew_range_of(). */
typedef struct strew_range {
  size_t struct_size;
  /* In `where`: an attribute; one of its components, such as "nz" or "color_0"; or x, y or z. */
  const char *name;
  strew_numbers range; /* Both ends, or the one value. */
  double min, max;     /* In its place. NaN, the default, leaves that end open. */
} strew_range;

STREW_API void strew_range_init(strew_range *range, size_t struct_size);

static inline strew_range strew_range_defaults(void) {
  strew_range range;
  strew_range_init(&range, sizeof range);
  return range;
}

static inline strew_range strew_range_of(const char *name, double least, double greatest) {
  strew_range range = strew_range_defaults();
  range.name = name;
  range.range.count = 2;
  range.range.values[0] = least;
  range.range.values[1] = greatest;
  return range;
}

/* A point is kept if it passes every test that is given. Each pointer may be NULL. */
typedef struct strew_select_params {
  size_t struct_size;
  uint64_t seed;
  const strew_range *height; /* In 3D, z stands in for it. */
  /* In degrees: the attribute "slope", or else that of the "normal", the mesh or the grid. */
  const strew_range *slope;
  const strew_range *x, *y, *z;
  const strew_range *where;
  size_t where_count;
  const char *classes; /* Names or numbers, such as "trees,2". */
  const strew_region *region;
  const strew_frustum *frustum;
  /* The chance of being kept, drawn from the seed and the "id", or else the position. A greater
   * share keeps all that a smaller one does. */
  double share;
  strew_field share_field; /* In place of share. It is stretched over the domain. */
  bool invert;             /* Keeps exactly the others. */
} strew_select_params;

STREW_API void strew_select_init(strew_select_params *params, size_t struct_size);

static inline strew_select_params strew_select_defaults(void) {
  strew_select_params params;
  strew_select_init(&params, sizeof params);
  return params;
}

/* Gives the points, vertices or grid samples that pass, in order and with all their attributes.
 * `domain` may be NULL. It cuts nothing: it places a field, and gives a region its defaults. */
STREW_API strew_status strew_select(strew_context *context, const strew_domain *domain,
                                    const strew_result *input, const strew_select_params *params,
                                    strew_points **points);

#endif
