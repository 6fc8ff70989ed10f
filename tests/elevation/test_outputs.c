/* Solids, heightmaps of meshes, and texture coordinates. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"

static strew_write_params writing(const char *path) {
  strew_write_params params = strew_write_defaults();
  params.path = path;
  return params;
}

typedef struct edge {
  float ends[2][3];
} edge;

static int compare_edges(const void *one, const void *other) {
  return memcmp(one, other, sizeof(edge));
}

typedef struct solid {
  size_t facet_count;
  double volume, floor;
} solid;

/* Writes an STL, and checks on its floats that each edge is walked once each way. Frees `top`. */
static solid write_solid(strew_context *context, strew_result *top, double base) {
  strew_write_params params = writing("solid.stl");
  params.base = base;
  assert_ok(context, strew_write(context, top, &params));
  strew_result_free(top);
  const file_bytes file = load_file("solid.stl");
  uint32_t count;
  memcpy(&count, file.bytes + 80, sizeof count);
  assert_int_equal(file.size, 84 + 50 * (size_t)count);
  solid found = {count, 0, INFINITY};
  edge *edges = calloc(count, 3 * sizeof *edges);
  for (size_t facet = 0; facet < count; facet++) {
    float record[4][3];
    memcpy(record, file.bytes + 84 + 50 * facet, sizeof record);
    for (size_t corner = 0; corner < 3; corner++) {
      memcpy(edges[3 * facet + corner].ends[0], record[1 + corner], 12);
      memcpy(edges[3 * facet + corner].ends[1], record[1 + (corner + 1) % 3], 12);
      found.floor = fmin(found.floor, record[1 + corner][2]);
    }
    const float *a = record[1];
    const float *b = record[2];
    const float *c = record[3];
    const double area =
        ((double)(b[0] - a[0]) * (c[1] - a[1]) - (double)(b[1] - a[1]) * (c[0] - a[0])) / 2;
    assert_true(area * record[0][2] >= 0);
    found.volume += area * ((double)a[2] + b[2] + c[2]) / 3;
  }
  qsort(edges, 3 * (size_t)count, sizeof *edges, compare_edges);
  for (size_t at = 0; at < 3 * (size_t)count; at++) {
    edge back;
    memcpy(back.ends[0], edges[at].ends[1], 12);
    memcpy(back.ends[1], edges[at].ends[0], 12);
    assert_true(compare_edges(&back, &edges[at]) != 0);
    assert_true(at == 0 || compare_edges(&edges[at - 1], &edges[at]) != 0);
    assert_non_null(bsearch(&back, edges, 3 * (size_t)count, sizeof *edges, compare_edges));
  }
  free(edges);
  free(file.bytes);
  return found;
}

static void a_solid_with_negative_heights_is_watertight(void **state) {
  const solid box =
      write_solid(*state, make_grid(*state, 3, 2, (float[]){-5, -3, -1, -5, -3, -1}), 2);
  assert_true(box.facet_count == 4 + 12 + 6 && box.floor == -7);
  assert_between(box.volume, 8 - 1e-9, 8 + 1e-9);
  const solid thin =
      write_solid(*state, make_grid(*state, 2, 2, (float[]){-1e6F, -1e6F, -1e6F, -1e6F}), 1e-9);
  assert_true(thin.floor < -1e6 && thin.volume > 0);
}

/* Random gaps leave holes, islands, and many vertices where two or three shores touch. */
static void holes_islands_and_pinches_stay_watertight(void **state) {
  enum { SIDE = 30 };
  uint64_t random = 5;
  for (int trial = 1; trial <= 5; trial++) {
    float heights[SIDE * SIDE];
    for (size_t at = 0; at < COUNT_OF(heights); at++)
      heights[at] = next_random(&random) < 0.1 * trial ? NAN : -1;
    double area = 0;
    for (size_t at = 0; at + SIDE + 1 < COUNT_OF(heights); at++)
      if (at % SIDE + 1 < SIDE && !isnan(heights[at + 1] + heights[at + SIDE]))
        area += 0.5 * (!isnan(heights[at]) + !isnan(heights[at + SIDE + 1]));
    strew_grid *grid;
    assert_ok(*state,
              strew_grid_create(
                  *state, &(strew_grid_shape){2, SIDE, SIDE, 1, {5e5, 5e6}, {0.1, 0.1}}, &grid));
    add_attribute(*state, &grid, "height", STREW_F32, 1, heights);
    assert_between(write_solid(*state, grid, 100).volume / area, 0.998, 1.0001);
  }
}

