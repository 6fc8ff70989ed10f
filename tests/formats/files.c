#include "files.h"

#include <png.h>
#include <stdlib.h>
#include <strew/step.h>
#include <string.h>

file_bytes load_file(const char *path) {
  FILE *file = fopen(path, "rb");
  assert_non_null(file);
  assert_int_equal(fseek(file, 0, SEEK_END), 0);
  file_bytes loaded = {.size = (size_t)ftell(file)};
  loaded.bytes = calloc(loaded.size + 1, 1);
  assert_non_null(loaded.bytes);
  rewind(file);
  assert_int_equal(fread(loaded.bytes, 1, loaded.size, file), loaded.size);
  assert_int_equal(fclose(file), 0);
  return loaded;
}

void save_file(const char *path, const void *bytes, size_t size) {
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_int_equal(fwrite(bytes, 1, size, file), size);
  assert_int_equal(fclose(file), 0);
}

void assert_file_text(const char *path, const char *text) {
  file_bytes file = load_file(path);
  assert_string_equal((const char *)file.bytes, text);
  free(file.bytes);
}

strew_status try_read(strew_context *context, const char *path, strew_result **result) {
  strew_read_params params = strew_read_defaults();
  params.path = path;
  return strew_read(context, &params, result);
}

strew_status try_write(strew_context *context, const strew_result *result, const char *path) {
  strew_write_params params = strew_write_defaults();
  params.path = path;
  return strew_write(context, result, &params);
}

strew_result *read_file(strew_context *context, const char *path) {
  strew_result *result;
  assert_ok(context, try_read(context, path, &result));
  return result;
}

void assert_unreadable(strew_context *context, const char *path, const char *cause) {
  strew_result *result;
  assert_fails(context, try_read(context, path, &result), STREW_ERROR_INPUT, cause);
  assert_null(result);
}

strew_points *make_points(strew_context *context, int dimensions, size_t count,
                          const double *positions) {
  strew_points *points;
  assert_ok(context, strew_points_create(context, dimensions, count, positions, &points));
  return points;
}

strew_grid *make_grid(strew_context *context, size_t columns, size_t rows, const float *heights) {
  const strew_grid_shape shape = {2, columns, rows, 1, {0}, {1, 1, 1}};
  strew_grid *grid;
  assert_ok(context, strew_grid_create(context, &shape, &grid));
  if (heights)
    add_attribute(context, &grid, "height", STREW_F32, 1, heights);
  return grid;
}

/* A step that joins points by the triangles that it is given. */
typedef struct join_params {
  size_t struct_size;
  size_t count;
  const uint32_t *triangles;
} join_params;

static strew_status plan_join(strew_context *context, const strew_request *request,
                              strew_plan *plan) {
  (void)context, (void)request;
  plan->kind = STREW_KIND_MESH;
  plan->is_on_host = true;
  return STREW_OK;
}

static strew_result *run_join(strew_job *job, const strew_request *request) {
  const join_params *params = request->params;
  strew_mesh *mesh = strew_job_derive(job, request->input);
  strew_job_set_triangles(
      job, mesh, params->count,
      strew_job_buffer_from(job, params->triangles, params->count, 3 * sizeof(uint32_t)));
  return mesh;
}

strew_mesh *make_mesh(strew_context *context, size_t count, const double *positions,
                      size_t triangle_count, const uint32_t *triangles) {
  static const strew_param no_params[] = {{0}};
  const join_params params = {sizeof params, triangle_count, triangles};
  const strew_step join = {
      .table = {"join", "", no_params, &params, sizeof params}, .plan = plan_join, .run = run_join};
  strew_points *points = make_points(context, 2, count, positions);
  strew_mesh *mesh;
  assert_ok(context, strew_step_call(context, &join, NULL, points, &params, &mesh));
  strew_result_free(points);
  return mesh;
}

void add_attribute(strew_context *context, strew_result **result, const char *name, strew_type type,
                   int components, const void *values) {
  strew_result *input = *result;
  const strew_attribute attribute = {name, type, components};
  assert_ok(context, strew_result_with_attribute(context, input, attribute, values, result));
  strew_result_free(input);
}

void add_color(strew_context *context, strew_result **result, uint8_t red, uint8_t green,
               uint8_t blue) {
  size_t count = strew_result_count(*result);
  uint8_t(*colors)[4] = calloc(count + 1, sizeof *colors);
  assert_non_null(colors);
  for (size_t i = 0; i < count; i++)
    memcpy(colors[i], (uint8_t[]){red, green, blue, 255}, sizeof *colors);
  add_attribute(context, result, "color", STREW_U8, 4, colors);
  free(colors);
}

void assert_same_result(strew_context *context, strew_result *one, strew_result *other) {
  char digests[2][STREW_DIGEST_SIZE];
  assert_ok(context, strew_result_digest(context, one, digests[0]));
  assert_ok(context, strew_result_digest(context, other, digests[1]));
  assert_string_equal(digests[0], digests[1]);
  strew_result_free(one);
  strew_result_free(other);
}

picture load_picture(const char *path) {
  png_image image = {.version = PNG_IMAGE_VERSION};
  assert_true(png_image_begin_read_from_file(&image, path));
  image.format = PNG_FORMAT_RGBA;
  picture loaded = {image.width, image.height, calloc(image.width, (size_t)image.height * 4)};
  assert_true(png_image_finish_read(&image, NULL, loaded.pixels, 0, NULL));
  return loaded;
}
