/* Pictures, models and raised solids show the shapes where the oracle has them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oracle.h"

typedef struct example {
  strew_fill_shape shapes[4];
  strew_domain domain;
  strew_points *points;
  layout all;
  double filled; /* Area or volume. */
} example;

static void make_example(strew_context *context, int axes, bool wraps, int count, example *made) {
  strew_fill_params params = mixture(context, axes, made->shapes);
  params.count = count;
  params.offset = 3;
  made->domain = box_of(3, 2, axes == 3 ? 2 : 0);
  made->domain.periodic = wraps;
  made->points = must_fill(context, &made->domain, &params);
  made->filled = figure_of(context, "filled") * (axes == 3 ? 12 : 6);
  made->all = (layout){.domain = &made->domain};
  read_layout(context, &params, made->points, &made->all);
}

static void free_example(example *made) {
  free(made->all.pieces);
  free_mixture(made->shapes);
  strew_result_free(made->points);
}

static void write_file(strew_context *context, const strew_result *result, const char *path) {
  strew_write_params params = strew_write_defaults();
  params.path = path;
  params.width = 150;
  params.background = STREW_BACKGROUND_TRANSPARENT;
  assert_ok(context, strew_write(context, result, &params));
}

static strew_result *written(strew_context *context, const strew_result *result, const char *path) {
  write_file(context, result, path);
  strew_read_params params = strew_read_defaults();
  params.path = path;
  strew_result *read = NULL;
  assert_ok(context, strew_read(context, &params, &read));
  return read;
}

/* Shapes that cross the seam must come back on the other side for the sum to be right. */
static void a_picture_covers_each_pixel_by_its_exact_share(void **state) {
  example made;
  make_example(*state, 2, true, 200, &made);
  strew_grid *image = written(*state, made.points, "shapes.png");
  assert_int_equal(strew_result_count(image), 150 * 100);
  const uint8_t *colors = strew_result_values(*state, image, "color");
  double covered = 0;
  for (int pixel = 0; pixel < 150 * 100; pixel++) {
    const int alpha = colors[4 * pixel + 3], row = pixel / 150;
    covered += alpha / 255.0 * 0.02 * 0.02;
    const double middle[3] = {(pixel % 150 + 0.5) * 0.02, 2 - (row + 0.5) * 0.02, 0};
    if (pixel % 7 == 0 && alpha % 255 == 0)
      assert_int_equal(piece_at(&made.all, middle) != NULL, alpha == 255);
  }
  assert_between(covered / made.filled, 0.9998, 1.0002);
  strew_result_free(image);
  free_example(&made);
}

static void a_drawing_has_an_element_in_each_place(void **state) {
  example made;
  make_example(*state, 2, false, 60, &made);
  write_file(*state, made.points, "shapes.svg");
  FILE *file = fopen("shapes.svg", "r");
  assert_non_null(file);
  char line[1024];
  assert_non_null(strstr(fgets(line, sizeof line, file), "viewBox=\"0 0 150 100\""));
  for (const piece *own = made.all.pieces; own < made.all.pieces + made.all.count; own++) {
    assert_non_null(fgets(line, sizeof line, file));
    const bool is_disc = own->model->kind == STREW_FILL_BALL;
    char *end = NULL;
    const double x = strtod(strchr(line, is_disc ? '"' : 'M') + 1, &end) / 50;
    const double y = 2 - strtod(end + (is_disc ? strlen("\" cy=\"") : 1), NULL) / 50;
    double nearest = is_disc ? hypot(x - own->at[0], y - own->at[1]) : HUGE_VAL;
    for (int probe = 0; probe < own->model->probe_count; probe++) {
      const double *at = own->model->probes[probe];
      nearest =
          fmin(nearest,
               hypot(own->at[0] +
                         own->radius * (at[0] * own->frame[0][0] + at[1] * own->frame[1][0]) - x,
                     own->at[1] +
                         own->radius * (at[0] * own->frame[0][1] + at[1] * own->frame[1][1]) - y));
    }
    assert_between(nearest, 0, 2e-5);
  }
  assert_string_equal(fgets(line, sizeof line, file), "</svg>\n");
  fclose(file);
  free_example(&made);
}

