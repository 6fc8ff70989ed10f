/* Binary glTF 2.0: Y up, one node, and one buffer that holds each array in turn. */
#include "../common/light.h"
#include "../common/sink.h"
#include "../common/surface.h"
#include "../formats.h"

#include <float.h>
#include <jansson.h>
#include <math.h>

/* glTF's own codes. */
enum { UNSIGNED_SHORT = 5123, UNSIGNED_INT = 5125, FLOAT = 5126 };
enum { VERTEX_DATA = 34962, INDEX_DATA = 34963 };
enum { POINTS = 0, TRIANGLES = 4 };

enum { HEADERS_SIZE = 12 + 8 + 8 };

typedef struct model {
  strew_surface surface;
  double offset[3]; /* Of the node, Z up. */
  bool has_alpha;
  size_t index_size;
  /* The description so far. */
  json_t *views, *accessors;
  size_t buffer_size;
  bool is_short_of_memory;
} model;

/* Floats are coarse far from zero, so an axis that lies far out gets a round offset. */
static void choose_offset(model *glb) {
  double extent = strew_surface_extent(&glb->surface);
  double unit = 1;
  while (unit > extent && extent > 0)
    unit /= 2;
  for (int axis = 0; axis < 3; axis++) {
    double low = glb->surface.low[axis];
    if (fabs(low) > 16 * extent)
      glb->offset[axis] = extent > 0 ? floor(low / unit) * unit : low;
  }
}

static void to_local(const model *glb, const double position[3], float local[3]) {
  double moved[3];
  for (int axis = 0; axis < 3; axis++)
    moved[axis] = position[axis] - glb->offset[axis];
  strew_turn_y_up(moved);
  for (int axis = 0; axis < 3; axis++)
    local[axis] = (float)moved[axis];
}

/* Takes over `value`. Jansson lets either be NULL, and then reports failure. */
static void set(model *glb, json_t *object, const char *key, json_t *value) {
  glb->is_short_of_memory |= json_object_set_new(object, key, value) != 0;
}

/* Describes the buffer's next array, takes over `accessor`, and returns its number. */
static json_t *add_array(model *glb, json_t *accessor, size_t count, size_t size, int target) {
  json_int_t number = (json_int_t)json_array_size(glb->views);
  json_t *view = json_pack("{si sI sI si}", "buffer", 0, "byteOffset", (json_int_t)glb->buffer_size,
                           "byteLength", (json_int_t)count * (json_int_t)size, "target", target);
  set(glb, accessor, "bufferView", json_integer(number));
  set(glb, accessor, "count", json_integer((json_int_t)count));
  glb->is_short_of_memory |= json_array_append_new(glb->views, view) != 0;
  glb->is_short_of_memory |= json_array_append_new(glb->accessors, accessor) != 0;
  glb->buffer_size += count * size;
  return json_integer(number);
}

static json_t *new_accessor(const char *type, int component_type) {
  return json_pack("{ss si}", "type", type, "componentType", component_type);
}

static json_t *describe_primitive(model *glb) {
  const strew_surface *surface = &glb->surface;
  size_t count = surface->vertex_count;
  json_t *primitive = json_pack("{si si s{}}", "mode", surface->triangle_count ? TRIANGLES : POINTS,
                                "material", 0, "attributes");
  json_t *attributes = json_object_get(primitive, "attributes");

  /* The turn to Y up swaps the ends of the last axis. */
  float low[3];
  float high[3];
  to_local(glb, surface->low, low);
  to_local(glb, surface->high, high);
  json_t *positions = new_accessor("VEC3", FLOAT);
  set(glb, positions, "min", json_pack("[fff]", (double)low[0], (double)low[1], (double)high[2]));
  set(glb, positions, "max", json_pack("[fff]", (double)high[0], (double)high[1], (double)low[2]));
  set(glb, attributes, "POSITION", add_array(glb, positions, count, 12, VERTEX_DATA));

  if (surface->colors.data) {
    json_t *colors = new_accessor("VEC4", UNSIGNED_SHORT);
    set(glb, colors, "normalized", json_true());
    set(glb, attributes, "COLOR_0", add_array(glb, colors, count, 8, VERTEX_DATA));
  }
  if (surface->uv.data)
    set(glb, attributes, "TEXCOORD_0",
        add_array(glb, new_accessor("VEC2", FLOAT), count, 8, VERTEX_DATA));
  if (strew_surface_is_smooth(surface))
    set(glb, attributes, "NORMAL",
        add_array(glb, new_accessor("VEC3", FLOAT), count, 12, VERTEX_DATA));
  if (surface->triangle_count) {
    json_t *indices = new_accessor("SCALAR", glb->index_size == 2 ? UNSIGNED_SHORT : UNSIGNED_INT);
    set(glb, primitive, "indices",
        add_array(glb, indices, 3 * surface->triangle_count, glb->index_size, INDEX_DATA));
  }
  return primitive;
}

