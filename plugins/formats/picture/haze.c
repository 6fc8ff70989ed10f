#include "haze.h"

#include "pixel.h"

/* Each pass of the weights 1, 2, 1 adds half a cell squared to the variance. */
enum { MOST_PASSES = 12, CELLS_PER_RADIUS = 2 };

/* About how many cells a sharp haze has along its longer side. */
enum { SHARP_SIDE = 400 };

static strew_haze create(strew_job *job, size_t columns, size_t rows, size_t factor, size_t step) {
  strew_haze haze = {.columns = (columns + factor - 1) / factor,
                     .rows = (rows + factor - 1) / factor,
                     .step = step};
  haze.line = strew_job_allocate(job, columns + haze.columns + 2, sizeof(float));
  haze.cells = strew_job_allocate(job, haze.columns * haze.rows, sizeof(float));
  return haze;
}

static size_t cell_length(size_t index, size_t factor, size_t length) {
  return length - index * factor < factor ? length - index * factor : factor;
}

/* Turns the scratch line, which holds the sums of `height` finer rows, into a row of means. */
static void average_row(const strew_haze *haze, size_t row, size_t factor, size_t width,
                        size_t height) {
  float *sums = haze->line;
  for (size_t column = 0; column < haze->columns; column++) {
    size_t length = cell_length(column, factor, width);
    float sum = 0;
    for (size_t i = 0; i < length; i++, sums++) {
      sum += *sums;
      *sums = 0;
    }
    haze->cells[row * haze->columns + column] = sum / (float)(int)(length * height);
  }
}

strew_haze strew_haze_of(strew_job *job, const strew_raster *raster, bool is_weighted) {
  size_t width = raster->width;
  size_t step = ((width > raster->height ? width : raster->height) - 1) / SHARP_SIDE + 1;
  strew_haze haze = create(job, width, raster->height, step, step);
  for (size_t y = 0; haze.cells && y < raster->height; y++) {
    for (size_t x = 0, pixel = y * width; x < width; x++, pixel++)
      if (raster->samples[pixel])
        haze.line[x] +=
            strew_raster_cover(raster, pixel) * (is_weighted ? raster->depths[pixel] : 1);
    if (y % step + 1 == step || y + 1 == raster->height)
      average_row(&haze, y / step, step, width, y % step + 1);
  }
  return haze;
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

strew_haze strew_haze_blurred(strew_job *job, const strew_haze *sharp, float radius) {
  size_t factor = (size_t)strew_greatest(1, radius / (float)sharp->step / CELLS_PER_RADIUS + 0.5F);
  strew_haze haze = create(job, sharp->columns, sharp->rows, factor, factor * sharp->step);
  if (!haze.cells)
    return haze;
  for (size_t y = 0; y < sharp->rows; y++) {
    for (size_t x = 0; x < sharp->columns; x++)
      haze.line[x] += sharp->cells[y * sharp->columns + x];
    if (y % factor + 1 == factor || y + 1 == sharp->rows)
      average_row(&haze, y / factor, factor, sharp->columns, y % factor + 1);
  }
  float cells = radius / (float)haze.step;
  for (int pass = 0; pass < MOST_PASSES && (float)pass < 2 * cells * cells; pass++)
    blur(&haze);
  return haze;
}

void strew_haze_row(const strew_haze *haze, size_t step, size_t row, size_t count, float *values) {
  size_t factor = haze->step / step;
  float stride = 1 / (float)factor;
  float y = strew_clamp(((float)row + 0.5F) * stride - 0.5F, 0, (float)haze->rows - 1);
  size_t upper_row = (size_t)y;
  float down = y - (float)upper_row;
  const float *upper = haze->cells + upper_row * haze->columns;
  const float *lower = upper_row + 1 < haze->rows ? upper + haze->columns : upper;
  float *line = haze->line;
  for (size_t x = 0; x < haze->columns; x++)
    line[x] = upper[x] + (lower[x] - upper[x]) * down;
  line[haze->columns] = line[haze->columns - 1];

  /* Values before the first cell's centre are that cell's. The rest lie between two centres. */
  size_t x = 0;
  for (; x < factor / 2 && x < count; x++)
    values[x] = line[0];
  float start = factor % 2 ? 0 : stride / 2;
  for (size_t cell = 0; x < count; cell++) {
    float rise = line[cell + 1] - line[cell];
    float value = line[cell] + rise * start;
    size_t end = x + factor < count ? x + factor : count;
    for (rise *= stride; x < end; value += rise)
      values[x++] = value;
  }
}