static int by_value(const void *first, const void *second) {
  const uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
  return (a > b) - (a < b);
}

/* Of a mesh whose vertices are joined. Each edge must run once in each direction. */
static double closed_volume(strew_context *context, const strew_mesh *mesh) {
  const size_t count = 3 * strew_result_triangle_count(mesh);
  const uint32_t *corners = strew_result_triangles(context, mesh);
  const double *positions = strew_result_positions(context, mesh);
  uint64_t *edges = calloc(count, sizeof *edges);
  double volume = 0;
  for (size_t at = 0; at < count; at++) {
    const size_t first = at - at % 3, next = first + (at + 1) % 3, last = first + (at + 2) % 3;
    const uint64_t from = corners[at], to = corners[next];
    edges[at] = from < to ? from << 33 | to << 1 : to << 33 | from << 1 | 1;
    const double *a = positions + 3 * from, *b = positions + 3 * to;
    volume += positions[3 * (size_t)corners[last] + 2] * (a[0] * b[1] - a[1] * b[0]) / 6;
  }
  qsort(edges, count, sizeof *edges, by_value);
  for (size_t at = 0; at < count; at++)
    assert_int_equal(edges[at], edges[at - at % 2] / 2 * 2 + at % 2);
  for (size_t at = 1; at < count; at++)
    assert_true(edges[at] != edges[at - 1]);
  free(edges);
  return volume;
}

static void models_are_closed_and_stand_where_the_solids_do(void **state) {
  example made;
  make_example(*state, 3, false, 12, &made);
  strew_mesh *mesh = written(*state, made.points, "solids.stl");
  assert_between(closed_volume(*state, mesh) / made.filled, 0.98, 1.0001);
  const double *positions = strew_result_positions(*state, mesh);
  const uint32_t *corners = strew_result_triangles(*state, mesh);
  for (size_t triangle = 0; triangle < strew_result_triangle_count(mesh); triangle += 5) {
    const double *a = positions + 3 * (size_t)corners[3 * triangle];
    const double *b = positions + 3 * (size_t)corners[3 * triangle + 1];
    const double *c = positions + 3 * (size_t)corners[3 * triangle + 2];
    double normal[3], behind[3];
    for (int x = 0, y = 1, z = 2; x < 3; x++, y = z, z = (z + 1) % 3)
      normal[x] = (b[y] - a[y]) * (c[z] - a[z]) - (b[z] - a[z]) * (c[y] - a[y]);
    for (int axis = 0; axis < 3; axis++)
      behind[axis] = (a[axis] + b[axis] + c[axis]) / 3 -
                     0.003 * normal[axis] / hypot(hypot(normal[0], normal[1]), normal[2]);
    assert_non_null(piece_at(&made.all, behind));
  }
  strew_result_free(mesh);
  free_example(&made);
}

static void segments_become_tubes_of_their_length(void **state) {
  const strew_fill_shape segment = shape_of(STREW_FILL_SEGMENT);
  strew_fill_params params = strew_fill_defaults();
  params.shapes = &segment;
  params.shape_count = 1;
  params.count = 20;
  strew_points *curve = points_of(*state, 3, 3, (double[]){0, 0, 0, 15, 0, 0, 40, 0, 0});
  params.curve = curve;
  strew_points *points = must_fill(*state, NULL, &params);
  const double length = 40 * figure_of(*state, "filled");
  strew_mesh *mesh = written(*state, points, "tubes.stl");
  /* Sixteen sides, and a radius of a fortieth of the curve. */
  assert_between(closed_volume(*state, mesh) / (length * 8 * sin(M_PI / 8)), 0.9999, 1.0001);
  strew_result_free(mesh);
  strew_result_free(points);
  strew_result_free(curve);
}

