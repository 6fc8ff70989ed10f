/* A wave is the product of one along x and one across it. So the sums are a matrix product:
 * (rows by points) times (points by columns), taken a batch of points at a time. */
#include <string.h>

#include "catalog.h"
#include "spectrum.h"
#include "spectrum/args.h"

/* A batch is short enough for Ctrl-C, and its waves are few enough for any device. */
enum { LONGEST_BATCH = 512, BATCH_WAVES = 1 << 22, BATCH_PRODUCTS = 1 << 29 };

static size_t rounded_up(size_t count, size_t unit) { return (count + unit - 1) / unit * unit; }

/* A list for spectrum_waves, all zero. */
static u32 *new_list(strew_job *job, size_t count, strew_buffer **buffer) {
  *buffer = strew_job_buffer(job, 2 * count * WAVE_LINES, sizeof(u32));
  u32 *words = strew_job_fill(job, *buffer);
  return words ? memset(words, 0, 2 * count * WAVE_LINES * sizeof(u32)) : NULL;
}

static void set_entry(u32 *list, size_t count, size_t index, const u32 values[WAVE_LINES]) {
  for (size_t line = 0; line < WAVE_LINES; line++)
    list[2 * (line * count + index)] = list[2 * (line * count + index) + 1] = values[line];
}

/* The rows' frequencies, or the columns'. */
static strew_buffer *list_frequencies(strew_job *job, const strew_band *band, size_t count,
                                      bool is_rows) {
  strew_buffer *buffer = NULL;
  u32 *list = new_list(job, count, &buffer);
  const size_t across = 2 * (size_t)band->cycles[1] + 1;
  for (size_t index = 0; list && index < count; index++) {
    const u32 row[] = {0, (u32)(index % across) - (u32)band->cycles[1],
                       (u32)(index / across) - (u32)band->cycles[2], bits_of_float(1)};
    const u32 column[] = {(u32)index, 0, 0, bits_of_float(1)};
    set_entry(list, count, index, is_rows ? row : column);
  }
  return buffer;
}

/* Entries past the last point have no weight. */
static strew_buffer *list_points(strew_job *job, const strew_weighted_point *points, size_t left,
                                 size_t count) {
  strew_buffer *buffer = NULL;
  u32 *list = new_list(job, count, &buffer);
  for (size_t index = 0; list && index < count && index < left; index++) {
    u32 values[WAVE_LINES] = {[WAVE_WEIGHT] = bits_of_float((float)points[index].weight)};
    for (int axis = 0; axis < 3; axis++)
      values[axis] = (u32)((u64)(points[index].at[axis] * 0x1p33 + 1) / 2);
    set_entry(list, count, index, values);
  }
  return buffer;
}

strew_sums strew_exact_sums(strew_job *job, const strew_band *band,
                            const strew_weighted_point *points, size_t count,
                            strew_stretch stretch) {
  strew_product shape = {rounded_up(band->rows, PRODUCT_ROWS), rounded_up(band->columns, WAVE_RUN),
                         LONGEST_BATCH};
  while (shape.depth > WAVE_RUN &&
         (shape.depth / 2 >= count || (shape.rows + shape.columns) * shape.depth > BATCH_WAVES ||
          shape.rows * shape.columns * shape.depth > BATCH_PRODUCTS))
    shape.depth /= 2;
  const u32 rows = (u32)shape.rows, columns = (u32)shape.columns, depth = (u32)shape.depth;
  strew_buffer *row_list = list_frequencies(job, band, rows, true);
  strew_buffer *column_list = list_frequencies(job, band, columns, false);
  strew_buffer *left = strew_job_buffer(job, shape.rows * depth, sizeof(strew_complex));
  strew_buffer *right = strew_job_buffer(job, shape.columns * depth, sizeof(strew_complex));
  strew_buffer *sums = strew_job_buffer(job, shape.rows * columns, sizeof(strew_complex));
  void *zeros = strew_job_fill(job, sums);
  if (zeros)
    memset(zeros, 0, shape.rows * columns * sizeof(strew_complex));
  for (size_t first = 0; first < count && strew_stretch_progress(job, stretch, first, count);
       first += depth) {
    strew_buffer *batch = list_points(job, points + first, count - first, depth);
    strew_job_launch(job, &strew_kernel_spectrum_waves, &(waves_args){depth, rows}, 2 * depth, rows,
                     STREW_BUFFERS(batch, row_list, left));
    strew_job_launch(job, &strew_kernel_spectrum_waves, &(waves_args){columns, depth}, 2 * columns,
                     depth, STREW_BUFFERS(column_list, batch, right));
    if (!strew_job_multiply(job, shape, left, right, sums))
      strew_job_launch(job, &strew_kernel_spectrum_product, &(product_args){columns, depth},
                       columns, rows / PRODUCT_ROWS, STREW_BUFFERS(left, right, sums));
    strew_job_release(job, batch);
    /* Reading waits for the device, so that batches do not pile up in its queue. */
    strew_complex unused;
    strew_job_peek(job, sums, 0, &unused, sizeof unused);
  }
  strew_job_release(job, row_list);
  strew_job_release(job, column_list);
  strew_job_release(job, left);
  strew_job_release(job, right);
  return (strew_sums){.values = strew_job_view(job, sums), .stride = columns, .buffer = sums};
}
