/* Complete sets of corner tiles and corner cubes. In any tiling whose corners match, the points
 * keep their spacing. */
#ifndef STREW_TILESET_H
#define STREW_TILESET_H

#include <strew/domain.h>

typedef struct strew_tileset_params {
  size_t struct_size;
  uint64_t seed;
  int dimensions; /* If 0, those of the domain's size, or else 2. */
  int colors;     /* 2 to 8 in 2D, 2 or 3 in 3D. If 0, as many as make 256 tiles. */
  int points_per_tile;
  double relative_radius;
} strew_tileset_params;

STREW_API void strew_tileset_init(strew_tileset_params *params, size_t struct_size);

static inline strew_tileset_params strew_tileset_defaults(void) {
  strew_tileset_params params;
  strew_tileset_init(&params, sizeof params);
  return params;
}

/* `domain` may be NULL. strew_write() and strew_read() keep a set in a .tiles file. */
STREW_API strew_status strew_tileset(strew_context *context, const strew_domain *domain,
                                     const strew_tileset_params *params, strew_tiles **tiles);

/* A tile is this many steps wide. */
enum { STREW_TILE_STEPS = 32768 };

/* A tile's number has its corners' colours as digits in base `colors`. The corner at (x, y, z),
 * each 0 or 1, gives digit x + 2y + 4z, counted from the lowest. */
typedef struct strew_tiles_info {
  int dimensions, colors;
  size_t tile_count, points_per_tile;
  double relative_radius;
  double min_distance; /* For tiles of size 1. */
  /* `dimensions` numbers per point, tile after tile: steps from the tile's lowest corner.
   * They live as long as the set. */
  const uint16_t *steps;
  uint64_t reserved[4];
} strew_tiles_info;

/* Fails unless `tiles` is a tile set. */
STREW_API strew_status strew_tiles_describe(strew_context *context, const strew_tiles *tiles,
                                            strew_tiles_info *info);

#endif
