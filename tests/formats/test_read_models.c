/* Reading OBJ, PLY and STL. */
#include "files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double corners[4][3] = {{0, 0, 0}, {1.5, 0, 0}, {0, 2, 0}, {0, 0, -3}};
static const uint32_t faces[4][3] = {{0, 1, 2}, {0, 3, 1}, {0, 2, 3}, {1, 3, 2}};

#define PLY_VERTICES "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
#define PLY_FACES "element face 4\nproperty list uchar int vertex_indices\nend_header\n"
#define PLY_TEXT "ply\nformat ascii 1.0\n" PLY_VERTICES PLY_FACES "0 0 0\n1.5 0 0\n0 2 0\n0 0 -3\n"
#define OBJ_VERTICES "v 0 0 0\nv 1.5 0 0\nv 0 0 -2\nv 0 -3 0\n"
#define FACET(a, b, c) \
  "facet normal 0 0 0\nouter loop\nvertex " a "\nvertex " b "\nvertex " c "\nendloop\nendfacet\n"
#define STL_FACETS                       \
  FACET("0 0 0", "1.5 0 0", "0 2 0")     \
  FACET("-0 0 0", "0 0 -3", "15e-1 0 0") \
  FACET("0 0 0", "0 2 0", "0 0 -3") FACET("1.5 0 0", "0 0 -3", "0 2 0")

static strew_result *read_text(strew_context *context, const char *path, const char *text) {
  save_file(path, text, strlen(text));
  return read_file(context, path);
}

static void assert_is_the_tetrahedron(strew_context *context, strew_result *mesh) {
  assert_int_equal(strew_result_count(mesh), 4);
  assert_int_equal(strew_result_triangle_count(mesh), 4);
  assert_memory_equal(strew_result_positions(context, mesh), corners, sizeof corners);
  assert_memory_equal(strew_result_triangles(context, mesh), faces, sizeof faces);
  strew_result_free(mesh);
}

static void test_texts_as_people_save_them(void **state) {
  static const char *const files[][2] = {
      {"a.obj", OBJ_VERTICES "f 1 2 3\nf 1 4 2\nf 1 3 4\nf 2 4 3"},
      {"a.OBJ",
       "\xEF\xBB\xBF# Caf\xC3\xA9\r\nmtllib v 1.mtl\r\n\r\n  v\t0 0 0 1 # first\r\nv 1,5 0 0\r\n"
       "v 0 0 \\\r\n -2e0\r\nvn -1.#IND 0 0\r\nvt 0 0\r\nf -3/1 -2/1 -1/1\r\ng f\r\nv +0 -3. .0\r\n"
       "s off\r\nf 1//1 -1//1 2//1\r\nl 1 2\r\nf 1/1/1 3/1/1 4/1/1 \r\nf 2 4 3\r\n\x1A"},
      {"a.obj", "# Caf\xE9\rf 1 2 3\rf 1 4 2\rf 1 3 4\rf 2 4 3\r" OBJ_VERTICES},
      {"a.ply", PLY_TEXT "3 0 1 2\n3 0 3 1\n3 0 2 3\n3 1 3 2"},
      {"a.ply",
       "\xEF\xBB\xBFPLY\r\nformat ascii 1.0\r\nMade by a program\r\ncomment element x 1\r\n"
       "element face 4\r\nproperty int8 flag\r\nproperty list uint8 uint32 vertex_index\r\n"
       "property list uchar float texcoord\r\nelement camera 1\r\nproperty float x\r\n"
       "element vertex 4\r\nproperty double z\r\nproperty short Y\r\nproperty float32 x\r\n"
       "end_header\r\n-1 3 0 1 2 0\r\n0 3 0 3 1 2 0.5 0.5\r\n0 3 0 2 3 0\r\n0 3 1 3 2 0\r\n"
       "7\r\n\r\n0 0 0 \r\n0 0 1.5\r\n0 2 0\r\n-3 0 0\r\n\r\n"},
      {"a.stl", "solid a vertex facet\n" STL_FACETS "endsolid a\n"},
      {"a.stl",
       "SOLID\r\n FACET NORMAL nan nan nan OUTER LOOP VERTEX 0 0 0 VERTEX 1,5 0 0 VERTEX 0 2 0 "
       "ENDLOOP ENDFACET\r\nENDSOLID\r\nsolid second\n" FACET("0 0 0", "0 0 -3", "1.5 0 0")
           FACET("0 0 0", "0 2 0", "0 0 -3") FACET("1.5 0 0", "0 0 -3", "0 2 0") "end solid"},
  };
  for (size_t index = 0; index < COUNT_OF(files); index++) {
    assert_is_the_tetrahedron(*state, read_text(*state, files[index][0], files[index][1]));
    const char *text = files[index][1];
    char wide[2000] = "\xFF\xFE";
    for (size_t at = 0; text[at]; at++)
      wide[2 + 2 * at] = text[at];
    save_file(files[index][0], wide, 2 + 2 * strlen(text));
    if (text[0] != '\xEF')
      assert_is_the_tetrahedron(*state, read_file(*state, files[index][0]));
  }
}

