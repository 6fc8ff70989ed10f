#include "files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Frees the result. */
static picture draw(strew_context *context, strew_result *result, int width,
                    strew_background background) {
  strew_write_params params = strew_write_defaults();
  params.path = "picture.png";
  params.width = width;
  params.background = background;
  assert_ok(context, strew_write(context, result, &params));
  strew_result_free(result);
  return load_picture("picture.png");
}

static const uint8_t *pixel_at(picture image, size_t column, size_t row) {
  return image.pixels[row * image.width + column];
}

/* A jittered lattice over a square of side 100, with a cone at (70, 70). */
static strew_mesh *make_hill(strew_context *context, double height) {
  enum { SIDE = 51 };
  static double positions[SIDE * SIDE][2];
  static double heights[SIDE * SIDE];
  static uint32_t triangles[SIDE * SIDE][6];
  size_t cells = 0;
  uint64_t seed = 3;
  for (uint32_t i = 0; i < SIDE * SIDE; i++) {
    const uint32_t steps[2] = {i % SIDE, i / SIDE};
    for (int axis = 0; axis < 2; axis++)
      positions[i][axis] =
          2.0 * steps[axis] + (steps[axis] % (SIDE - 1) ? next_random(&seed) / 2 : 0);
    heights[i] = height * fmax(0, 1 - hypot(positions[i][0] - 70, positions[i][1] - 70) / 10);
    if (steps[0] + 1 < SIDE && steps[1] + 1 < SIDE)
      memcpy(triangles[cells++], (uint32_t[]){i, i + 1, i + SIDE, i + 1, i + SIDE + 1, i + SIDE},
             sizeof *triangles);
  }
  strew_mesh *mesh = make_mesh(context, COUNT_OF(heights), positions[0], 2 * cells, triangles[0]);
  add_attribute(context, &mesh, "height", STREW_F64, 1, heights);
  add_color(context, &mesh, 60, 160, 90);
  return mesh;
}

static void a_hill_of_any_height_is_lit_from_the_north_west(void **state) {
  static const double heights[] = {1e-9, 20, 1e12};
  for (size_t i = 0; i < COUNT_OF(heights); i++) {
    picture image = draw(*state, make_hill(*state, heights[i]), 200, STREW_BACKGROUND_TRANSPARENT);
    assert_true(image.width == 200 && image.height == 200);
    assert_memory_equal(pixel_at(image, 30, 170), ((uint8_t[]){60, 160, 90, 255}), 4);
    assert_true(pixel_at(image, 132, 52)[1] > pixel_at(image, 148, 68)[1] + 50);
    /* Level ground past the foot lies in the shadow, but not on the other side. */
    assert_in_range(pixel_at(image, 160, 80)[1], 40, 130);
    assert_in_range(pixel_at(image, 120, 40)[1], 145, 160);
    for (size_t pixel = 0; pixel < image.width * image.height; pixel++)
      assert_int_equal(image.pixels[pixel][3], 255);
    free(image.pixels);
  }
}

static void a_smooth_slope_has_no_hard_shadow(void **state) {
  static float heights[100][100];
  for (int row = 0; row < 100; row++)
    for (int column = 0; column < 100; column++)
      heights[row][column] = 7 * cosf((float)(row + column) / 16);
  strew_grid *grid = make_grid(*state, 100, 100, heights[0]);
  strew_write_params params = strew_write_defaults();
  params.path = "waves.png";
  params.width = 400;
  params.view = (strew_numbers){2, {0, 90}};
  assert_ok(*state, strew_write(*state, grid, &params));
  strew_result_free(grid);
  picture image = load_picture(params.path);
  for (size_t at = 10; at < 390; at++)
    assert_between(pixel_at(image, at, at)[0] - pixel_at(image, at + 1, at + 1)[0], -9, 9);
  free(image.pixels);
}

/* A triangle in the south-west of a frame that an unused vertex stretches to 100 by 50. */
static strew_mesh *make_island(strew_context *context) {
  strew_mesh *mesh =
      make_mesh(context, 4, (double[]){0, 0, 40, 0, 0, 30, 100, 50}, 1, (uint32_t[]){0, 1, 2});
  add_attribute(context, &mesh, "height", STREW_F32, 1, (float[]){1, 0, 0, 0});
  add_color(context, &mesh, 200, 100, 0);
  return mesh;
}