/* The volume of a raised shape over that of its prism. A ridge's has no formula. */
static double share_of_prism(strew_raise_profile profile, const model *form) {
  const bool is_ring = form->kind == STREW_FILL_RING;
  return profile == STREW_PROFILE_PRISM  ? 1
         : profile == STREW_PROFILE_DOME ? (is_ring ? M_PI / 4 : 2.0 / 3)
         : is_ring                       ? 0.5
                                         : 1.0 / 3;
}

static void raised_meshes_and_heightmaps_have_their_volumes(void **state) {
  for (int kind = 0; kind < 4; kind++) {
    strew_fill_shape shapes[4];
    strew_fill_params params = mixture(*state, 2, shapes);
    params.shapes = shapes + kind;
    params.shape_count = 1;
    params.count = 5;
    params.offset = 3;
    strew_domain domain = box_of(3, 2, 0);
    domain.periodic = true;
    strew_points *points = must_fill(*state, &domain, &params);
    layout all = {.domain = &domain};
    read_layout(*state, &params, points, &all);
    strew_raise_params raise = strew_raise_defaults();
    raise.height.values[0] = 2;
    raise.ground_color = "transparent";
    for (raise.profile = STREW_PROFILE_CONE; raise.profile <= STREW_PROFILE_PRISM;
         raise.profile++) {
      double volume = 0, mapped = 0;
      for (const piece *own = all.pieces; own < all.pieces + all.count; own++)
        volume +=
            2 * own->model->size * pow(own->radius, 3) * share_of_prism(raise.profile, own->model);
      strew_result *solids = NULL, *grid = NULL;
      raise.resolution = (strew_numbers){0};
      assert_ok(*state, strew_raise(*state, points, &raise, &solids));
      raise.resolution = (strew_numbers){1, {240}};
      assert_ok(*state, strew_raise(*state, points, &raise, &grid));
      const float *heights = strew_result_values(*state, grid, "height");
      for (int sample = 0; sample < 240 * 160; sample++) {
        const int line = 159 - sample / 240;
        mapped += heights[sample] / (80.0 * 80);
        if (sample % 11 == 0)
          assert_int_equal(heights[sample] > 0,
                           piece_at(&all, (double[]){sample % 240 / 80.0, line / 80.0, 0}) != NULL);
      }
      strew_mesh *mesh = written(*state, solids, "raised.stl");
      const bool is_ridge = kind == 3 && raise.profile != STREW_PROFILE_PRISM;
      assert_between(closed_volume(*state, mesh) / mapped, is_ridge ? 0.85 : 0.98, 1.02);
      if (!is_ridge)
        assert_between(mapped / volume, 0.985, 1.015);
      strew_result_free(mesh);
      strew_result_free(solids);
      strew_result_free(grid);
    }
    free(all.pieces);
    strew_result_free(points);
    free_mixture(shapes);
  }
}

static void what_is_no_flat_filling_is_refused(void **state) {
  const strew_raise_params raise = strew_raise_defaults();
  const strew_fill_params params = strew_fill_defaults();
  const strew_domain line = box_of(1, 0, 0);
  strew_points *beads = must_fill(*state, &line, &params), *changed = NULL;
  assert_fails(*state, strew_raise(*state, beads, &raise, NULL), STREW_ERROR_INPUT, "fill in 2D");
  assert_ok(*state,
            strew_result_with_attribute(*state, beads, (strew_attribute){"shape", STREW_U32, 1},
                                        strew_result_values(*state, beads, "order"), &changed));
  strew_write_params output = strew_write_defaults();
  output.path = "changed.svg";
  assert_fails(*state, strew_write(*state, changed, &output), STREW_ERROR_INPUT,
               "cannot have given");
  strew_result_free(changed);
  strew_result_free(beads);
}

int run_output_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_picture_covers_each_pixel_by_its_exact_share),
      cmocka_unit_test(a_drawing_has_an_element_in_each_place),
      cmocka_unit_test(models_are_closed_and_stand_where_the_solids_do),
      cmocka_unit_test(segments_become_tubes_of_their_length),
      cmocka_unit_test(raised_meshes_and_heightmaps_have_their_volumes),
      cmocka_unit_test(what_is_no_flat_filling_is_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
