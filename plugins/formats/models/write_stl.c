/* Writes binary STL: a surface as it is or, with a base, as the top of a watertight solid. */
#include "model.h"
#include "slab.h"

#include "../common/sink.h"

#include <float.h>
#include <math.h>

/* A solid has up to eight times as many, and the header counts them in 32 bits. */
#define MOST_TRIANGLES 5e8

static void put_header(strew_sink *sink, const double offset[3], size_t count) {
  char title[80] = "strew";
  if (offset[0] != 0 || offset[1] != 0) {
    (void)snprintf(title, sizeof title, "strew, from %.17g %.17g", offset[0], offset[1]);
    strew_log(strew_job_context(sink->job), STREW_LOG_INFO,
              "%s has its origin at (%.15g, %.15g), since its floats are coarse so far out",
              sink->path, offset[0], offset[1]);
  }
  strew_sink_bytes(sink, title, sizeof title);
  strew_sink_values(sink, &(uint32_t){(uint32_t)count}, 1, sizeof(uint32_t));
}

static void put_facet(strew_sink *sink, const float *a, const float *b, const float *c) {
  double cross[3];
  for (int axis = 0; axis < 3; axis++) {
    const int next = (axis + 1) % 3;
    const int last = (axis + 2) % 3;
    cross[axis] = ((double)b[next] - a[next]) * ((double)c[last] - a[last]) -
                  ((double)b[last] - a[last]) * ((double)c[next] - a[next]);
  }
  const double length = sqrt(cross[0] * cross[0] + cross[1] * cross[1] + cross[2] * cross[2]);
  float record[13] = {0};
  for (int axis = 0; axis < 3; axis++) {
    record[axis] = length > 0 ? (float)(cross[axis] / length) : 0;
    record[3 + axis] = a[axis];
    record[6 + axis] = b[axis];
    record[9 + axis] = c[axis];
  }
  strew_sink_values(sink, record, 50, 1);
}

static void put_surface(strew_sink *sink, const strew_surface *surface, const double offset[3]) {
  put_header(sink, offset, surface->triangle_count);
  for (size_t at = 0; strew_goes_on(sink->job, at, surface->triangle_count, 0, 1); at++) {
    float corners[3][3];
    for (size_t corner = 0; corner < 3; corner++) {
      double position[3];
      strew_surface_position(surface, surface->triangles[3 * at + corner], position);
      for (int axis = 0; axis < 3; axis++)
        corners[corner][axis] = (float)(position[axis] - offset[axis]);
    }
    put_facet(sink, corners[0], corners[1], corners[2]);
  }
}

/* Whether all of the rim turns anticlockwise about a spot. The floor is then a fan from there, and
 * need not repeat the top's triangles. */
static bool is_star(const strew_slab *slab, const float hub[3]) {
  for (size_t vertex = 0; vertex < slab->vertex_count; vertex++) {
    if (slab->rim[vertex] == STREW_NOT_ON_RIM)
      continue;
    const float *from = slab->vertices[vertex];
    const float *to = slab->vertices[slab->rim[vertex]];
    if (((double)from[0] - hub[0]) * ((double)to[1] - hub[1]) <=
        ((double)from[1] - hub[1]) * ((double)to[0] - hub[0]))
      return false;
  }
  return true;
}

#define UNDER(vertex, level) ((const float[]){(vertex)[0], (vertex)[1], level})

static void put_solid(strew_sink *sink, const strew_surface *surface, const double offset[3],
                      double base) {
  strew_slab slab;
  if (!strew_slab_of(sink->job, surface, offset, &slab))
    return;
  const float level =
      fminf((float)(surface->low[2] - base), nextafterf((float)surface->low[2], -INFINITY));
  const float hub[3] = {(float)((surface->low[0] + surface->high[0]) / 2 - offset[0]),
                        (float)((surface->low[1] + surface->high[1]) / 2 - offset[1]), level};
  const bool has_fan = is_star(&slab, hub);
  put_header(sink, offset,
             slab.triangle_count + 2 * slab.rim_count +
                 (has_fan ? slab.rim_count : slab.triangle_count));
  for (size_t at = 0; strew_goes_on(sink->job, at, slab.triangle_count, 0.4, 0.95); at++) {
    const float *a = slab.vertices[slab.triangles[3 * at]];
    const float *b = slab.vertices[slab.triangles[3 * at + 1]];
    const float *c = slab.vertices[slab.triangles[3 * at + 2]];
    put_facet(sink, a, b, c);
    if (!has_fan)
      put_facet(sink, UNDER(c, level), UNDER(b, level), UNDER(a, level));
  }
  for (size_t at = 0; strew_goes_on(sink->job, at, slab.vertex_count, 0.95, 1); at++) {
    if (slab.rim[at] == STREW_NOT_ON_RIM)
      continue;
    const float *from = slab.vertices[at];
    const float *to = slab.vertices[slab.rim[at]];
    put_facet(sink, to, from, UNDER(from, level));
    put_facet(sink, to, UNDER(from, level), UNDER(to, level));
    if (has_fan)
      put_facet(sink, UNDER(to, level), UNDER(from, level), hub);
  }
}

strew_status strew_stl_plan(strew_context *context, const strew_write_params *params,
                            strew_plan *plan) {
  const bool is_grid = plan->kind == STREW_KIND_GRID;
  const double triangles = is_grid ? 2 * plan->count : plan->triangle_count;
  if (triangles > MOST_TRIANGLES)
    return strew_fail_param(context, "path",
                            "STL takes at most %.3g triangles, not %.3g; simplify first",
                            MOST_TRIANGLES, triangles);
  plan->scratch_bytes = triangles * ((is_grid ? 16 : 0) + (params->base > 0 ? 52 : 0));
  return STREW_OK;
}

void strew_stl_write(strew_job *job, const strew_result *result, const strew_write_params *params) {
  strew_surface surface;
  if (!strew_surface_of(job, result, &surface))
    return;
  const double width = fmax(surface.high[0] - surface.low[0], surface.high[1] - surface.low[1]);
  const double height = fmax(fabs(surface.low[2]), fabs(surface.high[2]));
  if (!surface.triangle_count || !(fmax(width, height) < FLT_MAX / 32))
    strew_job_fail(job, STREW_ERROR_INPUT, "cannot write %s: %s", params->path,
                   surface.triangle_count
                       ? "the coordinates are too large for STL's floats; use .ply"
                       : "there is no triangle with heights at its corners");
  /* STL has no place for an offset, so a surface that lies far out moves to the origin. */
  const bool is_far = fmax(fabs(surface.low[0]), fabs(surface.low[1])) > 16 * width;
  const double offset[3] = {is_far ? surface.low[0] : 0, is_far ? surface.low[1] : 0, 0};
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;
  if (params->base > 0)
    put_solid(sink, &surface, offset, params->base);
  else
    put_surface(sink, &surface, offset);
  strew_sink_flush(sink);
}