/* Vertex colours multiply the base colour, so that is white where there are any. */
static json_t *describe_material(const model *glb) {
  double base = glb->surface.colors.data ? 1 : 0.75;
  return json_pack("{ss sb ss s{s[fffi] si si}}", "name", "surface", "doubleSided", true,
                   "alphaMode", glb->has_alpha ? "BLEND" : "OPAQUE", "pbrMetallicRoughness",
                   "baseColorFactor", base, base, base, 1, "metallicFactor", 0, "roughnessFactor",
                   1);
}

/* Returns the JSON text, or NULL once the job has failed. */
static const char *describe(strew_job *job, model *glb, const char *name) {
  json_t *root =
      json_pack("{s{ss ss} si s[{s[i]}] s[{ss}]}", "asset", "version", "2.0", "generator", "strew",
                "scene", 0, "scenes", "nodes", 0, "nodes", "name", name);
  /* glTF allows no empty array, so an empty result is a bare node. */
  if (glb->surface.vertex_count > 0) {
    double offset[3] = {glb->offset[0], glb->offset[1], glb->offset[2]};
    strew_turn_y_up(offset);
    json_t *node = json_array_get(json_object_get(root, "nodes"), 0);
    set(glb, node, "mesh", json_integer(0));
    if (offset[0] != 0 || offset[1] != 0 || offset[2] != 0)
      set(glb, node, "translation", json_pack("[fff]", offset[0], offset[1], offset[2]));
    glb->views = json_array();
    glb->accessors = json_array();
    set(glb, root, "meshes",
        json_pack("[{ss s[o]}]", "name", name, "primitives", describe_primitive(glb)));
    set(glb, root, "materials", json_pack("[o]", describe_material(glb)));
    set(glb, root, "accessors", glb->accessors);
    set(glb, root, "bufferViews", glb->views);
    set(glb, root, "buffers", json_pack("[{sI}]", "byteLength", (json_int_t)glb->buffer_size));
  }

  size_t length = glb->is_short_of_memory ? 0 : json_dumpb(root, NULL, 0, JSON_COMPACT);
  char *text = strew_job_allocate(job, length + 1, 1);
  if (text && (length == 0 || json_dumpb(root, text, length, JSON_COMPACT) != length))
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
  json_decref(root);
  return strew_job_ok(job) ? text : NULL;
}

static void put_colors(strew_job *job, strew_sink *sink, const strew_surface *surface) {
  const float *linear = strew_linear_levels(job, &surface->colors);
  for (size_t i = 0; strew_goes_on(job, i, surface->vertex_count, 0.4, 0.5); i++) {
    uint16_t color[4];
    for (size_t channel = 0; channel < 4; channel++) {
      uint16_t level = strew_level_at(&surface->colors, strew_surface_element(surface, i), channel);
      color[channel] = channel == 3 ? level : (uint16_t)lrintf(linear[level] * UINT16_MAX);
    }
    strew_sink_values(sink, color, 4, sizeof *color);
  }
}

/* glTF counts v from the top. */
static void put_uv(strew_job *job, strew_sink *sink, const strew_surface *surface) {
  for (size_t i = 0; strew_goes_on(job, i, surface->vertex_count, 0.5, 0.6); i++) {
    const size_t element = strew_surface_element(surface, i);
    const float uv[2] = {(float)strew_value_at(&surface->uv, element, 0),
                         (float)(1 - strew_value_at(&surface->uv, element, 1))};
    strew_sink_values(sink, uv, 2, sizeof *uv);
  }
}

