/* From a mesh to a net, and back. */
#include "net.h"

#include <stdlib.h>
#include <string.h>

#include "common/gather.h"
#include "common/values.h"

#define UNUSED UINT32_MAX

/* Whole numbers are labels, which have no mean, unless they are levels of an image. */
static bool is_interpolated(const strew_attribute *attribute) {
  const char *name = attribute->name;
  if (attribute->type == STREW_U8 || attribute->type == STREW_U16)
    return !strcmp(name, "color") || !strcmp(name, "height") || !strcmp(name, "alpha");
  return attribute->type == STREW_F32 || attribute->type == STREW_F64;
}

size_t strew_net_width(const strew_mesh *mesh) {
  size_t width = 3;
  const strew_attribute *attribute;
  for (size_t index = 0; (attribute = strew_result_attribute_at(mesh, index)); index++)
    width += is_interpolated(attribute) ? (size_t)attribute->components : 0;
  return width;
}

static void fill_rows(strew_job *job, const strew_mesh *mesh, strew_net *net) {
  const strew_places places = strew_places_of(job, mesh);
  const strew_values heights = strew_values_of(job, mesh, "height");
  for (size_t vertex = 0; vertex < net->count && strew_job_ok(job); vertex++) {
    strew_place_at(&places, vertex, strew_net_row(net, vertex));
    if (places.dimensions == 2 && heights.data)
      strew_net_row(net, vertex)[2] = strew_value_at(&heights, vertex, 0);
  }
  size_t column = 3;
  const strew_attribute *attribute;
  for (size_t index = 0; (attribute = strew_result_attribute_at(mesh, index)); index++) {
    if (!is_interpolated(attribute))
      continue;
    const strew_values values = strew_values_of(job, mesh, attribute->name);
    for (size_t vertex = 0; values.data && vertex < net->count; vertex++)
      for (size_t part = 0; part < values.components; part++)
        strew_net_row(net, vertex)[column + part] = strew_value_at(&values, vertex, part);
    column += values.components;
  }
}

static int compare_places(const double *a, const double *b) {
  for (int axis = 0; axis < 3; axis++)
    if (a[axis] != b[axis])
      return a[axis] < b[axis] ? -1 : 1;
  return 0;
}

static int compare_rows(const void *first, const void *second) {
  const double *a = *(const double *const *)first;
  const double *b = *(const double *const *)second;
  const int order = compare_places(a, b);
  return order ? order : (a > b) - (a < b);
}

/* Files repeat vertices along seams of colour or texture, which smoothing would pull apart. */
static void join_vertices(strew_job *job, const strew_net *net, uint32_t *firsts) {
  const double **rows = (const double **)strew_job_allocate(job, net->count, sizeof *rows);
  if (!rows)
    return;
  size_t count = 0;
  for (size_t vertex = 0; vertex < net->count; vertex++)
    if (isfinite(strew_net_row(net, vertex)[2]))
      rows[count++] = strew_net_row(net, vertex);
  qsort((void *)rows, count, sizeof *rows, compare_rows);
  for (size_t index = 1; index < count; index++)
    if (!compare_places(rows[index - 1], rows[index]))
      firsts[(size_t)(rows[index] - net->rows) / net->width] =
          firsts[(size_t)(rows[index - 1] - net->rows) / net->width];
  strew_job_free(job, (void *)rows);
}

static void keep_triangles(strew_net *net, const uint32_t *triangles, size_t count,
                           const uint32_t *firsts) {
  for (size_t index = 0; index < count; index++) {
    uint32_t *corners = net->triangles + 3 * net->triangle_count;
    bool is_whole = true;
    for (size_t corner = 0; corner < 3; corner++) {
      corners[corner] = firsts[triangles[3 * index + corner]];
      is_whole &= isfinite(strew_net_row(net, corners[corner])[2]) != 0;
    }
    net->triangle_count += is_whole && corners[0] != corners[1] && corners[1] != corners[2] &&
                           corners[2] != corners[0];
  }
}

