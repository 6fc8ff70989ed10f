#include "common.h"

#include <math.h>

strew_tiles *make_tiles(strew_context *context, int dimensions, int colors, int points,
                        double radius) {
  strew_tileset_params params = strew_tileset_defaults();
  params.dimensions = dimensions;
  params.colors = colors;
  params.points_per_tile = points;
  params.relative_radius = radius;
  params.seed = (uint64_t)points;
  strew_tiles *tiles;
  assert_ok(context, strew_tileset(context, NULL, &params, &tiles));
  return tiles;
}

strew_domain window_at(int dimensions, double origin, double side) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){dimensions, {side, side, side}};
  domain.origin = (strew_numbers){dimensions, {origin, origin, origin}};
  return domain;
}

unsigned color_of(const strew_tiles_info *info, size_t tile, unsigned corner) {
  while (corner--)
    tile /= (size_t)info->colors;
  return (unsigned)(tile % (size_t)info->colors);
}

double distance_between(const double *a, const double *b, int dimensions) {
  double sum = 0;
  for (int axis = 0; axis < dimensions; axis++)
    sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sqrt(sum);
}

tiled tile_window(strew_context *context, const strew_domain *domain,
                  const strew_tile_params *params) {
  tiled made;
  assert_ok(context, strew_tile(context, domain, params, &made.points));
  made.count = strew_result_count(made.points);
  made.dimensions = strew_result_dimensions(made.points);
  made.positions = strew_result_positions(context, made.points);
  made.ids = strew_result_values(context, made.points, "id");
  return made;
}
