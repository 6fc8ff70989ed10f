#include "air.h"

#include "dialect/hash.h"

#define DAYLIGHT                                                     \
  .sun = {1.16F, 1.05F, 0.86F}, .from_above = {0.29F, 0.36F, 0.48F}, \
  .from_below = {0.2F, 0.19F, 0.16F}
#define LAMPLIGHT \
  .sun = {1, 0.96F, 0.88F}, .from_above = {0.36F, 0.39F, 0.46F}, .from_below = {0.27F, 0.26F, 0.25F}

static const strew_air day = {.zenith = {0.1F, 0.27F, 0.68F, 1},
                              .horizon = {0.5F, 0.72F, 0.93F, 1},
                              DAYLIGHT,
                              .haze = 0.035F};
static const strew_air white = {.zenith = {1, 1, 1, 1}, .horizon = {1, 1, 1, 1}, LAMPLIGHT};
static const strew_air clear = {LAMPLIGHT};
static const strew_air dusk = {.zenith = {0.004F, 0.01F, 0.04F, 1},
                               .horizon = {0.035F, 0.065F, 0.16F, 1},
                               .sun = {0.75F, 0.68F, 0.6F},
                               .from_above = {0.42F, 0.5F, 0.7F},
                               .from_below = {0.3F, 0.36F, 0.52F},
                               .haze = 1.1F};
static const strew_air space = {.zenith = {0.001F, 0.0012F, 0.003F, 1},
                                .horizon = {0.001F, 0.0012F, 0.003F, 1},
                                .sun = {1.3F, 1.24F, 1.14F},
                                .from_above = {0.035F, 0.04F, 0.058F},
                                .from_below = {0.04F, 0.034F, 0.03F},
                                .has_stars = true};

const strew_air *strew_air_of(strew_background background) {
  switch (background) {
  case STREW_BACKGROUND_WHITE:
    return &white;
  case STREW_BACKGROUND_TRANSPARENT:
    return &clear;
  case STREW_BACKGROUND_DUSK:
    return &dusk;
  case STREW_BACKGROUND_SPACE:
    return &space;
  default:
    return &day;
  }
}

strew_pixel strew_sky_color(const strew_air *air, double rise) {
  const float height = strew_greatest((float)rise, 0);
  return air->horizon + (air->zenith - air->horizon) * (1.2F * height / (height + 0.2F));
}

/* Each square of a grid has one star. Few are bright. */
strew_pixel strew_starlight(const strew_lens *lens, double x, double y) {
  const double side = fmax(12, (double)(lens->width + lens->height) / 90);
  const uint64_t column = (uint64_t)(x / side), row = (uint64_t)(y / side);
  const uint64_t bits = hash_with(hash_with(0, column), row);
  const double star[2] = {(double)column * side + 2 + (side - 4) * (double)(bits & 255) / 255,
                          (double)row * side + 2 + (side - 4) * (double)(bits >> 8 & 255) / 255};
  const float square = (float)((x - star[0]) * (x - star[0]) + (y - star[1]) * (y - star[1]));
  const float rank = (float)(bits >> 16 & 255) / 255, warmth = (float)(bits >> 24 & 255) / 255;
  const float glow = strew_greatest(0, 1 - square / (0.9F + 1.6F * rank * rank));
  const float rarity = rank * rank * rank;
  return (strew_pixel){0.7F + 0.3F * warmth, 0.85F, 1 - 0.35F * warmth, 0} *
         (glow * glow * (0.02F + rarity * rarity));
}
