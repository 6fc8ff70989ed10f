/* What `tile` and `objects` share: the choice of a set, and its place in the world. */
#ifndef STREW_TILES_TILING_H
#define STREW_TILES_TILING_H

#include <math.h>

#include "set.h"
#include "shared/tiling.h"

/* The kernels' conversions hold a little beyond this many tiles from the origin. */
#define FARTHEST_TILE 0x1p50

/* The rows of a parameter table for the members that both steps' parameters have. */
#define TILING_PARAMS(params_type)                                                             \
  {.name = "tileset",                                                                          \
   .help = "A .tiles file or a named tile set. By default the one that the step before gave, " \
           "or else the default set.",                                                         \
   .type = STREW_PARAM_RESULT,                                                                 \
   .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_WANTS_TILESET,                                  \
   .offset = offsetof(params_type, tileset)},                                                  \
      {.name = "tile_size",                                                                    \
       .help = "The side of a tile. By default 1.",                                            \
       .type = STREW_PARAM_NUMBER,                                                             \
       .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,                              \
       .offset = offsetof(params_type, tile_size),                                             \
       .maximum = INFINITY},                                                                   \
      {.name = "min_distance",                                                                 \
       .help = "Sets the tile size so that the points keep this spacing.",                     \
       .type = STREW_PARAM_NUMBER,                                                             \
       .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,                              \
       .offset = offsetof(params_type, min_distance),                                          \
       .maximum = INFINITY},                                                                   \
  {                                                                                            \
    .name = "seed", .help = "Picks one of the possible tilings.", .type = STREW_PARAM_SEED,    \
    .offset = offsetof(params_type, seed)                                                      \
  }

typedef struct tiling_wish {
  const strew_domain *domain;
  const strew_tiles *tileset; /* The parameter. */
  const strew_result *input;  /* Counts if it is a set, and the parameter names none. */
  u64 seed;
  double tile_size, min_distance, scale;
  u32 default_axes;
} tiling_wish;

typedef struct planned_tiling {
  tiles_header header; /* While a config is checked, its colours and radius may be guesses. */
  double tile_size;
  bool takes_input;
} planned_tiling;

/* `input` describes the step's input. */
strew_status strew_tiling_plan(strew_context *context, const tiling_wish *wish,
                               const strew_plan *input, planned_tiling *planned);

typedef struct laid_tiling {
  const strew_tiles *tiles;
  const tiles_header *header; /* NULL once the job has failed. */
  tiling_map map;
  double spacing; /* In the domain's units. */
} laid_tiling;

/* For a wish that has passed its plan. */
laid_tiling strew_job_tiling(strew_job *job, const tiling_wish *wish);

/* Refuses a box that is too far out, and warns where doubles are too coarse for the spacing. */
bool strew_job_check_tiling_reach(strew_job *job, const laid_tiling *tiling, const double low[3],
                                  const double high[3]);

#endif
