/* A PNG file to a grid, with its values as stored. */
#include "../common/bytes.h"
#include "../elevation/heightmap.h"
#include "codec.h"

#define MAX_PIXELS 1073741824.0

/* Deflate cannot pack more than this many bytes into one. */
#define BEST_COMPRESSION 1032.0

typedef struct layout {
  size_t width, height;
  int depth;
  bool is_grey, has_alpha;
} layout;

static strew_type type_of(const layout *image) { return image->depth == 16 ? STREW_U16 : STREW_U8; }

static size_t channels_of(const layout *image) {
  return image->is_grey ? 1U + image->has_alpha : 4;
}

/* Hops from chunk to chunk, so a file that is cut short is known before anything is allocated. */
static strew_status walk_chunks(const strew_source *source, layout *image, double *packed_bytes) {
  for (uint64_t at = 8;;) {
    uint8_t chunk[8];
    if (at + 12 > source->size || fseeko(source->file, (off_t)at, SEEK_SET) != 0)
      return strew_source_fail(source, "the file is cut short");
    strew_status status = strew_source_read(source, chunk, sizeof chunk);
    if (status != STREW_OK || memcmp(chunk + 4, "IEND", 4) == 0)
      return status;
    if ((chunk[4] | 0x20) < 'a' || (chunk[4] | 0x20) > 'z')
      return strew_source_fail(source, "the PNG is damaged at byte %.0f", (double)at);
    uint64_t length = strew_load_unsigned(chunk, 4, true);
    image->has_alpha |= memcmp(chunk + 4, "tRNS", 4) == 0;
    *packed_bytes += memcmp(chunk + 4, "IDAT", 4) == 0 ? (double)length : 0;
    at += length + 12;
  }
}

static strew_status survey(const strew_source *source, layout *image) {
  uint8_t start[26];
  if (strew_source_read(source, start, 8) != STREW_OK || png_sig_cmp(start, 0, 8) != 0)
    return strew_source_fail(source, "this is not a PNG file");
  strew_status status = strew_source_read(source, start + 8, sizeof start - 8);
  if (status != STREW_OK)
    return status;
  int color_type = start[25];
  *image = (layout){.width = strew_load_unsigned(start + 16, 4, true),
                    .height = strew_load_unsigned(start + 20, 4, true),
                    .depth = start[24],
                    .is_grey = !(color_type & PNG_COLOR_MASK_COLOR),
                    .has_alpha = color_type & PNG_COLOR_MASK_ALPHA};
  double pixels = (double)image->width * (double)image->height;
  if (memcmp(start + 12, "IHDR", 4) != 0 || pixels == 0 || image->depth == 0)
    return strew_source_fail(source, "the PNG header is damaged");
  if (pixels > MAX_PIXELS || image->width > STREW_PNG_MAX_SIDE ||
      image->height > STREW_PNG_MAX_SIDE)
    return strew_source_fail(source,
                             "the image has %zu x %zu pixels; the limit is %.0f, and %d a side",
                             image->width, image->height, MAX_PIXELS, STREW_PNG_MAX_SIDE);

  int channels = (color_type % 4 == PNG_COLOR_TYPE_RGB ? 3 : 1) + image->has_alpha;
  double packed_bytes = 0;
  status = walk_chunks(source, image, &packed_bytes);
  if (status == STREW_OK && pixels * channels * image->depth / 8 > packed_bytes * BEST_COMPRESSION)
    return strew_source_fail(source, "the PNG is damaged: too little data for %zu x %zu pixels",
                             image->width, image->height);
  return status;
}

strew_status strew_png_peek(const strew_source *source, strew_plan *plan) {
  layout image = {0};
  strew_status status = survey(source, &image);
  if (status != STREW_OK)
    return status;
  size_t size = strew_type_size(type_of(&image));
  plan->kind = STREW_KIND_GRID;
  plan->dimensions = 2;
  plan->count = (double)image.width * (double)image.height;
  if (strew_wants_heights(source->params, channels_of(&image))) {
    strew_plan_add(plan, "height", sizeof(float));
    plan->scratch_bytes = channels_of(&image) * size > sizeof(float) ? 8 * plan->count : 0;
    return STREW_OK;
  }
  strew_plan_add(plan, image.is_grey ? "height" : "color", image.is_grey ? size : 4 * size);
  if (image.is_grey && image.has_alpha) {
    strew_plan_add(plan, "alpha", size);
    plan->scratch_bytes = plan->result_bytes;
  }
  return STREW_OK;
}

typedef struct decoder {
  strew_job *job;
  const strew_source *source;
  layout image;
  size_t pixel_size;
  uint8_t *pixels;
} decoder;

static void on_error(png_structp png, png_const_charp message) {
  const decoder *reader = png_get_error_ptr(png);
  if (strstr(message, "memory"))
    strew_job_fail(reader->job, STREW_ERROR_MEMORY, "out of memory");
  else
    strew_job_fail(reader->job, STREW_ERROR_INPUT, "%s: the PNG is damaged: %s",
                   reader->source->path, message);
  png_longjmp(png, 1);
}

