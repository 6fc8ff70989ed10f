/* Making results, inside a job or from a caller's arrays. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "built_in.h"
#include "results/result.h"

static void release_result(void *result) { strew_result_free(result); }

static strew_result *create(strew_job *job, strew_kind kind, int dimensions, double count) {
  if (count > STREW_MAX_COUNT)
    strew_job_fail(job, STREW_ERROR_INPUT, "a result holds at most %.0f elements, not %.0f",
                   STREW_MAX_COUNT, count);
  if (!strew_job_ok(job))
    return NULL;
  strew_result *result = calloc(1, sizeof *result);
  if (result) {
    atomic_init(&result->references, 1);
    result->kind = kind;
    result->dimensions = dimensions;
    result->count = (size_t)count;
  }
  return strew_job_hold(job, result, release_result);
}

static strew_buffer *take_array(strew_buffer *buffer, size_t bytes) {
  if (buffer && buffer->bytes != bytes)
    buffer->has_spare_room = true;
  return strew_buffer_retain(buffer);
}

strew_result *strew_job_points(strew_job *job, int dimensions, size_t count,
                               strew_buffer *positions) {
  strew_result *points = create(job, STREW_KIND_POINTS, dimensions, (double)count);
  if (points)
    points->positions = take_array(positions, count * (size_t)dimensions * sizeof(double));
  return points;
}

strew_result *strew_job_grid(strew_job *job, const strew_grid_shape *shape) {
  strew_grid_shape whole = *shape;
  if (whole.dimensions == 2) {
    whole.layers = 1;
    whole.origin[2] = 0;
    whole.spacing[2] = 1;
  }
  strew_result *grid = create(job, STREW_KIND_GRID, whole.dimensions,
                              (double)whole.columns * (double)whole.rows * (double)whole.layers);
  if (grid)
    grid->shape = whole;
  return grid;
}

strew_result *strew_job_tiles(strew_job *job, int dimensions, size_t count) {
  return create(job, STREW_KIND_TILESET, dimensions, (double)count);
}

strew_result *strew_job_derive(strew_job *job, const strew_result *input) {
  strew_result *result = create(job, input->kind, input->dimensions, (double)input->count);
  if (!result)
    return NULL;
  result->positions = strew_buffer_retain(input->positions);
  result->triangles = strew_buffer_retain(input->triangles);
  result->triangle_count = input->triangle_count;
  result->tetrahedra = strew_buffer_retain(input->tetrahedra);
  result->tetrahedron_count = input->tetrahedron_count;
  result->shape = input->shape;
  result->has_bounds = input->has_bounds;
  memcpy(result->low, input->low, sizeof result->low);
  memcpy(result->high, input->high, sizeof result->high);
  strew_job_copy_extras(job, result, input);
  if (input->is_sampled)
    strew_job_set_sampling(job, result, &input->sampling);
  for (size_t index = 0; index < input->column_count; index++) {
    const strew_column *column = &input->columns[index];
    strew_job_set_attribute(job, result, column->attribute, column->values);
    if (column->has_usual_range)
      strew_result_set_usual_range(result, column->attribute.name, column->usual_range[0],
                                   column->usual_range[1]);
  }
  return strew_job_ok(job) ? result : NULL;
}

void strew_job_set_triangles(strew_job *job, strew_result *result, size_t count,
                             strew_buffer *triangles) {
  if (!strew_job_ok(job))
    return;
  strew_buffer_retain(triangles);
  strew_buffer_release(result->triangles);
  result->kind = STREW_KIND_MESH;
  result->triangles = triangles;
  result->triangle_count = count;
  strew_job_set_tetrahedra(job, result, 0, NULL);
}

void strew_job_set_tetrahedra(strew_job *job, strew_result *result, size_t count,
                              strew_buffer *tetrahedra) {
  if (!strew_job_ok(job))
    return;
  strew_buffer_retain(tetrahedra);
  strew_buffer_release(result->tetrahedra);
  result->tetrahedra = tetrahedra;
  result->tetrahedron_count = count;
}

static strew_column *add_column(strew_result *result, const char *name) {
  strew_column *columns = realloc(result->columns, (result->column_count + 1) * sizeof *columns);
  if (!columns)
    return NULL;
  result->columns = columns;
  columns[result->column_count] = (strew_column){.attribute.name = strdup(name)};
  return columns[result->column_count].attribute.name ? &columns[result->column_count++] : NULL;
}

void strew_job_set_attribute(strew_job *job, strew_result *result, strew_attribute attribute,
                             strew_buffer *values) {
  if (!strew_job_ok(job))
    return;
  strew_column *column = strew_result_column(result, attribute.name);
  if (!column)
    column = add_column(result, attribute.name);
  if (!column) {
    strew_job_check(job, strew_fail_memory(job->context));
    return;
  }
  take_array(values,
             result->count * (size_t)attribute.components * strew_type_size(attribute.type));
  strew_buffer_release(column->values);
  attribute.name = column->attribute.name;
  *column = (strew_column){.attribute = attribute, .values = values};
}

void strew_result_set_usual_range(strew_result *result, const char *name, double low, double high) {
  strew_column *column = result ? strew_result_column(result, name) : NULL;
  if (column) {
    column->has_usual_range = true;
    column->usual_range[0] = low;
    column->usual_range[1] = high;
  }
}

void strew_job_set_sampling(strew_job *job, strew_result *result, const strew_sampling *sampling) {
  if (!strew_job_ok(job))
    return;
  strew_result_retain(sampling->domain.mask);
  strew_result_free((strew_result *)result->sampling.domain.mask);
  const strew_region region =
      sampling->domain.region ? *sampling->domain.region : (strew_region){0};
  strew_result_retain(region.polygon);
  strew_result_retain(region.holes);
  strew_result_retain(region.mesh);
  strew_region_release(&result->region);
  result->region = region;
  result->is_sampled = true;
  result->sampling = *sampling;
  result->sampling.domain.region = sampling->domain.region ? &result->region : NULL;
}

static bool check_dimensions(strew_job *job, int dimensions) {
  return dimensions == 2 || dimensions == 3 ||
         strew_job_fail(job, STREW_ERROR_INPUT, "dimensions must be 2 or 3, not %d", dimensions);
}

strew_status strew_points_create(strew_context *context, int dimensions, size_t count,
                                 const double *positions, strew_points **points) {
  const strew_host_modes modes = strew_enter(context);
  strew_job job = strew_job_begin(context, "points", NULL);
  const size_t width = check_dimensions(&job, dimensions) ? (size_t)dimensions : 0;
  for (size_t index = 0; index < count * width; index++)
    if (!isfinite(positions[index]))
      strew_job_fail(&job, STREW_ERROR_INPUT, "point %zu is not finite", index / width);
  strew_buffer *buffer = strew_job_buffer_from(&job, positions, count, width * sizeof(double));
  strew_points *made = strew_job_points(&job, dimensions, count, buffer);
  if (made)
    made->has_bounds = strew_job_bounds(&job, made, made->low, made->high);
  strew_leave(&modes);
  return strew_job_deliver(&job, made, points);
}

strew_status strew_mesh_create(strew_context *context, const strew_points *points,
                               size_t triangle_count, const uint32_t *triangles,
                               strew_mesh **mesh) {
  strew_job job = strew_job_begin(context, "mesh", NULL);
  if (!points->positions)
    strew_job_fail(&job, STREW_ERROR_INPUT, "a mesh is made of points, not of a grid");
  if ((double)triangle_count > STREW_MAX_COUNT)
    strew_job_fail(&job, STREW_ERROR_INPUT, "a mesh holds at most %.0f triangles", STREW_MAX_COUNT);
  for (size_t index = 0; strew_job_ok(&job) && index < 3 * triangle_count; index++)
    if (triangles[index] >= points->count)
      strew_job_fail(&job, STREW_ERROR_INPUT, "triangle %zu uses point %u, but there are only %zu",
                     index / 3, triangles[index], points->count);
  strew_result *result = strew_job_derive(&job, points);
  strew_job_set_triangles(
      &job, result, triangle_count,
      strew_job_buffer_from(&job, triangles, triangle_count, 3 * sizeof *triangles));
  return strew_job_deliver(&job, result, mesh);
}

strew_status strew_grid_create(strew_context *context, const strew_grid_shape *shape,
                               strew_grid **grid) {
  const strew_host_modes modes = strew_enter(context);
  strew_job job = strew_job_begin(context, "grid", NULL);
  const size_t counts[3] = {shape->columns, shape->rows, shape->layers};
  for (int axis = 0;
       check_dimensions(&job, shape->dimensions) && axis < shape->dimensions && axis < 3; axis++)
    if (!counts[axis] || !(shape->spacing[axis] > 0) ||
        !isfinite(shape->origin[axis] + shape->spacing[axis] * (double)counts[axis]))
      strew_job_fail(&job, STREW_ERROR_INPUT,
                     "a grid needs samples, a finite origin and a spacing above 0 on each axis");
  strew_grid *made = strew_job_grid(&job, shape);
  strew_leave(&modes);
  return strew_job_deliver(&job, made, grid);
}

static bool is_well_formed(strew_attribute attribute) {
  if (!attribute.name || !*attribute.name || !strew_type_size(attribute.type))
    return false;
  if (!strcmp(attribute.name, "color"))
    return attribute.components == 4 && (attribute.type == STREW_U8 || attribute.type == STREW_U16);
  if (!strcmp(attribute.name, "height") || !strcmp(attribute.name, "alpha"))
    return attribute.components == 1;
  return attribute.components >= 1 && attribute.components <= 4;
}

strew_status strew_result_with_attribute(strew_context *context, const strew_result *input,
                                         strew_attribute attribute, const void *values,
                                         strew_result **output) {
  strew_job job = strew_job_begin(context, "attribute", NULL);
  if (!is_well_formed(attribute))
    strew_job_fail(&job, STREW_ERROR_INPUT,
                   "an attribute needs a name, a type and 1 to 4 components; height and alpha have "
                   "one, and color has four of 8 or 16 bits");
  strew_result *result = strew_job_derive(&job, input);
  const size_t size = strew_type_size(attribute.type) * (size_t)attribute.components;
  strew_job_set_attribute(&job, result, attribute,
                          strew_job_buffer_from(&job, values, input->count, size));
  return strew_job_deliver(&job, result, output);
}
