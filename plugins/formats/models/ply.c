/* PLY: binary, little-endian, Z up. */
#include "../common/columns.h"
#include "../common/sink.h"
#include "common/surface.h"
#include "model.h"

static void put_property(strew_sink *sink, const char *type, const char *name, const char *suffix) {
  strew_sink_print(sink, "property %s ", type);
  strew_sink_bytes(sink, name, strlen(name));
  strew_sink_print(sink, "%s\n", suffix);
}

static void put_header(strew_sink *sink, const strew_surface *surface, const strew_columns *columns,
                       bool has_faces, size_t tetrahedron_count) {
  static const char *const types[] = {
      [STREW_U8] = "uchar", [STREW_U16] = "ushort", [STREW_U32] = "uint",
      [STREW_U64] = "uint", [STREW_F32] = "float",  [STREW_F64] = "double"};
  strew_sink_print(sink,
                   "ply\nformat binary_little_endian 1.0\n%selement vertex %zu\n"
                   "property double x\nproperty double y\nproperty double z\n",
                   surface->places.dimensions == 2 ? "comment " STREW_FLAT_MARK "\n" : "",
                   surface->vertex_count);
  for (size_t i = 0; i < columns->count; i++) {
    const strew_table_column *column = &columns->at[i];
    const char *type = types[column->is_color ? STREW_U8 : column->values.type];
    /* PLY has no 64-bit integer, so one takes two properties. */
    bool is_split = column->values.type == STREW_U64;
    put_property(sink, type, column->name, is_split ? "_low" : "");
    if (is_split)
      put_property(sink, type, column->name, "_high");
  }
  if (has_faces)
    strew_sink_print(sink, "element face %zu\nproperty list uchar int vertex_indices\n",
                     surface->triangle_count);
  if (tetrahedron_count)
    strew_sink_print(sink, "element tetrahedron %zu\nproperty list uchar int vertex_indices\n",
                     tetrahedron_count);
  strew_sink_print(sink, "end_header\n");
}

static void put_value(strew_sink *sink, const strew_table_column *column, size_t element) {
  const strew_values *values = &column->values;
  if (column->is_color) {
    uint8_t level = strew_level_to_byte(strew_level_at(values, element, column->component));
    strew_sink_values(sink, &level, 1, 1);
    return;
  }
  size_t size = strew_type_size(values->type);
  size_t index = element * values->components + column->component;
  strew_sink_values(sink, (const char *)values->data + index * size, 1, size);
}

static void put_cells(strew_job *job, strew_sink *sink, strew_cell_list cells, double from,
                      double to) {
  for (size_t i = 0; strew_goes_on(job, i, cells.count, from, to); i++) {
    strew_sink_letter(sink, (char)cells.width);
    strew_sink_values(sink, cells.corners + cells.width * i, cells.width, sizeof(uint32_t));
  }
}

static void write_ply(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  strew_surface surface;
  strew_surface_of(job, result, &surface);
  strew_columns columns = strew_columns_of(job, result, true);
  const strew_cell_list solid =
      surface.is_solid ? strew_cells_of(job, result, &surface) : (strew_cell_list){0};
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;

  put_header(sink, &surface, &columns, strew_result_kind(result) != STREW_KIND_POINTS, solid.count);
  for (size_t vertex = 0; strew_goes_on(job, vertex, surface.vertex_count, 0, 0.6); vertex++) {
    double position[3];
    strew_surface_position(&surface, vertex, position);
    strew_sink_values(sink, position, 3, sizeof *position);
    for (size_t i = 0; i < columns.count; i++)
      put_value(sink, &columns.at[i], strew_surface_element(&surface, vertex));
  }
  const double between = surface.is_solid ? 0.6 : 1;
  put_cells(job, sink, (strew_cell_list){3, surface.triangle_count, surface.triangles}, 0.6,
            between);
  put_cells(job, sink, solid, between, 1);
  strew_sink_flush(sink);
}

const strew_format strew_ply_format = {.extension = ".ply",
                                       .peek = strew_ply_peek,
                                       .read = strew_ply_read,
                                       .has_up_axis = true,
                                       .holds = STREW_HOLDS_SURFACES,
                                       .plan_write = strew_surface_plan,
                                       .has_uv = true,
                                       .scenes = STREW_SCENES_JOINED,
                                       .write = write_ply};
