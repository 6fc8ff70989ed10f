/* Stands in for pixels.c in a build without libpng. */
#include "page.h"

#define CAUSE "this build of strew has no libpng, for its pictures; build it with -Dpng=enabled"

strew_status strew_page_check_pixels(strew_context *context, const char *param, const char *path) {
  return path ? strew_fail_param(context, param, "cannot draw %s: " CAUSE, path) : STREW_OK;
}

void strew_page_pixels(strew_job *job, FILE *file, strew_area area, const uint8_t *pixels,
                       size_t columns, size_t rows) {
  (void)file, (void)area, (void)pixels, (void)columns, (void)rows;
  strew_job_fail(job, STREW_ERROR_INPUT, "cannot draw a page: " CAUSE);
}
