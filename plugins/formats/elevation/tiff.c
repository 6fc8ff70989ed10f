/* GeoTIFF: heights as floats, or an image in 8 bits, in strips under Deflate. */
#include "common/values.h"
#include "elevation/heights.h"
#include "tiff_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

/* Past this many bytes a plain TIFF's offsets might not do. */
#define BIG_FILE 3.9e9

enum { STRIP_BYTES = 1 << 16, QUICK_DEFLATE = 2 };

typedef struct tiff_image {
  const float *heights; /* Or else colours. */
  double gap;
  strew_values colors;
  size_t channels, columns, rows, row_size, strip_rows;
} tiff_image;

static bool describe(const strew_tiff *tiff, const tiff_image *image,
                     const strew_placement *placement) {
  TIFF *file = tiff->handle;
  const bool is_float = image->heights != NULL;
  const uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
  char gap[32];
  (void)snprintf(gap, sizeof gap, "%.17g", image->gap);
  return TIFFSetField(file, TIFFTAG_IMAGEWIDTH, (uint32_t)image->columns) &&
         TIFFSetField(file, TIFFTAG_IMAGELENGTH, (uint32_t)image->rows) &&
         TIFFSetField(file, TIFFTAG_ROWSPERSTRIP, (uint32_t)image->strip_rows) &&
         TIFFSetField(file, TIFFTAG_SAMPLESPERPIXEL, (int)image->channels) &&
         TIFFSetField(file, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
         TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, is_float ? 32 : 8) &&
         TIFFSetField(file, TIFFTAG_SAMPLEFORMAT,
                      is_float ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT) &&
         TIFFSetField(file, TIFFTAG_PHOTOMETRIC,
                      is_float ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB) &&
         TIFFSetField(file, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE) &&
         TIFFSetField(file, TIFFTAG_ZIPQUALITY, QUICK_DEFLATE) &&
         TIFFSetField(file, TIFFTAG_PREDICTOR,
                      is_float ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL) &&
         (image->channels < 4 || TIFFSetField(file, TIFFTAG_EXTRASAMPLES, 1, &alpha)) &&
         strew_tiff_write_place(tiff, placement) &&
         (!is_float || TIFFSetField(file, GEO_GAP_TAG, gap));
}

static void fill_strip(const tiff_image *image, size_t first, size_t count, void *strip) {
  for (size_t at = 0; image->heights && at < count; at++)
    ((float *)strip)[at] =
        isfinite(image->heights[first + at]) ? image->heights[first + at] : (float)image->gap;
  uint8_t *to = strip;
  for (size_t at = first; !image->heights && at < first + count; at++)
    for (size_t channel = 0; channel < image->channels; channel++)
      *to++ = strew_level_to_byte(strew_level_at(&image->colors, at, channel));
}

/* Where its predictor has no memory, libtiff writes wrong heights, and only errno tells. But a
 * malloc() that succeeds may set that too. The strip then comes out the same a second time. */
static bool put_strip(TIFF *file, uint32_t number, void *strip, tmsize_t size) {
  errno = 0;
  const bool is_written = TIFFWriteEncodedStrip(file, number, strip, size) > 0;
  if (!is_written || errno != ENOMEM)
    return is_written;
  const uint64_t packed = TIFFGetStrileByteCount(file, number);
  errno = 0;
  if (TIFFWriteEncodedStrip(file, number, strip, size) <= 0)
    return false;
  if (TIFFGetStrileByteCount(file, number) != packed)
    errno = ENOMEM;
  return errno != ENOMEM;
}

/* Returns false if libtiff has failed. */
static bool put_strips(strew_job *job, const strew_tiff *tiff, const tiff_image *image) {
  void *strip = strew_job_allocate(job, image->strip_rows, image->row_size);
  for (size_t top = 0;
       top < image->rows && strew_job_progress(job, (double)top / (double)image->rows);
       top += image->strip_rows) {
    const size_t rows =
        image->rows - top < image->strip_rows ? image->rows - top : image->strip_rows;
    fill_strip(image, top * image->columns, rows * image->columns, strip);
    if (!put_strip(tiff->handle, (uint32_t)(top / image->strip_rows), strip,
                   (tmsize_t)(rows * image->row_size)))
      return false;
  }
  return !strew_job_ok(job) || TIFFFlush(tiff->handle);
}

static void put_file(strew_job *job, const char *path, FILE *file, const tiff_image *image,
                     const strew_placement *placement) {
  strew_tiff tiff;
  const bool is_big = 4 * (double)image->columns * (double)image->rows > BIG_FILE;
  if (!strew_tiff_open(&tiff, file, 0, is_big ? "wl8" : "wl") ||
      !describe(&tiff, image, placement) || !put_strips(job, &tiff, image))
    strew_job_fail(job, STREW_ERROR_RUN, "cannot write %s: %s", path, tiff.error);
  strew_tiff_close(&tiff);
}

/* libtiff goes back to the file's start, which a pipe does not allow. */
static void put_stream(strew_job *job, const char *path, FILE *stream, const tiff_image *image,
                       const strew_placement *placement) {
  FILE *spool = tmpfile();
  if (spool)
    put_file(job, path, spool, image, placement);
  const bool is_spooled = spool && fseek(spool, 0, SEEK_SET) == 0;
  char block[1 << 14];
  for (size_t got; is_spooled && strew_job_ok(job) && !ferror(stream) &&
                   (got = fread(block, 1, sizeof block, spool));)
    (void)fwrite(block, 1, got, stream);
  if (!is_spooled || ferror(spool))
    strew_job_fail(job, STREW_ERROR_RUN, "cannot write a temporary file for %s: %s", path,
                   strerror(errno));
  if (spool)
    (void)fclose(spool);
}

static void write_tiff(strew_job *job, const strew_result *grid, const strew_write_params *params) {
  const strew_placement *placement = strew_job_placement_of(job, grid);
  const size_t count = strew_result_count(grid);
  tiff_image image = {.channels = 1};
  if (strew_result_attribute(grid, "height"))
    image.heights = strew_job_view(job, strew_job_heights(job, grid));
  else
    image.colors = strew_colors_of(job, grid);
  FILE *file = strew_job_output(job, params->path);
  if (!file)
    return;
  if (image.heights)
    image.gap = strew_gap_for(image.heights, count);
  else
    image.channels = 3 + strew_colors_have_alpha(&image.colors, count);
  image.columns = placement->shape.columns;
  image.rows = placement->shape.rows;
  image.row_size = image.columns * (image.heights ? sizeof(float) : image.channels);
  image.strip_rows = (size_t)fmin((double)image.rows, ceil(STRIP_BYTES / (double)image.row_size));

  if (ftello(file) == 0 && !(fcntl(fileno(file), F_GETFL) & O_APPEND))
    put_file(job, params->path, file, &image, placement);
  else
    put_stream(job, params->path, file, &image, placement);
}

#define TIFF_FORMAT(ending)                                                  \
  {                                                                          \
    .extension = (ending), .peek = strew_tiff_peek, .read = strew_tiff_read, \
    .takes = STREW_TAKES_SPACING | STREW_TAKES_RANGE | STREW_TAKES_UNITS,    \
    .holds = STREW_HOLDS_HEIGHTMAP | STREW_HOLDS_IMAGE, .write = write_tiff  \
  }

const strew_format strew_tif_format = TIFF_FORMAT(".tif");
const strew_format strew_tiff_format = TIFF_FORMAT(".tiff");
