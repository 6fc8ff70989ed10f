#include "filling.h"

#include <string.h>

#include "common/surface.h"

/* The extra holds the head, the curve, and then each outline's head, corners and links. */
static const char extra[] = "filling";

static size_t links_size(const strew_outline_head *head) {
  return ((size_t)head->link_count + 1) / 2 * 2 * sizeof(uint32_t);
}

static char *put(char *at, const void *bytes, size_t size) {
  return size ? mempcpy(at, bytes, size) : at;
}

void strew_job_set_filling(strew_job *job, strew_result *result, const strew_filling *filling) {
  const strew_fill_outline *end = filling->outlines + filling->head.outline_count;
  size_t size = sizeof filling->head + filling->head.curve_count * sizeof *filling->curve;
  for (const strew_fill_outline *outline = filling->outlines; outline < end; outline++)
    size += sizeof outline->head + outline->head.corner_count * sizeof *outline->corners +
            links_size(&outline->head);
  strew_buffer *buffer = strew_job_buffer(job, size, 1);
  char *at = strew_job_fill(job, buffer);
  if (!at)
    return;
  at = put(memset(at, 0, size), &filling->head, sizeof filling->head);
  at = put(at, filling->curve, filling->head.curve_count * sizeof *filling->curve);
  for (const strew_fill_outline *outline = filling->outlines; outline < end; outline++) {
    at = put(at, &outline->head, sizeof outline->head);
    at = put(at, outline->corners, outline->head.corner_count * sizeof *outline->corners);
    put(at, outline->links, outline->head.link_count * sizeof *outline->links);
    at += links_size(&outline->head);
  }
  strew_job_set_extra(job, result, extra, buffer);
}

bool strew_is_filling(const strew_result *result) {
  return strew_result_kind(result) == STREW_KIND_POINTS && strew_result_extra(result, extra, NULL);
}

strew_filling strew_job_filling(strew_job *job, const strew_result *result) {
  const strew_filling_head *head = strew_job_view(job, strew_result_extra(result, extra, NULL));
  strew_fill_outline *outlines =
      head ? strew_job_allocate(job, head->outline_count, sizeof *outlines) : NULL;
  if (!outlines)
    return (strew_filling){0};
  const strew_waypoint *curve = (const strew_waypoint *)(head + 1);
  const char *at = (const char *)(curve + head->curve_count);
  for (strew_fill_outline *outline = outlines; outline < outlines + head->outline_count;
       outline++) {
    outline->head = *(const strew_outline_head *)at;
    outline->corners = (const strew_vector *)(at + sizeof outline->head);
    outline->links = (const uint32_t *)(outline->corners + outline->head.corner_count);
    at = (const char *)outline->links + links_size(&outline->head);
  }
  return (strew_filling){*head, outlines, head->curve_count ? curve : NULL};
}

void strew_job_trace_curve(strew_job *job, const strew_points *points, strew_filling *filling) {
  strew_surface surface;
  strew_waypoint *curve = strew_surface_of(job, points, &surface)
                              ? strew_job_allocate(job, surface.vertex_count, sizeof *curve)
                              : NULL;
  if (!curve)
    return;
  uint32_t count = 0;
  for (size_t index = 0; index < surface.vertex_count; index++) {
    double position[3];
    strew_surface_position(&surface, index, position);
    strew_waypoint next = {strew_vector_at(position), 0};
    if (count)
      next.along = curve[count - 1].along + strew_length(strew_minus(next.at, curve[count - 1].at));
    if (!count || next.along > curve[count - 1].along)
      curve[count++] = next;
  }
  if (count < 2 || !(curve[count - 1].along < 1e30)) {
    strew_job_check(job, strew_fail_param(strew_job_context(job), "curve",
                                          "a curve needs a length above 0 and below 1e30"));
    return;
  }
  filling->curve = curve;
  filling->head.curve_count = count;
  filling->head.size[0] = curve[count - 1].along;
  /* A computed loop may miss its start by a rounding. */
  filling->head.is_periodic =
      strew_length(strew_minus(curve[0].at, curve[count - 1].at)) <= 1e-12 * curve[count - 1].along;
}

size_t strew_curve_stretch(const strew_filling *filling, double along) {
  size_t low = 0;
  for (size_t high = filling->head.curve_count - 1; high - low > 1;) {
    const size_t middle = (low + high) / 2;
    if (filling->curve[middle].along <= along)
      low = middle;
    else
      high = middle;
  }
  return low;
}

strew_vector strew_curve_at(const strew_filling *filling, double along) {
  const strew_waypoint *from = filling->curve + strew_curve_stretch(filling, along);
  const double share = (along - from->along) / (from[1].along - from->along);
  return strew_plus(from->at, strew_times(strew_minus(from[1].at, from->at), share));
}

void strew_curve_bounds(const strew_filling *filling, strew_vector *low, strew_vector *high) {
  *low = *high = filling->curve->at;
  for (size_t index = 1; index < filling->head.curve_count; index++) {
    const strew_vector at = filling->curve[index].at;
    *low = (strew_vector){fmin(low->x, at.x), fmin(low->y, at.y), fmin(low->z, at.z)};
    *high = (strew_vector){fmax(high->x, at.x), fmax(high->y, at.y), fmax(high->z, at.z)};
  }
}

void *strew_job_new_attribute(strew_job *job, strew_result *result, strew_attribute attribute) {
  strew_buffer *buffer =
      strew_job_buffer(job, result ? strew_result_count(result) : 0,
                       strew_type_size(attribute.type) * (size_t)attribute.components);
  strew_job_set_attribute(job, result, attribute, buffer);
  return strew_job_fill(job, buffer);
}
