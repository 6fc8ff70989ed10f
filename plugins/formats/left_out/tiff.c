/* Stands in for the TIFF files of elevation/ in a build without libtiff. */
#include "../formats.h"

#define CAUSE "this build of strew has no libtiff; build it with -Dtiff=enabled"

static strew_status refuse_peek(const strew_source *source, strew_plan *plan) {
  (void)plan;
  return strew_source_fail(source, CAUSE);
}

static strew_result *refuse_read(strew_job *job, const strew_source *source) {
  strew_job_check(job, refuse_peek(source, NULL));
  return NULL;
}

static strew_status refuse_plan(strew_context *context, const strew_write_params *params,
                                strew_plan *plan) {
  (void)plan;
  return strew_fail_param(context, "path", "cannot write %s: " CAUSE, params->path);
}

static void refuse_result(strew_job *job, const strew_result *result,
                          const strew_write_params *params) {
  (void)result;
  strew_job_check(job, refuse_plan(strew_job_context(job), params, NULL));
}

#define TIFF_FORMAT(ending)                                                        \
  {                                                                                \
    .extension = (ending), .peek = refuse_peek, .read = refuse_read,               \
    .takes = STREW_TAKES_SPACING | STREW_TAKES_RANGE | STREW_TAKES_UNITS,          \
    .holds = STREW_HOLDS_HEIGHTMAP | STREW_HOLDS_IMAGE, .plan_write = refuse_plan, \
    .write = refuse_result                                                         \
  }

const strew_format strew_tif_format = TIFF_FORMAT(".tif");
const strew_format strew_tiff_format = TIFF_FORMAT(".tiff");
