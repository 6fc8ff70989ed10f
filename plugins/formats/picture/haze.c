#include "haze.h"

#include "scene.h"

/* Each pass of the weights 1, 2, 1 adds half a cell squared to the variance. */
enum { PASSES = 8, CELLS_PER_RADIUS = 2 };

static void shrink(const strew_haze *haze, const strew_raster *raster, bool is_weighted) {
  size_t step = haze->step;
  for (size_t y = 0; y < raster->height; y++) {
    size_t top = y / step * step;
    size_t height = raster->height - top < step ? raster->height - top : step;
    float *cell = haze->cells + y / step * haze->columns;
    for (size_t left = 0; left < raster->width; left += step, cell++) {
      size_t width = raster->width - left < step ? raster->width - left : step;
      size_t first = y * raster->width + left;
      float sum = 0;
      for (size_t pixel = first; pixel < first + width; pixel++)
        if (raster->samples[pixel])
          sum += strew_raster_cover(raster, pixel) * (is_weighted ? raster->depths[pixel] : 1);
      if (sum != 0)
        *cell += sum / (float)(width * height);
    }
  }
}

/* The border repeats outwards. */
static void blur(const strew_haze *haze) {
  size_t columns = haze->columns;
  float *above = haze->line;
  float *mixed = haze->line + columns + 1;
  for (size_t y = 0; y < haze->rows; y++) {
    float *row = haze->cells + y * columns;
    const float *upper = y > 0 ? above : row;
    const float *lower = y + 1 < haze->rows ? row + columns : row;
    for (size_t x = 0; x < columns; x++)
      mixed[x] = upper[x] + 2 * row[x] + lower[x];
    for (size_t x = 0; x < columns; x++)
      above[x] = row[x];
    mixed[-1] = mixed[0];
    mixed[columns] = mixed[columns - 1];
    const float *left = mixed - 1;
    for (size_t x = 0; x < columns; x++)
      row[x] = (left[x] + 2 * left[x + 1] + left[x + 2]) / 16;
  }
}

strew_haze strew_haze_of(strew_job *job, const strew_raster *raster, bool is_weighted,
                         float radius) {
  size_t step = (size_t)(radius / CELLS_PER_RADIUS + 0.5F);
  step = step > 0 ? step : 1;
  strew_haze haze = {.columns = (raster->width + step - 1) / step,
                     .rows = (raster->height + step - 1) / step,
                     .step = step};
  haze.line = strew_job_allocate(job, 2 * haze.columns + 2, sizeof(float));
  haze.cells = strew_job_allocate(job, haze.columns * haze.rows, sizeof(float));
  if (!haze.cells)
    return haze;
  shrink(&haze, raster, is_weighted);
  float cells = radius / (float)step;
  for (int pass = 0; pass < PASSES && (float)pass < 2 * cells * cells; pass++)
    blur(&haze);
  return haze;
}

void strew_haze_row(const strew_haze *haze, float row, size_t width, float *values) {
  float per_pixel = 1 / (float)haze->step;
  float y = strew_clamp((row + 0.5F) * per_pixel - 0.5F, 0, (float)haze->rows - 1);
  size_t upper_row = (size_t)y;
  float down = y - (float)upper_row;
  const float *upper = haze->cells + upper_row * haze->columns;
  const float *lower = upper_row + 1 < haze->rows ? upper + haze->columns : upper;
  float *line = haze->line;
  for (size_t x = 0; x < haze->columns; x++)
    line[x] = upper[x] + (lower[x] - upper[x]) * down;
  line[haze->columns] = line[haze->columns - 1];

  /* Pixels before the first cell's centre take its value. The rest lie between two centres. */
  size_t x = 0;
  for (; x < haze->step / 2 && x < width; x++)
    values[x] = line[0];
  float start = haze->step % 2 ? 0 : per_pixel / 2;
  for (size_t cell = 0; x < width; cell++) {
    float rise = line[cell + 1] - line[cell];
    float value = line[cell] + rise * start;
    for (size_t i = 0; i < haze->step && x < width; i++, value += rise * per_pixel)
      values[x++] = value;
  }
}
