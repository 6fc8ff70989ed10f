/* Shadows come from a sweep down the picture that carries the height of the shadows' upper surface
 * to the south-east. There are two such surfaces, for the lower and the upper rim of a wide sun,
 * and between them lies the penumbra. The sky is dimmed where the ground around is higher. */
#include "lighting.h"

#include "haze.h"
#include "scene.h"

#include <math.h>

/* Towards the sun: east, north and up. It stands 33 degrees high. */
static const float sun[3] = {-0.593F, 0.593F, 0.545F};

/* How far each shadow surface sinks over a pixel's diagonal: the rims are at 20 and 38 degrees. */
static const float sinking[2] = {0.515F, 1.105F};

/* The shares of the light on level ground: warm from the sun and cool from the sky. */
static const float sun_color[3] = {0.70F, 0.64F, 0.54F};
static const float sky_color[3] = {0.30F, 0.36F, 0.46F};

/* How far the sky light looks for higher ground, in shares of the picture's longer side. */
static const float reaches[] = {0.005F, 0.025F};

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
  for (size_t i = 0; i < REACH_COUNT; i++) {
    lighting->radii[i] = fmaxf(1, reaches[i] * side);
    strew_haze cover = strew_haze_of(job, raster, false, lighting->radii[i]);
    strew_haze heights = strew_haze_of(job, raster, true, lighting->radii[i]);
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
    to[x] = (spread > NO_SHADOW / 8 ? spread : from[x + 1]) - sinking[rim];
  }
  lighting->scratch = lighting->shadows[rim];
  lighting->shadows[rim] = to;
}

void strew_lighting_advance(strew_lighting *lighting, size_t row) {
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
      continue;
    }
    float depth = strew_clamp((outer[x] - heights[x]) / (outer[x] - inner[x] + 0.5F), 0, 1);
    lighting->sunlit[x] = 1 - depth * depth * (3 - 2 * depth);
    lighting->openness[x] = 1;
    outer[x] = outer[x] > heights[x] ? outer[x] : heights[x];
    inner[x] = inner[x] > heights[x] ? inner[x] : heights[x];
  }

  float *around = lighting->scratch;
  for (size_t i = 0; i < REACH_COUNT; i++) {
    strew_haze_row(&lighting->surroundings[i], (float)row, width, around);
    float strength = 0.7F / lighting->radii[i];
    for (size_t x = 0; x < width; x++)
      lighting->openness[x] -= strew_clamp((around[x] - heights[x]) * strength, -0.15F, 0.35F);
  }
}

void strew_lighting_shade(const strew_lighting *lighting, size_t column, const float normal[3],
                          float color[3]) {
  float square = normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
  /* The back of a face is lit like its front. */
  float scale = copysignf(1, normal[2]) / sqrtf(square + 1e-12F);
  float facing = (normal[0] * sun[0] + normal[1] * sun[1] + normal[2] * sun[2]) * scale;
  float direct = (facing > 0 ? facing : 0) * lighting->sunlit[column] * (1 / sun[2]);
  /* The sky is brighter on the sun's side, so that slopes in shadow keep their shape. */
  float sky =
      (0.3F + 0.7F * normal[2] * scale + 0.3F * (facing - sun[2])) * lighting->openness[column];
  for (int channel = 0; channel < 3; channel++)
    color[channel] *= sun_color[channel] * direct + sky_color[channel] * sky;
}
