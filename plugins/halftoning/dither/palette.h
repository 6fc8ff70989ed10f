/* The colours that an image is dithered to. Red is in a colour's lowest byte, and alpha is 0. */
#ifndef STREW_PALETTE_H
#define STREW_PALETTE_H

#include <strew/step.h>

#include "halftone/args.h"

typedef struct strew_palette {
  u32 count;
  u32 colors[MOST_STEPS];
} strew_palette;

/* A name, or a list of colours. A colour that comes twice counts once. */
strew_status strew_palette_parse(strew_context *context, const char *text, strew_palette *palette);

/* `count` levels at even steps, in each channel that `unit` has a 1 in. */
strew_palette strew_even_palette(u32 count, u32 unit);

bool strew_palette_is_grey(const strew_palette *palette);

/* Red, green and blue light. */
void strew_color_light(u32 color, bool is_linear, u32 light[3]);

/* Makes the two tables of the kernel dither_mixes. */
void strew_job_mixes(strew_job *job, const strew_palette *palette, bool is_linear,
                     strew_buffer **mixes, strew_buffer **starts);

#endif
