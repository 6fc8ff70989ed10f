/* Points as dots and spheres, in PNG and SVG. */
#include "files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Writes drawing.svg and drawing.png, returns the second, and frees the result. */
static picture draw(strew_context *context, strew_result *result, strew_write_params params) {
  params.struct_size = sizeof params;
  params.water = NAN;
  params.path = "drawing.svg";
  assert_ok(context, strew_write(context, result, &params));
  params.path = "drawing.png";
  assert_ok(context, strew_write(context, result, &params));
  strew_result_free(result);
  return load_picture(params.path);
}

static const uint8_t *pixel_at(picture image, size_t column, size_t row) {
  return image.pixels[row * image.width + column];
}

static size_t count_in_svg(const char *text) {
  file_bytes file = load_file("drawing.svg");
  size_t count = 0;
  for (size_t at = 0, length = strlen(text); at + length <= file.size; at++)
    count += file.bytes[at] == (uint8_t)*text && memcmp(file.bytes + at, text, length) == 0;
  assert_null(strstr((const char *)file.bytes, "nan"));
  assert_string_equal(file.bytes + file.size - 7, "</svg>\n");
  free(file.bytes);
  return count;
}

static strew_points *make_cloud(strew_context *context, int dimensions, size_t count) {
  double *positions = calloc(3 * count, sizeof *positions);
  uint64_t seed = 5;
  for (size_t index = 0; index < 3 * count; index++)
    positions[index] = next_random(&seed);
  strew_points *points = make_points(context, dimensions, count, positions);
  free(positions);
  return points;
}

static void dots_have_their_radius_and_small_ones_lie_on_top(void **state) {
  strew_points *points = make_points(*state, 2, 4, (double[]){5, 0, 0, 0, 16, 6, 9, 9});
  add_attribute(*state, &points, "radius", STREW_F32, 1, (float[]){2, 20, 4, NAN});
  add_attribute(*state, &points, "class", STREW_U32, 1, (uint32_t[]){1, 0, 12, 3});
  picture image = draw(*state, points, (strew_write_params){.width = 420});
  assert_int_equal(image.height, 420);
  /* The classes 0, 1 and 2 are blue, orange and green. */
  double areas[3] = {0};
  for (size_t index = 0; index < image.width * image.height; index++)
    for (int channel = 0; channel < 3; channel++)
      areas[channel] +=
          image.pixels[index][channel] > image.pixels[index][(channel + 1) % 3] + 30 &&
          image.pixels[index][channel] > image.pixels[index][(channel + 2) % 3] + 30;
  assert_between(areas[0] / (M_PI * 20 * 20), 0.96, 1.04);
  assert_between(areas[1] / (M_PI * 40 * 40), 0.96, 1.04);
  assert_between((areas[0] + areas[1] + areas[2]) / (M_PI * 200 * 200), 0.99, 1.02);
  assert_int_equal(count_in_svg("<circle cx=\"370\" cy=\"150\" r=\"40\" fill=\"#30a65d\"/>"), 1);
  assert_memory_equal(pixel_at(image, 370, 150), "\x30\xA6\x5D", 3);
  free(image.pixels);
}

static void a_colour_beats_a_class_and_dot_radius_beats_a_radius(void **state) {
  strew_points *points = make_points(*state, 2, 1, (double[]){3, 4});
  add_attribute(*state, &points, "radius", STREW_F64, 1, (double[]){-1});
  add_attribute(*state, &points, "class", STREW_U8, 1, (uint8_t[]){1});
  add_attribute(*state, &points, "color", STREW_U8, 4, (uint8_t[]){200, 30, 10, 51});
  picture image =
      draw(*state, points,
           (strew_write_params){
               .width = 42, .dot_radius = 7, .background = STREW_BACKGROUND_TRANSPARENT});
  assert_memory_equal(pixel_at(image, 3, 21), ((uint8_t[]){200, 30, 10, 51}), 4);
  assert_int_equal(pixel_at(image, 3, 3)[3], 0);
  assert_int_equal(count_in_svg("r=\"20\" fill=\"#c81e0a\" fill-opacity=\"0.200\""), 1);
  assert_int_equal(count_in_svg("<rect"), 0);
  free(image.pixels);
}

