#include "tiles.h"

#include "jobs.h"

enum { SIDE = 2048, TILE_SIZE = 64 };

/* Keeps the answers in use. */
static volatile float checksum;

double our_cubes(strew_context *context, const strew_result *input) {
  (void)input;
  strew_tileset_params params = strew_tileset_defaults();
  params.dimensions = 3;
  must(context, strew_tileset(context, NULL, &params, NULL));
  return 1e6;
}

static double look_up(strew_context *context, int dimensions, double side) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){dimensions, {side, side, side}};
  strew_points *points;
  must(context, strew_tile(context, &domain, NULL, &points));
  return count_and_free(points);
}

double our_tiles_in_plane(strew_context *context, const strew_result *input) {
  (void)input;
  return look_up(context, 2, 92);
}

double our_tiles_in_space(strew_context *context, const strew_result *input) {
  (void)input;
  return look_up(context, 3, 20);
}

double our_objects(strew_context *context, const strew_result *input) {
  const strew_domain domain = strew_rectangle(SIDE, SIDE);
  strew_objects_params params = strew_objects_defaults();
  params.tile_size = TILE_SIZE;
  if (!input) {
    params.resolution = domain.size;
    params.slice = 0.37 * TILE_SIZE;
  }
  strew_result *output;
  must(context, strew_objects(context, &domain, input, &params, &output));
  return count_and_free(output);
}

double our_object_calls(strew_context *context, const strew_result *input) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){3, {SIDE, SIDE, SIDE}};
  strew_objects_params params = strew_objects_defaults();
  params.tile_size = TILE_SIZE;
  strew_object_function *function;
  must(context, strew_object_function_create(context, &domain, &params, &function));
  const double *positions = strew_result_positions(context, input);
  const size_t count = strew_result_count(input);
  for (size_t index = 0; index < count; index++) {
    strew_object object;
    strew_object_at(function, positions + 3 * index, &object);
    checksum = object.distance;
  }
  strew_object_function_free(function);
  return (double)count;
}
