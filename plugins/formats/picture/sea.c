/* A sea around the land. It has no true depth: it grows lighter the more land is near. */
#include "haze.h"
#include "scene.h"

#include <math.h>

static const float deep[3] = {0.006F, 0.040F, 0.115F};

/* From the open sea to the shore, each band tints the water where land is within its reach. */
static const struct band {
  float reach; /* In shares of the picture's longer side. */
  float color[3];
  float strength;
} bands[] = {
    {0.050F, {0.012F, 0.115F, 0.255F}, 0.9F},
    {0.014F, {0.035F, 0.270F, 0.400F}, 0.8F},
    {0.0035F, {0.190F, 0.560F, 0.580F}, 0.8F},
};

enum { BAND_COUNT = sizeof bands / sizeof *bands };

typedef struct sea {
  size_t width;
  strew_haze nearness[BAND_COUNT]; /* Without cells if there is no land. */
  float *values;
} sea;

static void paint(void *state, size_t row, strew_pixel *pixels) {
  const sea *layer = state;
  for (size_t x = 0; x < layer->width; x++)
    pixels[x] = (strew_pixel){{deep[0], deep[1], deep[2]}, 1};
  for (size_t i = 0; i < BAND_COUNT && layer->nearness[i].cells; i++) {
    strew_haze_row(&layer->nearness[i], (float)row, layer->width, layer->values);
    for (size_t x = 0; x < layer->width; x++)
      if (layer->values[x] > 0)
        strew_pixel_cover(&pixels[x], bands[i].color, layer->values[x]);
  }
}

static bool leaves_water(const strew_raster *land) {
  for (size_t pixel = 0; land && pixel < land->width * land->height; pixel++)
    if (land->samples[pixel] != UINT16_MAX)
      return true;
  return false;
}

strew_layer strew_sea_layer(strew_job *job, const strew_scene *scene, const strew_raster *land) {
  sea *layer = strew_job_allocate(job, 1, sizeof *layer);
  float *values = strew_job_allocate(job, scene->width, sizeof *values);
  if (!values)
    return (strew_layer){0};
  *layer = (sea){.width = scene->width, .values = values};
  float side = (float)(scene->width > scene->height ? scene->width : scene->height);
  bool has_coast = leaves_water(land);
  for (size_t i = 0; has_coast && i < BAND_COUNT; i++) {
    strew_haze haze = strew_haze_of(job, land, false, bands[i].reach * side);
    /* The curve rises steeply, so that small islands get a shelf too. It is 1 at a straight coast.
     */
    for (size_t cell = 0; haze.cells && cell < haze.columns * haze.rows; cell++)
      haze.cells[cell] =
          bands[i].strength * fminf(1, 1.4F * haze.cells[cell] / (haze.cells[cell] + 0.2F));
    layer->nearness[i] = haze;
  }
  return (strew_layer){paint, layer};
}