static void put_triangles(strew_job *job, strew_sink *sink, const model *glb) {
  const strew_surface *surface = &glb->surface;
  const float *normals =
      strew_surface_is_smooth(surface) ? strew_surface_normals(job, surface, 1) : NULL;
  for (size_t i = 0; normals && strew_goes_on(job, i, surface->vertex_count, 0.7, 0.8); i++) {
    const float *normal = normals + 3 * i;
    strew_sink_values(sink, (float[]){normal[0], normal[2], 0 - normal[1]}, 3, sizeof(float));
  }
  for (size_t i = 0; strew_goes_on(job, i, surface->triangle_count, 0.8, 1); i++) {
    const uint32_t *corners = surface->triangles + 3 * i;
    const uint16_t narrow[3] = {(uint16_t)corners[0], (uint16_t)corners[1], (uint16_t)corners[2]};
    if (glb->index_size == 2)
      strew_sink_values(sink, narrow, 3, sizeof *narrow);
    else
      strew_sink_values(sink, corners, 3, sizeof *corners);
  }
}

static void put_arrays(strew_job *job, strew_sink *sink, const model *glb) {
  const strew_surface *surface = &glb->surface;
  for (size_t i = 0; strew_goes_on(job, i, surface->vertex_count, 0.1, 0.4); i++) {
    double position[3];
    float local[3];
    strew_surface_position(surface, i, position);
    to_local(glb, position, local);
    strew_sink_values(sink, local, 3, sizeof *local);
  }
  if (surface->colors.data)
    put_colors(job, sink, surface);
  if (surface->uv.data)
    put_uv(job, sink, surface);
  if (surface->triangle_count)
    put_triangles(job, sink, glb);
}

static size_t padded(size_t size) { return (size + 3) / 4 * 4; }

static void put_chunk_header(strew_sink *sink, size_t size, const char type[4]) {
  strew_sink_values(sink, &(uint32_t){(uint32_t)padded(size)}, 1, sizeof(uint32_t));
  strew_sink_bytes(sink, type, 4);
}

static void write_glb(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  model glb = {0};
  if (!strew_surface_of(job, result, &glb.surface))
    return;
  if (strew_surface_extent(&glb.surface) > (double)FLT_MAX / 32) {
    strew_job_fail(job, STREW_ERROR_INPUT,
                   "cannot write %s: the coordinates are too large for glTF's floats; use .ply",
                   params->path);
    return;
  }
  choose_offset(&glb);
  glb.has_alpha = strew_colors_have_alpha(&glb.surface.colors, strew_result_count(result));
  /* The highest 16-bit index is reserved, so the last vertex of 65,535 is the last to fit. */
  glb.index_size = glb.surface.vertex_count <= UINT16_MAX ? 2 : 4;
  const char *text = describe(job, &glb, strew_kind_name(strew_result_kind(result)));
  if (!text)
    return;

  size_t length = strlen(text);
  size_t total = HEADERS_SIZE + padded(length) + padded(glb.buffer_size);
  if (total > UINT32_MAX)
    strew_job_fail(job, STREW_ERROR_INPUT, "cannot write %s: GLB holds 4 GiB at most; use .ply",
                   params->path);
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;
  strew_sink_bytes(sink, "glTF", 4);
  strew_sink_values(sink, (uint32_t[]){2, (uint32_t)(glb.buffer_size ? total : total - 8)}, 2,
                    sizeof(uint32_t));
  put_chunk_header(sink, length, "JSON");
  strew_sink_bytes(sink, text, length);
  strew_sink_bytes(sink, "   ", padded(length) - length);
  if (glb.buffer_size > 0) {
    put_chunk_header(sink, glb.buffer_size, "BIN");
    put_arrays(job, sink, &glb);
    strew_sink_bytes(sink, "\0\0", padded(glb.buffer_size) - glb.buffer_size);
  }
  strew_sink_flush(sink);
}

const strew_format strew_glb_format = {.extension = ".glb",
                                       .holds = STREW_HOLDS_SURFACES,
                                       .plan_write = strew_surface_plan,
                                       .has_uv = true,
                                       .write = write_glb};