static void drop_unused_vertices(strew_net *net, uint32_t *numbers) {
  memset(numbers, 0xFF, net->count * sizeof *numbers);
  for (size_t corner = 0; corner < 3 * net->triangle_count; corner++)
    numbers[net->triangles[corner]] = 0;
  uint32_t kept = 0;
  for (size_t vertex = 0; vertex < net->count; vertex++) {
    if (numbers[vertex] == UNUSED)
      continue;
    memmove(strew_net_row(net, kept), strew_net_row(net, vertex), net->width * sizeof(double));
    net->sources[kept] = (uint32_t)vertex;
    numbers[vertex] = kept++;
  }
  net->count = kept;
  for (size_t corner = 0; corner < 3 * net->triangle_count; corner++)
    net->triangles[corner] = numbers[net->triangles[corner]];
}

bool strew_net_of(strew_job *job, const strew_mesh *mesh, bool joins_vertices, strew_net *net) {
  const size_t triangle_count = strew_result_triangle_count(mesh);
  const uint32_t *triangles = strew_job_view(job, strew_result_triangle_buffer(mesh));
  *net = (strew_net){.count = strew_result_count(mesh), .width = strew_net_width(mesh)};
  net->rows = strew_job_allocate(job, net->count, net->width * sizeof(double));
  net->sources = strew_job_allocate(job, net->count, sizeof(uint32_t));
  net->triangles = strew_job_allocate(job, triangle_count, 3 * sizeof(uint32_t));
  uint32_t *numbers = strew_job_allocate(job, net->count, sizeof *numbers);
  if (!numbers)
    return false;
  fill_rows(job, mesh, net);
  for (size_t vertex = 0; vertex < net->count; vertex++)
    numbers[vertex] = (uint32_t)vertex;
  if (joins_vertices)
    join_vertices(job, net, numbers);
  keep_triangles(net, triangles, triangle_count, numbers);
  drop_unused_vertices(net, numbers);
  strew_job_free(job, numbers);
  return strew_job_ok(job);
}

static strew_buffer *store_columns(strew_job *job, const strew_net *net, size_t first,
                                   strew_attribute attribute) {
  const size_t parts = (size_t)attribute.components;
  const bool is_normal = parts == 3 && !strcmp(attribute.name, "normal");
  const bool is_level = attribute.type == STREW_U8 || attribute.type == STREW_U16;
  strew_buffer *buffer = strew_job_buffer(job, net->count, parts * strew_type_size(attribute.type));
  void *values = strew_job_fill(job, buffer);
  for (size_t vertex = 0; values && vertex < net->count; vertex++) {
    double row[4];
    memcpy(row, strew_net_row(net, vertex) + first, parts * sizeof *row);
    if (is_normal)
      strew_vector_store(strew_unit(strew_vector_at(row)), row);
    /* Machines differ in the NaN that arithmetic gives. */
    for (size_t part = 0; part < parts; part++)
      strew_value_store(values, attribute.type, vertex * parts + part,
                        is_level           ? floor(row[part] + 0.5)
                        : isnan(row[part]) ? (double)NAN
                                           : row[part]);
  }
  return buffer;
}

strew_mesh *strew_net_mesh(strew_job *job, const strew_net *net, const strew_mesh *input) {
  const int dimensions = strew_result_dimensions(input);
  const strew_points *copies = strew_job_gather(job, input, net->sources, net->count);
  strew_mesh *mesh =
      strew_job_points(job, dimensions, net->count,
                       store_columns(job, net, 0, (strew_attribute){"", STREW_F64, dimensions}));
  size_t column = 3;
  const strew_attribute *attribute;
  for (size_t index = 0; mesh && (attribute = strew_result_attribute_at(input, index)); index++) {
    const bool is_mixed = is_interpolated(attribute);
    strew_job_set_attribute(job, mesh, *attribute,
                            is_mixed ? store_columns(job, net, column, *attribute)
                                     : strew_result_attribute_buffer(copies, attribute->name));
    column += is_mixed ? (size_t)attribute->components : 0;
    const double *range = strew_result_usual_range(input, attribute->name);
    if (range)
      strew_result_set_usual_range(mesh, attribute->name, range[0], range[1]);
  }
  strew_job_copy_extras(job, mesh, input);
  strew_job_set_triangles(
      job, mesh, net->triangle_count,
      strew_job_buffer_from(job, net->triangles, net->triangle_count, 3 * sizeof(uint32_t)));
  return mesh;
}
