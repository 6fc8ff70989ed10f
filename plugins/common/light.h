/* Between sRGB and linear light, with the same bits on every machine. */
#ifndef STREW_LIGHT_H
#define STREW_LIGHT_H

#include "common/values.h"

/* Both run from 0 to 1. */
double strew_srgb_to_linear(double encoded);

/* The linear light of each level that `colors` can have, indexed as by strew_level_at(). */
const float *strew_linear_levels(strew_job *job, const strew_values *colors);

enum { STREW_LIGHT_STEPS = 8192 };

/* The way back: the 8-bit level of each step of linear light. */
typedef struct strew_srgb_table {
  uint8_t levels[STREW_LIGHT_STEPS + 1];
} strew_srgb_table;

void strew_tabulate_srgb(strew_srgb_table *table);

#endif
