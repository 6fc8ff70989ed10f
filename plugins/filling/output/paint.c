/* A flat filling as PNG. A pixel is the mean, in linear light, of all that covers it, by exact
 * area. Shapes do not overlap, so their shares simply add, and thousands of tiny ones make a true
 * tone. */
#include <string.h>

#include "common/light.h"
#include "formats/picture/pixel.h"
#include "formats/png/encode.h"
#include "sheet.h"

enum { BAND_ROWS = 64 };

typedef struct painter {
  const strew_sheet *sheet;
  /* For each pixel of a band, how its colour differs from that to its left. */
  strew_pixel *changes;
  size_t top;
  strew_pixel color; /* Multiplied by its alpha. */
  float linear[UINT8_MAX + 1];
  strew_srgb_table srgb;
} painter;

static strew_pixel light_of(const painter *own, uint32_t color) {
  const strew_pixel opaque = {own->linear[color & 0xFF], own->linear[color >> 8 & 0xFF],
                              own->linear[color >> 16 & 0xFF], 1};
  return opaque * ((float)(color >> 24) / UINT8_MAX);
}

/* An edge that falls by `drop` within one row, from x = `left` to `right`, covers all to its right.
 */
static void add_stretch(const painter *own, strew_pixel *row, double left, double right,
                        double drop) {
  const double width = (double)own->sheet->width;
  if (right <= 0) {
    row[0] += own->color * (float)drop;
    return;
  }
  const double rate = right > left ? drop / (right - left) : 0;
  if (left < 0)
    row[0] += own->color * (float)(-left * rate);
  for (double from = left > 0 ? left : 0; from < width;) {
    const size_t column = (size_t)from;
    const double to = right < (double)column + 1 ? right : (double)column + 1;
    const double part = right > left ? (to - from) * rate : drop;
    const double beyond = part * ((from + to) / 2 - (double)column);
    row[column] += own->color * (float)(part - beyond);
    row[column + 1] += own->color * (float)beyond;
    from = to < right ? to : width;
  }
}

static void add_loop(void *user, const strew_vector *corners, size_t count) {
  const painter *own = user;
  for (size_t index = 0, before = count - 1; index < count; before = index++) {
    const bool falls = corners[before].y < corners[index].y;
    const strew_vector upper = corners[falls ? before : index];
    const strew_vector lower = corners[falls ? index : before];
    const double end = fmin(lower.y, (double)(own->top + BAND_ROWS));
    for (double y = fmax(upper.y, (double)own->top); y < end;) {
      const size_t row = (size_t)y;
      const double next = end < (double)row + 1 ? end : (double)row + 1;
      const double slope = (lower.x - upper.x) / (lower.y - upper.y);
      const double from = upper.x + slope * (y - upper.y);
      const double to = upper.x + slope * (next - upper.y);
      add_stretch(own, own->changes + (row - own->top) * (own->sheet->width + 1),
                  from < to ? from : to, from < to ? to : from, falls ? next - y : y - next);
      y = next;
    }
  }
}

static void add_image(void *user, const strew_figure_pose *image) {
  painter *own = user;
  const strew_sheet *sheet = own->sheet;
  const double reach =
      (1.1 * image->radius +
       (sheet->figures.filling.head.axes == 1 ? 2 * sheet->figures.segment_radius : 0)) *
      sheet->scale[1];
  const double y = strew_on_sheet(sheet, image->at).y - (double)own->top;
  if (y + reach < 0 || y - reach > BAND_ROWS)
    return;
  own->color = light_of(own, image->color);
  strew_each_loop(sheet, image, add_loop, own);
}

static void fill_row(void *user, size_t row, uint8_t *bytes) {
  painter *own = user;
  const strew_sheet *sheet = own->sheet;
  if (row % BAND_ROWS == 0) {
    own->top = row;
    memset(own->changes, 0, BAND_ROWS * (sheet->width + 1) * sizeof *own->changes);
    for (size_t index = 0; index < sheet->figures.count; index++)
      strew_each_image(&sheet->figures, sheet->figures.poses + index, add_image, own);
  }
  const strew_pixel *changes = own->changes + row % BAND_ROWS * (sheet->width + 1);
  const strew_pixel paper = light_of(own, sheet->paper);
  strew_pixel sum = {0};
  for (size_t column = 0; column < sheet->width; column++) {
    sum += changes[column];
    /* Beads on a bend can overlap, and are then mixed. */
    const strew_pixel light = sum + paper * strew_clamp(1 - sum[3], 0, 1);
    const float scale = light[3] > 1e-3F ? 1 / light[3] : 0;
    for (int channel = 0; channel < 3; channel++)
      *bytes++ =
          own->srgb
              .levels[(int)(strew_clamp(light[channel] * scale, 0, 1) * STREW_LIGHT_STEPS + 0.5F)];
    if (!sheet->paper)
      *bytes++ = (uint8_t)(strew_clamp(light[3], 0, 1) * UINT8_MAX + 0.5F);
  }
}

void strew_paint_sheet(strew_job *job, const strew_sheet *sheet, const strew_write_params *params) {
  painter own = {.sheet = sheet,
                 .changes =
                     strew_job_allocate(job, BAND_ROWS * (sheet->width + 1), sizeof *own.changes)};
  for (int level = 0; level <= UINT8_MAX; level++)
    own.linear[level] = (float)strew_srgb_to_linear((double)level / UINT8_MAX);
  strew_tabulate_srgb(&own.srgb);
  const strew_image image = {.width = sheet->width,
                             .height = sheet->height,
                             .channels = sheet->paper ? 3 : 4,
                             .depth = 8,
                             .fill_row = fill_row,
                             .user = &own};
  if (own.changes)
    strew_png_encode(job, params->path, &image, 0);
}
