#include "common/light.h"

double strew_srgb_to_linear(double encoded) {
  if (encoded <= 0.04045)
    return encoded / 12.92;
  /* base^2.4 is base^2 times its fifth root. Newton's method finds that without the C library. */
  double base = (encoded + 0.055) / 1.055;
  double square = base * base;
  double root = 0.4 + 0.6 * base;
  for (int step = 0; step < 5; step++)
    root = (4 * root + square / (root * root * root * root)) / 5;
  return square * root;
}

const float *strew_linear_levels(strew_job *job, const strew_values *colors) {
  float *linear = strew_job_allocate(job, UINT16_MAX + 1, sizeof *linear);
  int stride = colors->type == STREW_U8 ? 257 : 1;
  for (int level = 0; linear && level <= UINT16_MAX; level += stride)
    linear[level] = (float)strew_srgb_to_linear((double)level / UINT16_MAX);
  return linear;
}

void strew_tabulate_srgb(strew_srgb_table *table) {
  int step = 0;
  for (int level = 0; level <= UINT8_MAX; level++) {
    double end = strew_srgb_to_linear((level + 0.5) / UINT8_MAX) * STREW_LIGHT_STEPS;
    for (; step <= STREW_LIGHT_STEPS && step < end; step++)
      table->levels[step] = (uint8_t)level;
  }
}
