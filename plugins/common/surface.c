#include "common/surface.h"

#include <math.h>

#define NO_VERTEX UINT32_MAX

static bool has_height(const strew_surface *surface, const strew_values *alpha, size_t element) {
  return !surface->heights.data || (isfinite(strew_value_at(&surface->heights, element, 0)) &&
                                    !strew_is_clear(alpha, element));
}

/* Returns each element's vertex, or NULL if no element is left out. */
static const uint32_t *leave_out_holes(strew_job *job, const strew_result *result,
                                       strew_surface *surface) {
  const strew_values alpha = strew_height_alpha_of(job, result);
  size_t count = surface->vertex_count;
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    kept += has_height(surface, &alpha, i);
  if (kept == count)
    return NULL;

  uint32_t *vertices = strew_job_allocate(job, count, sizeof *vertices);
  uint32_t *elements = strew_job_allocate(job, kept + 1, sizeof *elements);
  if (!vertices || !elements)
    return NULL;
  uint32_t next = 0;
  for (size_t i = 0; i < count; i++) {
    elements[next] = (uint32_t)i;
    vertices[i] = has_height(surface, &alpha, i) ? next++ : NO_VERTEX;
  }
  surface->elements = elements;
  surface->vertex_count = kept;
  return vertices;
}

/* Appends a triangle of elements, unless a corner is a hole. */
static void add_triangle(strew_surface *surface, uint32_t *triangles, const uint32_t *vertices,
                         const uint32_t elements[3]) {
  uint32_t *corners = triangles + 3 * surface->triangle_count;
  for (int corner = 0; corner < 3; corner++) {
    corners[corner] = vertices ? vertices[elements[corner]] : elements[corner];
    if (corners[corner] == NO_VERTEX)
      return;
  }
  surface->triangle_count++;
}

static void join_grid(strew_job *job, strew_surface *surface, const uint32_t *vertices) {
  uint32_t columns = (uint32_t)surface->places.grid->columns;
  uint32_t rows = (uint32_t)surface->places.grid->rows;
  uint32_t *triangles = strew_job_allocate(job, (size_t)columns * rows, 6 * sizeof *triangles);
  for (uint32_t row = 0; triangles && row + 1 < rows; row++)
    for (uint32_t column = 0; column + 1 < columns; column++) {
      uint32_t north = row * columns + column;
      uint32_t south = north + columns;
      add_triangle(surface, triangles, vertices, (uint32_t[]){south, south + 1, north + 1});
      add_triangle(surface, triangles, vertices, (uint32_t[]){south, north + 1, north});
    }
  surface->triangles = triangles;
}

static void join_mesh(strew_job *job, const strew_mesh *mesh, strew_surface *surface,
                      const uint32_t *vertices) {
  size_t count = strew_result_triangle_count(mesh);
  const uint32_t *all = strew_result_triangles(strew_job_context(job), mesh);
  if (!all) {
    strew_job_check(job, STREW_ERROR_DEVICE);
  } else if (!vertices) {
    surface->triangles = all;
    surface->triangle_count = count;
  } else {
    uint32_t *triangles = strew_job_allocate(job, count, 3 * sizeof *triangles);
    for (size_t i = 0; triangles && i < count; i++)
      add_triangle(surface, triangles, vertices, all + 3 * i);
    surface->triangles = triangles;
  }
}

void strew_surface_measure(strew_surface *surface) {
  for (size_t vertex = 0; vertex < surface->vertex_count; vertex++) {
    double position[3];
    strew_surface_position(surface, vertex, position);
    for (int axis = 0; axis < 3; axis++) {
      if (vertex == 0 || position[axis] < surface->low[axis])
        surface->low[axis] = position[axis];
      if (vertex == 0 || position[axis] > surface->high[axis])
        surface->high[axis] = position[axis];
    }
  }
}

