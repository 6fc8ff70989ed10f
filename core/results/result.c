/* Looking into results. */
#include "results/result.h"

#include <stdlib.h>
#include <string.h>

#include "built_in.h"
#include "regions/regions.h"

strew_result *strew_result_retain(const strew_result *result) {
  strew_result *shared = (strew_result *)result;
  if (shared)
    atomic_fetch_add(&shared->references, 1);
  return shared;
}

/* NOLINTBEGIN(misc-no-recursion): as deep as the chain of regions that were made from samples. */
void strew_region_release(const strew_region *region) {
  strew_result_free((strew_result *)region->polygon);
  strew_result_free((strew_result *)region->holes);
  strew_result_free((strew_result *)region->mesh);
}

void strew_result_free(strew_result *result) {
  while (result && atomic_fetch_sub(&result->references, 1) == 1) {
    for (size_t index = 0; index < result->column_count; index++) {
      free((char *)result->columns[index].attribute.name);
      strew_buffer_release(result->columns[index].values);
    }
    for (size_t index = 0; index < result->extra_count; index++)
      strew_buffer_release(result->extras[index].bytes);
    for (size_t side = 0; side < 2; side++) {
      strew_buffer_release(result->masks[side].bits);
      strew_buffer_release(result->masks[side].row_runs);
      strew_buffer_release(result->masks[side].runs);
    }
    strew_result_free(result->footprint);
    strew_kept_indexes_free(result->indexes);
    strew_region_release(&result->region);
    strew_buffer_release(result->positions);
    strew_buffer_release(result->triangles);
    strew_buffer_release(result->tetrahedra);
    strew_result *mask = (strew_result *)result->sampling.domain.mask;
    free(result->columns);
    free(result);
    result = mask;
  }
}
/* NOLINTEND(misc-no-recursion) */

strew_kind strew_result_kind(const strew_result *result) { return result->kind; }
size_t strew_result_count(const strew_result *result) { return result->count; }
int strew_result_dimensions(const strew_result *result) { return result->dimensions; }
size_t strew_result_triangle_count(const strew_result *result) { return result->triangle_count; }
size_t strew_result_tetrahedron_count(const strew_result *result) {
  return result->tetrahedron_count;
}

const char *strew_kind_name(strew_kind kind) {
  static const char *const names[] = {"nothing", "points", "mesh", "grid", "tileset"};
  return (size_t)kind < sizeof names / sizeof *names ? names[kind] : "unknown";
}

size_t strew_type_size(strew_type type) {
  static const size_t sizes[] = {1, 2, 4, 8, 4, 8};
  return (size_t)type < sizeof sizes / sizeof *sizes ? sizes[type] : 0;
}

const strew_grid_shape *strew_result_grid_shape(const strew_result *result) {
  return result->kind == STREW_KIND_GRID ? &result->shape : NULL;
}

const strew_sampling *strew_result_sampling(const strew_result *result) {
  return result->is_sampled ? &result->sampling : NULL;
}

strew_column *strew_result_column(const strew_result *result, const char *name) {
  for (size_t index = 0; index < result->column_count; index++)
    if (!strcmp(result->columns[index].attribute.name, name))
      return &result->columns[index];
  return NULL;
}

const strew_attribute *strew_result_attribute_at(const strew_result *result, size_t index) {
  return index < result->column_count ? &result->columns[index].attribute : NULL;
}

const strew_attribute *strew_result_attribute(const strew_result *result, const char *name) {
  const strew_column *column = strew_result_column(result, name);
  return column ? &column->attribute : NULL;
}

const double *strew_result_usual_range(const strew_result *result, const char *name) {
  const strew_column *column = strew_result_column(result, name);
  return column && column->has_usual_range ? column->usual_range : NULL;
}

strew_buffer *strew_result_position_buffer(const strew_result *result) { return result->positions; }
strew_buffer *strew_result_triangle_buffer(const strew_result *result) { return result->triangles; }

strew_buffer *strew_result_attribute_buffer(const strew_result *result, const char *name) {
  const strew_column *column = strew_result_column(result, name);
  return column ? column->values : NULL;
}

static const void *fetch(strew_context *context, strew_buffer *buffer, const char *name) {
  if (!buffer) {
    strew_fail(context, STREW_ERROR_INPUT, "this result has no %s", name);
    return NULL;
  }
  return strew_buffer_on_host(context, buffer, false) == STREW_OK ? buffer->host : NULL;
}

const double *strew_result_positions(strew_context *context, const strew_result *result) {
  return fetch(context, result->positions, "positions");
}

const uint32_t *strew_result_triangles(strew_context *context, const strew_result *result) {
  return fetch(context, result->triangles, "triangles");
}

const uint32_t *strew_result_tetrahedra(strew_context *context, const strew_result *result) {
  return fetch(context, result->tetrahedra, "tetrahedra");
}

const void *strew_result_values(strew_context *context, const strew_result *result,
                                const char *name) {
  return fetch(context, strew_result_attribute_buffer(result, name), name);
}

static void bound_grid(const strew_grid_shape *shape, double low[3], double high[3]) {
  const size_t counts[3] = {shape->columns, shape->rows, shape->layers};
  for (int axis = 0; axis < shape->dimensions && axis < 3; axis++) {
    low[axis] = shape->origin[axis];
    high[axis] = low[axis] + (double)(counts[axis] - 1) * shape->spacing[axis];
  }
}

static void bound_points(const strew_result *result, const double *positions, double low[3],
                         double high[3]) {
  for (size_t point = 0; positions && point < result->count; point++) {
    for (int axis = 0; axis < result->dimensions; axis++) {
      const double value = *positions++;
      low[axis] = point == 0 || value < low[axis] ? value : low[axis];
      high[axis] = point == 0 || value > high[axis] ? value : high[axis];
    }
  }
}

bool strew_job_bounds(strew_job *job, const strew_result *result, double low[3], double high[3]) {
  for (int axis = 0; axis < 3; axis++) {
    const strew_domain *domain = &result->sampling.domain;
    low[axis] = result->has_bounds ? result->low[axis] : domain->origin.values[axis];
    high[axis] = result->has_bounds ? result->high[axis] : low[axis] + domain->size.values[axis];
  }
  if (result->kind == STREW_KIND_GRID)
    bound_grid(&result->shape, low, high);
  else if (!result->is_sampled && !result->has_bounds)
    bound_points(result, strew_job_view(job, result->positions), low, high);
  return strew_job_ok(job);
}
