/* A PNG's pixels, with their values as stored. */
#include "../common/bytes.h"
#include "codec.h"

/* Deflate cannot pack more than this many bytes into one. */
#define BEST_COMPRESSION 1032.0

/* What the chunks after the header say. */
typedef struct contents {
  double packed_bytes;
  bool has_transparency, has_exif;
  int orientation;
} contents;

/* Hops from chunk to chunk, so a file that is cut short is known before anything is allocated. */
static strew_status walk_chunks(const strew_source *source, contents *found) {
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
    found->has_transparency |= memcmp(chunk + 4, "tRNS", 4) == 0;
    found->packed_bytes += memcmp(chunk + 4, "IDAT", 4) == 0 ? (double)length : 0;
    /* As in browsers, it counts only before the pixels. */
    const bool is_exif = memcmp(chunk + 4, "eXIf", 4) == 0;
    if (is_exif && !found->has_exif && found->packed_bytes == 0 &&
        strew_read_orientation(source, length, &found->orientation) != STREW_OK)
      return STREW_ERROR_MEMORY;
    found->has_exif |= is_exif;
    at += length + 12;
  }
}

static strew_status survey(const strew_source *source, strew_stored_image *image) {
  uint8_t start[26];
  strew_status status = strew_source_read(source, start, sizeof start);
  if (status != STREW_OK)
    return status;
  const int depth = start[24], color_type = start[25];
  image->width = strew_load_unsigned(start + 16, 4, true);
  image->height = strew_load_unsigned(start + 20, 4, true);
  const double pixels = (double)image->width * (double)image->height;
  if (memcmp(start + 12, "IHDR", 4) != 0 || pixels == 0 || depth == 0)
    return strew_source_fail(source, "the PNG header is damaged");
  contents found = {0};
  status = strew_image_check_size(source, image);
  if (status == STREW_OK)
    status = walk_chunks(source, &found);

  const bool has_alpha = color_type & PNG_COLOR_MASK_ALPHA;
  image->channels =
      color_type & PNG_COLOR_MASK_COLOR ? 4 : 1U + (has_alpha || found.has_transparency);
  image->type = depth == 16 ? STREW_U16 : STREW_U8;
  image->orientation = found.orientation;
  const int stored_channels = (color_type % 4 == PNG_COLOR_TYPE_RGB ? 3 : 1) + has_alpha;
  const double bytes = pixels * stored_channels * depth / 8;
  /* libpng would unpack any surplus, only to drop it. */
  const bool has_surplus = found.packed_bytes > 2 * bytes + 64 * (double)image->height + 65536;
  if (status == STREW_OK && (has_surplus || bytes > found.packed_bytes * BEST_COMPRESSION))
    return strew_source_fail(source, "the PNG is damaged: too %s data for %zu x %zu pixels",
                             has_surplus ? "much" : "little", image->width, image->height);
  return status;
}

typedef struct decoder {
  strew_job *job;
  const strew_source *source;
  strew_stored_image image;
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

static void read_rows(png_structp png, png_infop info, const decoder *reader) {
  const strew_stored_image *image = &reader->image;
  png_init_io(png, reader->source->file);
  /* Text, profiles and the like are skipped, not unpacked. */
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
  png_read_info(png, info);

  bool is_mask = image->channels == 1 && png_get_bit_depth(png, info) == 1;
  if (!is_mask)
    png_set_expand(png);
  if (image->channels > 1)
    png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
  png_set_swap(png);
  size_t passes = (size_t)png_set_interlace_handling(png);
  png_read_update_info(png, info);
  size_t row_size = image->width * strew_pixel_size(image);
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

static void read_guarded(decoder *reader) {
  png_structp png =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, on_error, strew_png_ignore_warning);
  png_infop info = png_create_info_struct(png);
  if (!info)
    strew_job_fail(reader->job, STREW_ERROR_MEMORY, "out of memory");
  else if (setjmp(png_jmpbuf(png)) == 0)
    read_rows(png, info, reader);
  png_destroy_read_struct(&png, &info, NULL);
}

static void decode(strew_job *job, const strew_source *source, const strew_stored_image *image,
                   uint8_t *pixels) {
  read_guarded(&(decoder){job, source, *image, pixels});
}

const strew_decoder strew_png_decoder = {survey, decode};
