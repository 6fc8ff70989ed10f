/* Each part of a scene is a node at the root. Its instances are that node's children. */
#include "gltf.h"

#include "../common/sink.h"
#include "../scenes/join.h"
#include "common/light.h"
#include "common/text.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdlib.h>

/* Left to themselves, Jansson's versions print different numbers of digits. */
enum { JSON_STYLE = JSON_COMPACT | JSON_REAL_PRECISION(17) };

/* glTF's own codes. */
enum { UNSIGNED_SHORT = 5123, UNSIGNED_INT = 5125, FLOAT = 5126 };
enum { VERTEX_DATA = 34962, INDEX_DATA = 34963 };
enum { POINTS = 0, TRIANGLES = 4 };

/* The most that the text of one child takes. */
enum { CHILD_SIZE = 512 };

static const char instancing[] = "EXT_mesh_gpu_instancing";

static const struct layout {
  const char *type;
  size_t size;
  int component_type, target;
} layouts[] = {
    [STREW_GLTF_POSITIONS] = {"VEC3", 12, FLOAT, VERTEX_DATA},
    [STREW_GLTF_COLORS] = {"VEC4", 8, UNSIGNED_SHORT, VERTEX_DATA},
    [STREW_GLTF_UV] = {"VEC2", 8, FLOAT, VERTEX_DATA},
    [STREW_GLTF_NORMALS] = {"VEC3", 12, FLOAT, VERTEX_DATA},
    [STREW_GLTF_SHORT_INDICES] = {"SCALAR", 2, UNSIGNED_SHORT, INDEX_DATA},
    [STREW_GLTF_INDICES] = {"SCALAR", 4, UNSIGNED_INT, INDEX_DATA},
    [STREW_GLTF_TRANSLATIONS] = {"VEC3", 12, FLOAT, 0},
    [STREW_GLTF_ROTATIONS] = {"VEC4", 16, FLOAT, 0},
    [STREW_GLTF_SCALES] = {"VEC3", 12, FLOAT, 0},
};

/* The materials that meshes share. */
enum { PLAIN, PAINTED, SHEER, SHARED_COUNT };

typedef struct describer {
  strew_job *job;
  strew_gltf *gltf;
  strew_vector offset; /* Of each part's node. */
  bool uses_gpu_instancing;
  json_t *root;
  int shared[SHARED_COUNT]; /* Each material's number plus one, once it is made. */
  /* Children may be millions, so they go straight into text, each after a comma. */
  char *children;
  size_t children_length, children_room, node_count;
} describer;

/* Floats are coarse far from zero, so an axis that lies far out gets a round offset. */
static strew_vector choose_offset(const strew_parts *parts) {
  double extent = 0, unit = 1, offset[3] = {0, 0, 0};
  for (int axis = 0; axis < 3; axis++)
    extent = fmax(extent, parts->high[axis] - parts->low[axis]);
  while (unit > extent && extent > 0)
    unit /= 2;
  for (int axis = 0; axis < 3; axis++)
    if (fabs(parts->low[axis]) > 16 * extent)
      offset[axis] = extent > 0 ? floor(parts->low[axis] / unit) * unit : parts->low[axis];
  return strew_vector_at(offset);
}

/* Jansson lets any of its arguments be NULL, and then reports failure. */
static void check(const describer *own, bool is_done) {
  if (!is_done)
    strew_job_fail(own->job, STREW_ERROR_MEMORY, "out of memory");
}

/* Takes over `value`. */
static void set(const describer *own, json_t *object, const char *key, json_t *value) {
  check(own, json_object_set_new(object, key, value) == 0);
}

/* Takes over `item`, and returns its number. glTF allows no empty list, so this makes the list. */
static int append(const describer *own, json_t *object, const char *key, json_t *item) {
  if (!json_object_get(object, key))
    set(own, object, key, json_array());
  json_t *list = json_object_get(object, key);
  check(own, json_array_append_new(list, item) == 0);
  return (int)json_array_size(list) - 1;
}

/* A name that is not UTF-8 keeps its ASCII letters. */
static json_t *new_name(const describer *own, const char *name) {
  if (strew_is_utf8(name))
    return json_string(name);
  char *plain = strew_job_allocate(own->job, strlen(name) + 1, 1);
  for (size_t index = 0; plain && name[index]; index++)
    plain[index] = (char)(name[index] & 0x80 ? '_' : name[index]);
  return plain ? json_string(plain) : NULL;
}

