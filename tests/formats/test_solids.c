/* Tetrahedra in files, and the formats that are there for them. */
#include "files.h"

#include <stdlib.h>
#include <string.h>

/* A unit tetrahedron, cut in four at a point inside. */
static strew_mesh *make_solid(strew_context *context, size_t count) {
  strew_points *points =
      make_points(context, 3, count, (double[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, .25, .25, .25});
  const strew_triangulate_params params = strew_triangulate_defaults();
  strew_mesh *mesh;
  assert_ok(context, strew_triangulate(context, NULL, points, &params, &mesh));
  strew_result_free(points);
  return mesh;
}

static const uint8_t *after(file_bytes file, const char *text) {
  const uint8_t *found = memmem(file.bytes, file.size, text, strlen(text));
  if (!found)
    fail_msg("the file lacks: %s", text);
  return found + strlen(text);
}

static void msh_has_the_boundary_and_the_cells(void **state) {
  strew_mesh *mesh = make_solid(*state, 4);
  assert_ok(*state, try_write(*state, mesh, "one.msh"));
  assert_file_text("one.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                              "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$EndNodes\n"
                              "$Elements\n5\n1 2 2 2 2 1 2 4\n2 2 2 2 2 1 3 2\n3 2 2 2 2 1 4 3\n"
                              "4 2 2 2 2 2 3 4\n5 4 2 3 3 1 2 3 4\n$EndElements\n");
  strew_result_free(mesh);
}

static void vtk_has_big_endian_cells_and_attributes(void **state) {
  strew_mesh *mesh = make_solid(*state, 5);
  add_attribute(*state, &mesh, "a b%", STREW_U16, 1, (uint16_t[]){1, 2, 3, 4, 0x506});
  assert_ok(*state, try_write(*state, mesh, "solid.vtk"));
  strew_result_free(mesh);
  file_bytes file = load_file("solid.vtk");
  assert_memory_equal(after(file, "UNSTRUCTURED_GRID\nPOINTS 5 double\n") + 24, "\x3F\xF0\0", 4);
  assert_memory_equal(after(file, "\nCELLS 4 20\n"), "\0\0\0\4\0\0\0\0\0\0\0\1\0\0\0\2\0\0\0\4",
                      20);
  assert_memory_equal(after(file, "\nCELL_TYPES 4\n"), "\0\0\0\12", 4);
  assert_memory_equal(
      after(file, "\nPOINT_DATA 5\nFIELD attributes 1\na%20b%25 1 5 unsigned_short\n"),
      "\0\1\0\2\0\3\0\4\5\6\n", 12);
  free(file.bytes);
}

static void vtk_has_triangles_or_vertices_for_other_results(void **state) {
  strew_result *results[] = {make_grid(*state, 2, 2, (float[]){1, 2, 3, 4}),
                             make_points(*state, 2, 2, (double[]){0, 0, 1, 1})};
  for (size_t index = 0; index < 2; index++) {
    assert_ok(*state, try_write(*state, results[index], "flat.vtk"));
    strew_result_free(results[index]);
    file_bytes file = load_file("flat.vtk");
    assert_int_equal(after(file, index ? "CELLS 2 4\n" : "CELLS 2 8\n")[3], index ? 1 : 3);
    assert_int_equal(after(file, "CELL_TYPES 2\n")[7], index ? 1 : 5);
    free(file.bytes);
  }
}

static void ply_has_both_and_models_have_the_surface(void **state) {
  strew_mesh *mesh = make_solid(*state, 5);
  assert_ok(*state, try_write(*state, mesh, "solid.ply"));
  file_bytes file = load_file("solid.ply");
  const uint8_t *cell =
      after(file, "element tetrahedron 4\nproperty list uchar int vertex_indices\nend_header\n") +
      5 * 24 + 4 * 13;
  for (size_t index = 0; index < 4; index++, cell += 17) {
    assert_int_equal(cell[0], 4);
    assert_memory_equal(cell + 1, strew_result_tetrahedra(*state, mesh) + 4 * index, 16);
  }
  assert_ptr_equal(cell, file.bytes + file.size);
  free(file.bytes);

  assert_ok(*state, try_write(*state, mesh, "solid.obj"));
  assert_file_text("solid.obj", "o mesh\nv 0 0 0\nv 1 0 0\nv 0 0 -1\nv 0 1 0\nv 0.25 0.25 -0.25\n"
                                "f 1 2 4\nf 1 3 2\nf 1 4 3\nf 2 3 4\n");
  assert_ok(*state, try_write(*state, mesh, "solid.glb"));
  file = load_file("solid.glb");
  assert_null(memmem(file.bytes, file.size, "NORMAL", 6));
  assert_memory_equal(after(file, "BIN") + 1 + 5 * 12, ((uint16_t[]){0, 1, 3, 0, 2, 1}), 12);
  free(file.bytes);
  strew_result_free(mesh);
}

static void a_solid_is_drawn_from_the_side(void **state) {
  strew_mesh *mesh = make_solid(*state, 5);
  strew_write_params params = strew_write_defaults();
  params.width = 100;
  params.path = "solid.png";
  assert_ok(*state, strew_write(*state, mesh, &params));
  params.path = "solid.svg";
  assert_ok(*state, strew_write(*state, mesh, &params));
  strew_result_free(mesh);
  /* The eye sees the south face, and beside it the slanted one, which is turned from the lamp. */
  picture image = load_picture("solid.png");
  assert_true(image.height > 120);
  const uint8_t *south = image.pixels[image.height * 2 / 3 * 100 + 25];
  assert_in_range(south[0], 150, 240);
  assert_memory_equal(image.pixels[20 * 100 + 90], "\377\377\377\377", 4);
  free(image.pixels);
  file_bytes file = load_file("solid.svg");
  const char *second = strstr((const char *)after(file, "<path"), "<path");
  assert_true(second && !strstr(second + 1, "<path"));
  free(file.bytes);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(msh_has_the_boundary_and_the_cells),
      cmocka_unit_test(vtk_has_big_endian_cells_and_attributes),
      cmocka_unit_test(vtk_has_triangles_or_vertices_for_other_results),
      cmocka_unit_test(ply_has_both_and_models_have_the_surface),
      cmocka_unit_test(a_solid_is_drawn_from_the_side),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
