#ifndef STREW_TILES_OBJECTS_H
#define STREW_TILES_OBJECTS_H

#include <strew/objects.h>

#include "rows.h"
#include "tiling.h"

extern const strew_step strew_objects_step;

/* `dimensions` are those of the positions. */
tiling_wish strew_objects_wish(const strew_request *request, int dimensions);

strew_status strew_objects_check(strew_context *context, const strew_objects_params *params);

objects_map strew_objects_map(const strew_objects_params *params, const laid_tiling *tiling,
                              row_layout layout);

#endif
