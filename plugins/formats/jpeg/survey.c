/* Walks a JPEG's markers to its end. libjpeg would allocate for whatever size a header claims, and
 * pad a file that is cut short with grey. */
#include "../common/bytes.h"
#include "jpeg.h"

enum {
  BASELINE = 0xC0,
  PROGRESSIVE = 0xC2,
  HUFFMAN_TABLES = 0xC4,
  ARITHMETIC = 0xC9,
  ARITHMETIC_TABLES = 0xCC,
  FIRST_RESTART = 0xD0,
  START_OF_IMAGE = 0xD8,
  END_OF_IMAGE = 0xD9,
  START_OF_SCAN = 0xDA,
  EXIF_SEGMENT = 0xE1
};

/* Encoders write about ten. Each costs a pass over the image, however few bytes it has. */
enum { MOST_SCANS = 200 };

/* At 64 kB each, these hold more notes and profiles than any camera writes. */
enum { MOST_SEGMENTS = 10000 };

typedef struct walk {
  const strew_source *source;
  strew_stored_image *image;
  int frame_marker, components, scans, segments;
  double coded_bytes;
} walk;

/* Passes over coded data to the next marker that has a meaning of its own, or returns EOF. */
static int next_marker(walk *at) {
  FILE *file = at->source->file;
  uint8_t bytes[4096];
  for (size_t size; (size = fread(bytes, 1, sizeof bytes, file)) > 1;) {
    const uint8_t *mark = bytes, *const last = bytes + size - 1;
    for (; (mark = memchr(mark, 0xFF, (size_t)(last - mark))); mark++)
      if (mark[1] >= BASELINE && mark[1] != 0xFF &&
          (mark[1] < FIRST_RESTART || mark[1] > START_OF_IMAGE))
        break;
    at->coded_bytes += (double)((mark ? mark : last) - bytes);
    /* The last byte may begin a marker, so it is read again. */
    if (fseeko(file, mark ? mark + 1 - last : -1, SEEK_CUR) != 0)
      break;
    if (mark)
      return mark[1];
  }
  return EOF;
}

static strew_status read_frame(walk *at, int marker) {
  uint8_t header[6];
  const strew_status status = strew_source_read(at->source, header, sizeof header);
  if (status != STREW_OK)
    return status;
  const int kind = marker % 8, components = header[5];
  if (kind > PROGRESSIVE % 8)
    return strew_source_fail(at->source, "lossless and hierarchical JPEG are not supported");
  if (header[0] != 8)
    return strew_source_fail(at->source, "the JPEG has %d bits a sample; only 8 are supported",
                             header[0]);
  at->frame_marker = marker;
  at->components = components;
  at->image->height = strew_load_unsigned(header + 1, 2, true);
  at->image->width = strew_load_unsigned(header + 3, 2, true);
  at->image->channels = components == 1 ? 1 : 4;
  at->image->type = STREW_U8;
  if (!at->image->width || !at->image->height)
    return strew_source_fail(at->source, "the JPEG header is damaged: it gives no size");
  if (components != 1 && components != 3 && components != 4)
    return strew_source_fail(at->source, "the JPEG has %d channels, not grey, RGB or CMYK",
                             components);
  return strew_image_check_size(at->source, at->image);
}

static strew_status read_segment(walk *at, int marker, size_t size) {
  const bool is_frame =
      marker >> 4 == BASELINE >> 4 && marker != HUFFMAN_TABLES && marker != ARITHMETIC_TABLES;
  char name[6];
  if (++at->segments > MOST_SEGMENTS)
    return strew_source_fail(at->source, "the JPEG has more than the limit of %d segments",
                             MOST_SEGMENTS);
  if (is_frame && !at->frame_marker)
    return read_frame(at, marker);
  if (marker == START_OF_SCAN && ++at->scans > MOST_SCANS)
    return strew_source_fail(at->source, "the JPEG has more than the limit of %d scans",
                             MOST_SCANS);
  if (marker == EXIF_SEGMENT && !at->image->orientation && size > sizeof name &&
      fread(name, sizeof name, 1, at->source->file) == 1 && !memcmp(name, "Exif", 5))
    return strew_read_orientation(at->source, size - sizeof name, &at->image->orientation);
  return STREW_OK;
}

strew_status strew_jpeg_survey(const strew_source *source, strew_stored_image *image) {
  walk at = {.source = source, .image = image};
  for (int marker; (marker = next_marker(&at)) != END_OF_IMAGE;) {
    uint8_t length[2];
    if (marker == EOF || fread(length, sizeof length, 1, source->file) != 1)
      return strew_source_fail(source, "the file is cut short");
    const size_t size = strew_load_unsigned(length, 2, true);
    const off_t end = ftello(source->file) + (off_t)size - 2;
    if (size < 2)
      return strew_source_fail(source, "the JPEG is damaged at byte %.0f", (double)end);
    const strew_status status = read_segment(&at, marker, size - 2);
    if (status != STREW_OK)
      return status;
    if (fseeko(source->file, end, SEEK_SET) != 0)
      return strew_source_fail(source, "the file is cut short");
  }
  /* With several scans, libjpeg holds every coefficient. */
  if (at.scans > 1 || at.frame_marker % 8 == PROGRESSIVE % 8)
    image->scratch_bytes = 2.0 * at.components * (double)image->width * (double)image->height;
  if (!at.frame_marker || !at.scans)
    return strew_source_fail(source, "the JPEG is damaged: it holds no image");
  /* A Huffman code takes at least one bit for each block of 8 x 8 pixels. */
  if (at.frame_marker < ARITHMETIC &&
      (double)image->width * (double)image->height > 64 * 8 * at.coded_bytes)
    return strew_source_fail(source, "the JPEG is damaged: too little data for %zu x %zu pixels",
                             image->width, image->height);
  return STREW_OK;
}
