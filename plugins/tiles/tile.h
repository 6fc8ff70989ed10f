#ifndef STREW_TILES_TILE_H
#define STREW_TILES_TILE_H

#include <strew/tile.h>

#include "tiling.h"

extern const strew_step strew_tile_step;

tiling_wish strew_tile_wish(const strew_request *request);

#endif
