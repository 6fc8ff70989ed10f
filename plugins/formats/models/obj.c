/* Wavefront OBJ: Y up, with normals, and sRGB colours after each position. */
#include "../common/sink.h"
#include "common/surface.h"
#include "model.h"

#include <math.h>

static void put_fraction(strew_sink *sink, double value) {
  strew_sink_letter(sink, ' ');
  size_t length = strew_decimal_fraction(value, strew_sink_room(sink, STREW_DECIMAL_SIZE));
  sink->used += length;
}

static void put_vertex(strew_sink *sink, const strew_surface *surface, size_t vertex) {
  double position[3];
  strew_surface_position(surface, vertex, position);
  strew_turn_y_up(position);
  strew_sink_letter(sink, 'v');
  for (int axis = 0; axis < 3; axis++) {
    strew_sink_letter(sink, ' ');
    strew_sink_decimal(sink, position[axis]);
  }
  size_t element = strew_surface_element(surface, vertex);
  for (size_t channel = 0; surface->colors.data && channel < 3; channel++)
    put_fraction(sink, strew_level_at(&surface->colors, element, channel) / (double)UINT16_MAX);
  strew_sink_letter(sink, '\n');
}

static void put_normal(strew_sink *sink, const float normal[3]) {
  double turned[3] = {normal[0], normal[1], normal[2]};
  strew_turn_y_up(turned);
  strew_sink_values(sink, "vn", 2, 1);
  for (int axis = 0; axis < 3; axis++)
    put_fraction(sink, turned[axis]);
  strew_sink_letter(sink, '\n');
}

/* Seven decimals place a texel of the largest texture. */
static void put_uv(strew_sink *sink, const strew_surface *surface, size_t vertex) {
  strew_sink_values(sink, "vt", 2, 1);
  for (size_t axis = 0; axis < 2; axis++) {
    const double share = strew_value_at(&surface->uv, strew_surface_element(surface, vertex), axis);
    strew_sink_letter(sink, ' ');
    strew_sink_decimal(sink, nearbyint(share * 1e7) / 1e7);
  }
  strew_sink_letter(sink, '\n');
}

static void put_face(strew_sink *sink, const uint32_t corners[3], bool has_uv, bool has_normals) {
  strew_sink_letter(sink, 'f');
  for (int corner = 0; corner < 3; corner++) {
    strew_sink_letter(sink, ' ');
    strew_sink_whole(sink, corners[corner] + 1);
    if (has_uv || has_normals)
      strew_sink_letter(sink, '/');
    if (has_uv)
      strew_sink_whole(sink, corners[corner] + 1);
    if (!has_normals)
      continue;
    strew_sink_letter(sink, '/');
    strew_sink_whole(sink, corners[corner] + 1);
  }
  strew_sink_letter(sink, '\n');
}

static void write_obj(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  strew_surface surface;
  strew_surface_of(job, result, &surface);
  const float *normals =
      strew_surface_is_smooth(&surface) ? strew_surface_normals(job, &surface, 1) : NULL;
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;

  if (strew_result_dimensions(result) == 2)
    strew_sink_print(sink, "# " STREW_FLAT_MARK "\n");
  strew_sink_print(sink, "o %s\n", strew_kind_name(strew_result_kind(result)));
  for (size_t i = 0; strew_goes_on(job, i, surface.vertex_count, 0, 0.4); i++)
    put_vertex(sink, &surface, i);
  for (size_t i = 0; surface.uv.data && strew_goes_on(job, i, surface.vertex_count, 0.4, 0.4); i++)
    put_uv(sink, &surface, i);
  for (size_t i = 0; normals && strew_goes_on(job, i, surface.vertex_count, 0.4, 0.6); i++)
    put_normal(sink, normals + 3 * i);
  for (size_t i = 0; strew_goes_on(job, i, surface.triangle_count, 0.6, 1); i++)
    put_face(sink, surface.triangles + 3 * i, surface.uv.data != NULL, normals != NULL);
  /* Importers drop vertices that no element uses. */
  for (size_t i = 0; !surface.triangle_count && strew_goes_on(job, i, surface.vertex_count, 0.6, 1);
       i++) {
    strew_sink_values(sink, "p ", 2, 1);
    strew_sink_whole(sink, i + 1);
    strew_sink_letter(sink, '\n');
  }
  strew_sink_flush(sink);
}

const strew_format strew_obj_format = {.extension = ".obj",
                                       .peek = strew_obj_peek,
                                       .read = strew_obj_read,
                                       .has_up_axis = true,
                                       .holds = STREW_HOLDS_SURFACES,
                                       .plan_write = strew_surface_plan,
                                       .has_uv = true,
                                       .scenes = STREW_SCENES_FACETED,
                                       .write = write_obj};
