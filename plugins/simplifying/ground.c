#include "ground.h"

#include <float.h>
#include <math.h>

#include "built_in.h"
#include "catalog.h"
#include "common/regions.h"

/* Times any triangle's doubled area, a few of these still fit a float. */
#define GREATEST_HEIGHT 1e27

/* In cells. Samples often lie on the walls of the domain or of its pixels, but for rounding. */
#define NUDGE 1e-4

static strew_buffer *narrowed(strew_job *job, const strew_ground *ground) {
  const size_t count = ground->shape->columns * ground->shape->rows;
  strew_buffer *buffer = strew_job_buffer(job, count, sizeof(float));
  float *values = strew_job_fill(job, buffer);
  for (size_t index = 0; values && index < count; index++) {
    const double height = strew_ground_height(ground, index);
    values[index] = isfinite(height) && fabs(height) > FLT_MAX ? FLT_MAX : (float)height;
    /* Keeps the kernel aware that something was lost. */
    if (values[index] == 0 && height != 0)
      values[index] = FLT_MIN;
  }
  return buffer;
}

/* Such a mask has a pixel for each sample, wherever the grid lies. */
static bool is_pixel_per_sample(const strew_grid_shape *shape, const strew_domain *domain,
                                const strew_mask *mask) {
  return mask->columns == shape->columns && mask->rows == shape->rows &&
         domain->origin.values[0] == 0 && domain->origin.values[1] == 0 &&
         domain->size.values[0] == mask->columns && domain->size.values[1] == mask->rows;
}

/* Two pixels for each place: the same twice, or those on both sides of a wall. */
static void list_pixels(const strew_ground *ground, const strew_domain *domain,
                        const strew_mask *mask, int axis, u32 place_count, u32 *pixels) {
  const double count = axis ? mask->rows : mask->columns;
  const bool is_paired = is_pixel_per_sample(ground->shape, domain, mask);
  for (u32 place = 0; place < place_count; place++) {
    const double offset =
        strew_ground_position(ground, axis, (i32)place) - domain->origin.values[axis];
    const double middle = is_paired ? place - 0.5 : offset / domain->size.values[axis] * count;
    const double nudge = NUDGE * ground->shape->spacing[axis] / domain->size.values[axis] * count;
    for (int side = -1; side <= 1; side += 2) {
      const double pixel = middle + (is_paired ? 0 : side * nudge);
      *pixels++ = pixel >= 0 && pixel < count ? (u32)pixel : NO_PIXEL;
    }
  }
}

static u32 word_in_region(const strew_ground *ground, const region_map *region, const u32 *tree,
                          u32 word, i32 left, i32 y) {
  double low[3] = {strew_ground_position(ground, 0, left), strew_ground_position(ground, 1, y)};
  const double high[3] = {strew_ground_position(ground, 0, left + 31), low[1]};
  const u32 found = region_survey(region, tree, low, high);
  if (found != (SOME_LAND | SOME_WATER))
    return found == SOME_LAND ? word : 0;
  for (i32 bit = 0; bit < 32; bit++) {
    low[0] = strew_ground_position(ground, 0, left + bit);
    if (!region_holds(region, tree, low))
      word &= ~(1U << bit);
  }
  return word;
}

/* On the host, where most words are settled by one test: a kernel would compile for longer. */
static const u32 *words_in_region(strew_job *job, const strew_ground *ground,
                                  const strew_domain *domain) {
  region_map region;
  const u32 *tree = NULL;
  strew_job_check(job, strew_host_region(strew_job_context(job), domain, &region, &tree));
  u32 *words =
      strew_job_allocate(job, (size_t)ground->strip_rows * ground->words_per_row, sizeof *words);
  for (u32 y = 0, at = 0; y < ground->strip_rows && strew_job_progress(job, 0); y++)
    for (u32 x = 0; x < ground->words_per_row; x++, at++)
      if (ground->words[at])
        words[at] = word_in_region(ground, &region, tree, ground->words[at], 32 * (i32)x, (i32)y);
  return words;
}

