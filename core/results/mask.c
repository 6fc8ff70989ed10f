/* Turns a grid into the bits and islands that kernels read as a mask. */
#include <string.h>

#include "built_in.h"
#include "results/result.h"

/* The grid's values that decide inside from outside. */
typedef struct mask_source {
  const void *values;
  strew_type type;
  size_t stride, offset;
  bool is_color; /* Three values make a brightness. */
} mask_source;

static uint32_t integer_at(const mask_source *source, size_t index) {
  return source->type == STREW_U8 ? ((const uint8_t *)source->values)[index] * 257U
                                  : ((const uint16_t *)source->values)[index];
}

static bool is_inside(const mask_source *source, size_t pixel) {
  const size_t index = pixel * source->stride + source->offset;
  switch (source->type) {
  case STREW_F32:
    return ((const float *)source->values)[index] > 0;
  case STREW_F64:
    return ((const double *)source->values)[index] > 0;
  case STREW_U32:
    return ((const uint32_t *)source->values)[index] > 0;
  case STREW_U64:
    return ((const uint64_t *)source->values)[index] > 0;
  default:
    if (!source->is_color)
      return integer_at(source, index) >= 0x8000;
    return 299 * integer_at(source, index) + 587 * integer_at(source, index + 1) +
               114 * integer_at(source, index + 2) >=
           1000 * 0x8000;
  }
}

static mask_source source_of(strew_job *job, const strew_column *column, size_t offset) {
  return (mask_source){strew_job_view(job, column->values), column->attribute.type,
                       (size_t)column->attribute.components, offset, false};
}

static mask_source choose_source(strew_job *job, const strew_grid *grid) {
  const strew_column *height = strew_result_column(grid, "height");
  const strew_column *alpha = strew_result_column(grid, "alpha");
  const strew_column *color = height ? NULL : strew_result_column(grid, "color");
  if (alpha || color) {
    const mask_source opacity = source_of(job, color ? color : alpha, color ? 3 : 0);
    for (size_t pixel = 0; opacity.values && pixel < grid->count; pixel++)
      if (!is_inside(&opacity, pixel))
        return opacity;
  }
  mask_source source = source_of(job, height ? height : color ? color : grid->columns, 0);
  source.is_color = color != NULL;
  return source;
}

static uint32_t pack_word(const mask_source *source, size_t first, uint32_t count) {
  uint32_t word = 0;
  if (source->type == STREW_U8 && source->stride == 1 && count == 32) {
    /* The usual mask. One product gathers the top bits of eight pixels. */
    for (uint32_t bit = 0; bit < 32; bit += 8) {
      uint64_t pixels;
      memcpy(&pixels, (const uint8_t *)source->values + first + bit, sizeof pixels);
      word |= (uint32_t)((pixels & 0x8080808080808080U) * 0x0002040810204081U >> 56) << bit;
    }
    return word;
  }
  for (uint32_t bit = 0; bit < count; bit++)
    word |= (uint32_t)is_inside(source, first + bit) << bit;
  return word;
}

/* Returns the number of runs. */
static size_t pack_bits(strew_mask *mask, const mask_source *source, bool invert, uint32_t *bits) {
  size_t run_count = 0;
  for (uint32_t row = 0; row < mask->rows; row++) {
    const size_t first = (size_t)(mask->rows - 1 - row) * mask->columns;
    uint32_t before = 0;
    for (uint32_t column = 0; column < 32 * mask->words_per_row; column += 32) {
      const uint32_t count = mask->columns - column < 32 ? mask->columns - column : 32;
      uint32_t word = pack_word(source, first + column, count);
      word ^= invert ? (uint32_t)(((uint64_t)1 << count) - 1) : 0;
      mask->inside_count += (uint32_t)__builtin_popcount(word);
      run_count += (uint32_t)__builtin_popcount(word & ~(word << 1 | before >> 31));
      *bits++ = before = word;
    }
  }
  return run_count;
}

