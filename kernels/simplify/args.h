#ifndef STREW_SIMPLIFY_ARGS_H
#define STREW_SIMPLIFY_ARGS_H

#include "dialect/dialect.h"

/* A "site" is a sample's place in one number, x below y, so sites are ordered by row. Rows count
 * from the bottom, and a border of samples without data lies around the grid's own. */
HELPER u32 site_at(i32 x, i32 y) { return (u32)x | (u32)y << 16; }
HELPER i32 site_x(u32 site) { return (i32)(site & 0xFFFFU); }
HELPER i32 site_y(u32 site) { return (i32)(site >> 16); }

/* The heights that are searched, or "levels", lie in upright strips, so a triangle needs few cache
 * lines. A strip has an even number of rows. */
enum { STRIP_WIDTH = 8 };

HELPER u32 level_index(u32 strip_rows, u32 x, u32 y) {
  return (x / STRIP_WIDTH * strip_rows + y) * STRIP_WIDTH + x % STRIP_WIDTH;
}

#define NO_PIXEL 0xFFFFFFFFU

/* Smaller heights count as 0 in the search, so that no product in it is subnormal. */
#define LEAST_LEVEL 0x1p-100F
/* In a word's peak: some height in it was under LEAST_LEVEL, but not 0. */
#define WAS_FLUSHED 0x80000000U

typedef struct levels_args {
  u32 columns, rows, strip_rows;
  u32 words_per_row;      /* Each of 32 samples. */
  u32 height_bytes;       /* 1 or 2 for integers, 4 for floats. */
  u32 mask_words_per_row; /* 0 without a mask. */
} levels_args;

typedef struct search_args {
  u32 strip_rows;
} search_args;

/* A large triangle is searched in parts: squares of this side, at its multiples. */
enum { PART_SIDE = 128 };
#define WHOLE_TRIANGLE 0xFFFFFFFFU

typedef struct search_task {
  u32 corners[3]; /* Sites, anticlockwise. */
  u32 part;       /* The site of the square's lowest corner, or WHOLE_TRIANGLE. */
} search_task;

/* Errors are multiplied by twice the triangle's area, which spares a division. */
typedef struct search_find {
  float error; /* The largest. */
  float doubt; /* No sample's error was rounded by more. */
  u32 site;    /* The first with that error. */
} search_find;

#endif
