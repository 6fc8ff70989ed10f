#include "common/instances.h"

#include <string.h>

/* The extra holds each shape in turn: this head, then positions, triangles and colours, then zeros
 * up to a multiple of 8 bytes. */
typedef struct shape_head {
  char name[STREW_SHAPE_NAME_SIZE];
  uint32_t model, vertex_count, triangle_count;
  uint16_t is_smooth, has_colors;
  double low[3], high[3];
} shape_head;

static const char extra[] = "models";

static size_t size_of(const shape_head *head) {
  const size_t per_vertex = 3 * sizeof(double) + (head->has_colors ? 4 : 0);
  const size_t arrays =
      head->vertex_count * per_vertex + 3 * sizeof(uint32_t) * head->triangle_count;
  return sizeof *head + (arrays + 7) / 8 * 8;
}

static shape_head head_of(const strew_shape *shape) {
  const strew_surface *surface = &shape->surface;
  shape_head head = {.model = (uint32_t)shape->model,
                     .vertex_count = (uint32_t)surface->vertex_count,
                     .triangle_count = (uint32_t)surface->triangle_count,
                     .is_smooth = shape->is_smooth,
                     .has_colors = surface->colors.data != NULL};
  memcpy(head.name, shape->name, strnlen(shape->name, sizeof head.name - 1));
  memcpy(head.low, surface->low, sizeof head.low);
  memcpy(head.high, surface->high, sizeof head.high);
  return head;
}

void strew_job_set_shapes(strew_job *job, strew_result *result, const strew_shape *shapes,
                          size_t count) {
  size_t size = 0;
  for (size_t index = 0; index < count; index++) {
    const shape_head head = head_of(&shapes[index]);
    size += size_of(&head);
  }
  strew_buffer *buffer = strew_job_buffer(job, size, 1);
  char *bytes = strew_job_fill(job, buffer);
  for (size_t index = 0; bytes && index < count; index++) {
    const strew_surface *surface = &shapes[index].surface;
    const shape_head head = head_of(&shapes[index]);
    char *at = mempcpy(memset(bytes, 0, size_of(&head)), &head, sizeof head);
    at = mempcpy(at, surface->places.positions, 3 * sizeof(double) * surface->vertex_count);
    at = mempcpy(at, surface->triangles, 3 * sizeof(uint32_t) * surface->triangle_count);
    if (surface->colors.data)
      memcpy(at, surface->colors.data, 4 * surface->vertex_count);
    bytes += size_of(&head);
  }
  strew_job_set_extra(job, result, extra, buffer);
}

bool strew_is_instanced(const strew_result *result) {
  return strew_result_kind(result) == STREW_KIND_POINTS && strew_result_extra(result, extra, NULL);
}

static strew_shape shape_at(const shape_head *head) {
  const double *positions = (const double *)(head + 1);
  const uint32_t *triangles = (const uint32_t *)(positions + 3 * (size_t)head->vertex_count);
  const uint32_t *colors = triangles + 3 * (size_t)head->triangle_count;
  strew_shape shape = {.model = head->model,
                       .is_smooth = head->is_smooth,
                       .surface = {.vertex_count = head->vertex_count,
                                   .triangle_count = head->triangle_count,
                                   .triangles = triangles,
                                   .places = {3, positions, NULL},
                                   .colors = {head->has_colors ? colors : NULL, STREW_U8, 4}}};
  memcpy(shape.name, head->name, sizeof shape.name);
  memcpy(shape.surface.low, head->low, sizeof head->low);
  memcpy(shape.surface.high, head->high, sizeof head->high);
  return shape;
}

static void unpack_shapes(strew_job *job, const strew_result *result, strew_instances *instances) {
  size_t size = 0;
  const char *bytes = strew_job_view(job, strew_result_extra(result, extra, &size));
  strew_shape *shapes = NULL;
  for (size_t at = 0; bytes && at < size; at += size_of((const shape_head *)(bytes + at))) {
    shapes = strew_job_reallocate(job, shapes, instances->shape_count + 1, sizeof *shapes);
    if (!shapes)
      return;
    shapes[instances->shape_count++] = shape_at((const shape_head *)(bytes + at));
  }
  instances->shapes = shapes;
}

