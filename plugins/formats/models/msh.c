/* Gmsh's text format 2.2, which most finite-element programs import. Z is up. */
#include "../common/sink.h"
#include "../formats.h"
#include "common/surface.h"

/* The type is followed by two tags, a physical group and an entity. Both are the dimension, so that
 * a solver can tell a solid's boundary from its inside. */
static void put_elements(strew_job *job, strew_sink *sink, const strew_cell_list *cells,
                         size_t first, double from, double to) {
  for (size_t i = 0; strew_goes_on(job, i, cells->count, from, to); i++) {
    strew_sink_whole(sink, first + i);
    strew_sink_values(sink, cells->width == 4 ? " 4 2 3 3" : " 2 2 2 2", 8, 1);
    for (size_t corner = 0; corner < cells->width; corner++) {
      strew_sink_letter(sink, ' ');
      strew_sink_whole(sink, strew_cell_corner(cells, i, corner) + 1);
    }
    strew_sink_letter(sink, '\n');
  }
}

static void write_msh(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  strew_surface surface;
  strew_surface_of(job, result, &surface);
  const strew_cell_list faces = {3, surface.triangle_count, surface.triangles};
  const strew_cell_list solid =
      surface.is_solid ? strew_cells_of(job, result, &surface) : (strew_cell_list){0};
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;
  strew_sink_print(sink, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%zu\n",
                   surface.vertex_count);
  for (size_t vertex = 0; strew_goes_on(job, vertex, surface.vertex_count, 0, 0.3); vertex++) {
    double position[3];
    strew_surface_position(&surface, vertex, position);
    strew_sink_whole(sink, vertex + 1);
    for (int axis = 0; axis < 3; axis++) {
      strew_sink_letter(sink, ' ');
      strew_sink_decimal(sink, position[axis]);
    }
    strew_sink_letter(sink, '\n');
  }
  strew_sink_print(sink, "$EndNodes\n$Elements\n%zu\n", faces.count + solid.count);
  const double between = surface.is_solid ? 0.3 : 1;
  put_elements(job, sink, &faces, 1, 0.3, between);
  put_elements(job, sink, &solid, 1 + faces.count, between, 1);
  strew_sink_print(sink, "$EndElements\n");
  strew_sink_flush(sink);
}

const strew_format strew_msh_format = {.extension = ".msh",
                                       .holds = STREW_HOLDS_MESH | STREW_HOLDS_HEIGHTMAP,
                                       .plan_write = strew_surface_plan,
                                       .write = write_msh};
