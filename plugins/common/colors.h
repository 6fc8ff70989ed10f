/* Colours and ramps, from their text. */
#ifndef STREW_COLORS_H
#define STREW_COLORS_H

#include <strew/step.h>

#include "dialect/dialect.h"

enum { STREW_MAX_STOPS = 256 };

typedef struct strew_ramp {
  size_t count;
  double places[STREW_MAX_STOPS]; /* From 0 to 1, never falling. */
  u32 colors[STREW_MAX_STOPS];    /* Red in the lowest byte, alpha in the highest. */
} strew_ramp;

/* One colour: a name, or hexadecimal digits. The error is laid to `param`. */
strew_status strew_color_parse(strew_context *context, const char *param, const char *text,
                               u32 *color);

strew_status strew_ramp_parse(strew_context *context, const char *text, strew_ramp *ramp);

/* Blends the stored sRGB values, as gradients in CSS and in paint programs do. */
void strew_ramp_tabulate(const strew_ramp *ramp, u32 *table, u32 size);

#endif
