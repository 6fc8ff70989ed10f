/* The grid that is simplified: its heights by site, and where it has data. */
#ifndef STREW_SIMPLIFY_GROUND_H
#define STREW_SIMPLIFY_GROUND_H

#include <strew/step.h>

#include "simplify/args.h"

typedef struct strew_ground {
  const strew_grid_shape *shape;
  strew_type type;
  const void *heights; /* As the grid has them, on the host. */
  strew_buffer *levels;
  u32 strip_rows, words_per_row;
  const u32 *words; /* A bit for each site, set if it has data and is inside the domain. */
  double slack;     /* No level is farther from its height. */
} strew_ground;

bool strew_ground_prepare(strew_job *job, const strew_grid *grid, const strew_domain *domain,
                          strew_ground *ground);

static inline bool strew_ground_has(const strew_ground *ground, i32 x, i32 y) {
  return ground->words[(u32)y * ground->words_per_row + (u32)x / 32] >> (u32)x % 32 & 1;
}

/* The site's place in the grid's arrays. */
static inline size_t strew_ground_index(const strew_ground *ground, u32 site) {
  return (ground->shape->rows - (size_t)site_y(site)) * ground->shape->columns +
         (size_t)site_x(site) - 1;
}

/* `place` is a site's x or y. */
static inline double strew_ground_position(const strew_ground *ground, int axis, i32 place) {
  return ground->shape->origin[axis] + (place - 1) * ground->shape->spacing[axis];
}

static inline double strew_ground_height(const strew_ground *ground, size_t index) {
  switch (ground->type) {
  case STREW_U8:
    return ((const u8 *)ground->heights)[index];
  case STREW_U16:
    return ((const u16 *)ground->heights)[index];
  case STREW_U32:
    return ((const u32 *)ground->heights)[index];
  case STREW_U64:
    return (double)((const u64 *)ground->heights)[index];
  case STREW_F32:
    return ((const float *)ground->heights)[index];
  default:
    return ((const double *)ground->heights)[index];
  }
}

/* Whether a float holds every height of the ground's type. */
static inline bool strew_ground_is_narrow(const strew_ground *ground) {
  return ground->type == STREW_U8 || ground->type == STREW_U16 || ground->type == STREW_F32;
}

#endif
