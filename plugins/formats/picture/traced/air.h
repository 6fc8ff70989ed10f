/* What each background brings: its colours, its light and its haze. */
#ifndef STREW_FORMATS_TRACED_AIR_H
#define STREW_FORMATS_TRACED_AIR_H

#include "lens.h"

typedef struct strew_air {
  strew_pixel zenith, horizon; /* Their alpha is 0 for a transparent background. */
  strew_pixel sun, from_above, from_below;
  float haze; /* For a camera: how fast things fade into the horizon. */
  bool has_stars;
} strew_air;

/* `background` is not auto. */
const strew_air *strew_air_of(strew_background background);

/* The sky in a direction whose part upwards is `rise`. */
strew_pixel strew_sky_color(const strew_air *air, double rise);

/* The light of any star at a spot of the picture. */
strew_pixel strew_starlight(const strew_lens *lens, double x, double y);

#endif
