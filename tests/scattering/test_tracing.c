/* Ray-traced pictures, against geometry that is worked out here. */
#include "../formats/files.h"
#include "clouds.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const uint8_t *pixel_at(picture image, double column, double row) {
  return image.pixels[(size_t)row * image.width + (size_t)column];
}

/* `steps` are a YAML list's items, and `keys` those of the write step. */
static picture draw(strew_context *context, const char *steps, const char *keys) {
  strew_result_free(result_of(context, "steps: [%s, write: {path: seen.png, %s}]", steps, keys));
  return load_picture("seen.png");
}

/* The cube that a ray from the origin meets first, or -1. */
static int cube_along(strew_context *context, const strew_points *cubes, const double way[3]) {
  const double *positions = strew_result_positions(context, cubes);
  const double *scales = strew_result_values(context, cubes, "scale");
  const float *turn = strew_result_values(context, cubes, "rotation");
  int first = -1;
  double nearest = INFINITY;
  for (size_t cube = 0; cube < strew_result_count(cubes); cube++, turn += 4, positions += 3) {
    double middle[3] = {positions[0], positions[1], positions[2]},
           own[3] = {way[0], way[1], way[2]};
    turn_vector((double[]){turn[0], turn[1], turn[2], -turn[3]}, middle);
    turn_vector((double[]){turn[0], turn[1], turn[2], -turn[3]}, own);
    double enters = 0, leaves = nearest;
    for (int axis = 0; axis < 3; axis++) {
      enters = fmax(enters, middle[axis] / own[axis] - scales[cube] / fabs(own[axis]));
      leaves = fmin(leaves, middle[axis] / own[axis] + scales[cube] / fabs(own[axis]));
    }
    first = enters < leaves ? (int)cube : first;
    nearest = enters < leaves ? enters : nearest;
  }
  return first;
}

static void a_camera_in_a_cloud_sees_the_nearest_cube(void **state) {
  enum { WIDTH = 72, HEIGHT = 48 };
  strew_points *cubes = result_of(
      *state, "steps:\n"
              "- sample: {min_distance: 2, domain: {size: [9, 9, 7], origin: [-4.5, -2, -3.5]}}\n"
              "- select: {region: {center: [0, 0, 0], radius: 1.5}, invert: true}\n"
              "- instance: {models: [{shape: cube, color: '#f00'}, {shape: cube, color: '#0f0'},\n"
              "                      {shape: cube, color: '#00f'}]}\n"
              "- write: {path: seen.png, width: 72, background: transparent,\n"
              "          camera: {eye: [0, 0, 0], target: [0, 5, 0], fov: 90, aspect: 1.5}}");
  const uint32_t *models = strew_result_values(*state, cubes, "model");
  picture image = load_picture("seen.png");
  assert_true(image.width == WIDTH && image.height == HEIGHT);
  static int corners[HEIGHT + 1][WIDTH + 1];
  for (int y = 0; y <= HEIGHT; y++)
    for (int x = 0; x <= WIDTH; x++)
      corners[y][x] = cube_along(*state, cubes, (double[]){x - 36.01, 24, 24.01 - y});
  int counts[2] = {0, 0}, wrong = 0;
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) {
      const int cube = corners[y][x];
      if (cube != corners[y][x + 1] || cube != corners[y + 1][x] || cube != corners[y + 1][x + 1])
        continue;
      const uint8_t *pixel = pixel_at(image, x, y);
      counts[cube >= 0]++;
      wrong += cube < 0 ? pixel[3] != 0
                        : pixel[3] != 255 || pixel[(models[cube] + 1) % 3] != 0 ||
                              pixel[(models[cube] + 2) % 3] != 0 || pixel[models[cube]] < 40;
    }
  /* A cube's tip can reach in between a pixel's corners. */
  assert_true(counts[0] > 300 && counts[1] > 300);
  assert_in_range(wrong, 0, 15);
  free(image.pixels);
  strew_result_free(cubes);
}

static double covered_area(picture image) {
  double area = 0;
  for (size_t index = 0; index < image.width * image.height; index++)
    area += image.pixels[index][3] / 255.0;
  free(image.pixels);
  return area;
}

static void a_point_is_a_sphere_between_near_and_far_anywhere(void **state) {
  static const struct {
    double x;
    const char *keys;
    bool is_seen;
  } cases[] = {
      {0, "near: 0", true}, {3e9, "far: 5", true}, {0, "far: 3.9", false}, {0, "near: 6.1", false}};
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    char text[256];
    snprintf(text, sizeof text, "x,y,z,radius\n%.0f,5,0,1\n", cases[index].x);
    save_file("ball.csv", text, strlen(text));
    snprintf(text, sizeof text,
             "width: 100, background: transparent, camera: {eye: [%.0f, 0, 0], "
             "target: [%.0f, 1, 0], fov: 90, aspect: 1, %s}",
             cases[index].x, cases[index].x, cases[index].keys);
    const double disc = cases[index].is_seen ? M_PI * 50 * 50 / 24 : 0;
    assert_between(covered_area(draw(*state, "read: ball.csv", text)), 0.99 * disc, 1.01 * disc);
  }
}

