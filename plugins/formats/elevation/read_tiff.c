/* Reads the first band of a TIFF as heights, a row or a tile at a time. */
#include "tiff_file.h"

#include <stdlib.h>
#include <string.h>

/* Tiles may be larger than a small image, but not without limit. */
#define LARGEST_SPARE_TILE 67108864.0

/* All that is unpacked: other bands, and the parts of tiles beyond the image. */
#define MOST_BYTES_PER_SAMPLE 512.0

typedef struct tiff_reader {
  const strew_source *source;
  strew_tiff tiff;
  strew_placement placement;
  strew_tiff_flips flips;
  uint32_t columns, rows;
  uint32_t block_columns, block_rows; /* Of a tile or a strip. */
  uint16_t bits, format, bands;
  size_t stride; /* From one of the band's samples to the next, in samples. */
  double scratch_bytes;
  bool has_alpha;
  strew_height_rule rule;
} tiff_reader;

static strew_status fail_as_damaged(const tiff_reader *reader) {
  const char *cause = reader->tiff.error;
  return strstr(cause, "cut short") ? strew_source_fail(reader->source, "%s", cause)
                                    : strew_source_fail(reader->source, "the TIFF is damaged: %s",
                                                        *cause ? cause : "no data");
}

static strew_status check_samples(tiff_reader *reader) {
  TIFF *file = reader->tiff.handle;
  uint16_t look = PHOTOMETRIC_MINISBLACK;
  uint16_t planes = 0;
  uint16_t compression = 0;
  uint16_t turn = 0;
  uint16_t extra_count = 0;
  const uint16_t *extras = NULL;
  TIFFGetField(file, TIFFTAG_PHOTOMETRIC, &look);
  TIFFGetField(file, TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
  TIFFGetFieldDefaulted(file, TIFFTAG_BITSPERSAMPLE, &reader->bits);
  TIFFGetFieldDefaulted(file, TIFFTAG_SAMPLEFORMAT, &reader->format);
  TIFFGetFieldDefaulted(file, TIFFTAG_SAMPLESPERPIXEL, &reader->bands);
  TIFFGetFieldDefaulted(file, TIFFTAG_PLANARCONFIG, &planes);
  TIFFGetFieldDefaulted(file, TIFFTAG_COMPRESSION, &compression);
  TIFFGetFieldDefaulted(file, TIFFTAG_ORIENTATION, &turn);
  reader->stride = planes == PLANARCONFIG_CONTIG ? reader->bands : 1;
  reader->has_alpha = reader->stride == 2 && extra_count == 1 && *extras != EXTRASAMPLE_UNSPECIFIED;
  const unsigned bits = reader->bits;
  if (look != PHOTOMETRIC_MINISBLACK && look != PHOTOMETRIC_MINISWHITE)
    return strew_source_fail(reader->source, "it is a colour picture, not an elevation model");
  if (reader->format > SAMPLEFORMAT_IEEEFP)
    return strew_source_fail(reader->source, "its samples are complex or of no stated kind");
  if (bits != 32 && bits != 64 &&
      (reader->format == SAMPLEFORMAT_IEEEFP || (bits != 8 && bits != 16)))
    return strew_source_fail(
        reader->source,
        "its %s have %u bits; integers of 8, 16, 32 or 64 are read, and floats of 32 or 64",
        reader->format == SAMPLEFORMAT_IEEEFP ? "floats" : "integers", bits);
  if (!TIFFIsCODECConfigured(compression))
    return strew_source_fail(reader->source,
                             "this system's libtiff lacks its compression, number %u", compression);
  if (turn != ORIENTATION_TOPLEFT)
    return strew_source_fail(reader->source, "its orientation is %u, and only 1 is read", turn);
  return STREW_OK;
}

/* So that a file that is cut short is known before the grid is allocated. */
static strew_status check_blocks(tiff_reader *reader) {
  TIFF *file = reader->tiff.handle;
  const bool is_tiled = TIFFIsTiled(file);
  reader->block_columns = reader->columns;
  TIFFGetField(file, TIFFTAG_TILEWIDTH, &reader->block_columns);
  TIFFGetFieldDefaulted(file, is_tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
                        &reader->block_rows);
  const double piece = (double)(is_tiled ? TIFFTileSize64(file) : TIFFScanlineSize64(file));
  if (piece == 0 || !reader->block_rows || !reader->rows)
    return fail_as_damaged(reader);
  if (piece > fmax(LARGEST_SPARE_TILE, 16.0 * reader->columns * reader->rows))
    return strew_source_fail(reader->source,
                             "a tile or row of %.0f bytes is too large for its image", piece);
  const uint32_t count = is_tiled ? TIFFNumberOfTiles(file) : TIFFNumberOfStrips(file);
  const double planes = (double)reader->bands / (double)reader->stride;
  const double unpacked = piece * (is_tiled ? count / planes : reader->rows);
  if (unpacked >
      fmax(4 * LARGEST_SPARE_TILE, MOST_BYTES_PER_SAMPLE * reader->columns * reader->rows))
    return strew_source_fail(reader->source,
                             "its bands or tiles unpack to %.0f bytes a sample; the limit is %.0f",
                             unpacked / reader->columns / reader->rows, MOST_BYTES_PER_SAMPLE);
  for (uint32_t block = 0; block < count; block++) {
    int is_lost[2] = {0};
    const uint64_t start = TIFFGetStrileOffsetWithErr(file, block, &is_lost[0]);
    const uint64_t size = TIFFGetStrileByteCountWithErr(file, block, &is_lost[1]);
    if (is_lost[0] || is_lost[1])
      return fail_as_damaged(reader);
    if (start > reader->tiff.size || size > reader->tiff.size - start)
      return strew_source_fail(reader->source, "the file is cut short, in %s %u of %u",
                               is_tiled ? "tile" : "strip", block + 1, count);
    reader->scratch_bytes = fmax(reader->scratch_bytes, piece + (double)size);
  }
  return STREW_OK;
}

/* The first band's number in GDAL's notes, as in <Item sample="0" role="scale">0.1</Item>. */
static double noted(const tiff_reader *reader, const char *role, double usual) {
  size_t size;
  const char *notes = strew_tiff_values(&reader->tiff, GEO_NOTES_TAG, TIFF_ASCII, &size);
  const char *item = notes ? strstr(notes, role) : NULL;
  return item ? strtod(item + strlen(role), NULL) : usual;
}

static strew_status find_rule(tiff_reader *reader) {
  const strew_read_params *params = reader->source->params;
  const bool are_levels = reader->format == SAMPLEFORMAT_UINT && reader->bits <= 16;
  if (params->range.count && !are_levels)
    return strew_fail_param(reader->source->context, "range",
                            "%s holds heights; range is for unsigned levels of 8 or 16 bits",
                            reader->source->path);
  size_t size;
  const char *text = strew_tiff_values(&reader->tiff, GEO_GAP_TAG, TIFF_ASCII, &size);
  /* SRTM's voids, which many files do not declare. */
  const double usual = reader->format == SAMPLEFORMAT_INT && reader->bits == 16 ? -32768.0 : NAN;
  reader->rule = strew_height_rule_of(params, are_levels ? (1 << reader->bits) - 1 : 0,
                                      text ? strtod(text, NULL) : usual);
  for (int gap = 0; gap < 2 && reader->format == SAMPLEFORMAT_IEEEFP && reader->bits == 32; gap++)
    if (fabs(reader->rule.gaps[gap]) <= STREW_HIGHEST)
      reader->rule.gaps[gap] = (float)reader->rule.gaps[gap];
  if (!params->range.count) {
    reader->rule.scale = noted(reader, "sample=\"0\" role=\"scale\">", 1);
    reader->rule.offset = noted(reader, "sample=\"0\" role=\"offset\">", 0);
  }
  return STREW_OK;
}

/* The caller closes the reader's file, whatever the status. */
static strew_status survey(const strew_source *source, tiff_reader *reader) {
  *reader = (tiff_reader){.source = source};
  char start[2] = "";
  if (strew_source_read(source, start, 2) != STREW_OK || start[0] != start[1] ||
      (start[0] != 'I' && start[0] != 'M'))
    return strew_source_fail(source, "this is not a TIFF file");
  rewind(source->file);
  /* libtiff passes over a tag that it cannot read, which might be the place or the no-data. */
  if (!strew_tiff_open(&reader->tiff, source->file, source->size, "rm") ||
      strstr(reader->tiff.error, "cut short"))
    return fail_as_damaged(reader);
  TIFFGetField(reader->tiff.handle, TIFFTAG_IMAGEWIDTH, &reader->columns);
  TIFFGetField(reader->tiff.handle, TIFFTAG_IMAGELENGTH, &reader->rows);
  reader->placement.shape.columns = reader->columns;
  reader->placement.shape.rows = reader->rows;
  strew_status status = check_samples(reader);
  if (status == STREW_OK)
    status = check_blocks(reader);
  if (status == STREW_OK)
    status = find_rule(reader);
  if (status == STREW_OK)
    status = strew_tiff_read_place(source, &reader->tiff, &reader->placement, &reader->flips);
  *reader->tiff.error = '\0';
  return status;
}

strew_status strew_tiff_peek(const strew_source *source, strew_plan *plan) {
  tiff_reader reader;
  const strew_status status = survey(source, &reader);
  strew_tiff_close(&reader.tiff);
  plan->scratch_bytes = reader.scratch_bytes;
  return status == STREW_OK
             ? strew_plan_heights(source, reader.columns, reader.rows, sizeof(float), plan)
             : status;
}

static inline double sample_at(const tiff_reader *reader, const void *samples, size_t at) {
  const bool is_signed = reader->format == SAMPLEFORMAT_INT;
  if (reader->format == SAMPLEFORMAT_IEEEFP)
    return reader->bits == 32 ? ((const float *)samples)[at] : ((const double *)samples)[at];
  if (reader->bits == 8)
    return is_signed ? ((const int8_t *)samples)[at] : ((const uint8_t *)samples)[at];
  if (reader->bits == 16)
    return is_signed ? ((const int16_t *)samples)[at] : ((const uint16_t *)samples)[at];
  if (reader->bits == 32)
    return is_signed ? (double)((const int32_t *)samples)[at] : ((const uint32_t *)samples)[at];
  return is_signed ? (double)((const int64_t *)samples)[at]
                   : (double)((const uint64_t *)samples)[at];
}

/* Takes the part of a row that begins at `left`. Without samples it has no data. */
static void take_row(const tiff_reader *reader, const void *samples, size_t left, size_t row,
                     float *heights) {
  float *line = heights + (reader->flips.rows ? reader->rows - 1 - row : row) * reader->columns;
  for (size_t at = 0; at < reader->block_columns && left + at < reader->columns; at++) {
    const bool is_gap =
        !samples || (reader->has_alpha && sample_at(reader, samples, 2 * at + 1) == 0);
    line[reader->flips.columns ? reader->columns - 1 - left - at : left + at] =
        is_gap ? NAN
               : strew_height_from(&reader->rule, sample_at(reader, samples, at * reader->stride));
  }
}

/* A file may leave out the blocks that have no data. */
static void read_blocks(strew_job *job, tiff_reader *reader, float *heights) {
  TIFF *file = reader->tiff.handle;
  const bool is_tiled = TIFFIsTiled(file);
  const size_t row_size = (size_t)(is_tiled ? TIFFTileRowSize(file) : TIFFScanlineSize(file));
  const uint32_t row_count = is_tiled ? reader->block_rows : 1;
  char *piece = strew_job_allocate(job, row_count, row_size);
  for (size_t top = 0; top < reader->rows && strew_job_progress(job, (double)top / reader->rows);
       top += row_count) {
    for (size_t left = 0; left < reader->columns; left += reader->block_columns) {
      const uint32_t block = is_tiled ? TIFFComputeTile(file, (uint32_t)left, (uint32_t)top, 0, 0)
                                      : TIFFComputeStrip(file, (uint32_t)top, 0);
      const bool is_there = TIFFGetStrileByteCount(file, block) > 0;
      if (is_there && (is_tiled ? TIFFReadEncodedTile(file, block, piece, -1)
                                : TIFFReadScanline(file, piece, (uint32_t)top, 0)) < 0) {
        strew_job_check(job, fail_as_damaged(reader));
        return;
      }
      for (size_t row = 0; row < row_count && top + row < reader->rows; row++)
        take_row(reader, is_there ? piece + row * row_size : NULL, left, top + row, heights);
    }
  }
}

strew_result *strew_tiff_read(strew_job *job, const strew_source *source) {
  tiff_reader reader;
  strew_job_check(job, survey(source, &reader));
  strew_buffer *buffer = strew_job_buffer(job, (size_t)reader.columns * reader.rows, sizeof(float));
  float *heights = strew_job_fill(job, buffer);
  if (heights && reader.bands > 1 + reader.has_alpha)
    strew_log(source->context, STREW_LOG_WARNING, "%s has %u bands; the first is read",
              source->path, reader.bands);
  if (heights)
    read_blocks(job, &reader, heights);
  strew_tiff_close(&reader.tiff);
  return strew_job_placed_grid(job, source, &reader.placement, buffer);
}