static void list_runs(const strew_mask *mask, const uint32_t *bits, uint32_t *row_runs,
                      uint32_t *starts, strew_mask_run *runs) {
  uint32_t count = 0;
  for (uint32_t row = 0; row < mask->rows; row++) {
    row_runs[row] = count;
    uint32_t before = 0;
    for (uint32_t column = 0; column < 32 * mask->words_per_row; column += 32) {
      const uint32_t word = *bits++;
      for (uint32_t edges = word ^ (word << 1 | before >> 31); edges; edges &= edges - 1) {
        const uint32_t bit = (uint32_t)__builtin_ctz(edges);
        if (word >> bit & 1)
          starts[count] = column + bit;
        else
          runs[count] = (strew_mask_run){column + bit, count}, count++;
      }
      before = word;
    }
  }
  row_runs[mask->rows] = count;
}

static uint32_t island_of(strew_mask_run *runs, uint32_t run) {
  while (runs[run].island != run)
    run = runs[run].island = runs[runs[run].island].island;
  return run;
}

/* Union-find over the runs. An island's number is that of its first run. */
static void join_islands(uint32_t rows, const uint32_t *row_runs, const uint32_t *starts,
                         strew_mask_run *runs) {
  for (uint32_t row = 1; row < rows; row++) {
    uint32_t below = row_runs[row - 1];
    uint32_t above = row_runs[row];
    while (below < row_runs[row] && above < row_runs[row + 1]) {
      if (starts[below] <= runs[above].end && starts[above] <= runs[below].end) {
        const uint32_t first = island_of(runs, below);
        const uint32_t second = island_of(runs, above);
        runs[first > second ? first : second].island = first > second ? second : first;
      }
      if (runs[below].end < runs[above].end)
        below++;
      else
        above++;
    }
  }
  for (uint32_t run = 0; run < row_runs[rows]; run++)
    runs[run].island = runs[runs[run].island].island;
}

static void build(strew_job *job, const strew_grid *grid, bool invert, strew_mask *finished) {
  /* Every row ends with a clear bit, which ends its last run. */
  strew_mask mask = {.columns = (uint32_t)grid->shape.columns,
                     .rows = (uint32_t)grid->shape.rows,
                     .words_per_row = (uint32_t)grid->shape.columns / 32 + 1};
  const mask_source source = choose_source(job, grid);
  mask.bits = strew_job_buffer(job, (size_t)mask.rows * mask.words_per_row, sizeof(uint32_t));
  uint32_t *bits = strew_job_fill(job, mask.bits);
  if (!bits || !source.values)
    return;
  const size_t run_count = pack_bits(&mask, &source, invert, bits);
  mask.row_runs = strew_job_buffer(job, (size_t)mask.rows + 1, sizeof(uint32_t));
  mask.runs = strew_job_buffer(job, run_count, sizeof(strew_mask_run));
  uint32_t *row_runs = strew_job_fill(job, mask.row_runs);
  uint32_t *starts = strew_job_allocate(job, run_count, sizeof *starts);
  strew_mask_run *runs = strew_job_fill(job, mask.runs);
  if (!runs)
    return;
  list_runs(&mask, bits, row_runs, starts, runs);
  join_islands(mask.rows, row_runs, starts, runs);
  strew_buffer_retain(mask.bits);
  strew_buffer_retain(mask.row_runs);
  strew_buffer_retain(mask.runs);
  mask.host_bits = bits;
  *finished = mask;
}

strew_status strew_domain_mask(strew_context *context, const strew_domain *domain,
                               const strew_mask **mask) {
  strew_mask *cached = &((strew_grid *)domain->mask)->masks[domain->invert];
  strew_job job = strew_job_begin(context, "mask", NULL);
  if (!cached->bits)
    build(&job, domain->mask, domain->invert, cached);
  *mask = strew_job_ok(&job) ? cached : NULL;
  return strew_job_end(&job);
}