typedef struct pose_columns {
  strew_values models, variants, scales, rotations;
  size_t *first_shapes; /* By model, and one more. */
  size_t model_count;
} pose_columns;

/* A caller may have replaced the attributes, so nothing is taken on trust. */
static bool read_pose(const pose_columns *columns, size_t element, strew_instance_pose *pose) {
  const double model = strew_value_at(&columns->models, element, 0);
  if (!(model >= 0 && model < (double)columns->model_count))
    return false;
  const size_t *first = columns->first_shapes + (size_t)model;
  const double variant =
      columns->variants.data ? strew_value_at(&columns->variants, element, 0) : 0;
  if (!(variant >= 0 && variant < (double)(first[1] - first[0])))
    return false;
  pose->shape = (uint32_t)first[0] + (uint32_t)variant;
  pose->scale = strew_value_at(&columns->scales, element, 0);
  double square = 0;
  for (size_t part = 0; part < 4; part++) {
    const double value = strew_value_at(&columns->rotations, element, part);
    pose->rotation[part] = fabs(value) < 2 ? (float)value : 2;
    square += value * value;
  }
  return pose->scale > 0 && isfinite(pose->scale) && fabs(square - 1) < 1e-3;
}

strew_instances strew_job_instances(strew_job *job, const strew_result *result) {
  strew_instances instances = {0};
  strew_surface points;
  unpack_shapes(job, result, &instances);
  if (!instances.shapes || !strew_surface_of(job, result, &points))
    return (strew_instances){0};
  pose_columns columns = {
      strew_values_of(job, result, "model"),
      strew_values_of(job, result, "variant"),
      strew_values_of(job, result, "scale"),
      strew_values_of(job, result, "rotation"),
      strew_job_allocate(job, instances.shape_count + 1, sizeof *columns.first_shapes),
      instances.shapes[instances.shape_count - 1].model + 1};
  strew_instance_pose *poses = strew_job_allocate(job, points.vertex_count + 1, sizeof *poses);
  if (!poses)
    return (strew_instances){0};
  const strew_values ids = strew_values_of(job, result, "id");
  instances.has_ids = ids.data && ids.type == STREW_U64 && ids.components == 1;
  for (size_t shape = 0; shape < instances.shape_count; shape++)
    columns.first_shapes[instances.shapes[shape].model + 1] = shape + 1;
  for (size_t index = 0; index < points.vertex_count; index++) {
    const size_t element = strew_surface_element(&points, index);
    strew_instance_pose *pose = &poses[index];
    if (!columns.models.data || !columns.scales.data || columns.rotations.components != 4 ||
        !read_pose(&columns, element, pose)) {
      strew_job_fail(job, STREW_ERROR_INPUT,
                     "point %zu has a model, variant, scale or rotation that instance cannot have "
                     "given it",
                     element);
      return (strew_instances){0};
    }
    pose->position = strew_vertex_of(&points, index);
    pose->id = instances.has_ids ? ((const uint64_t *)ids.data)[element] : 0;
    const bool is_tinted = points.colors.data && !instances.shapes[pose->shape].surface.colors.data;
    for (size_t channel = 0; is_tinted && channel < 4; channel++)
      pose->tint[channel] =
          channel < 3 ? strew_level_to_byte(strew_level_at(&points.colors, element, channel))
                      : UINT8_MAX;
  }
  instances.poses = poses;
  instances.count = points.vertex_count;
  return instances;
}

void strew_pose_axes(const strew_instance_pose *pose, strew_vector axes[3]) {
  const double x = pose->rotation[0], y = pose->rotation[1], z = pose->rotation[2];
  const double w = pose->rotation[3], scale = pose->scale;
  const double twice = 2 * scale / (x * x + y * y + z * z + w * w);
  axes[0] = (strew_vector){scale - twice * (y * y + z * z), twice * (x * y + z * w),
                           twice * (x * z - y * w)};
  axes[1] = (strew_vector){twice * (x * y - z * w), scale - twice * (x * x + z * z),
                           twice * (y * z + x * w)};
  axes[2] = (strew_vector){twice * (x * z + y * w), twice * (y * z - x * w),
                           scale - twice * (x * x + y * y)};
}