static char *put(char *to, const void *value, size_t size, bool is_big_endian) {
  for (size_t byte = 0; byte < size; byte++)
    *to++ = ((const char *)value)[is_big_endian ? size - 1 - byte : byte];
  return to;
}

static size_t binary_ply(char *bytes, bool is_big_endian) {
  char *to = bytes + sprintf(bytes, "ply\nformat binary_%s_endian 1.0\n" PLY_VERTICES PLY_FACES,
                             is_big_endian ? "big" : "little");
  for (size_t index = 0; index < 12; index++)
    to = put(to, &(float){(float)corners[index / 3][index % 3]}, 4, is_big_endian);
  for (size_t index = 0; index < 12; index++)
    to = put(put(to, "\3", index % 3 == 0, false), &faces[index / 3][index % 3], 4, is_big_endian);
  return (size_t)(to - bytes);
}

static size_t binary_stl(char *bytes) {
  memset(bytes, 0, 284);
  sprintf(bytes, "%-80s\4", "solid from a CAD program\nfacet normal 0 0 1");
  for (size_t index = 0; index < 36; index++)
    put(bytes + 96 + 50 * (index / 9) + 4 * (index % 9),
        &(float){(float)corners[faces[index / 9][index / 3 % 3]][index % 3]}, 4, false);
  return 284;
}

static void test_binary_files_whole_and_cut_at_every_byte(void **state) {
  for (int form = 0; form < 3; form++) {
    char bytes[400] = {0};
    const char *path = form < 2 ? "b.ply" : "b.stl";
    const size_t size = form < 2 ? binary_ply(bytes, form) : binary_stl(bytes);
    for (size_t length = 1; length <= size + 2; length++) {
      save_file(path, bytes, length);
      if (length < size)
        assert_unreadable(*state, path, length > 200 ? "cut short" : path);
      else
        assert_is_the_tetrahedron(*state, read_file(*state, path));
    }
  }
}