/* Masks are the usual input, and this is several times as fast as libpng's own expansion.
 * Each row has its bits at its start, so it is spread from its end. */
static void spread_bits(const decoder *reader) {
  uint8_t spread[256][8];
  for (int byte = 0; byte < 256; byte++)
    for (int bit = 0; bit < 8; bit++)
      spread[byte][bit] = (byte << bit & 0x80) ? 255 : 0;
  size_t width = reader->image.width;
  for (size_t row = 0; row < reader->image.height; row++) {
    uint8_t *line = reader->pixels + row * width;
    if (width % 8)
      memcpy(line + width / 8 * 8, spread[line[width / 8]], width % 8);
    for (size_t byte = width / 8; byte-- > 0;)
      memcpy(line + byte * 8, spread[line[byte]], 8);
  }
}

static void decode(png_structp png, png_infop info, const decoder *reader) {
  const layout *image = &reader->image;
  png_init_io(png, reader->source->file);
  /* Text, profiles and the like are skipped, not unpacked. */
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
  png_read_info(png, info);

  bool is_mask = image->is_grey && !image->has_alpha && image->depth == 1;
  if (!is_mask)
    png_set_expand(png);
  if (!image->is_grey || image->has_alpha)
    png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
  png_set_swap(png);
  size_t passes = (size_t)png_set_interlace_handling(png);
  png_read_update_info(png, info);
  size_t row_size = image->width * reader->pixel_size;
  if (png_get_rowbytes(png, info) != (is_mask ? (image->width + 7) / 8 : row_size) ||
      png_get_image_height(png, info) != image->height)
    png_error(png, "its chunks contradict each other");

  size_t total = passes * image->height;
  for (size_t i = 0; i < total; i++) {
    if (i % 64 == 0 && !strew_job_progress(reader->job, (double)i / (double)total))
      return;
    png_read_row(png, reader->pixels + i % image->height * row_size, NULL);
  }
  png_read_end(png, NULL);
  if (is_mask)
    spread_bits(reader);
}

static void decode_guarded(decoder *reader) {
  png_structp png =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, on_error, strew_png_ignore_warning);
  png_infop info = png_create_info_struct(png);
  if (!info)
    strew_job_fail(reader->job, STREW_ERROR_MEMORY, "out of memory");
  else if (fseeko(reader->source->file, 0, SEEK_SET) != 0)
    strew_job_check(reader->job, strew_source_fail(reader->source, "cannot go back to its start"));
  else if (setjmp(png_jmpbuf(png)) == 0)
    decode(png, info, reader);
  png_destroy_read_struct(&png, &info, NULL);
}

/* Makes an attribute of one half of each grey-and-alpha pixel. */
static void add_half(const decoder *reader, strew_result *grid, const char *name, size_t half) {
  size_t count = reader->image.width * reader->image.height;
  size_t size = reader->pixel_size / 2;
  strew_buffer *buffer = strew_job_buffer(reader->job, count, size);
  uint8_t *values = strew_job_fill(reader->job, buffer);
  for (size_t i = 0; values && i < count; i++)
    for (size_t byte = 0; byte < size; byte++)
      values[i * size + byte] = reader->pixels[(2 * i + half) * size + byte];
  strew_job_set_attribute(reader->job, grid, (strew_attribute){name, type_of(&reader->image), 1},
                          buffer);
}

strew_result *strew_png_read(strew_job *job, const strew_source *source) {
  decoder reader = {.job = job, .source = source};
  const layout *image = &reader.image;
  if (!strew_job_check(job, survey(source, &reader.image)))
    return NULL;
  const size_t channels = channels_of(image);
  const size_t count = image->width * image->height;
  reader.pixel_size = channels * strew_type_size(type_of(image));
  /* Heights take the place of their pixels, if those fit. */
  const bool wants_heights = strew_wants_heights(source->params, channels);
  const bool is_in_place = wants_heights && reader.pixel_size <= sizeof(float);
  strew_buffer *buffer =
      strew_job_buffer(job, count, is_in_place ? sizeof(float) : reader.pixel_size);
  reader.pixels = strew_job_fill(job, buffer);
  if (!reader.pixels)
    return NULL;
  decode_guarded(&reader);

  const strew_grid_shape shape = strew_unplaced_shape(source->params, image->width, image->height);
  strew_result *grid = strew_job_grid(job, &shape);
  if (wants_heights) {
    buffer = is_in_place ? buffer : strew_job_buffer(job, count, sizeof(float));
    float *heights = strew_job_fill(job, buffer);
    if (heights)
      strew_heights_from_levels(source->params, reader.pixels, type_of(image), channels, count,
                                heights);
    strew_job_set_attribute(job, grid, (strew_attribute){"height", STREW_F32, 1}, buffer);
  } else if (channels == 2) {
    add_half(&reader, grid, "height", 0);
    add_half(&reader, grid, "alpha", 1);
  } else {
    strew_attribute attribute = {image->is_grey ? "height" : "color", type_of(image),
                                 (int)channels};
    strew_job_set_attribute(job, grid, attribute, buffer);
  }
  return grid;
}
