/* A JPEG's pixels, through libjpeg-turbo, whose integer transform is the same on every machine. */
#include "jpeg.h"

#include <jpeglib.h>
#include <setjmp.h>

#include <jerror.h>

typedef struct decoder {
  struct jpeg_decompress_struct jpeg; /* First, so that callbacks find the rest. */
  struct jpeg_error_mgr errors;
  struct jpeg_progress_mgr progress;
  jmp_buf escape;
  strew_job *job;
  const strew_source *source;
} decoder;

static void on_error(j_common_ptr jpeg) {
  decoder *reader = (decoder *)jpeg;
  char message[JMSG_LENGTH_MAX];
  jpeg->err->format_message(jpeg, message);
  if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY)
    strew_job_fail(reader->job, STREW_ERROR_MEMORY, "out of memory");
  else
    strew_job_fail(reader->job, STREW_ERROR_INPUT, "%s: the JPEG is damaged: %s",
                   reader->source->path, message);
  longjmp(reader->escape, 1);
}

/* Most warnings mean that pixels are made up. The others are quirks of ordinary cameras. */
static void on_message(j_common_ptr jpeg, int level) {
  const int code = jpeg->err->msg_code;
  if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
      code != JWRN_NOT_SEQUENTIAL && code != JWRN_ADOBE_XFORM)
    on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg) {
  decoder *reader = (decoder *)jpeg;
  const struct jpeg_progress_mgr *at = &reader->progress;
  const double part = (double)at->pass_counter / (double)at->pass_limit;
  if (at->pass_counter % 16 == 0 &&
      !strew_job_progress(reader->job, (at->completed_passes + part) / at->total_passes))
    longjmp(reader->escape, 1);
}

/* Adobe's programs store what each ink lets through, and all readers have followed them. */
static void inks_to_light(uint8_t *pixels, size_t count) {
  for (uint8_t *pixel = pixels; pixel < pixels + 4 * count; pixel += 4) {
    for (int channel = 0; channel < 3; channel++)
      pixel[channel] = (uint8_t)((pixel[channel] * pixel[3] + UINT8_MAX / 2) / UINT8_MAX);
    pixel[3] = UINT8_MAX;
  }
}

static void read_rows(decoder *reader, const strew_stored_image *image, uint8_t *pixels) {
  struct jpeg_decompress_struct *jpeg = &reader->jpeg;
  jpeg_create_decompress(jpeg);
  jpeg->progress = &reader->progress;
  jpeg_stdio_src(jpeg, reader->source->file);
  jpeg_read_header(jpeg, TRUE);
  if (jpeg->num_components == 3)
    jpeg->out_color_space = JCS_EXT_RGBA;
  jpeg->dct_method = JDCT_ISLOW;
  jpeg_calc_output_dimensions(jpeg);
  if (jpeg->output_width != image->width || jpeg->output_height != image->height ||
      (size_t)jpeg->output_components != image->channels)
    ERREXIT(jpeg, JERR_SOF_DUPLICATE);
  jpeg_start_decompress(jpeg);
  while (jpeg->output_scanline < image->height) {
    JSAMPROW row = pixels + jpeg->output_scanline * image->width * image->channels;
    jpeg_read_scanlines(jpeg, &row, 1);
    if (jpeg->num_components == 4)
      inks_to_light(row, image->width);
  }
}

static void read_guarded(decoder *reader, const strew_stored_image *image, uint8_t *pixels) {
  if (setjmp(reader->escape) == 0)
    read_rows(reader, image, pixels);
}

static void decode(strew_job *job, const strew_source *source, const strew_stored_image *image,
                   uint8_t *pixels) {
  decoder reader = {.progress.progress_monitor = on_progress, .job = job, .source = source};
  reader.jpeg.err = jpeg_std_error(&reader.errors);
  reader.errors.error_exit = on_error;
  reader.errors.emit_message = on_message;
  read_guarded(&reader, image, pixels);
  jpeg_destroy_decompress(&reader.jpeg);
}

const strew_decoder strew_jpeg_decoder = {strew_jpeg_survey, decode};

const strew_format strew_jpg_format = {
    .extension = ".jpg", .peek = strew_image_peek, .read = strew_image_read};
const strew_format strew_jpeg_format = {
    .extension = ".jpeg", .peek = strew_image_peek, .read = strew_image_read};
