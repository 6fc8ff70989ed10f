/* Perlin noise in doubles, corner by corner. */
#include "common.h"

static double fade(double t) { return t * t * t * (t * (t * 6 - 15) + 10); }

/* The gradients of "Improving Noise", in its order. */
static const int edges[16][3] = {
    {1, 1, 0}, {-1, 1, 0}, {1, -1, 0}, {-1, -1, 0}, {1, 0, 1}, {-1, 0, 1}, {1, 0, -1}, {-1, 0, -1},
    {0, 1, 1}, {0, -1, 1}, {0, 1, -1}, {0, -1, -1}, {1, 1, 0}, {0, -1, 1}, {-1, 1, 0}, {0, -1, -1}};

/* Only the choice of gradients and shifts follows the library; the rest is the textbook's. */
typedef struct oracle {
  strew_noise_params params;
  int dimensions;
  u64 key;
  u32 table[256];
} oracle;

static oracle oracle_for(strew_noise_params params, int dimensions, u64 key) {
  oracle made = {params, dimensions, key, {0}};
  for (u32 index = 0; index < 256 && params.kind == STREW_NOISE_PERLIN_CLASSIC; index++) {
    const u64 other = hash_with(key_for(params.seed, PURPOSE_NOISE_TABLE), index) % (index + 1);
    made.table[index] = made.table[other];
    made.table[other] = index;
  }
  return made;
}

static u64 random_of(const oracle *noise, int octave, int axis) {
  return hash_with(noise->key, 3 * (u64)octave + (u64)axis);
}

static double ramp_at(const oracle *noise, int octave, const i64 *corner, const double *offset) {
  static const u32 multipliers[3] = {GOLDEN_32, 0x85EBCA6BU, 0xC2B2AE35U};
  const u32 *table = noise->table;
  u32 hash = 0;
  for (int axis = 0; axis < noise->dimensions; axis++) {
    const u32 key = (u32)corner[axis] * multipliers[axis] + (u32)random_of(noise, octave, axis);
    hash ^= key ^ key >> 15;
  }
  hash *= 0x7FEB352DU;
  if (noise->params.kind == STREW_NOISE_PERLIN_CLASSIC)
    hash = table[(table[(table[corner[0] & 255] + corner[1]) & 255] + corner[2]) & 255] << 28;
  else if (noise->dimensions == 2)
    return ((hash >> 31 ? -1 : 1) * (hash >> 29 & 1 ? 1 : 0.5) * offset[0] +
            (hash >> 30 & 1 ? -1 : 1) * (hash >> 29 & 1 ? 0.5 : 1) * offset[1]) /
           0.7556;
  const int *edge = edges[hash >> 28];
  return (edge[0] * offset[0] + edge[1] * offset[1] + edge[2] * offset[2]) /
         (noise->dimensions == 3 ? 1.0364 : 1);
}

static double octave_at(const oracle *noise, int octave, const double *place) {
  double sum = 0;
  for (int corner = 0; corner < 1 << noise->dimensions; corner++) {
    i64 cell[3] = {0};
    double offset[3] = {0};
    double weight = 1;
    for (int axis = 0; axis < noise->dimensions; axis++) {
      cell[axis] = (i64)floor(place[axis]) + (corner >> axis & 1);
      offset[axis] = place[axis] - (double)cell[axis];
      weight *= fade(1 - fabs(offset[axis]));
    }
    sum += weight * ramp_at(noise, octave, cell, offset);
  }
  return sum;
}

static double folded(const oracle *noise, double value, double so_far) {
  const double deviation = noise->dimensions == 3                     ? 0.269 / 1.0364
                           : noise->params.kind == STREW_NOISE_PERLIN ? 0.241 / 0.7556
                                                                      : 0.252;
  const double crest = pow(fmax(0, 1 - 0.41 * fabs(value) / deviation), 2);
  if (noise->params.fractal == STREW_FRACTAL_RIDGED)
    return 2 * crest * fmin(1, 0.25 + 1.25 * (so_far + 1) / 2) - 1;
  return noise->params.fractal == STREW_FRACTAL_BILLOW ? 1 - 2 * crest : value;
}

static double height_at(const oracle *noise, const double *position) {
  const strew_noise_params *params = &noise->params;
  double shifts[3] = {0};
  double sum = 0;
  double total = 0;
  for (int octave = 0; octave < params->octaves; octave++) {
    double place[3] = {0};
    for (int axis = 0; axis < noise->dimensions; axis++) {
      /* With a lacunarity of 2, runs of eight octaves double the shifts before them. */
      shifts[axis] *= params->lacunarity == 2 && octave % 8 ? 2 : 0;
      if (params->kind == STREW_NOISE_PERLIN)
        shifts[axis] += ldexp((double)(random_of(noise, octave, axis) >> 34), -30);
      place[axis] =
          position[axis] / params->wavelength * pow(params->lacunarity, octave) + shifts[axis];
    }
    sum += pow(params->gain, octave) *
           folded(noise, octave_at(noise, octave, place), octave ? sum / total : 1);
    total += pow(params->gain, octave);
  }
  return params->amplitude * sum / total;
}

double perlin_height(const strew_noise_params *params, int dimensions, const double *position) {
  strew_noise_params warp =
      params_of(params->warp_wavelength > 0 ? params->warp_wavelength : params->wavelength,
                params->warp_octaves);
  warp.amplitude = params->warp;
  double moved[3] = {0};
  for (int axis = 0; axis < dimensions; axis++) {
    const oracle shift = oracle_for(
        warp, dimensions, hash_with(key_for(params->seed, PURPOSE_NOISE_WARP), (u64)axis));
    moved[axis] = position[axis] + (params->warp > 0 ? height_at(&shift, position) : 0);
  }
  const oracle noise = oracle_for(*params, dimensions, key_for(params->seed, PURPOSE_NOISE));
  return height_at(&noise, moved);
}
