/* From a decoder's pixels to a grid. */
#include "images.h"

#include "../elevation/heightmap.h"

#include <string.h>

strew_status strew_image_check_size(const strew_source *source, const strew_stored_image *image) {
  if ((double)image->width * (double)image->height <= STREW_IMAGE_MAX_PIXELS &&
      image->width <= STREW_IMAGE_MAX_SIDE && image->height <= STREW_IMAGE_MAX_SIDE)
    return STREW_OK;
  return strew_source_fail(source, "the image has %zu x %zu pixels; the limit is %d, and %d a side",
                           image->width, image->height, STREW_IMAGE_MAX_PIXELS,
                           STREW_IMAGE_MAX_SIDE);
}

static strew_status go_to_start(const strew_source *source) {
  return fseeko(source->file, 0, SEEK_SET) == 0
             ? STREW_OK
             : strew_source_fail(source, "cannot go back to its start");
}

/* Browsers and phones save these under any name. */
static strew_status refuse_kind(const strew_source *source, const char start[12]) {
  const char *wanted = strew_format_of(source->path) == &strew_png_format ? "PNG" : "JPEG";
  const char *kind = !memcmp(start + 8, "WEBP", 4)   ? "WebP"
                     : !memcmp(start + 4, "ftyp", 4) ? "HEIC or AVIF"
                     : !memcmp(start, "GIF8", 4)     ? "GIF"
                                                     : NULL;
  if (!kind)
    return strew_source_fail(source, "this is not a %s file", wanted);
  return strew_source_fail(source, "this is not a %s file, but %s; convert it to PNG or JPEG",
                           wanted, kind);
}

/* NULL, with an error message, for a file that cannot be read. */
static const strew_decoder *survey(const strew_source *source, strew_stored_image *image) {
  char start[12] = {0};
  const size_t size = fread(start, 1, sizeof start, source->file);
  const strew_decoder *decoder = !memcmp(start, "\x89PNG\r\n\x1A\n", 8) ? &strew_png_decoder
                                 : size > 2 && !memcmp(start, "\xFF\xD8\xFF", 3)
                                     ? &strew_jpeg_decoder
                                     : NULL;
  *image = (strew_stored_image){0};
  strew_status status = decoder ? go_to_start(source) : refuse_kind(source, start);
  if (decoder && status == STREW_OK)
    status = decoder->survey(source, image);
  if (status == STREW_OK && image->orientation == STREW_ORIENTATION_UNREAD)
    status = strew_source_fail(source, "its EXIF data may turn it, and this build of strew has no "
                                       "libexif; build it with -Dexif=enabled");
  return status == STREW_OK && go_to_start(source) == STREW_OK ? decoder : NULL;
}

strew_status strew_image_peek(const strew_source *source, strew_plan *plan) {
  strew_stored_image image;
  if (!survey(source, &image))
    return STREW_ERROR_INPUT;
  const size_t size = strew_type_size(image.type), pixel_size = strew_pixel_size(&image);
  const bool wants_heights = strew_wants_heights(source->params, image.channels);
  plan->kind = STREW_KIND_GRID;
  plan->dimensions = 2;
  plan->count = (double)image.width * (double)image.height;
  if (wants_heights)
    strew_plan_add(plan, "height", sizeof(float));
  else
    strew_plan_add(plan, image.channels < 4 ? "height" : "color",
                   image.channels < 4 ? size : pixel_size);
  if (!wants_heights && image.channels == 2)
    strew_plan_add(plan, "alpha", size);
  const bool is_copied = wants_heights ? pixel_size > sizeof(float) : image.channels == 2;
  plan->scratch_bytes = image.scratch_bytes +
                        plan->count * (double)pixel_size * (is_copied + strew_is_turned(&image));
  return STREW_OK;
}

/* Makes an attribute of one half of each grey-and-alpha pixel. */
static void add_half(strew_job *job, const strew_stored_image *image, const uint8_t *pixels,
                     strew_result *grid, size_t half) {
  const size_t count = image->width * image->height, size = strew_type_size(image->type);
  strew_buffer *buffer = strew_job_buffer(job, count, size);
  uint8_t *values = strew_job_fill(job, buffer);
  for (size_t i = 0; values && i < count; i++)
    for (size_t byte = 0; byte < size; byte++)
      values[i * size + byte] = pixels[(2 * i + half) * size + byte];
  strew_job_set_attribute(job, grid, (strew_attribute){half ? "alpha" : "height", image->type, 1},
                          buffer);
}

/* The pixels, upright, at the start of a buffer with `size` bytes for each. */
static strew_buffer *decode_upright(strew_job *job, const strew_source *source,
                                    const strew_decoder *decoder, const strew_stored_image *image,
                                    size_t size) {
  strew_buffer *stored = strew_job_buffer(job, image->width * image->height, size);
  uint8_t *pixels = strew_job_fill(job, stored);
  if (pixels)
    decoder->decode(job, source, image, pixels);
  if (!strew_is_turned(image))
    return stored;
  strew_buffer *turned = strew_job_buffer(job, image->width * image->height, size);
  uint8_t *upright = strew_job_fill(job, turned);
  if (upright)
    strew_turn_upright(image, pixels, upright);
  strew_job_release(job, stored);
  return turned;
}

strew_result *strew_image_read(strew_job *job, const strew_source *source) {
  strew_stored_image image;
  const strew_decoder *decoder = survey(source, &image);
  if (!decoder) {
    strew_job_check(job, STREW_ERROR_INPUT);
    return NULL;
  }
  const size_t count = image.width * image.height, channels = image.channels;
  /* Heights take the place of their pixels, if those fit. */
  const bool wants_heights = strew_wants_heights(source->params, channels);
  const bool is_in_place = wants_heights && strew_pixel_size(&image) <= sizeof(float);
  strew_buffer *buffer = decode_upright(job, source, decoder, &image,
                                        is_in_place ? sizeof(float) : strew_pixel_size(&image));
  const uint8_t *pixels = strew_job_view(job, buffer);
  if (!pixels)
    return NULL;

  const size_t columns = strew_is_sideways(&image) ? image.height : image.width;
  const size_t rows = strew_is_sideways(&image) ? image.width : image.height;
  const strew_grid_shape shape = strew_unplaced_shape(source->params, columns, rows);
  strew_result *grid = strew_job_grid(job, &shape);
  if (wants_heights) {
    buffer = is_in_place ? buffer : strew_job_buffer(job, count, sizeof(float));
    float *heights = strew_job_fill(job, buffer);
    if (heights)
      strew_heights_from_levels(source->params, pixels, image.type, channels, count, heights);
    strew_job_set_attribute(job, grid, (strew_attribute){"height", STREW_F32, 1}, buffer);
  } else if (channels == 2) {
    add_half(job, &image, pixels, grid, 0);
    add_half(job, &image, pixels, grid, 1);
  } else {
    const strew_attribute attribute = {channels == 1 ? "height" : "color", image.type,
                                       (int)channels};
    strew_job_set_attribute(job, grid, attribute, buffer);
  }
  return grid;
}