static void vertices_that_round_together_are_joined_and_overhangs_refused(void **state) {
  const double corners[] = {0, 0, 2, 0, 2, 2, 0, 2, 1, 1, 1 + 1e-12, 1};
  strew_mesh *mesh = make_mesh(*state, 6, corners, 6,
                               (uint32_t[]){1, 0, 4, 1, 4, 5, 2, 1, 5, 2, 5, 4, 3, 2, 4, 0, 3, 4});
  add_attribute(*state, &mesh, "height", STREW_F32, 1, (float[]){0, 0, 0, 0, 3, 3.1F});
  assert_between(write_solid(*state, mesh, 1).volume, 8 - 1e-9, 8 + 1e-9);

  mesh = make_mesh(*state, 4, corners, 2, (uint32_t[]){0, 1, 2, 0, 3, 2});
  strew_write_params params = writing("folded.stl");
  assert_ok(*state, strew_write(*state, mesh, &params));
  params.base = 1;
  assert_fails(*state, strew_write(*state, mesh, &params), STREW_ERROR_INPUT, "overhangs");
  strew_result_free(mesh);
  mesh = make_mesh(*state, 4, corners, 2, (uint32_t[]){0, 1, 2, 0, 1, 3});
  assert_fails(*state, strew_write(*state, mesh, &params), STREW_ERROR_INPUT, "overlaps itself");
  strew_result_free(mesh);
}

/* Eight by four units, with a peak of 10 at (6, 3). */
static strew_mesh *make_peak(strew_context *context) {
  strew_mesh *mesh = make_mesh(context, 5, (double[]){0, 0, 8, 0, 8, 4, 0, 4, 6, 3}, 4,
                               (uint32_t[]){0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4});
  add_attribute(context, &mesh, "height", STREW_F32, 1, (float[]){0, 0, 0, 0, 10});
  add_color(context, &mesh, 1, 2, 3);
  return mesh;
}

static void a_peak_lines_up_in_every_heightmap_and_model(void **state) {
  static const char *const paths[] = {"a.png", "a.r16", "a.asc", "a.tif", "a.npy"};
  strew_mesh *mesh = make_peak(*state);
  assert_ok(*state, try_write(*state, mesh, "a.stl"));
  strew_mesh *again = read_file(*state, "a.stl");
  for (size_t index = 0; index < COUNT_OF(paths); index++) {
    strew_write_params output = writing(paths[index]);
    output.depth = 16;
    output.resolution = (strew_numbers){1, {9}};
    assert_ok(*state, strew_write(*state, index % 2 ? again : mesh, &output));
    strew_read_params input = strew_read_defaults();
    input.path = paths[index];
    input.columns = index == 1 ? 9 : 0;
    input.range = (strew_numbers){index < 2 ? 2 : 0, {0, 10}};
    strew_grid *grid;
    assert_ok(*state, strew_read(*state, &input, &grid));
    assert_int_equal(strew_result_count(grid), 9 * 5);
    const float *heights = strew_result_values(*state, grid, "height");
    for (size_t at = 0; at < 45; at++) {
      const size_t row = at / 9;
      const double x = (double)(at % 9);
      const double y = 4 - (double)row;
      assert_between(heights[at] - 10 * fmin(fmin(x / 6, (8 - x) / 2), fmin(y / 3, 4 - y)), -1e-4,
                     1e-4);
    }
    strew_result_free(grid);
  }
  assert_ok(*state, try_write(*state, mesh, "usual.raw"));
  const file_bytes usual = load_file("usual.raw");
  assert_int_equal(usual.size, 2 * 1025 * 513);
  free(usual.bytes);
  strew_result_free(again);
  strew_result_free(mesh);
}

/* assimp gives every format the convention of OBJ, with v up. */
static void texture_coordinates_lay_a_map_north_up(void **state) {
  if (system("assimp version >/dev/null 2>&1") != 0)
    skip();
  static const char *const paths[] = {"uv.glb", "uv.obj", "uv.ply"};
  strew_mesh *mesh = make_peak(*state);
  for (size_t index = 0; index < COUNT_OF(paths); index++) {
    strew_write_params params = writing(paths[index]);
    params.uv = true;
    assert_ok(*state, strew_write(*state, mesh, &params));
    char command[80];
    snprintf(command, sizeof command, "assimp export %s seen.obj >/dev/null", paths[index]);
    assert_int_equal(system(command), 0);
    const file_bytes seen = load_file("seen.obj");
    assert_non_null(strstr((const char *)seen.bytes, "\nvt 0.75 0.75"));
    free(seen.bytes);
  }
  strew_result_free(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_solid_with_negative_heights_is_watertight),
      cmocka_unit_test(holes_islands_and_pinches_stay_watertight),
      cmocka_unit_test(vertices_that_round_together_are_joined_and_overhangs_refused),
      cmocka_unit_test(a_peak_lines_up_in_every_heightmap_and_model),
      cmocka_unit_test(texture_coordinates_lay_a_map_north_up),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