/* The turn to Y up swaps the ends of the last axis. */
static void bound_positions(const describer *own, const strew_gltf_array *array, json_t *accessor) {
  float low[3], high[3];
  strew_gltf_vector(strew_minus(strew_vector_at(array->surface.low), array->offset), low);
  strew_gltf_vector(strew_minus(strew_vector_at(array->surface.high), array->offset), high);
  set(own, accessor, "min", json_pack("[fff]", (double)low[0], (double)low[1], (double)high[2]));
  set(own, accessor, "max", json_pack("[fff]", (double)high[0], (double)high[1], (double)low[2]));
}

/* Describes the buffer's next array, and names its accessor in `user`. */
static void add_array(describer *own, json_t *user, const char *key, strew_gltf_content content,
                      strew_gltf_array array) {
  strew_gltf *gltf = own->gltf;
  const struct layout *layout = &layouts[content];
  const size_t number = gltf->array_count;
  if ((number & (number - 1)) == 0)
    gltf->arrays = strew_job_reallocate(own->job, gltf->arrays, 2 * number + 1, sizeof array);
  if (!gltf->arrays)
    return;
  array.content = content;
  array.bytes = array.count * layout->size;
  gltf->arrays[gltf->array_count++] = array;
  json_t *view = json_pack("{si sI sI}", "buffer", 0, "byteOffset", (json_int_t)gltf->buffer_size,
                           "byteLength", (json_int_t)array.bytes);
  json_t *accessor =
      json_pack("{ss si si sI}", "type", layout->type, "componentType", layout->component_type,
                "bufferView", (int)number, "count", (json_int_t)array.count);
  if (layout->target)
    set(own, view, "target", json_integer(layout->target));
  if (content == STREW_GLTF_POSITIONS)
    bound_positions(own, &array, accessor);
  if (content == STREW_GLTF_COLORS)
    set(own, accessor, "normalized", json_true());
  append(own, own->root, "bufferViews", view);
  set(own, user, key, json_integer(append(own, own->root, "accessors", accessor)));
  gltf->buffer_size += strew_gltf_padded(array.bytes);
}

/* Without a material. */
static json_t *new_primitive(describer *own, const strew_surface *surface, strew_vector offset) {
  json_t *primitive =
      json_pack("{si s{}}", "mode", surface->triangle_count ? TRIANGLES : POINTS, "attributes");
  json_t *attributes = json_object_get(primitive, "attributes");
  strew_gltf_array array = {.count = surface->vertex_count, .offset = offset, .surface = *surface};
  add_array(own, attributes, "POSITION", STREW_GLTF_POSITIONS, array);
  if (surface->colors.data)
    add_array(own, attributes, "COLOR_0", STREW_GLTF_COLORS, array);
  if (surface->uv.data)
    add_array(own, attributes, "TEXCOORD_0", STREW_GLTF_UV, array);
  if (strew_surface_is_smooth(surface))
    add_array(own, attributes, "NORMAL", STREW_GLTF_NORMALS, array);
  /* The highest 16-bit index is reserved, so the last vertex of 65,535 is the last to fit. */
  array.count = 3 * surface->triangle_count;
  if (surface->triangle_count)
    add_array(own, primitive, "indices",
              surface->vertex_count <= UINT16_MAX ? STREW_GLTF_SHORT_INDICES : STREW_GLTF_INDICES,
              array);
  return primitive;
}

static int add_material(const describer *own, const char *name, const double color[4],
                        bool is_sheer, double roughness) {
  return append(own, own->root, "materials",
                json_pack("{so sb ss s{s[ffff] si sf}}", "name", new_name(own, name), "doubleSided",
                          true, "alphaMode", is_sheer ? "BLEND" : "OPAQUE", "pbrMetallicRoughness",
                          "baseColorFactor", color[0], color[1], color[2], color[3],
                          "metallicFactor", 0, "roughnessFactor", roughness));
}

static int add_paint(const describer *own, const char *name, const uint8_t srgb[4],
                     double roughness) {
  double color[4] = {[3] = srgb[3] / 255.0};
  for (int channel = 0; channel < 3; channel++)
    color[channel] = strew_srgb_to_linear(srgb[channel] / 255.0);
  return add_material(own, name, color, srgb[3] < UINT8_MAX, roughness);
}

/* Vertex colours multiply the base colour, so that is white where there are any. */
static int shared_material(describer *own, const strew_values *colors, size_t count) {
  const int kind = !colors->data ? PLAIN : strew_colors_have_alpha(colors, count) ? SHEER : PAINTED;
  const double base = kind == PLAIN ? 0.75 : 1;
  if (!own->shared[kind])
    own->shared[kind] =
        1 + add_material(own, "surface", (double[]){base, base, base, 1}, kind == SHEER, 1);
  return own->shared[kind] - 1;
}