static void test_faults_have_a_place_and_a_cause(void **state) {
  static const char *const files[][3] = {
      {"c.obj", OBJ_VERTICES "v 1 2",
       "c.obj:5: a vertex needs three numbers, but this has 2; the file is cut"},
      {"c.obj", "v 1 nan 2\n", "c.obj:1: a vertex needs finite numbers, not 'nan'"},
      {"c.obj", "v 1, 2, 3\nv 1;2;3\n", "c.obj:"},
      {"c.obj", OBJ_VERTICES "f 0 1 2\n",
       "c.obj:5: a face needs vertex numbers, which count from 1"},
      {"c.obj", OBJ_VERTICES "\nf 1 2 5\nf 1 2 3\n",
       "c.obj:6: a face uses vertex 5, but the file has only 4"},
      {"c.obj", OBJ_VERTICES "f 1 2 -5\n", "c.obj:5: a face uses vertex -5"},
      {"c.obj", OBJ_VERTICES "f 1 2 99999999999999999999999\n", "c.obj:5: a face needs vertex"},
      {"c.obj", OBJ_VERTICES "f 1 2\n", "c.obj:5: a face needs three corners"},
      {"c.obj", "<html>Not found</html>", "no line begins with v"},
      {"c.ply", "solid", "this is not PLY"},
      {"c.ply", "ply\nformat ascii 1.0\n" PLY_VERTICES "0 0 0\n",
       "c.ply:7: the data begins before"},
      {"c.ply", "ply\nformat ascii 1.0\nelement vertex 1\nproperty real x\n",
       "c.ply:4: 'real' is not a type"},
      {"c.ply",
       "ply\nformat ascii 1.0\nelement vertex 2000000000\nproperty float x\nproperty float "
       "y\nend_header\n1 2\n",
       "room for at most 2 of its 2000000000"},
      {"c.ply", PLY_TEXT "3 0 1 2\n", "c.ply:14: face 2 of 4: the file is cut short"},
      {"c.ply", PLY_TEXT "3 0 1 4\n", "c.ply:14: face 1 of 4: it uses vertex 4"},
      {"c.ply", PLY_TEXT "3 0 1\n3 0 1 2\n", "c.ply:14: face 1 of 4: the line has fewer"},
      {"c.ply", PLY_TEXT "3 0 1 2 3\n", "c.ply:14: face 1 of 4: the line has more"},
      {"c.ply", PLY_TEXT "3 0 1 2\n3 0 1 2\n3 0 1 2\n3 0 1 2\n3 0 1 2\n",
       "c.ply:18: the file goes on"},
      {"c.stl", "solid\n" STL_FACETS, "c.stl:29: the file is cut short: it has no endsolid"},
      {"c.stl", "solid\n" FACET("0 0 0", "1 x 0", "0 1 0"),
       "c.stl:5: a vertex needs finite numbers, not 'x'"},
      {"c.stl", "solid\nendsolid\n", "it has no facets"},
  };
  for (size_t index = 0; index < COUNT_OF(files); index++) {
    save_file(files[index][0], files[index][1], strlen(files[index][1]));
    assert_unreadable(*state, files[index][0], files[index][2]);
  }
}

