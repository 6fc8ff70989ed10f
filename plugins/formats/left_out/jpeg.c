/* Stands in for jpeg/ in a build without libjpeg. */
#include "../images/images.h"

static strew_status refuse(const strew_source *source, strew_stored_image *image) {
  (void)image;
  return strew_source_fail(source,
                           "this build of strew has no libjpeg; build it with -Djpeg=enabled");
}

const strew_decoder strew_jpeg_decoder = {.survey = refuse};

/* A PNG under such a name is still read. */
const strew_format strew_jpg_format = {
    .extension = ".jpg", .peek = strew_image_peek, .read = strew_image_read};
const strew_format strew_jpeg_format = {
    .extension = ".jpeg", .peek = strew_image_peek, .read = strew_image_read};