/* From above, with 4 pixels to the unit and the ground's corner at (2, 82). */
#define BALL_OVER_GROUND                                                             \
  "noise: {resolution: 9, amplitude: 0, domain: {size: [22.5, 22.5]}, as: ground}, " \
  "instance: {at: [10, 10, 6], models: {shape: sphere, color: red}, scale: 1.5}"

static void shadows_fall_away_from_the_sun(void **state) {
  picture image =
      draw(*state, BALL_OVER_GROUND, "with: ground, view: [0, 90], width: 84, sun: [90, 45]");
  assert_int_equal(image.height, 84);
  assert_true(pixel_at(image, 42, 42)[0] > 150 && pixel_at(image, 42, 42)[1] < 80);
  const int lit = pixel_at(image, 66, 42)[1];
  double area = 0, west = 0;
  for (int y = 6; y < 78; y++)
    for (int x = 6; x < 78; x++) {
      const int level = pixel_at(image, x, y)[1];
      const bool is_shaded = x < 32 && level < lit - 30;
      area += is_shaded;
      west += is_shaded ? 42 - (x + 0.5) : 0;
      if (x > 52 || y < 32)
        assert_int_equal(level, lit);
    }
  assert_between(west / area, 23.5, 24.5);
  assert_between(area / (M_PI * 6 * 6 * sqrt(2)), 0.88, 1.05);
  free(image.pixels);
}

static void a_painted_solid_has_its_colours_and_no_crack(void **state) {
  picture image = draw(*state,
                       "instance: {at: [0, 0, 0], models: sphere, scale: 1}, write: ball.ply, "
                       "read: ball.ply, color: {by: z, ramp: ['#00f', '#f00']}",
                       "width: 105, background: transparent");
  for (int y = 0; y < 105; y++)
    for (int x = 0; x < 105; x++) {
      const double out = hypot(x - 52, y - 52);
      if (out < 47 || out > 53)
        assert_int_equal(pixel_at(image, x, y)[3], out < 47 ? 255 : 0);
    }
  assert_true(pixel_at(image, 52, 12)[0] > pixel_at(image, 52, 12)[2] + 100);
  assert_true(pixel_at(image, 52, 97)[2] > pixel_at(image, 52, 97)[0] + 40);
  free(image.pixels);
}

static void water_covers_what_is_under_it(void **state) {
  const char *view = "with: ground, view: [0, 90], width: 84";
  char keys[128];
  snprintf(keys, sizeof keys, "%s, water: 3, background: space", view);
  picture image = draw(*state, BALL_OVER_GROUND, keys);
  assert_true(pixel_at(image, 42, 42)[0] > 150 && pixel_at(image, 0, 0)[2] < 60);
  assert_true(pixel_at(image, 20, 20)[2] > pixel_at(image, 20, 20)[0] + 30);
  free(image.pixels);
  snprintf(keys, sizeof keys, "%s, water: 9", view);
  image = draw(*state, BALL_OVER_GROUND, keys);
  for (int at = 0; at < 84; at += 42)
    assert_true(pixel_at(image, at, at)[2] > pixel_at(image, at, at)[0] + 30);
  free(image.pixels);
}

static void a_picture_has_the_same_pixels_on_every_machine(void **state) {
  picture image =
      draw(*state, BALL_OVER_GROUND ", instance: {at: [6, 9, 0], models: pine, scale: 2}",
           "with: ground, water: 0.1, width: 48, camera: {eye: [10, -9, 6], target: [9, 9, 3]}");
  uint32_t hash = 0;
  for (size_t index = 0; index < 4 * image.width * image.height; index++)
    hash = 31 * hash + image.pixels[index / 4][index % 4];
  assert_int_equal(hash, 0x649C8EA);
  free(image.pixels);
}

static void odd_scenes_are_drawn(void **state) {
  static const char *const cases[][2] = {
      {"instance: {at: [0, 0, 0]}, select: {share: 0}", "water: 1"},
      {"instance: {at: [[0, 0, 0], [1e12, 0, 0]], scale: 1e-20}", "background: dusk"},
      {"instance: {at: [[1, 1], [1, 1], [1, 1], [1, 1], [1, 1], [1, 1]], scale: 1}",
       "view: [0, 0]"},
      {BALL_OVER_GROUND, "with: ground, water: 0, camera: {eye: [1e30, 0, 1], target: [0, 0, 0]}"},
      {BALL_OVER_GROUND, "water: -1e30, camera: {eye: [10, 10, 6], target: [10, 10, 0]}"},
      {BALL_OVER_GROUND, "with: ground, view: [0, -90], sun: [0, -90], background: sea"}};
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    char keys[256];
    snprintf(keys, sizeof keys, "width: 7, %s", cases[index][1]);
    picture image = draw(*state, cases[index][0], keys);
    assert_int_equal(image.width, 7);
    free(image.pixels);
  }
}

int run_tracing_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_camera_in_a_cloud_sees_the_nearest_cube),
      cmocka_unit_test(a_point_is_a_sphere_between_near_and_far_anywhere),
      cmocka_unit_test(shadows_fall_away_from_the_sun),
      cmocka_unit_test(a_painted_solid_has_its_colours_and_no_crack),
      cmocka_unit_test(water_covers_what_is_under_it),
      cmocka_unit_test(a_picture_has_the_same_pixels_on_every_machine),
      cmocka_unit_test(odd_scenes_are_drawn),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
