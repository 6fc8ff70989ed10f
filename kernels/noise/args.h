#ifndef STREW_NOISE_ARGS_H
#define STREW_NOISE_ARGS_H

#include "dialect/double.h"

enum {
  NOISE_BAND = 32,   /* Rows per item of noise_grid. */
  NOISE_TABLE = 256, /* Entries in the classic permutation. */
  NODE_GROUP = 16, /* The widest vector. Rows of tables are whole groups, and patches interleave. */
};

typedef struct noise_octave {
  f64 frequency[3];
  u32 shift[3];  /* Moves the lattice by a fraction of a cell, in FIXED_BITS bits. */
  u32 key[3];    /* Seeds the gradients. */
  u32 period[3]; /* In cells; 0 for none. */
  u32 doubles;   /* Its place is twice the last octave's, which saves the work in doubles. */
  float weight;
  /* For ridges, one over the weights so far. For diamond-square, the weight of edges' middles. */
  float second_weight;
} noise_octave;

typedef struct noise_args {
  f64 centre[3];             /* Is subtracted from positions: a periodic domain's origin, else 0. */
  f64 origin[3], spacing[3]; /* Of a grid. */
  u32 columns, rows, bands;  /* Points are one row. */
  u32 dimensions, octave_count;
  u32 is_classic, is_periodic, is_grid;
  float amplitude;
  u32 unused;
} noise_args;

/* noise_rows stores these per octave, each as a line of `rows` rounded up to whole bands. */
enum { ROW_LOW_KEY, ROW_HIGH_KEY, ROW_OFFSET, ROW_FADE, ROW_LINES };

enum { FRACTAL_PLAIN, FRACTAL_RIDGED, FRACTAL_BILLOW };

/* NOISE_RUN items of noise_scattered side by side take NOISE_RUNS runs of as many samples. */
enum { NOISE_RUN = 16, NOISE_RUNS = 8 };

/* The list of octaves has the warp's for each axis, and then the height's. */
typedef struct scattered_args {
  noise_args noise;
  f64 warp_step; /* The warp's reach over 2^FIXED_BITS. */
  u32 warp_octave_count;
  u32 fractal;
  float fold; /* One over the size at which a folded octave levels off. */
  u32 unused;
} scattered_args;

/* A node's height is an integer, with this many steps to the amplitude. Four add up in 32 bits. */
#define NODE_UNIT 0x1p28F

/* For the kinds that keep heights on the nodes of a lattice. A table is a window of nodes. */
typedef struct lattice_args {
  noise_args noise;
  u32 octave;
  u32 first[2];   /* The node that the table starts with, within the period. */
  u32 stride;     /* From one row of the table to the next. */
  u32 last_cell;  /* The greatest index that a cell's lowest corner may have. */
  u32 from_start; /* In the coarser table, the index of node `first`. */
  u32 from_stride;
  u32 left, top; /* The sample that a launch starts with. */
  u32 strip_rows;
  u32 generations;
  u32 adds; /* Whether an octave adds to the heights, or starts them. */
} lattice_args;

typedef struct relief_args {
  noise_args noise;
  /* An offset from the centre, times `scale`, is in periods or else in radii. */
  f64 centre[3], scale[3], radii_per_period[3];
  u32 is_island;
  /* An island is (noise + lift) * island_scale * falloff + sea_floor. */
  float lift, island_scale, sea_floor;
  float sea_level, per_span, plains;
  u32 unused;
} relief_args;

#endif
