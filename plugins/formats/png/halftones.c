#include "halftones.h"

#include "codec.h"
#include "common/halftones.h"
#include "common/values.h"

#include <string.h>

typedef struct map_rows {
  strew_image image;
  strew_values thresholds;
} map_rows;

static void fill_map_row(void *user, size_t row, uint8_t *bytes) {
  const map_rows *map = user;
  for (size_t column = 0; column < map->image.width; column++) {
    for (size_t channel = 0; channel < map->image.channels; channel++) {
      const double share =
          channel < map->thresholds.components
              ? strew_value_at(&map->thresholds, row * map->image.width + column, channel)
              : 0;
      const unsigned level = share >= 1 ? UINT16_MAX : share > 0 ? (unsigned)(share * 65536) : 0;
      *bytes++ = (uint8_t)(level >> 8);
      if (map->image.depth == 16)
        *bytes++ = (uint8_t)level;
    }
  }
}

bool strew_png_write_map(strew_job *job, const strew_grid *grid, const strew_write_params *params) {
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  map_rows map = {.thresholds = strew_thresholds_of(job, grid)};
  const bool is_painted = params->range.count || strew_result_attribute(grid, "color");
  if (shape->dimensions == 3 && (is_painted || !map.thresholds.data))
    strew_job_fail(job, STREW_ERROR_INPUT,
                   "cannot write %s: of 3D grids, .png holds only threshold maps; use .npy",
                   params->path);
  if (is_painted || !map.thresholds.data)
    return !strew_job_ok(job);
  /* Two channels are red and green, where shaders look for them. */
  map.image =
      (strew_image){.width = shape->columns,
                    .height = shape->rows * shape->layers,
                    .channels = map.thresholds.components == 2 ? 3 : map.thresholds.components,
                    .depth = params->depth ? params->depth : 8,
                    .fill_row = fill_map_row,
                    .user = &map};
  strew_png_encode(job, params->path, &map.image, 0);
  return true;
}

enum { UNKNOWN = 256, SLOT_BITS = 12, SLOTS = 1 << SLOT_BITS };

/* A hash table of a palette. A slot holds a colour, which is opaque and so never 0. */
typedef struct color_index {
  uint32_t colors[SLOTS];
  uint8_t numbers[SLOTS];
  uint16_t by_grey[UINT8_MAX + 1];
} color_index;

static size_t slot_of(const color_index *index, uint32_t color) {
  size_t slot = color * 0x9E3779B1U >> (32 - SLOT_BITS);
  while (index->colors[slot] != color && index->colors[slot])
    slot = (slot + 1) % SLOTS;
  return slot;
}

typedef struct packed_rows {
  size_t row_size;
  uint8_t *bytes;
  uint16_t *numbers; /* Of one row, and zeros up to a whole byte. */
} packed_rows;

static void fill_packed_row(void *user, size_t row, uint8_t *bytes) {
  const packed_rows *rows = user;
  memcpy(bytes, rows->bytes + row * rows->row_size, rows->row_size);
}

static uint16_t number_of(const color_index *index, uint32_t color) {
  const size_t slot = slot_of(index, color);
  return index->colors[slot] ? index->numbers[slot] : UNKNOWN;
}

static inline void pack(const uint16_t *numbers, size_t size, unsigned depth, uint8_t *to) {
  for (size_t at = 0; at < size; at++) {
    unsigned byte = 0;
    for (unsigned part = 0; part < 8 / depth; part++)
      byte = byte << depth | *numbers++;
    to[at] = (uint8_t)byte;
  }
}

/* Returns false at a colour that the palette lacks. */
static bool pack_row(const color_index *index, const strew_values *pixels, size_t row,
                     const strew_image *image, const packed_rows *rows) {
  const size_t width = image->width, size = rows->row_size;
  uint16_t *numbers = rows->numbers, all = 0;
  if (pixels->components == 4)
    for (size_t x = 0; x < width; x++)
      all |= numbers[x] = number_of(index, ((const uint32_t *)pixels->data)[row * width + x]);
  else
    for (size_t x = 0; x < width; x++)
      all |= numbers[x] = index->by_grey[((const uint8_t *)pixels->data)[row * width + x]];
  /* A constant depth makes the loop several times as fast. */
  if (image->depth == 1)
    pack(numbers, size, 1, rows->bytes + row * size);
  else
    pack(numbers, size, (unsigned)image->depth, rows->bytes + row * size);
  return all < UNKNOWN;
}

/* Such a palette is the PNG's own greys, which more programs take than an indexed file. */
static bool is_grey_scale(const uint32_t *palette, size_t count, int depth) {
  for (uint32_t number = 0; number < count; number++)
    if (palette[number] != (0xFF000000U | number * UINT8_MAX / ((1U << depth) - 1) * 0x010101U))
      return false;
  return true;
}

bool strew_png_write_indexed(strew_job *job, const strew_grid *grid,
                             const strew_write_params *params) {
  size_t size = 0;
  strew_buffer *noted = strew_result_extra(grid, STREW_PALETTE_EXTRA, &size);
  if (!noted || params->depth || params->range.count || strew_result_attribute(grid, "alpha"))
    return false;
  const uint32_t *palette = strew_job_view(job, noted);
  const size_t count = size / sizeof *palette;
  const bool is_color = strew_result_attribute(grid, "color");
  const strew_values pixels =
      is_color ? strew_colors_of(job, grid) : strew_values_of(job, grid, "height");
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  strew_image image = {.width = shape->columns, .height = shape->rows, .channels = 1, .depth = 1};
  while (count > 1U << image.depth)
    image.depth *= 2;
  packed_rows rows = {.row_size = (image.width * (size_t)image.depth + 7) / 8};
  rows.bytes = strew_job_allocate(job, image.height, rows.row_size);
  rows.numbers = strew_job_allocate(job, image.width + 8, sizeof *rows.numbers);
  color_index *index = strew_job_allocate(job, 1, sizeof *index);
  if (!index || pixels.type != STREW_U8 || pixels.components != (is_color ? 4 : 1))
    return false;
  for (size_t number = 0; number < count; number++) {
    const size_t slot = slot_of(index, palette[number]);
    index->colors[slot] = palette[number];
    index->numbers[slot] = (uint8_t)number;
  }
  for (uint32_t grey = 0; grey <= UINT8_MAX; grey++)
    index->by_grey[grey] = number_of(index, 0xFF000000U | grey * 0x010101U);
  for (size_t row = 0; row < image.height; row++)
    if (!pack_row(index, &pixels, row, &image, &rows))
      return false;
  image.is_dithered = true;
  image.palette = palette;
  image.palette_size = is_grey_scale(palette, count, image.depth) ? 0 : count;
  image.fill_row = fill_packed_row;
  image.user = &rows;
  strew_png_encode(job, params->path, &image, 0);
  return true;
}
