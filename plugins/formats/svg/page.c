#include "page.h"

#include "../common/bytes.h"
#include "common/ranking.h"

#include <math.h>
#include <stdlib.h>

void strew_sink_rounded(strew_sink *sink, const char *before, double value, double steps) {
  strew_sink_values(sink, before, strlen(before), 1);
  strew_sink_decimal(sink, floor(value * steps + 0.5) / steps + 0.0); /* No -0. */
}

strew_status strew_page_millimetres(strew_context *context, const char *text, double *millimetres) {
  static const struct {
    const char *name;
    double size;
  } units[] = {{"", 1}, {"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}, {"pt", 25.4 / 72}};
  char *unit = NULL;
  const double number = strtod(text, &unit);
  unit += strspn(unit, " ");
  *millimetres = 0;
  for (size_t index = 0; index < sizeof units / sizeof *units; index++)
    if (strew_is_word(unit, strlen(unit), units[index].name))
      *millimetres = number * units[index].size;
  if (*millimetres >= 1 && *millimetres <= 1e6)
    return STREW_OK;
  return strew_fail_param(context, "page_width",
                          "page_width is a length from 1 mm to 1000 m, such as 180mm, 18.5cm, 7in "
                          "or 500pt, not '%s'",
                          text);
}

/* The place along Hilbert's curve through 65536 x 65536 cells. */
static uint32_t hilbert_place(uint32_t x, uint32_t y) {
  uint32_t place = 0;
  for (int bit = 15; bit >= 0; bit--) {
    const uint32_t right = x >> bit & 1, below = y >> bit & 1;
    place = place << 2 | (3 * right ^ below);
    if (!below) {
      const uint32_t swapped = right ? ~x : x;
      x = right ? ~y : y;
      y = swapped;
    }
  }
  return place;
}

void strew_order_for_pen(strew_job *job, const strew_scene *scene, strew_dot *dots) {
  const size_t count = scene->surface.vertex_count;
  const float scale = UINT16_MAX / fmaxf((float)scene->width, (float)scene->height);
  uint32_t *keys = strew_job_allocate(job, count, sizeof *keys);
  strew_dot *copy = strew_job_allocate(job, count, sizeof *copy);
  if (!keys || !copy)
    return;
  memcpy(copy, dots, count * sizeof *dots);
  for (size_t index = 0; index < count; index++)
    keys[index] = hilbert_place((uint32_t)strew_clamp(dots[index].x * scale, 0, UINT16_MAX),
                                (uint32_t)strew_clamp(dots[index].y * scale, 0, UINT16_MAX));
  const uint32_t *order = strew_job_order(job, keys, count);
  for (size_t index = 0; order && index < count; index++)
    dots[index] = copy[order[index]];
}
