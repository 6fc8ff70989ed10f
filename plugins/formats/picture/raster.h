/* Finds which triangle each pixel shows. It knows nothing of the view or the light. */
#ifndef STREW_FORMATS_PICTURE_RASTER_H
#define STREW_FORMATS_PICTURE_RASTER_H

#include "pixel.h"

#include <math.h>
#include <strew/step.h>

/* x and y are in pixels from the top left corner. A greater z is nearer to the eye. */
typedef struct strew_corner {
  float x, y, z;
} strew_corner;

typedef struct strew_raster {
  size_t width, height;
  uint16_t *samples; /* A bit for each of a pixel's 4 by 4 samples that is covered. */
  uint32_t *marks;   /* 1 + the triangle at a pixel's centre, or else one near it; 0 for none. */
  float *depths;     /* Its z there. */
} strew_raster;

/* Fills in a raster that has its size. Takes the job's share done up to `done`. */
bool strew_rasterise(strew_job *job, const strew_corner *corners, const uint32_t *triangles,
                     size_t triangle_count, double done, strew_raster *raster);

/* The covered share of a pixel. */
static inline float strew_raster_cover(const strew_raster *raster, size_t pixel) {
  unsigned samples = raster->samples[pixel];
  if (samples == 0 || samples == UINT16_MAX)
    return samples ? 1 : 0;
  return (float)__builtin_popcount(samples) / 16;
}

/* How the weights of a triangle's second and third corner change over the picture. */
typedef struct strew_slopes {
  float x, y; /* The first corner, where both are 0. */
  float across[2], down[2];
} strew_slopes;

static inline strew_slopes strew_slopes_of(const strew_corner *a, const strew_corner *b,
                                           const strew_corner *c) {
  float area = (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
  float scale = area * area > 1e-24F ? 1 / area : 0;
  return (strew_slopes){a->x,
                        a->y,
                        {(c->y - a->y) * scale, (a->y - b->y) * scale},
                        {(a->x - c->x) * scale, (b->x - a->x) * scale}};
}

/* The three corners' weights at a pixel's centre or, if that is outside, at a spot on the edge. */
static inline void strew_weights_at(const strew_slopes *slopes, int column, int row,
                                    float weights[3]) {
  float across = (float)column + 0.5F - slopes->x;
  float down = (float)row + 0.5F - slopes->y;
  weights[1] = across * slopes->across[0] + down * slopes->down[0];
  weights[2] = across * slopes->across[1] + down * slopes->down[1];
  weights[0] = 1 - weights[1] - weights[2];
  if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0)
    return;
  for (int i = 0; i < 3; i++)
    weights[i] = weights[i] > 0 ? weights[i] : 0;
  float scale = 1 / (weights[0] + weights[1] + weights[2]);
  for (int i = 0; i < 3; i++)
    weights[i] *= scale;
}

/* How much of a pixel a line along the triangle's edges covers. */
static inline float strew_edge_ink(const strew_slopes *slopes, const float weights[3]) {
  const float across[3] = {slopes->across[0] + slopes->across[1], slopes->across[0],
                           slopes->across[1]};
  const float down[3] = {slopes->down[0] + slopes->down[1], slopes->down[0], slopes->down[1]};
  float ink = 0;
  for (int corner = 0; corner < 3; corner++) {
    float altitude =
        1 / sqrtf(across[corner] * across[corner] + down[corner] * down[corner] + 1e-12F);
    /* Lines fade as triangles get too small to hold them. */
    float strength = strew_least(0.15F * altitude, 0.95F);
    ink = strew_greatest(ink, strength * strew_least(1.3F - weights[corner] * altitude, 1));
  }
  return ink;
}

#endif
