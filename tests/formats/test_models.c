/* GLB, PLY and OBJ, parsed here and by assimp. */
#include "glb.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Frees the result. */
static glb write_glb(strew_context *context, strew_result *result) {
  assert_ok(context, try_write(context, result, "out.glb"));
  strew_result_free(result);
  return load_glb("out.glb");
}

static size_t accessor_number(glb model, const char *name) {
  json_t *attributes = json_object_get(model.primitive, "attributes");
  return whole(strcmp(name, "indices") != 0 ? attributes : model.primitive, name);
}

static json_t *accessor(glb model, const char *name) {
  return item(model.root, "accessors", accessor_number(model, name));
}

static const void *array(glb model, const char *name) {
  return glb_array(model, accessor_number(model, name));
}

static size_t index_at(glb model, size_t at) {
  const void *indices = array(model, "indices");
  return whole(accessor(model, "indices"), "componentType") == 5123
             ? ((const uint16_t *)indices)[at]
             : ((const uint32_t *)indices)[at];
}

/* Five by four samples, with a peak at x = 3, y = 2. */
static strew_grid *make_peak(strew_context *context) {
  strew_grid *grid = make_grid(context, 5, 4, (float[20]){[8] = 7});
  add_color(context, &grid, 255, 128, 0);
  return grid;
}

static void glb_is_y_up_with_faces_up_and_linear_colours(void **state) {
  glb model = write_glb(*state, make_peak(*state));
  const float(*positions)[3] = (const float(*)[3])array(model, "POSITION");
  assert_memory_equal(positions[8], ((float[]){3, 7, -2}), sizeof *positions);
  for (size_t axis = 0; axis < 3; axis++) {
    assert_true(json_number_value(item(accessor(model, "POSITION"), "min", axis)) ==
                (axis == 2 ? -3 : 0));
    assert_true(json_number_value(item(accessor(model, "POSITION"), "max", axis)) ==
                ((double[]){4, 7, 0})[axis]);
  }
  assert_int_equal(whole(accessor(model, "indices"), "count"), 3 * 24);
  for (size_t i = 0; i < 24; i++) {
    const float *a = positions[index_at(model, 3 * i)];
    const float *b = positions[index_at(model, 3 * i + 1)];
    const float *c = positions[index_at(model, 3 * i + 2)];
    assert_true((b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]) == 1);
  }
  const float(*normals)[3] = (const float(*)[3])array(model, "NORMAL");
  assert_true(normals[7][0] < -0.5 && normals[3][2] < -0.5 && normals[8][1] == 1);

  const uint16_t *colors = array(model, "COLOR_0");
  assert_true(colors[0] == 65535 && colors[2] == 0 && colors[3] == 65535);
  assert_between(colors[1] / 65535.0, 0.21585, 0.21587);
  json_t *material = item(model.root, "materials", whole(model.primitive, "material"));
  json_t *shading = json_object_get(material, "pbrMetallicRoughness");
  assert_int_equal(whole(shading, "metallicFactor"), 0);
  assert_true(json_number_value(item(shading, "baseColorFactor", 1)) == 1);
  free_glb(model);
}

static void normals_are_area_weighted_and_always_of_unit_length(void **state) {
  for (int power = -30; power <= 30; power += 30) {
    /* A level triangle, a small tilted one, one with no area, and an unused vertex. */
    double positions[] = {0, 0, 3, 0, 0, 3, -1, 0, 0, -1, 5, 5, 6, 6, 7, 7, 9, 0};
    double heights[9] = {[3] = 1};
    for (size_t i = 0; i < COUNT_OF(positions); i++)
      positions[i] *= pow(10, power);
    heights[3] *= pow(10, power);
    strew_mesh *mesh = make_mesh(*state, 9, positions, 3, (uint32_t[]){0, 1, 2, 0, 3, 4, 5, 6, 7});
    add_attribute(*state, &mesh, "height", STREW_F64, 1, heights);
    glb model = write_glb(*state, mesh);
    const float *normal = array(model, "NORMAL");
    assert_between(normal[0] / normal[1], 0.0999, 0.1001);
    for (int i = 0; i < 9; i++, normal += 3)
      assert_between(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2],
                     0.999999, 1.000001);
    free_glb(model);
  }
}

static void indices_are_valid_around_the_16_bit_limit(void **state) {
  static double positions[2 * 70000];
  for (uint32_t i = 0; i < 3; i++) {
    uint32_t count = ((uint32_t[]){65535, 65536, 70000})[i];
    glb model =
        write_glb(*state, make_mesh(*state, count, positions, 1, (uint32_t[]){0, 1, count - 1}));
    assert_int_equal(whole(accessor(model, "indices"), "componentType"), i == 0 ? 5123 : 5125);
    assert_int_equal(index_at(model, 2), count - 1);
    free_glb(model);
  }
}

static void far_points_are_local_to_their_node(void **state) {
  const double positions[] = {500000.1, 5000000.1, 500000.2, 5000000.3};
  glb model = write_glb(*state, make_points(*state, 2, 2, positions));
  assert_int_equal(whole(model.primitive, "mode"), 0);
  const float *local = array(model, "POSITION");
  json_t *node = item(model.root, "nodes", 0);
  for (size_t i = 0; i < 2; i++) {
    double east = json_number_value(item(node, "translation", 0)) + local[3 * i];
    double south = json_number_value(item(node, "translation", 2)) + local[3 * i + 2];
    assert_between(east - positions[2 * i], -1e-7, 1e-7);
    assert_between(south + positions[2 * i + 1], -1e-7, 1e-7);
  }
  free_glb(model);
}

