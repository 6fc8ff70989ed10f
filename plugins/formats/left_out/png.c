/* Stands in for png/ in a build without libpng. */
#include "../images/images.h"
#include "../png/encode.h"

#define CAUSE "this build of strew has no libpng; build it with -Dpng=enabled"

static strew_status refuse_image(const strew_source *source, strew_stored_image *image) {
  (void)image;
  return strew_source_fail(source, CAUSE);
}

static strew_status refuse_plan(strew_context *context, const strew_write_params *params,
                                strew_plan *plan) {
  (void)plan;
  return strew_fail_param(context, "path", "cannot write %s: " CAUSE, params->path);
}

void strew_png_encode(strew_job *job, const char *path, const strew_image *image, double done) {
  (void)image, (void)done;
  strew_job_fail(job, STREW_ERROR_INPUT, "cannot write %s: " CAUSE, path);
}

static void refuse_result(strew_job *job, const strew_result *result,
                          const strew_write_params *params) {
  (void)result;
  strew_png_encode(job, params->path, NULL, 0);
}

const strew_decoder strew_png_decoder = {.survey = refuse_image};

const strew_format strew_png_format = {
    .extension = ".png",
    .peek = strew_image_peek,
    .read = strew_image_read,
    .takes = STREW_TAKES_SPACING | STREW_TAKES_RANGE,
    .holds = STREW_HOLDS_SURFACES | STREW_HOLDS_MAP_STACK,
    .scenes = STREW_SCENES_KEPT,
    .plan_write = refuse_plan,
    .write = refuse_result,
};
