/* Legacy VTK: a binary unstructured grid, Z up, with the attributes as point data. */
#include "../common/sink.h"
#include "../formats.h"
#include "common/surface.h"

/* By the number of corners: VTK's codes for a vertex, a triangle and a tetrahedron. */
static const uint32_t cell_types[] = {[1] = 1, [3] = 5, [4] = 10};

/* The format is big-endian. */
static void put_value(strew_sink *sink, const void *value, size_t size) {
  uint64_t bits = 0;
  memcpy(&bits, value, size);
  bits = __builtin_bswap64(bits);
  strew_sink_values(sink, (const char *)&bits + sizeof bits - size, 1, size);
}

static void put_cells(strew_job *job, strew_sink *sink, const strew_cell_list *cells) {
  strew_sink_print(sink, "\nCELLS %zu %zu\n", cells->count, cells->count * (cells->width + 1));
  for (size_t i = 0; strew_goes_on(job, i, cells->count, 0.2, 0.7); i++) {
    put_value(sink, &(uint32_t){(uint32_t)cells->width}, 4);
    for (size_t corner = 0; corner < cells->width; corner++)
      put_value(sink, &(uint32_t){strew_cell_corner(cells, i, corner)}, 4);
  }
  strew_sink_print(sink, "\nCELL_TYPES %zu\n", cells->count);
  for (size_t i = 0; strew_goes_on(job, i, cells->count, 0.7, 0.8); i++)
    put_value(sink, &cell_types[cells->width], 4);
}

static void put_attribute(strew_job *job, strew_sink *sink, const strew_surface *surface,
                          const strew_attribute *attribute, strew_values values) {
  static const char *const types[] = {
      [STREW_U8] = "unsigned_char",  [STREW_U16] = "unsigned_short", [STREW_U32] = "unsigned_int",
      [STREW_U64] = "vtktypeuint64", [STREW_F32] = "float",          [STREW_F64] = "double"};
  for (const unsigned char *letter = (const void *)attribute->name; *letter; letter++)
    strew_sink_print(sink, *letter <= ' ' || *letter > '~' || *letter == '%' ? "%%%02X" : "%c",
                     *letter);
  strew_sink_print(sink, " %zu %zu %s\n", values.components, surface->vertex_count,
                   types[values.type]);
  const size_t size = strew_type_size(values.type);
  for (size_t vertex = 0; strew_goes_on(job, vertex, surface->vertex_count, 0.8, 0.8); vertex++) {
    const size_t first = strew_surface_element(surface, vertex) * values.components;
    for (size_t index = first; index < first + values.components; index++)
      put_value(sink, (const char *)values.data + index * size, size);
  }
  strew_sink_letter(sink, '\n');
}

static void write_vtk(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  strew_surface surface;
  strew_surface_of(job, result, &surface);
  const strew_cell_list cells = strew_cells_of(job, result, &surface);
  if (cells.count * (cells.width + 1) > INT32_MAX)
    strew_job_fail(job, STREW_ERROR_INPUT, "cannot write %s: VTK holds %zu such cells; use .ply",
                   params->path, INT32_MAX / (cells.width + 1));
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;
  strew_sink_print(sink,
                   "# vtk DataFile Version 4.2\nstrew\nBINARY\nDATASET UNSTRUCTURED_GRID\n"
                   "POINTS %zu double\n",
                   surface.vertex_count);
  for (size_t vertex = 0; strew_goes_on(job, vertex, surface.vertex_count, 0, 0.2); vertex++) {
    double position[3];
    strew_surface_position(&surface, vertex, position);
    for (int axis = 0; axis < 3; axis++)
      put_value(sink, &position[axis], sizeof *position);
  }
  put_cells(job, sink, &cells);
  size_t count = 0;
  while (strew_result_attribute_at(result, count))
    count++;
  strew_sink_letter(sink, '\n');
  if (count)
    strew_sink_print(sink, "POINT_DATA %zu\nFIELD attributes %zu\n", surface.vertex_count, count);
  for (size_t index = 0; index < count; index++) {
    const strew_attribute *attribute = strew_result_attribute_at(result, index);
    put_attribute(job, sink, &surface, attribute, strew_values_of(job, result, attribute->name));
  }
  strew_sink_flush(sink);
}

const strew_format strew_vtk_format = {.extension = ".vtk",
                                       .holds = STREW_HOLDS_SURFACES,
                                       .plan_write = strew_surface_plan,
                                       .write = write_vtk};
