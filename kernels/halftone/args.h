#ifndef STREW_HALFTONE_ARGS_H
#define STREW_HALFTONE_ARGS_H

#include "shared/photo.h"

/* ---- Void and cluster ---- */

/* A tile is 16 lines of 16 pixels, which lie along y, or along y and z. Arrays of pixels go tile by
 * tile. */
enum { VOIDS_LINE = 16, VOIDS_TILE = 256 };

/* A pixel's key is its score, above 8 bits that tell it from the rest of its tile. The sign is set
 * once it has had its turn. */
enum { VOIDS_SCORE_SHIFT = 8, VOIDS_TOP_SCORE = (1 << 22) - (1 << 14) };

/* A turn is the stage's number, above the key that the pixel had, inverted. */
enum { VOIDS_STAGE_SHIFT = 29 };
#define VOIDS_WAITING 0xFFFFFFFFU
#define VOIDS_OUTSIDE 0xFFFFFFFEU /* Fills up the tiles at the far edges. */

/* Set in a letter, whose other bits are a pixel's place. */
#define VOIDS_POSTED 0x80000000U

typedef struct voids_axis {
  u32 size, tiles, tile_shift;
  u32 place_shift, place_mask; /* Where a place holds this coordinate. */
  u32 reach;                   /* Of the stamp, in pixels. */
  u32 span;                    /* The most tiles that it reaches over. */
  u32 tile_stride, slot_stride, stamp_stride;
  u32 stamp_bias; /* Where the stamp has its centre. */
} voids_axis;

typedef struct voids_args {
  voids_axis axes[3];
  u32 tile_count;
  u32 slot_count; /* In a tile's mailbox; a multiple of 16. */
  u32 is_cross;   /* The stamp covers its own layer, and one pixel of each other. */
  u32 is_late;    /* Scores sum the stamps of the waiting pixels, instead of lacking the others'. */
  u32 is_entering; /* Scores are still being summed. */
  u32 stage, least_key;
  u32 noise_key, noise_mask; /* Of what is added to each score; under 2^14. */
} voids_args;

typedef struct voids_tile {
  u32 key, place; /* Of its best pixel. */
} voids_tile;

/* What a tile keeps for itself from round to round. */
typedef struct voids_note {
  u32 cursor;     /* While scores are summed: its next pixel to look at. */
  u32 key, rival; /* Its best key when it last lost, and the tile that it lost to. */
} voids_note;

/* ---- Dithering ---- */

enum { MOST_STEPS = 256, THRESHOLD_BITS = 16, LADDER_GUESS_SHIFT = LIGHT_BITS - 12 };

/* Each row of the map is followed by as much of its start as the widest call reads. */
enum { DITHER_ITEM_PIXELS = 4, DITHER_MAP_OVERLAP = 16 * DITHER_ITEM_PIXELS };

/* Greys or colours in the order of their light. */
typedef struct dither_ladder {
  u32 count;
  u32 lights[MOST_STEPS], values[MOST_STEPS];
  u8 guesses[(WHITE_LIGHT >> LADDER_GUESS_SHIFT) + 4]; /* A step that is not above a light. */
} dither_ladder;

/* Weights of colours have so many bits after the point. */
enum { MIX_BITS = 42, MIX_START_BITS = 5 };

/* The colours that mix to those of one convex part of colour space, darkest first. Outside the
 * palette's gamut, the last places are for what cannot be mixed, and repeat a colour. */
typedef struct dither_mix {
  i64 weights[4][4];   /* Of each place: per unit of red, green and blue light, and at black. */
  float rough[4][4];   /* The same, rounded, where a whole is 1. */
  float doubt, unused; /* More than any sum of the rough weights is off by. */
  u32 colors[4];
  u32 next[4]; /* The mix that lies where this place's weight is negative. */
} dither_mix;

typedef struct dither_args {
  photo_map photo;
  u32 map_columns, map_rows;
  u32 has_three_ladders; /* One for each channel, not one for luminance. */
  u32 gives_color;       /* Four bytes a pixel, not one. */
  u32 is_black_and_white, unused;
} dither_args;

/* ---- Stippling ---- */

enum { INK_SLOPE_BITS = 16 };

typedef struct ink_args {
  photo_map photo;
  u32 columns, rows;
  i32 paper, slope; /* The light that gets no ink, and ink per light from there. */
} ink_args;

#endif