/* Red is south of green, and blue is east of and above both. */
static picture draw_three_spheres(strew_context *context, double bearing) {
  strew_points *points = make_points(context, 3, 3, (double[]){0, 0, 0, 0, 9, 0, 8, 4, 8});
  add_attribute(context, &points, "color", STREW_U8, 4,
                (uint8_t[]){255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255});
  return draw(context, points,
              (strew_write_params){.width = 210, .view = {2, {bearing, 0}}, .dot_radius = 1});
}

static void near_spheres_hide_far_ones_and_nothing_is_mirrored(void **state) {
  picture image = draw_three_spheres(*state, 0);
  const uint8_t *near = pixel_at(image, 21, 189), *high = pixel_at(image, 189, 21);
  assert_true(near[0] > near[1] + 80 && high[2] > high[0] + 60);
  assert_true(pixel_at(image, 16, 174)[0] > pixel_at(image, 35, 196)[0] + 50);
  assert_int_equal(count_in_svg("<circle cx=\"25\" cy=\"185\" r=\"20\""), 4);
  free(image.pixels);
  image = draw_three_spheres(*state, 180);
  near = pixel_at(image, 189, 189);
  high = pixel_at(image, 21, 21);
  assert_true(near[1] > near[0] + 80 && high[2] > high[0] + 60);
  free(image.pixels);
}

static double mean_blue(picture image, size_t column, size_t row) {
  double sum = 0;
  for (size_t y = row; y < row + 40; y++)
    for (size_t x = column; x < column + 40; x++)
      sum += pixel_at(image, x, y)[2];
  return sum / 1600;
}

static void a_cloud_has_a_lit_top_and_a_dark_side(void **state) {
  picture image = draw(*state, make_cloud(*state, 3, 60000), (strew_write_params){.width = 300});
  assert_true(mean_blue(image, 130, 50) > mean_blue(image, 220, 170) + 25);
  assert_in_range(count_in_svg("url(#gloss)"), 5000, 30000);
  free(image.pixels);
}

static void many_dots_share_paths_and_none_is_lost(void **state) {
  picture image = draw(*state, make_cloud(*state, 2, 110000), (strew_write_params){.width = 200});
  assert_between(mean_blue(image, 80, 80), 170, 245);
  assert_int_equal(count_in_svg("h0"), 110000);
  assert_int_equal(count_in_svg("<path"), 55);
  free(image.pixels);
}

static void odd_clouds_are_drawn_or_refused(void **state) {
  strew_write_params params = {.width = 64, .view = {2, {-30, 24}}};
  for (size_t count = 0; count < 4; count++) {
    picture image = draw(
        *state, make_points(*state, 3, count, (double[]){1, 1, 1, 1, 1, 1, 1, 1, 1e9}), params);
    assert_int_equal(count_in_svg("url(#gloss)"), count);
    free(image.pixels);
  }
  strew_points *points = make_points(*state, 3, 2, (double[]){-1e308, 0, 1e308, 1e308, 0, -1e308});
  assert_fails(*state, try_write(*state, points, "wide.svg"), STREW_ERROR_INPUT, "too large");
  params = strew_write_defaults();
  params.path = "steep.png";
  params.view = (strew_numbers){2, {0, 91}};
  assert_fails(*state, strew_write(*state, points, &params), STREW_ERROR_INPUT, "from -90 to 90");
  strew_result_free(points);
}

static void a_grid_with_a_view_is_drawn_as_terrain(void **state) {
  strew_grid *grid = make_grid(*state, 3, 2, (float[]){0, 1, 0, 0, 1, 0});
  strew_write_params params = strew_write_defaults();
  params.path = "ridge.png";
  params.width = 100;
  params.view = (strew_numbers){2, {0, 90}};
  assert_ok(*state, strew_write(*state, grid, &params));
  strew_result_free(grid);
  picture image = load_picture("ridge.png");
  assert_int_equal(image.height, 50);
  assert_true(pixel_at(image, 20, 25)[0] > pixel_at(image, 80, 25)[0] + 40);
  free(image.pixels);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(dots_have_their_radius_and_small_ones_lie_on_top),
      cmocka_unit_test(a_colour_beats_a_class_and_dot_radius_beats_a_radius),
      cmocka_unit_test(near_spheres_hide_far_ones_and_nothing_is_mirrored),
      cmocka_unit_test(a_cloud_has_a_lit_top_and_a_dark_side),
      cmocka_unit_test(many_dots_share_paths_and_none_is_lost),
      cmocka_unit_test(odd_clouds_are_drawn_or_refused),
      cmocka_unit_test(a_grid_with_a_view_is_drawn_as_terrain),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