/* The triangles of a face cover it once if none is turned over and their areas add up. */
static void test_concave_faces(void **state) {
  uint64_t seed = 5;
  for (int trial = 0; trial < 60; trial++) {
    const int count = 4 + trial * trial / 9;
    const int facing = trial % 3;
    const double sense = trial % 2 ? 1 : -1;
    FILE *file = fopen("d.ply", "wb");
    fprintf(file,
            "ply\nformat ascii 1.0\nelement vertex %d\nproperty float x\nproperty float y\n"
            "property float z\nelement face 1\nproperty list int int vertex_indices\nend_header\n",
            count);
    for (int corner = 0; corner < count; corner++) {
      const double radius = 0.1 + next_random(&seed);
      double at[3];
      at[(facing + 1) % 3] = radius * cos(2 * M_PI * corner / count);
      at[(facing + 2) % 3] = radius * sin(2 * M_PI * corner / count) * sense;
      at[facing] = 5;
      fprintf(file, "%.17g %.17g %.17g\n", at[0], at[1], at[2]);
    }
    for (int corner = -1; corner < count; corner++)
      fprintf(file, "%d ", corner < 0 ? count : corner);
    fclose(file);
    strew_result *mesh = read_file(*state, "d.ply");
    assert_int_equal(strew_result_triangle_count(mesh), count - 2);
    const double *at = strew_result_positions(*state, mesh);
    const uint32_t *triangles = strew_result_triangles(*state, mesh);
    const int u = (facing + 1) % 3;
    const int v = (facing + 2) % 3;
    double rest = 0;
    for (int corner = 0; corner < count; corner++)
      rest += at[3 * corner + u] * at[3 * ((corner + 1) % count) + v] -
              at[3 * corner + v] * at[3 * ((corner + 1) % count) + u];
    for (const uint32_t *own = triangles; own < triangles + 3 * (count - 2); own += 3) {
      const double *a = at + 3 * own[0], *b = at + 3 * own[1], *c = at + 3 * own[2];
      const double area = (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
      assert_true(area * sense > 0);
      rest -= area;
    }
    assert_between(rest, -1e-12, 1e-12);
    strew_result_free(mesh);
  }
}

static void test_what_is_written_reads_back(void **state) {
  static const double flat[] = {5e5 + 0.1, 5e6, 5e5 + 0.3, 5e6, 5e5, 5e6 + 1.0 / 3};
  for (int trial = 0; trial < 8; trial++) {
    const char *path = trial % 2 ? "e.obj" : "e.ply";
    strew_result *result =
        trial < 2   ? make_points(*state, 2, 3, flat)
        : trial < 4 ? make_points(*state, 3, 2, flat)
                    : make_points(*state, trial < 6 ? 2 : 3, 3, trial < 6 ? flat : corners[1]);
    strew_result *points = result;
    if (trial >= 4) {
      assert_ok(*state, strew_mesh_create(*state, points, 1, faces[0], &result));
      strew_result_free(points);
    }
    if (trial / 2 == 2)
      add_attribute(*state, &result, "height", STREW_F32, 1, (float[]){0.1F, -7, 3e9F});
    add_attribute(*state, &result, "color", STREW_U8, 4,
                  (uint8_t[]){0, 1, 2, 255, 127, 128, 254, 255, 9, 9, 9, 255});
    if (trial % 2 == 0) {
      add_attribute(*state, &result, "id", STREW_U64, 1, (uint64_t[]){UINT64_MAX, 1ULL << 32, 3});
      add_attribute(*state, &result, "class", STREW_U8, 1, (uint8_t[]){10, 13, 0});
    }
    assert_ok(*state, try_write(*state, result, path));
    assert_same_result(*state, read_file(*state, path), result);
  }
}

static void test_tetrahedra_read_back(void **state) {
  strew_points *points = make_points(*state, 3, 4, (const double *)corners);
  strew_mesh *solid = NULL;
  assert_ok(*state, strew_triangulate(*state, NULL, points, NULL, &solid));
  assert_ok(*state, try_write(*state, solid, "solid.ply"));
  assert_same_result(*state, read_file(*state, "solid.ply"), solid);
  strew_result_free(points);
}

static void test_options_and_strips(void **state) {
  strew_result *mesh =
      read_text(*state, "f.ply",
                "ply\nformat ascii 1.0\n" PLY_VERTICES
                "element tristrips 1\nproperty list int int vertex_indices\nend_header\n"
                "0 0 0\n1.5 0 0\n0 2 0\n0 0 -3\n8 0 1 2 3 -1 3 1 0\n");
  assert_int_equal(strew_result_triangle_count(mesh), 3);
  assert_memory_equal(strew_result_triangles(*state, mesh),
                      ((uint32_t[]){0, 1, 2, 2, 1, 3, 3, 1, 0}), 36);
  strew_result_free(mesh);

  strew_read_params params = strew_read_defaults();
  params.path = "f.ply";
  params.kind = STREW_READ_POINTS;
  params.up = STREW_UP_Y;
  params.dimensions = 2;
  strew_result *points = NULL;
  assert_ok(*state, strew_read(*state, &params, &points));
  assert_int_equal(strew_result_kind(points), STREW_KIND_POINTS);
  assert_memory_equal(strew_result_positions(*state, points),
                      ((double[]){0, 0, 1.5, 0, 0, 0, 0, 3}), 64);
  assert_memory_equal(strew_result_values(*state, points, "height"), ((float[]){0, 0, 2, 0}), 16);
  strew_result_free(points);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_texts_as_people_save_them),
      cmocka_unit_test(test_binary_files_whole_and_cut_at_every_byte),
      cmocka_unit_test(test_faults_have_a_place_and_a_cause),
      cmocka_unit_test(test_concave_faces),
      cmocka_unit_test(test_what_is_written_reads_back),
      cmocka_unit_test(test_tetrahedra_read_back),
      cmocka_unit_test(test_options_and_strips),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