/* Takes over `primitive`. */
static int add_mesh(const describer *own, const char *name, json_t *primitive, int material) {
  set(own, primitive, "material", json_integer(material));
  return append(own, own->root, "meshes",
                json_pack("{so s[o]}", "name", new_name(own, name), "primitives", primitive));
}

/* Returns the place for its text, which has room for CHILD_SIZE bytes, or NULL. */
static char *add_child(describer *own, json_t *parent) {
  append(own, parent, "children", json_integer((json_int_t)own->node_count++));
  if (own->children_length + CHILD_SIZE > own->children_room) {
    own->children_room += own->children_room / 2 + CHILD_SIZE;
    own->children = strew_job_reallocate(own->job, own->children, own->children_room, 1);
  }
  return own->children ? own->children + own->children_length : NULL;
}

static void add_plain_child(describer *own, json_t *parent, int mesh,
                            const strew_instance_pose *pose, bool has_id) {
  /* As text, since most readers of JSON round a number to 53 bits. */
  char extras[48] = "";
  if (has_id)
    (void)snprintf(extras, sizeof extras, ",\"extras\":{\"id\":\"%" PRIu64 "\"}", pose->id);
  float at[3], turn[4];
  strew_gltf_vector(strew_minus(pose->position, own->offset), at);
  strew_gltf_rotation(pose, turn);
  char *text = add_child(own, parent);
  if (text)
    own->children_length += (size_t)snprintf(
        text, CHILD_SIZE,
        ",{\"mesh\":%d,\"translation\":[%.9g,%.9g,%.9g],\"rotation\":[%.9g,%.9g,%.9g,%.9g],"
        "\"scale\":[%.7g,%.7g,%.7g]%s}",
        mesh, at[0], at[1], at[2], turn[0], turn[1], turn[2], turn[3], pose->scale, pose->scale,
        pose->scale, extras);
}

static void add_instancing_child(describer *own, json_t *parent, int mesh,
                                 const strew_instance_pose *poses, size_t count) {
  json_t *node = json_pack("{si s{s{s{}}}}", "mesh", mesh, "extensions", instancing, "attributes");
  json_t *attributes = json_object_get(
      json_object_get(json_object_get(node, "extensions"), instancing), "attributes");
  const strew_gltf_array array = {.count = count, .offset = own->offset, .poses = poses};
  add_array(own, attributes, "TRANSLATION", STREW_GLTF_TRANSLATIONS, array);
  add_array(own, attributes, "ROTATION", STREW_GLTF_ROTATIONS, array);
  add_array(own, attributes, "SCALE", STREW_GLTF_SCALES, array);
  char *text = add_child(own, parent);
  if (text) {
    const size_t length = json_dumpb(node, text + 1, CHILD_SIZE - 1, JSON_STYLE);
    check(own, length > 0);
    *text = ',';
    own->children_length += 1 + length;
  }
  json_decref(node);
  set(own, own->root, "extensionsUsed", json_pack("[s]", instancing));
  set(own, own->root, "extensionsRequired", json_pack("[s]", instancing));
}

typedef struct ranked_pose {
  uint64_t look;
  size_t index;
} ranked_pose;

static uint64_t look_of(const strew_instance_pose *pose) {
  uint32_t tint;
  memcpy(&tint, pose->tint, sizeof tint);
  return (uint64_t)pose->shape << 32 | tint;
}

static int by_look(const void *first, const void *second) {
  const ranked_pose *a = first, *b = second;
  return a->look != b->look ? (a->look < b->look ? -1 : 1) : (a->index < b->index ? -1 : 1);
}

/* By shape and tint, and else in their own order. NULL once the job has failed. */
static const strew_instance_pose *sorted_poses(strew_job *job, const strew_instances *instances) {
  ranked_pose *ranks = strew_job_allocate(job, instances->count + 1, sizeof *ranks);
  strew_instance_pose *poses = strew_job_allocate(job, instances->count + 1, sizeof *poses);
  if (!poses)
    return NULL;
  for (size_t index = 0; index < instances->count; index++)
    ranks[index] = (ranked_pose){look_of(&instances->poses[index]), index};
  qsort(ranks, instances->count, sizeof *ranks, by_look);
  for (size_t index = 0; index < instances->count; index++)
    poses[index] = instances->poses[ranks[index].index];
  strew_job_free(job, ranks);
  return poses;
}

