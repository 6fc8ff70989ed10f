/* Solids on the shapes of a flat filling. */
#ifndef STREW_RAISE_H
#define STREW_RAISE_H

#include <strew/result.h>

typedef enum strew_raise_profile {
  STREW_PROFILE_PYRAMID, /* Straight sides, which on a disc make a cone. */
  STREW_PROFILE_CONE,    /* The same. */
  STREW_PROFILE_DOME,
  STREW_PROFILE_PRISM
} strew_raise_profile;

typedef struct strew_raise_params {
  size_t struct_size;
  uint64_t seed;
  strew_raise_profile profile;
  strew_numbers height;     /* Over a shape's radius: one number, or a range to draw from. */
  strew_numbers resolution; /* Samples along the longer side, or per axis, of a heightmap. */
  const char *ground_color; /* Between the shapes. "transparent" leaves a mesh without. */
} strew_raise_params;

STREW_API void strew_raise_init(strew_raise_params *params, size_t struct_size);

static inline strew_raise_params strew_raise_defaults(void) {
  strew_raise_params params;
  strew_raise_init(&params, sizeof params);
  return params;
}

/* `filling` comes from strew_fill() in 2D. Gives a 3D mesh of closed solids on a slab, with
 * "color". With a resolution it gives a grid over the filling's box, with "height", and with
 * "color" if the filling has that. Either tiles if the filling does. */
STREW_API strew_status strew_raise(strew_context *context, const strew_points *filling,
                                   const strew_raise_params *params, strew_result **output);

#endif