static void edges_are_smooth_and_cover_the_true_area(void **state) {
  picture image = draw(*state, make_island(*state), 100, STREW_BACKGROUND_TRANSPARENT);
  assert_int_equal(image.height, 50);
  double area = 0;
  int partial = 0;
  for (size_t i = 0; i < image.width * image.height; i++) {
    area += image.pixels[i][3] / 255.0;
    partial += image.pixels[i][3] % 255 != 0;
    assert_true(image.pixels[i][3] == 0 || image.pixels[i][0] > 150);
  }
  assert_between(area, 598, 602);
  assert_in_range(partial, 40, 70);
  assert_int_equal(pixel_at(image, 5, 45)[3], 255);
  free(image.pixels);
}

static void coloured_terrain_lies_in_a_sea_with_a_shelf(void **state) {
  picture image = draw(*state, make_island(*state), 400, STREW_BACKGROUND_AUTO);
  const uint8_t *open = pixel_at(image, 390, 10);
  const uint8_t *shelf = pixel_at(image, 84, 136);
  assert_true(open[2] > open[0] + 40 && shelf[2] > shelf[0] + 40 && shelf[1] > open[1] + 30);
  free(image.pixels);
  image = draw(*state, make_island(*state), 400, STREW_BACKGROUND_WHITE);
  assert_memory_equal(pixel_at(image, 84, 136), "\377\377\377\377", 4);
  free(image.pixels);
}

static void a_flat_mesh_shows_its_edges(void **state) {
  strew_mesh *mesh =
      make_mesh(*state, 4, (double[]){0, 0, 1, 0, 1, 1, 0, 1}, 2, (uint32_t[]){0, 1, 2, 0, 2, 3});
  picture image = draw(*state, mesh, 100, STREW_BACKGROUND_AUTO);
  assert_true(pixel_at(image, 30, 69)[0] < 120 && pixel_at(image, 30, 30)[0] > 200);
  free(image.pixels);
}

static void points_are_smooth_dots_with_north_up(void **state) {
  strew_points *points = make_points(*state, 2, 3, (double[]){0, 0, 40, 0, 40, 20});
  add_color(*state, &points, 200, 30, 10);
  picture image = draw(*state, points, 420, STREW_BACKGROUND_AUTO);
  assert_int_equal(image.height, 220);
  assert_memory_equal(pixel_at(image, 410, 10), ((uint8_t[]){200, 30, 10, 255}), 4);
  assert_memory_equal(pixel_at(image, 10, 210), pixel_at(image, 410, 10), 4);
  assert_memory_equal(pixel_at(image, 10, 10), "\377\377\377\377", 4);
  int partial = 0;
  for (size_t i = 0; i < image.width * image.height; i++)
    partial += image.pixels[i][1] > 30 && image.pixels[i][1] < 255;
  assert_in_range(partial, 3 * 16, 3 * 40);
  free(image.pixels);
}

static void results_without_extent_still_give_a_picture(void **state) {
  const double line[] = {5e6, 1, 5e6, 2, 5e6, 3};
  for (size_t count = 0; count <= 3; count++) {
    picture image = draw(*state, make_points(*state, 2, count, line), 41, STREW_BACKGROUND_AUTO);
    assert_int_equal(pixel_at(image, 20, image.height / 2)[0] < 200, count % 2);
    free(image.pixels);
  }
  picture image = draw(*state, make_island(*state), 1, STREW_BACKGROUND_AUTO);
  assert_true(image.width == 1 && image.height == 1);
  free(image.pixels);
}

static void relief_shows_its_edges_on_request(void **state) {
  strew_write_params params = strew_write_defaults();
  params.path = "edges.png";
  params.width = 500;
  params.edges = true;
  strew_mesh *hill = make_hill(*state, 20);
  assert_ok(*state, strew_write(*state, hill, &params));
  strew_result_free(hill);
  picture image = load_picture(params.path);
  size_t inked = 0;
  size_t bare = 0;
  for (size_t column = 0; column < image.width; column++) {
    inked += pixel_at(image, column, 424)[1] < 135;
    bare += pixel_at(image, column, 424)[1] == 160;
  }
  assert_in_range(inked, 80, 250);
  assert_in_range(bare, 150, 420);
  free(image.pixels);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_hill_of_any_height_is_lit_from_the_north_west),
      cmocka_unit_test(a_smooth_slope_has_no_hard_shadow),
      cmocka_unit_test(edges_are_smooth_and_cover_the_true_area),
      cmocka_unit_test(coloured_terrain_lies_in_a_sea_with_a_shelf),
      cmocka_unit_test(a_flat_mesh_shows_its_edges),
      cmocka_unit_test(relief_shows_its_edges_on_request),
      cmocka_unit_test(points_are_smooth_dots_with_north_up),
      cmocka_unit_test(results_without_extent_still_give_a_picture),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