static void an_empty_result_is_a_bare_node(void **state) {
  glb model = write_glb(*state, make_points(*state, 2, 0, (double[]){0}));
  assert_non_null(item(model.root, "nodes", 0));
  assert_null(json_object_get(model.root, "buffers"));
  free_glb(model);
}

static void a_missing_height_is_a_hole(void **state) {
  glb model = write_glb(*state, make_grid(*state, 3, 2, (float[]){NAN, 5, 5, 5, 5, 6}));
  assert_int_equal(whole(accessor(model, "POSITION"), "count"), 5);
  assert_int_equal(whole(accessor(model, "indices"), "count"), 9);
  assert_true(json_number_value(item(accessor(model, "POSITION"), "min", 1)) == 5);
  for (size_t i = 0; i < 9; i++)
    assert_in_range(index_at(model, i), 0, 4);
  free_glb(model);
}

static strew_mesh *make_triangle(strew_context *context) {
  strew_mesh *mesh =
      make_mesh(context, 3, (double[]){0.1, 0, 1.1, 0, 0.1, 4}, 1, (uint32_t[]){0, 1, 2});
  add_attribute(context, &mesh, "height", STREW_F32, 1, (float[]){0, 0, 3});
  add_attribute(context, &mesh, "tree id", STREW_U64, 1, (uint64_t[]){0, 0, 0x0807060504030201});
  add_color(context, &mesh, 255, 128, 0);
  return mesh;
}

static void ply_has_doubles_attributes_and_faces(void **state) {
  strew_mesh *mesh = make_triangle(*state);
  assert_ok(*state, try_write(*state, mesh, "out.ply"));
  strew_result_free(mesh);
  static const char header[] =
      "ply\nformat binary_little_endian 1.0\ncomment 2D, with any height as the upward axis\n"
      "element vertex 3\n"
      "property double x\nproperty double y\nproperty double z\n"
      "property uint tree_id_low\nproperty uint tree_id_high\n"
      "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n"
      "element face 1\nproperty list uchar int vertex_indices\nend_header\n";
  file_bytes file = load_file("out.ply");
  assert_int_equal(file.size, strlen(header) + 3 * 36 + 13);
  assert_memory_equal(file.bytes, header, strlen(header));
  const uint8_t *last = file.bytes + strlen(header) + 2 * 36;
  assert_memory_equal(last, ((double[]){0.1, 4, 3}), 24);
  assert_memory_equal(last + 24, "\1\2\3\4\5\6\7\10\377\200\0\377\3\0\0\0\0\1\0\0\0\2\0\0\0", 25);
  free(file.bytes);
}

static void obj_is_y_up_with_normals_and_colours(void **state) {
  strew_mesh *mesh = make_triangle(*state);
  assert_ok(*state, try_write(*state, mesh, "out.obj"));
  strew_result_free(mesh);
  assert_file_text("out.obj",
                   "# 2D, with any height as the upward axis\n"
                   "o mesh\nv 0.1 0 0 1 0.502 0\nv 1.1 0 0 1 0.502 0\nv 0.1 3 -4 1 0.502 0\n"
                   "vn 0 0.8 0.6\nvn 0 0.8 0.6\nvn 0 0.8 0.6\nf 1//1 2//2 3//3\n");
}

static void a_peak_lines_up_in_table_and_heightmap(void **state) {
  strew_grid *grid = make_grid(*state, 5, 4, (float[20]){[8] = 7});
  assert_ok(*state, try_write(*state, grid, "peak.csv"));
  assert_ok(*state, try_write(*state, grid, "peak.png"));
  strew_result_free(grid);
  file_bytes table = load_file("peak.csv");
  assert_non_null(strstr((const char *)table.bytes, "\n3,2,7\n"));
  free(table.bytes);
  picture map = load_picture("peak.png");
  for (size_t i = 0; i < 20; i++)
    assert_int_equal(map.pixels[i][0], i % 5 == 3 && 3 - i / 5 == 2 ? 255 : 0);
  free(map.pixels);
}

static void assimp_finds_the_peak_and_its_colour(void **state) {
  if (system("assimp version >/dev/null 2>&1") != 0)
    skip();
  static const char *const cases[][2] = {{"peak.glb", "\nv 3 7 -2 1 0.2158"},
                                         {"peak.obj", "\nv 3 7 -2 1 0.50"},
                                         {"peak.ply", "\nv 3 2 7 1 0.50"}};
  strew_grid *grid = make_peak(*state);
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    assert_ok(*state, try_write(*state, grid, cases[i][0]));
    char command[80];
    snprintf(command, sizeof command, "assimp export %s seen.obj >/dev/null", cases[i][0]);
    assert_int_equal(system(command), 0);
    file_bytes seen = load_file("seen.obj");
    assert_non_null(strstr((const char *)seen.bytes, cases[i][1]));
    assert_non_null(strstr((const char *)seen.bytes, "with 24 faces"));
    free(seen.bytes);
  }
  strew_result_free(grid);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(glb_is_y_up_with_faces_up_and_linear_colours),
      cmocka_unit_test(normals_are_area_weighted_and_always_of_unit_length),
      cmocka_unit_test(indices_are_valid_around_the_16_bit_limit),
      cmocka_unit_test(far_points_are_local_to_their_node),
      cmocka_unit_test(an_empty_result_is_a_bare_node),
      cmocka_unit_test(a_missing_height_is_a_hole),
      cmocka_unit_test(ply_has_doubles_attributes_and_faces),
      cmocka_unit_test(obj_is_y_up_with_normals_and_colours),
      cmocka_unit_test(a_peak_lines_up_in_table_and_heightmap),
      cmocka_unit_test(assimp_finds_the_peak_and_its_colour),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
