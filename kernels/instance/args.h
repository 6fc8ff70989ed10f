#ifndef STREW_INSTANCE_ARGS_H
#define STREW_INSTANCE_ARGS_H

#include "shared/spots.h"

/* The last three of strew_align. */
enum { ALIGN_UPRIGHT = 1, ALIGN_NORMAL, ALIGN_RANDOM };

#define NO_MODEL 0xFFFFFFFFU

/* A class's choices follow each other. A draw takes the first whose limit it does not pass. */
typedef struct instance_choice {
  u32 limit, model;
} instance_choice;

/* The lengths hold for every variant. They are shares of the bound: the distance from the model's
 * origin to its farthest vertex. */
typedef struct instance_model {
  f64 least, span; /* Of the scale; if it is fitted, of the share of the room. */
  f64 bound, per_bound;
  float reach;  /* From the z axis. */
  float height; /* From the origin, up or down. */
  float foot;   /* The reach of the lowest part. */
  float slack;  /* How far the ground may fall away without the model being sunk. */
  u32 is_fitted, align, rotates, variants;
} instance_model;

typedef struct instance_args {
  spot_map spots;
  value_map classes, radii, normals[3];
  u64 key;
  u32 class_end; /* The classes from here on share their choices. */
  u32 sinks;     /* There are normals, and a z to lower. */
  u32 level_stride, levels_are_floats;
} instance_args;

#endif
