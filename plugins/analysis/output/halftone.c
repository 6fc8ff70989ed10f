/* The two panels that a page has for a map or an image. */
#include <math.h>

#include "common/light.h"
#include "output.h"

/* So many pixels of the middle are shown, each about two wide. */
enum { SHOWN_SIDE = 158 };

void strew_draw_halftone(strew_job *job, FILE *file, strew_area area, const strew_signal *shown,
                         const strew_halftone *halftone) {
  const size_t columns = shown->size[0] < SHOWN_SIDE ? shown->size[0] : SHOWN_SIDE;
  const size_t rows = shown->size[1] < SHOWN_SIDE ? shown->size[1] : SHOWN_SIDE;
  const size_t left = (shown->size[0] - columns) / 2, top = (shown->size[1] - rows) / 2;
  const size_t bottom = shown->size[1] - top - rows;
  const strew_chart chart = {.title = halftone->is_map ? "The map's dots at 25%"
                                                       : "The image's luminance",
                             .x = {"x (pixels)", (double)left, (double)(left + columns), false},
                             .y = {"y (pixels)", (double)bottom, (double)(bottom + rows), false},
                             .is_to_scale = true};
  const strew_area plot = strew_chart_draw(file, area, &chart);
  uint8_t *greys = strew_job_allocate(job, columns, rows);
  if (!greys)
    return;
  strew_srgb_table srgb;
  strew_tabulate_srgb(&srgb);
  for (size_t at = 0; at < columns * rows; at++) {
    const float value = shown->values[(top + at / columns) * shown->size[0] + left + at % columns];
    greys[at] = halftone->is_map ? (value < 0.25F ? 0 : UINT8_MAX)
                                 : srgb.levels[lrintf(fmaxf(value, 0) * STREW_LIGHT_STEPS)];
  }
  strew_page_pixels(job, file, plot, greys, columns, rows);
}

void strew_draw_blur_errors(FILE *file, strew_area area, const strew_halftone *halftone) {
  if (isnan(halftone->blurred_error))
    return;
  const strew_series series = {NULL, STREW_BLURS, halftone->blur_sigmas, halftone->blur_errors, 0};
  strew_chart_draw(file, area,
                   &(strew_chart){.title = "Blurred error",
                                  .x = {.label = "the blur's sigma (pixels)"},
                                  .y = {.label = "root mean square", .has_zero = true},
                                  .series = &series,
                                  .series_count = 1});
}
