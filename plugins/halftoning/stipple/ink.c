#include "ink.h"

#include <math.h>

#include "built_in.h"
#include "catalog.h"
#include "common/frames.h"
#include "common/photos.h"
#include "common/regions.h"
#include "halftone/args.h"

/* Lloyd's method visits every cell in each iteration, and finer ones would move no dot visibly. */
enum { CELLS_PER_DOT = 16, LEAST_CELLS = 1 << 16 };

double strew_ink_cells(double pixels, int dots) {
  return fmin(pixels, fmax(LEAST_CELLS, (double)CELLS_PER_DOT * dots));
}

/* A mask's pixels are whole numbers of cells, and a region's edge needs more than a tiny image has.
 */
static u32 cells_along(const strew_grid *image, const strew_domain *page, int dots, int axis) {
  const strew_grid_shape *shape = strew_result_grid_shape(image);
  const double pixels = (double)strew_result_count(image);
  const double cells = strew_ink_cells(page->region ? fmax(pixels, LEAST_CELLS) : pixels, dots);
  const double wanted = ceil((double)(axis ? shape->rows : shape->columns) * sqrt(cells / pixels));
  const strew_grid_shape *mask = page->mask ? strew_result_grid_shape(page->mask) : NULL;
  const double step = mask ? (double)(axis ? mask->rows : mask->columns) : 1;
  return (u32)(ceil(wanted / step) * step);
}

static void clear_outside(strew_job *job, const strew_domain *page, strew_ink *ink) {
  strew_mask mask;
  strew_buffer *region_words = NULL;
  const land_map land = strew_job_land(job, page, &mask);
  const region_map region = strew_job_region(job, page, &region_words);
  const u32 *bits = strew_job_view(job, mask.bits), *words = strew_job_view(job, region_words);
  const double *low = page->origin.values, *size = page->size.values;
  for (size_t row = 0; row < ink->rows && strew_job_ok(job); row++) {
    for (size_t column = 0; column < ink->columns; column++) {
      const double at[3] = {low[0] + size[0] * ((double)column + 0.5) / (double)ink->columns,
                            low[1] + size[1] * (1 - ((double)row + 0.5) / (double)ink->rows), 0};
      if ((page->mask &&
           !is_land(&land, bits, pixel_holding(&land, 0, at[0]), pixel_holding(&land, 1, at[1]))) ||
          !region_holds(&region, words, at))
        ink->shares[row * ink->columns + column] = 0;
    }
  }
}

strew_ink strew_job_ink(strew_job *job, const strew_grid *image, const strew_domain *page,
                        const strew_stipple_params *params) {
  const strew_photo photo = strew_job_photo(job, image, params->linear);
  const double *tones = params->tones.values;
  const ink_args args = {.photo = photo.map,
                         .columns = cells_along(image, page, params->count, 0),
                         .rows = cells_along(image, page, params->count, 1),
                         .paper = (i32)lrint(tones[1] * WHITE_LIGHT),
                         .slope = (i32)lrint((1 << INK_SLOPE_BITS) / (tones[0] - tones[1]))};
  const size_t count = (size_t)args.columns * args.rows;
  strew_buffer *buffer = strew_job_buffer(job, count, sizeof(u32));
  strew_job_launch(job, &strew_kernel_stipple_ink, &args, args.columns, args.rows,
                   STREW_BUFFERS(photo.pixels, photo.alphas, photo.lights, buffer));
  const u32 *sums = strew_job_view(job, buffer);
  strew_ink ink = {args.columns, args.rows, strew_job_allocate(job, count, sizeof(float)), 0};
  if (!ink.shares)
    return ink;
  for (size_t cell = 0; cell < count; cell++)
    ink.shares[cell] = (float)sums[cell] / WHITE_LIGHT;
  strew_job_release(job, buffer);
  if (page->mask || page->region)
    clear_outside(job, page, &ink);
  for (size_t cell = 0; cell < count; cell++)
    ink.darkest = fmaxf(ink.darkest, ink.shares[cell]);
  return ink;
}
