/* A sea around the land. Its floor is made up: it rises where land is near, and undulates. */
#include "haze.h"
#include "layers.h"

/* From the open sea to the shore. */
static const struct stop {
  float level;
  strew_pixel color;
} stops[] = {
    {0.00F, {0.008F, 0.050F, 0.130F, 1}}, {0.22F, {0.012F, 0.088F, 0.205F, 1}},
    {0.46F, {0.017F, 0.140F, 0.290F, 1}}, {0.54F, {0.026F, 0.215F, 0.365F, 1}},
    {0.80F, {0.055F, 0.320F, 0.440F, 1}}, {1.00F, {0.170F, 0.500F, 0.520F, 1}},
};

/* Land lifts the floor within each reach, which is a share of the picture's longer side. */
static const struct lift {
  float reach, height;
} lifts[] = {{0.060F, 0.28F}, {0.018F, 0.36F}, {0.005F, 0.26F}};

enum { SHADES = 1024, OCTAVES = 5 };

typedef struct sea {
  strew_pixel shades[SHADES + 1];
  size_t width;
  strew_haze floor;  /* From 0 to 1. It has no cells if there is no coast. */
  strew_haze shadow; /* The land's, */
  size_t offset;     /* which falls this many pixels to the south and the east. */
  float *levels, *darkness;
} sea;

static void paint(void *state, size_t row, strew_pixel *pixels) {
  const sea *layer = state;
  if (layer->floor.cells)
    strew_haze_row(&layer->floor, 1, row, layer->width, layer->levels);
  if (layer->floor.cells && row >= layer->offset)
    strew_haze_row(&layer->shadow, 1, row - layer->offset, layer->width,
                   layer->darkness + layer->offset);
  for (size_t x = 0; x < layer->width; x++) {
    strew_pixel water = layer->shades[(int)strew_clamp(layer->levels[x] * SHADES, 0, SHADES)];
    pixels[x] = water - water * (strew_pixel){0.75F, 0.7F, 0.6F, 0} * layer->darkness[x];
  }
}

static void tabulate_shades(strew_pixel shades[SHADES + 1]) {
  const struct stop *below = stops;
  for (int shade = 0; shade <= SHADES; shade++) {
    float level = (float)shade / SHADES;
    below += level > below[1].level;
    float share = (level - below->level) / (below[1].level - below->level);
    shades[shade] = below->color + (below[1].color - below->color) * share;
  }
}

/* From -1 to 1. */
static float scramble(uint32_t x, uint32_t y) {
  uint32_t bits = x * 0x9E3779B1U ^ y * 0x85EBCA77U;
  bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
  bits = (bits ^ bits >> 13) * 0x297A2D39U;
  return (float)(int)(bits >> 8) * 0x1p-23F - 1;
}

/* Adds a row of smooth noise, with a bump for each `size` cells. */
static void add_bumps(float *values, size_t count, size_t row, float size, float height) {
  float y = (float)row / size + size;
  uint32_t line = (uint32_t)y;
  float down = strew_ease(y - (float)line);
  float right = 0;
  size_t at = 0;
  for (uint32_t knot = 0; at < count; knot++) {
    float left = right;
    right = height * (scramble(knot, line) * (1 - down) + scramble(knot, line + 1) * down);
    for (float x; at < count && (x = (float)(int)at / size + 1 - (float)knot) < 1; at++)
      values[at] += left + (right - left) * strew_ease(x);
  }
}

static void shape_floor(strew_job *job, sea *layer, const strew_haze *land, float side) {
  const strew_haze *floor = &layer->floor;
  float *row = layer->levels;
  for (size_t i = 0; i < sizeof lifts / sizeof *lifts; i++) {
    strew_haze nearness = strew_haze_blurred(job, land, lifts[i].reach * side);
    for (size_t y = 0; nearness.cells && y < floor->rows; y++) {
      strew_haze_row(&nearness, floor->step, y, floor->columns, row);
      /* The curve rises steeply, so that small islands get a shelf too. A straight coast gets 1. */
      float *cells = floor->cells + y * floor->columns;
      for (size_t x = 0; x < floor->columns; x++)
        cells[x] = (i ? cells[x] : 0) + lifts[i].height * 1.2F * row[x] / (row[x] + 0.1F);
    }
  }
  for (size_t y = 0; floor->cells && y < floor->rows; y++) {
    for (size_t x = 0; x < floor->columns; x++)
      row[x] = 0;
    float size = side / (float)floor->step / 9;
    float height = 1;
    for (int octave = 0; octave < OCTAVES; octave++, size /= 2.13F, height *= 0.6F)
      add_bumps(row, floor->columns, y, size, height);
    float *cells = floor->cells + y * floor->columns;
    for (size_t x = 0; x < floor->columns; x++)
      cells[x] += 0.05F + row[x] * (0.025F + 0.45F * cells[x] * (1 - cells[x]));
  }
}

static bool leaves_water(const strew_raster *land) {
  for (size_t pixel = 0; land && pixel < land->width * land->height; pixel++)
    if (land->samples[pixel] != UINT16_MAX)
      return true;
  return false;
}

strew_layer strew_sea_layer(strew_job *job, const strew_scene *scene, const strew_raster *land) {
  float side = (float)(scene->width > scene->height ? scene->width : scene->height);
  size_t offset = (size_t)(side / 450);
  sea *layer = strew_job_allocate(job, 1, sizeof *layer);
  float *rows = strew_job_allocate(job, 2 * scene->width + offset, sizeof *rows);
  if (!rows)
    return (strew_layer){0};
  *layer = (sea){
      .width = scene->width, .offset = offset, .levels = rows, .darkness = rows + scene->width};
  tabulate_shades(layer->shades);
  if (leaves_water(land)) {
    strew_haze cover = strew_haze_of(job, land, false);
    layer->shadow = strew_haze_blurred(job, &cover, side / 800);
    layer->floor = strew_haze_blurred(job, &cover, 0);
    shape_floor(job, layer, &cover, side);
  }
  return (strew_layer){paint, layer};
}
