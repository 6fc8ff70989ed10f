#ifndef STREW_CLIP_ARGS_H
#define STREW_CLIP_ARGS_H

#include "shared/region/map.h"
#include "shared/triangle_sizes.h"

typedef struct clip_args {
  region_map region;
  triangle_sizes sizes;
  i64 shore_reach; /* In the region's steps. */
} clip_args;

#endif
