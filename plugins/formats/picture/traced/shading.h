/* The light that comes back along a ray: from the sun, the sky and the water. */
#ifndef STREW_FORMATS_TRACED_SHADING_H
#define STREW_FORMATS_TRACED_SHADING_H

#include "air.h"

/* Lengths are in the world's units. */
typedef struct strew_setting {
  strew_world world;
  strew_lens lens;
  const strew_air *air;
  strew_vector sun; /* Towards it. */
  bool has_water, is_water_endless;
  double level, clarity;  /* The water's z, and the depth at which most of its bed is hidden. */
  strew_vector low, high; /* The scene's box. */
} strew_setting;

/* Returns false once the job has failed. */
bool strew_setting_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                      strew_setting *set);

/* A spot's colour is `direct`, plus `ambient` times the share of its sky that is open. */
typedef struct strew_glimpse {
  strew_pixel direct, ambient;
  bool is_solid; /* Or else the rest is not set, and all its sky is open. */
  strew_vector position, normal;
  double pixel; /* A pixel's width there. */
} strew_glimpse;

/* `x` and `y` are in pixels from the top left corner. */
strew_glimpse strew_glimpse_at(const strew_setting *set, double x, double y);

/* Whether a solid spot sees past its neighbours in one of 16 directions, which cover its sky. */
bool strew_is_open(const strew_setting *set, const strew_glimpse *glimpse, unsigned direction);

#endif