bool strew_surface_of(strew_job *job, const strew_result *result, strew_surface *surface) {
  *surface = (strew_surface){.vertex_count = strew_result_count(result),
                             .is_solid = strew_result_tetrahedron_count(result) > 0,
                             .places = strew_places_of(job, result),
                             .colors = strew_colors_of(job, result)};
  if (surface->places.dimensions == 2)
    surface->heights = strew_values_of(job, result, "height");
  const strew_attribute *uv = strew_result_attribute(result, "uv");
  if (uv && uv->components == 2)
    surface->uv = strew_values_of(job, result, "uv");
  const strew_attribute *normal = strew_result_attribute(result, "normal");
  if (strew_result_extra(result, STREW_CUT_EXTRA, NULL) && normal && normal->components == 3)
    surface->normals = strew_values_of(job, result, "normal");
  if (!strew_job_ok(job))
    return false;

  const uint32_t *vertices = leave_out_holes(job, result, surface);
  if (surface->places.grid)
    join_grid(job, surface, vertices);
  else if (strew_result_triangle_count(result) > 0 && strew_job_ok(job))
    join_mesh(job, result, surface, vertices);
  strew_surface_measure(surface);
  return strew_job_ok(job);
}

strew_cell_list strew_cells_of(strew_job *job, const strew_result *result,
                               const strew_surface *surface) {
  if (!surface->is_solid)
    return surface->triangle_count
               ? (strew_cell_list){3, surface->triangle_count, surface->triangles}
               : (strew_cell_list){1, surface->vertex_count, NULL};
  const uint32_t *corners = strew_result_tetrahedra(strew_job_context(job), result);
  if (!corners)
    strew_job_check(job, STREW_ERROR_DEVICE);
  return (strew_cell_list){4, strew_result_tetrahedron_count(result), corners};
}

strew_status strew_surface_plan(strew_context *context, const strew_write_params *params,
                                strew_plan *plan) {
  (void)context;
  (void)params;
  if (plan->kind != STREW_KIND_POINTS)
    plan->scratch_bytes = plan->count * (plan->kind == STREW_KIND_GRID ? 36 : 12);
  return STREW_OK;
}

double strew_surface_extent(const strew_surface *surface) {
  double extent = 0;
  for (int axis = 0; axis < 3; axis++)
    extent = fmax(extent, surface->high[axis] - surface->low[axis]);
  return extent;
}

static void normalise(float normal[3]) {
  double sum[3] = {normal[0], normal[1], normal[2]};
  double length = sqrt(sum[0] * sum[0] + sum[1] * sum[1] + sum[2] * sum[2]);
  bool has_direction = length > 0 && isfinite(length);
  for (int axis = 0; axis < 3; axis++)
    normal[axis] = (float)(has_direction ? sum[axis] / length : axis == 2);
}

const float *strew_surface_normals(strew_job *job, const strew_surface *surface, double z_scale) {
  float *normals = strew_job_allocate(job, surface->vertex_count + 1, 3 * sizeof *normals);
  if (!normals)
    return NULL;
  if (surface->normals.data && z_scale == 1) {
    for (size_t index = 0; index < 3 * surface->vertex_count; index++)
      normals[index] = (float)strew_value_at(&surface->normals,
                                             strew_surface_element(surface, index / 3), index % 3);
    return normals;
  }
  /* In units near the surface's width, areas fit a float whatever the user's units are. A power of
   * two changes no digit, so a vertex has one normal in every part of a surface. */
  int exponent = 0;
  frexp(fmax(surface->high[0] - surface->low[0], surface->high[1] - surface->low[1]), &exponent);
  const double scale[3] = {ldexp(1, -exponent), ldexp(1, -exponent), ldexp(z_scale, -exponent)};
  for (size_t triangle = 0; triangle < surface->triangle_count; triangle++) {
    double cross[3];
    strew_surface_cross(surface, triangle, scale, cross);
    for (size_t corner = 0; corner < 3; corner++) {
      float *normal = normals + 3 * (size_t)surface->triangles[3 * triangle + corner];
      for (int axis = 0; axis < 3; axis++)
        normal[axis] += (float)cross[axis];
    }
  }
  for (size_t vertex = 0; vertex < surface->vertex_count; vertex++)
    normalise(normals + 3 * vertex);
  return normals;
}
