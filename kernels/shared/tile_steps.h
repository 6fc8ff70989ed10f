/* A tile's points lie on whole steps from its lowest corner. */
#ifndef STREW_TILE_STEPS_H
#define STREW_TILE_STEPS_H

#include "dialect/lanes.h"
#include "shared/copies.h"

enum { TILE_BITS = 15, TILE_STEPS = 1 << TILE_BITS };

#endif
