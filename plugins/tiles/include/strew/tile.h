/* The endless tiling of a tile set. Cell (x, y, z) starts at that many tile sizes from the world's
 * origin. Its tile follows from the seed and those numbers alone. */
#ifndef STREW_TILE_H
#define STREW_TILE_H

#include <strew/frustum.h>
#include <strew/tileset.h>

typedef struct strew_tile_params {
  size_t struct_size;
  uint64_t seed;
  const strew_tiles *tileset; /* If NULL, the default set for the domain's dimensions. */
  double tile_size;           /* If 0, 1 or what `min_distance` asks for. */
  double min_distance;
  const strew_frustum *frustum; /* Or NULL. With a far distance, the domain needs no size. */
} strew_tile_params;

STREW_API void strew_tile_init(strew_tile_params *params, size_t struct_size);

static inline strew_tile_params strew_tile_defaults(void) {
  strew_tile_params params;
  strew_tile_init(&params, sizeof params);
  return params;
}

/* The tiling's points in [origin, origin + size) that the mask, region and frustum hold.
 * Each has an "id" of STREW_U64, and a "radius" of half the spacing.
 * A periodic domain must be a whole number of tiles wide. */
STREW_API strew_status strew_tile(strew_context *context, const strew_domain *domain,
                                  const strew_tile_params *params, strew_points **points);

/* The same tiling, to look single tiles up in. It never changes, so threads may share it. */
typedef struct strew_tiling strew_tiling;

/* The domain gives the dimensions, and a period if it is periodic. With a tile set it may be NULL.
 * The frustum is not used. The tiling keeps the set alive. */
STREW_API strew_status strew_tiling_create(strew_context *context, const strew_domain *domain,
                                           const strew_tile_params *params, strew_tiling **tiling);

/* Accepts NULL. */
STREW_API void strew_tiling_free(strew_tiling *tiling);

/* These live as long as the tiling. None of the calls below allocates or fails. */
STREW_API const strew_tiles_info *strew_tiling_info(const strew_tiling *tiling);
STREW_API double strew_tiling_tile_size(const strew_tiling *tiling);

/* The number of the tile in a cell. `cell` has one number per axis, each within 2^50. */
STREW_API uint32_t strew_tile_at(const strew_tiling *tiling, const int64_t *cell);

/* Writes the positions and ids of a cell's `points_per_tile` points, as strew_tile() gives them,
 * and returns its tile's number. Either array may be NULL. */
STREW_API uint32_t strew_tile_points(const strew_tiling *tiling, const int64_t *cell,
                                     double *positions, uint64_t *ids);

#endif