/* A node cannot have a colour, so each tint of a shape is a mesh. Those share their arrays. */
static void add_instances(describer *own, json_t *parent, const strew_instances *instances) {
  const strew_instance_pose *poses = sorted_poses(own->job, instances);
  json_t *primitive = NULL;
  for (size_t first = 0, end = 0; first < instances->count && strew_job_ok(own->job); first = end) {
    const strew_instance_pose *pose = &poses[first];
    const strew_shape *shape = &instances->shapes[pose->shape];
    while (end < instances->count && look_of(&poses[end]) == look_of(pose))
      end++;
    if (first == 0 || pose[-1].shape != pose->shape) {
      const strew_surface surface = strew_faceted_surface(own->job, shape);
      json_decref(primitive);
      primitive = new_primitive(own, &surface, (strew_vector){0});
    }
    const int material =
        pose->tint[3] ? add_paint(own, "tint", pose->tint, 1)
                      : shared_material(own, &shape->surface.colors, shape->surface.vertex_count);
    /* json_copy() leaves out what it has no memory for. */
    json_t *copy = json_copy(primitive);
    check(own, json_object_size(copy) == json_object_size(primitive));
    const int mesh = add_mesh(own, shape->name, copy, material);
    if (own->uses_gpu_instancing)
      add_instancing_child(own, parent, mesh, pose, end - first);
    for (size_t index = first; !own->uses_gpu_instancing && index < end &&
                               strew_goes_on(own->job, index, instances->count, 0, 0);
         index++)
      add_plain_child(own, parent, mesh, &poses[index], instances->has_ids);
  }
  json_decref(primitive);
}

/* An empty part is a bare node. */
static json_t *new_part(describer *own, const strew_scene_part *part) {
  json_t *node = json_pack("{so}", "name", new_name(own, part->name));
  strew_surface surface = part->surface;
  if (!surface.vertex_count)
    return node;
  const strew_vector offset = own->offset;
  if (offset.x != 0 || offset.y != 0 || offset.z != 0)
    set(own, node, "translation", json_pack("[fff]", offset.x, offset.z, 0 - offset.y));
  if (part->instances.shapes) {
    add_instances(own, node, &part->instances);
    return node;
  }
  const int material = part->result
                           ? shared_material(own, &surface.colors, strew_result_count(part->result))
                           : add_paint(own, "water", surface.colors.data, 0.125);
  surface.colors.data = part->result ? surface.colors.data : NULL;
  set(own, node, "mesh",
      json_integer(add_mesh(own, part->name, new_primitive(own, &surface, offset), material)));
  return node;
}

/* The nodes are the root's last member, so the children go just before its last two brackets. */
static void write_text(const describer *own) {
  const size_t length = strew_job_ok(own->job) ? json_dumpb(own->root, NULL, 0, JSON_STYLE) : 0;
  char *text = strew_job_allocate(own->job, length + own->children_length + 1, 1);
  check(own, text && length > 0 && json_dumpb(own->root, text, length, JSON_STYLE) == length);
  if (!text || !strew_job_ok(own->job))
    return;
  if (own->children)
    memcpy(mempcpy(text + length - 2, own->children, own->children_length), "]}", 3);
  own->gltf->text = text;
  own->gltf->length = length + own->children_length;
}

bool strew_gltf_of(strew_job *job, const strew_parts *parts, bool uses_gpu_instancing,
                   strew_gltf *gltf) {
  *gltf = (strew_gltf){0};
  describer own = {.job = job,
                   .gltf = gltf,
                   .offset = choose_offset(parts),
                   .uses_gpu_instancing = uses_gpu_instancing,
                   .root = json_pack("{s{ss ss} si s[{}]}", "asset", "version", "2.0", "generator",
                                     "strew", "scene", 0, "scenes"),
                   .node_count = parts->count};
  json_t *scene = json_array_get(json_object_get(own.root, "scenes"), 0);
  json_t *nodes = json_array();
  for (size_t index = 0; index < parts->count && strew_job_ok(job); index++) {
    append(&own, scene, "nodes", json_integer((json_int_t)index));
    check(&own, json_array_append_new(nodes, new_part(&own, &parts->at[index])) == 0);
  }
  if (gltf->buffer_size)
    append(&own, own.root, "buffers",
           json_pack("{sI}", "byteLength", (json_int_t)gltf->buffer_size));
  set(&own, own.root, "nodes", nodes);
  write_text(&own);
  json_decref(own.root);
  return strew_job_ok(job);
}
