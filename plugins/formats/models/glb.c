/* Binary glTF: the description, and then each of its arrays in turn. */
#include "../common/sink.h"
#include "../formats.h"
#include "common/light.h"
#include "gltf.h"

#include <float.h>

enum { HEADERS_SIZE = 12 + 8 + 8 };

/* What an array's elements are looked up in. */
typedef struct tables {
  const float *linear, *normals;
} tables;

static void put_color(strew_sink *sink, const strew_surface *surface, size_t vertex,
                      const float *linear) {
  uint16_t color[4];
  for (size_t channel = 0; channel < 4; channel++) {
    uint16_t level =
        strew_level_at(&surface->colors, strew_surface_element(surface, vertex), channel);
    color[channel] = channel == 3 ? level : (uint16_t)lrintf(linear[level] * UINT16_MAX);
  }
  strew_sink_values(sink, color, 4, sizeof *color);
}

static void put_vector(strew_sink *sink, strew_vector vector) {
  float turned[3];
  strew_gltf_vector(vector, turned);
  strew_sink_values(sink, turned, 3, sizeof *turned);
}

static void put_element(strew_sink *sink, const strew_gltf_array *array, size_t index,
                        const tables *known) {
  const strew_surface *surface = &array->surface;
  float values[4];
  switch (array->content) {
  case STREW_GLTF_POSITIONS:
    put_vector(sink, strew_minus(strew_vertex_of(surface, index), array->offset));
    break;
  case STREW_GLTF_COLORS:
    put_color(sink, surface, index, known->linear);
    break;
  case STREW_GLTF_UV:
    /* glTF counts v from the top. */
    values[0] = (float)strew_value_at(&surface->uv, strew_surface_element(surface, index), 0);
    values[1] = (float)(1 - strew_value_at(&surface->uv, strew_surface_element(surface, index), 1));
    strew_sink_values(sink, values, 2, sizeof *values);
    break;
  case STREW_GLTF_NORMALS:
    put_vector(sink, strew_widened(known->normals + 3 * index));
    break;
  case STREW_GLTF_SHORT_INDICES:
    strew_sink_values(sink, &(uint16_t){(uint16_t)surface->triangles[index]}, 1, sizeof(uint16_t));
    break;
  case STREW_GLTF_INDICES:
    strew_sink_values(sink, &surface->triangles[index], 1, sizeof(uint32_t));
    break;
  case STREW_GLTF_TRANSLATIONS:
    put_vector(sink, strew_minus(array->poses[index].position, array->offset));
    break;
  case STREW_GLTF_ROTATIONS:
    strew_gltf_rotation(&array->poses[index], values);
    strew_sink_values(sink, values, 4, sizeof *values);
    break;
  case STREW_GLTF_SCALES:
    values[0] = values[1] = values[2] = (float)array->poses[index].scale;
    strew_sink_values(sink, values, 3, sizeof *values);
    break;
  }
}

static void put_arrays(strew_job *job, strew_sink *sink, const strew_gltf *gltf) {
  const double per_byte = 1 / (double)gltf->buffer_size;
  size_t written = 0;
  for (size_t number = 0; number < gltf->array_count; number++) {
    const strew_gltf_array *array = &gltf->arrays[number];
    tables known = {0};
    if (array->content == STREW_GLTF_COLORS)
      known.linear = strew_linear_levels(job, &array->surface.colors);
    if (array->content == STREW_GLTF_NORMALS)
      known.normals = strew_surface_normals(job, &array->surface, 1);
    const double from = (double)written * per_byte,
                 to = (double)(written + array->bytes) * per_byte;
    for (size_t index = 0; strew_goes_on(job, index, array->count, from, to); index++)
      put_element(sink, array, index, &known);
    strew_sink_bytes(sink, "\0\0", strew_gltf_padded(array->bytes) - array->bytes);
    strew_job_free(job, (void *)known.linear);
    strew_job_free(job, (void *)known.normals);
    written += array->bytes;
  }
}

static void put_chunk_header(strew_sink *sink, size_t size, const char type[4]) {
  strew_sink_values(sink, &(uint32_t){(uint32_t)size}, 1, sizeof(uint32_t));
  strew_sink_bytes(sink, type, 4);
}

static void write_glb(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  const strew_parts parts = strew_parts_of(job, result, params);
  for (int axis = 0; axis < 3; axis++)
    if (parts.high[axis] - parts.low[axis] > (double)FLT_MAX / 32)
      strew_job_fail(job, STREW_ERROR_INPUT,
                     "cannot write %s: the coordinates are too large for glTF's floats; use .ply",
                     params->path);
  strew_gltf gltf;
  if (!strew_job_ok(job) || !strew_gltf_of(job, &parts, params->gpu_instancing, &gltf))
    return;

  const size_t text_size = strew_gltf_padded(gltf.length);
  const size_t total = HEADERS_SIZE + text_size + gltf.buffer_size;
  if (total > UINT32_MAX)
    strew_job_fail(job, STREW_ERROR_INPUT, "cannot write %s: GLB holds 4 GiB at most; use %s",
                   params->path, text_size > gltf.buffer_size ? "gpu_instancing" : ".ply");
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;
  strew_sink_bytes(sink, "glTF", 4);
  strew_sink_values(sink, (uint32_t[]){2, (uint32_t)(gltf.buffer_size ? total : total - 8)}, 2,
                    sizeof(uint32_t));
  put_chunk_header(sink, text_size, "JSON");
  strew_sink_bytes(sink, gltf.text, gltf.length);
  strew_sink_bytes(sink, "   ", text_size - gltf.length);
  if (gltf.buffer_size > 0) {
    put_chunk_header(sink, gltf.buffer_size, "BIN");
    put_arrays(job, sink, &gltf);
  }
  strew_sink_flush(sink);
}

static strew_status plan_glb(strew_context *context, const strew_write_params *params,
                             strew_plan *plan) {
  const strew_status status = strew_surface_plan(context, params, plan);
  /* Two copies of each pose, and of each node's text. */
  if (plan->kind == STREW_KIND_POINTS && !plan->has_unknown_attributes &&
      strew_plan_may_have(plan, "model"))
    plan->scratch_bytes = plan->count * (params->gpu_instancing ? 130 : 600);
  return status;
}

const strew_format strew_glb_format = {.extension = ".glb",
                                       .holds = STREW_HOLDS_SURFACES,
                                       .plan_write = plan_glb,
                                       .has_uv = true,
                                       .scenes = STREW_SCENES_KEPT,
                                       .write = write_glb};
