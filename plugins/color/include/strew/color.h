/* Colour ramps. */
#ifndef STREW_COLOR_H
#define STREW_COLOR_H

#include <strew/result.h>

typedef struct strew_color_params {
  size_t struct_size;
  /* A ramp's name, such as "terrain"; colours at even steps, "navy,#ffd080,white"; or colours at
   * places from 0 to 1, "0:navy,0.2:#ffd080,1:white". */
  const char *ramp;
  const char *by; /* An attribute, or "x", "y" or "z". */
  /* The values at the ramp's two ends. If not given: for noise, the span that it usually fills,
   * which is the same in every window; else the least and the greatest value. */
  strew_numbers range;
  const char *only; /* NULL, or an attribute: where that is 0, the old colour stays, or white. */
} strew_color_params;

STREW_API void strew_color_init(strew_color_params *params, size_t struct_size);

static inline strew_color_params strew_color_defaults(void) {
  strew_color_params params;
  strew_color_init(&params, sizeof params);
  return params;
}

/* Gives points, a mesh or a grid a "color" of four STREW_U8. NaN becomes transparent. */
STREW_API strew_status strew_color(strew_context *context, const strew_result *input,
                                   const strew_color_params *params, strew_result **output);

#endif
