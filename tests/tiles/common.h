#ifndef STREW_TESTS_TILES_COMMON_H
#define STREW_TESTS_TILES_COMMON_H

#include "support.h"

int run_set_tests(void);
int run_file_tests(void);
int run_window_tests(void);
int run_object_tests(void);

strew_tiles *make_tiles(strew_context *context, int dimensions, int colors, int points,
                        double radius);

/* A cube or a square. */
strew_domain window_at(int dimensions, double origin, double side);

/* The colour of a tile's corner. */
unsigned color_of(const strew_tiles_info *info, size_t tile, unsigned corner);

double distance_between(const double *a, const double *b, int dimensions);

/* Points from strew_tile(), with their arrays at hand. */
typedef struct tiled {
  strew_points *points;
  size_t count;
  int dimensions;
  const double *positions;
  const uint64_t *ids;
} tiled;

tiled tile_window(strew_context *context, const strew_domain *domain,
                  const strew_tile_params *params);

#endif