static void read_peaks(strew_job *job, strew_ground *ground, strew_buffer *buffer, size_t count) {
  const u32 *peaks = strew_job_view(job, buffer);
  u32 most = 0;
  u32 flags = 0;
  for (size_t index = 0; peaks && index < count; index++) {
    const u32 peak = peaks[index] & ~WAS_FLUSHED;
    most = peak > most ? peak : most;
    flags |= peaks[index];
  }
  const double peak = float_of_bits(most);
  ground->slack = (strew_ground_is_narrow(ground) ? 0 : peak * 0x1p-23) +
                  (flags & WAS_FLUSHED ? LEAST_LEVEL : 0);
  if (peak > GREATEST_HEIGHT)
    strew_job_fail(job, STREW_ERROR_INPUT,
                   "simplify takes heights up to %g either way, but one reaches %.3g; if that "
                   "stands for no data, make it NaN",
                   GREATEST_HEIGHT, peak);
}

static bool leaves_box(const strew_ground *ground, const strew_domain *domain) {
  const i32 last[2] = {(i32)ground->shape->columns, (i32)ground->shape->rows};
  for (int axis = 0; axis < 2 && domain->size.count >= 2; axis++)
    if (strew_ground_position(ground, axis, 1) < domain->origin.values[axis] ||
        strew_ground_position(ground, axis, last[axis]) >
            domain->origin.values[axis] + domain->size.values[axis])
      return true;
  return false;
}

bool strew_ground_prepare(strew_job *job, const strew_grid *grid, const strew_domain *domain,
                          strew_ground *ground) {
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  strew_buffer *heights = strew_result_attribute_buffer(grid, "height");
  *ground = (strew_ground){.shape = shape,
                           .type = strew_result_attribute(grid, "height")->type,
                           .heights = strew_job_view(job, heights),
                           .strip_rows = ((u32)shape->rows + 3) & ~1U,
                           .words_per_row = ((u32)shape->columns + 2 + 31) / 32};
  /* Without a mask, one white pixel stands for the domain's box. */
  const strew_mask white = {.columns = 1,
                            .rows = 1,
                            .words_per_row = 1,
                            .bits = strew_job_buffer_from(job, &(u32){1}, 1, sizeof(u32))};
  const strew_mask *mask = &white;
  if (domain->mask)
    strew_job_check(job, strew_domain_mask(strew_job_context(job), domain, &mask));
  const bool is_cut = domain->mask || leaves_box(ground, domain);
  const u32 width = 32 * ground->words_per_row;
  strew_buffer *pixels = strew_job_buffer(job, width + ground->strip_rows, 2 * sizeof(u32));
  u32 *list = strew_job_fill(job, pixels);
  if (!list)
    return false;
  if (is_cut) {
    list_pixels(ground, domain, mask, 0, width, list);
    list_pixels(ground, domain, mask, 1, ground->strip_rows, list + (size_t)2 * width);
  }

  const bool is_narrow = strew_ground_is_narrow(ground);
  const levels_args args = {.columns = (u32)shape->columns,
                            .rows = (u32)shape->rows,
                            .strip_rows = ground->strip_rows,
                            .words_per_row = ground->words_per_row,
                            .height_bytes = is_narrow ? (u32)strew_type_size(ground->type) : 4,
                            .mask_words_per_row = is_cut ? mask->words_per_row : 0};
  const size_t word_count = (size_t)ground->strip_rows * ground->words_per_row;
  strew_buffer *source = is_narrow ? heights : narrowed(job, ground);
  strew_buffer *words = strew_job_buffer(job, word_count, sizeof(u32));
  strew_buffer *peaks = strew_job_buffer(job, word_count, sizeof(u32));
  ground->levels = strew_job_buffer(job, 32 * word_count, sizeof(float));
  strew_job_launch(job, &strew_kernel_simplify_levels, &args, ground->words_per_row,
                   ground->strip_rows,
                   STREW_BUFFERS(source, pixels, mask->bits, ground->levels, words, peaks));
  read_peaks(job, ground, peaks, word_count);
  strew_job_release(job, peaks);
  if (!is_narrow)
    strew_job_release(job, source);
  ground->words = strew_job_view(job, words);
  if (domain->region && strew_job_ok(job))
    ground->words = words_in_region(job, ground, domain);
  return strew_job_ok(job);
}
