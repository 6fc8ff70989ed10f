/* Shadows come from a sweep down the picture that carries the height of the shadows' upper surface
 * to the south-east. There are two such surfaces, for the lower and the upper rim of a wide sun,
 * and between them lies the penumbra. The sky is dimmed where the ground around is higher. */
#include "lighting.h"

#include "haze.h"

#include <math.h>

/* Towards the sun: east, north and up. It stands 33 degrees high. */
static const float sun[3] = {-0.593F, 0.593F, 0.545F};

/* How far each shadow surface sinks over a pixel's diagonal: the rims are at 22 and 42 degrees. */
static const float sinking[2] = {0.571F, 1.273F};

/* The share of the sun's light that the air scatters into shadows. */
static const float scattered = 0.25F;

/* The shares of the light on level ground: warm from the sun and cool from the sky. */
static const strew_pixel sun_color = {0.76F, 0.71F, 0.62F, 0};
static const strew_pixel sky_color = {0.24F, 0.29F, 0.38F, 0};

/* How far the sky light looks for higher ground, in shares of the picture's longer side. */
static const float reaches[] = {0.004F, 0.025F};

enum { REACH_COUNT = sizeof reaches / sizeof *reaches };

struct strew_lighting {
  const strew_raster *raster;
  strew_haze surroundings[REACH_COUNT]; /* The mean height of the land nearby. */
  float radii[REACH_COUNT];
  float *shadows[2], *scratch; /* Each has two spare values before the row. */
  float *sunlit, *openness;
};

/* Far below any ground, where no shadow passes. */
#define NO_SHADOW (-1e6F)

strew_lighting *strew_lighting_of(strew_job *job, const strew_raster *raster) {
  strew_lighting *lighting = strew_job_allocate(job, 1, sizeof *lighting);
  size_t length = raster->width + 2;
  float *rows = strew_job_allocate(job, 5 * length, sizeof *rows);
  if (!rows)
    return NULL;
  for (size_t i = 0; i < 3 * length; i++)
    rows[i] = NO_SHADOW;
  *lighting = (strew_lighting){.raster = raster,
                               .shadows = {rows + 2, rows + length + 2},
                               .scratch = rows + 2 * length + 2,
                               .sunlit = rows + 3 * length,
                               .openness = rows + 4 * length};

  float side = (float)(raster->width > raster->height ? raster->width : raster->height);
  strew_haze sharp_cover = strew_haze_of(job, raster, false);
  strew_haze sharp_heights = strew_haze_of(job, raster, true);
  for (size_t i = 0; i < REACH_COUNT; i++) {
    lighting->radii[i] = fmaxf(1, reaches[i] * side);
    strew_haze cover = strew_haze_blurred(job, &sharp_cover, lighting->radii[i]);
    strew_haze heights = strew_haze_blurred(job, &sharp_heights, lighting->radii[i]);
    if (!heights.cells)
      return NULL;
    for (size_t cell = 0; cell < heights.columns * heights.rows; cell++)
      heights.cells[cell] /= cover.cells[cell] + 1e-12F;
    lighting->surroundings[i] = heights;
  }
  return lighting;
}

/* Moves a shadow surface one pixel to the south-east. It spreads a little sideways, which softens
 * a shadow the more, the farther it falls. */
static void carry(strew_lighting *lighting, int rim) {
  const float *from = lighting->shadows[rim] - 2;
  float *to = lighting->scratch;
  for (size_t x = 0; x < lighting->raster->width; x++) {
    float spread = 0.5F * from[x + 1] + 0.25F * (from[x] + from[x + 2]);
    to[x] = strew_greatest(spread, from[x + 1] - 1) - sinking[rim];
  }
  lighting->scratch = lighting->shadows[rim];
  lighting->shadows[rim] = to;
}

static void cast_shadows(strew_lighting *lighting, size_t row) {
  size_t width = lighting->raster->width;
  const float *heights = lighting->raster->depths + row * width;
  const uint16_t *samples = lighting->raster->samples + row * width;
  carry(lighting, 0);
  carry(lighting, 1);
  float *outer = lighting->shadows[0];
  float *inner = lighting->shadows[1];
  for (size_t x = 0; x < width; x++) {
    if (!samples[x]) {
      outer[x] = inner[x] = NO_SHADOW;
      lighting->sunlit[x] = 0;
      continue;
    }
    float depth = (outer[x] - heights[x]) / (outer[x] - inner[x] + 0.5F);
    lighting->sunlit[x] = 1 - (1 - scattered) * strew_ease(depth);
    /* Both start from the same ridge. Were the inner one to follow the ground, the penumbra would
     * shrink to nothing on smooth slopes. */
    inner[x] = heights[x] >= outer[x] ? heights[x] : inner[x];
    outer[x] = strew_greatest(outer[x], heights[x]);
  }
}

static void measure_openness(strew_lighting *lighting, size_t row) {
  size_t width = lighting->raster->width;
  const float *heights = lighting->raster->depths + row * width;
  float *around = lighting->scratch;
  float *openness = lighting->openness;
  for (size_t x = 0; x < width; x++)
    openness[x] = 1;
  for (size_t i = 0; i < REACH_COUNT; i++) {
    strew_haze_row(&lighting->surroundings[i], 1, row, width, around);
    float strength = 0.9F / lighting->radii[i];
    for (size_t x = 0; x < width; x++)
      openness[x] -= strew_clamp((around[x] - heights[x]) * strength, -0.25F, 0.3F);
  }
}

void strew_lighting_shade(strew_lighting *lighting, size_t row, float *const normals[3],
                          strew_pixel *colors) {
  cast_shadows(lighting, row);
  measure_openness(lighting, row);
  size_t width = lighting->raster->width;
  const float *east = normals[0], *north = normals[1], *up = normals[2];
  float *restrict direct = lighting->sunlit;
  float *restrict sky = lighting->openness;
  for (size_t x = 0; x < width; x++) {
    /* The back of a face is lit like its front. */
    float scale = copysignf(1, up[x]) /
                  sqrtf(east[x] * east[x] + north[x] * north[x] + up[x] * up[x] + 1e-12F);
    float facing = (east[x] * sun[0] + north[x] * sun[1] + up[x] * sun[2]) * scale;
    direct[x] *= (facing + fabsf(facing)) * (0.5F / sun[2]);
    /* The sky is brighter on the sun's side, so that slopes in shadow keep their shape. */
    sky[x] *= 0.5F + 0.5F * up[x] * scale + 0.3F * (facing - sun[2]);
  }
  const uint16_t *samples = lighting->raster->samples + row * width;
  for (size_t x = 0; x < width; x++)
    if (samples[x])
      colors[x] *= sun_color * direct[x] + sky_color * sky[x] + (strew_pixel){0, 0, 0, 1};
}
