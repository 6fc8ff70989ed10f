#include "model.h"

#include "../common/sink.h"
#include "common/values.h"

#include <math.h>

void *strew_model_grow(strew_model *model, void *array, size_t count, size_t *room, size_t size) {
  if (count < *room)
    return array;
  *room = count + count / 2 + 1024;
  return strew_job_reallocate(model->job, array, *room, size);
}

static bool check_count(strew_model *model, size_t count, const char *what) {
  return (double)count < STREW_MAX_COUNT ||
         strew_job_check(model->job, strew_source_fail(model->source, "it has more than %.0f %s",
                                                       STREW_MAX_COUNT, what));
}

bool strew_model_add_vertex(strew_model *model, const double position[3]) {
  model->positions = strew_model_grow(model, model->positions, model->vertex_count,
                                      &model->vertex_room, 3 * sizeof(double));
  if (!model->positions || !check_count(model, model->vertex_count, "vertices"))
    return false;
  memcpy(model->positions + 3 * model->vertex_count++, position, 3 * sizeof(double));
  return true;
}

bool strew_model_add_corner(strew_model *model, uint32_t vertex) {
  model->corners = strew_model_grow(model, model->corners, model->corner_count, &model->corner_room,
                                    sizeof vertex);
  if (model->corners)
    model->corners[model->corner_count++] = vertex;
  return model->corners != NULL;
}

bool strew_model_end_face(strew_model *model, size_t first_corner) {
  model->face_sizes = strew_model_grow(model, model->face_sizes, model->face_count,
                                       &model->face_room, sizeof(uint32_t));
  if (!model->face_sizes)
    return false;
  model->face_sizes[model->face_count++] = (uint32_t)(model->corner_count - first_corner);
  return check_count(model, model->corner_count - 2 * model->face_count, "triangles");
}

static int dimensions_of(const strew_read_params *params, bool is_flat) {
  return params->dimensions ? params->dimensions : is_flat ? 2 : 3;
}

strew_status strew_model_plan(const strew_source *source, double vertices, double triangles,
                              bool is_flat, strew_plan *plan) {
  plan->count = vertices;
  plan->triangle_count = source->params->kind == STREW_READ_POINTS ? 0 : triangles;
  plan->kind = plan->triangle_count > 0 ? STREW_KIND_MESH : STREW_KIND_POINTS;
  plan->dimensions = dimensions_of(source->params, is_flat);
  plan->has_unknown_attributes = true;
  plan->result_bytes = 24 * vertices + 12 * plan->triangle_count;
  plan->scratch_bytes = 1.5 * (24 * vertices + 16 * triangles) + (double)source->size;
  return STREW_OK;
}

/* Heights that were floats come back as floats, and none come back if all are 0. */
static void add_heights(strew_model *model, strew_result *result, bool is_asked_for) {
  bool has_heights = is_asked_for;
  bool are_floats = true;
  for (size_t vertex = 0; vertex < model->vertex_count; vertex++) {
    const double height = model->positions[3 * vertex + 2];
    has_heights |= height != 0;
    are_floats &= fabs(height) < 1e38 && (float)height == height;
  }
  if (!has_heights)
    return;
  const strew_type type = are_floats ? STREW_F32 : STREW_F64;
  strew_buffer *buffer = strew_job_buffer(model->job, model->vertex_count, strew_type_size(type));
  void *heights = strew_job_fill(model->job, buffer);
  for (size_t vertex = 0; heights && vertex < model->vertex_count; vertex++)
    strew_value_store(heights, type, vertex, model->positions[3 * vertex + 2]);
  strew_job_set_attribute(model->job, result, (strew_attribute){"height", type, 1}, buffer);
}

static void add_triangles(strew_model *model, strew_result *result) {
  const size_t count = model->corner_count - 2 * model->face_count;
  strew_buffer *buffer = strew_job_buffer(model->job, count, 3 * sizeof(uint32_t));
  uint32_t *triangles = strew_job_fill(model->job, buffer);
  const uint32_t *corners = model->corners;
  for (size_t face = 0; strew_goes_on(model->job, face, model->face_count, 0.9, 1); face++) {
    strew_model_cut_face(model, corners, model->face_sizes[face], triangles);
    corners += model->face_sizes[face];
    triangles += 3 * ((size_t)model->face_sizes[face] - 2);
  }
  strew_job_set_triangles(model->job, result, count, buffer);
}

strew_result *strew_model_result(strew_model *model) {
  strew_job *job = model->job;
  const strew_read_params *params = model->source->params;
  const bool is_y_up = params->up == STREW_UP_AUTO ? model->is_y_up : params->up == STREW_UP_Y;
  const size_t dimensions = (size_t)dimensions_of(params, model->is_flat);
  strew_buffer *buffer = strew_job_buffer(job, model->vertex_count, dimensions * sizeof(double));
  double *positions = strew_job_fill(job, buffer);
  if (!positions)
    return NULL;
  for (size_t vertex = 0; vertex < model->vertex_count; vertex++) {
    double *position = model->positions + 3 * vertex;
    if (is_y_up) {
      const double south = position[2];
      position[2] = position[1];
      position[1] = 0 - south;
    }
    memcpy(positions + dimensions * vertex, position, dimensions * sizeof(double));
  }
  strew_result *result = strew_job_points(job, (int)dimensions, model->vertex_count, buffer);
  if (dimensions == 2)
    add_heights(model, result, !model->is_flat);
  if (model->face_count > 0 && params->kind != STREW_READ_POINTS)
    add_triangles(model, result);
  return strew_job_ok(job) ? result : NULL;
}
