#ifndef STREW_COLOR_ARGS_H
#define STREW_COLOR_ARGS_H

#include "dialect/double.h"

enum {
  RAMP_SIZE = 4096,
  EXTREMES_BLOCK = 1024, /* Elements per item of color_extremes. */
};

/* The first six are those of strew_type. The last is a grid sample's coordinate. */
enum { VALUES_U8, VALUES_U16, VALUES_U32, VALUES_U64, VALUES_F32, VALUES_F64, VALUES_GRID };

typedef struct color_args {
  u32 type, count;
  u32 stride, offset;      /* In elements. */
  u32 grid_run, grid_size; /* The coordinate steps every `grid_run` elements, and then repeats. */
  i32 grid_first, grid_sense;
  f64 grid_origin, grid_spacing;
  f64 start, entries_per_unit; /* From a value to its entry in the ramp. */
  i64 least, greatest;         /* The ramp's ends, as ranks. */
} color_args;

/* A double's rank is an integer in the same order. This turns bits into ranks, and back. */
HELPER i64 swap_rank(u64 bits) { return (i64)(bits >> 63 ? bits ^ ~DOUBLE_SIGN : bits); }

#define INFINITE_RANK 0x7FF0000000000000L

#endif
