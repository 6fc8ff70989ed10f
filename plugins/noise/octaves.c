#include "octaves.h"

#include <math.h>

#include "dialect/hash.h"

/* Each doubling costs a bit of the fraction, so the place is worked out afresh this often. */
enum { DOUBLING_RUN = 8 };

/* The automaton's patches grow about this wide, as a Perlin hill is a wavelength wide. */
enum { CELLS_PER_WAVELENGTH = 8 };

/* With this, a folded octave's mean is near 0. */
#define FOLD_PER_DEVIATION 0.41

/* One octave, with its gradients as long as the kernels make them. `peak` is the value with every
 * corner's gradient at its worst, at the worst spot of the cell, rounded up. */
typedef struct octave_range {
  double peak, deviation;
} octave_range;

static octave_range range_of(bool is_classic, int dimensions) {
  if (dimensions == 3)
    return (octave_range){2 * 1.0364, 2 * 0.269};
  return is_classic ? (octave_range){2, 2 * 0.252} : (octave_range){0.7556, 0.241};
}

static void place_axis(noise_octave *octave, u32 axis, double frequency,
                       const strew_domain *domain) {
  octave->frequency[axis] = frequency;
  if (domain->periodic) {
    const double size = domain->size.values[axis];
    const double cells = fmax(1, floor(size * frequency + 0.5));
    octave->frequency[axis] = cells / size;
    octave->period[axis] = (u32)fmin(cells, STREW_MAX_COUNT);
  }
}

/* Lattices and keys, with no weights yet. */
static strew_octaves lay_octaves(const strew_noise_params *params, const strew_domain *domain,
                                 int dimensions, u64 key) {
  const bool is_classic = params->kind == STREW_NOISE_PERLIN_CLASSIC;
  strew_octaves octaves = {0};
  double frequency = 1 / params->wavelength;
  for (int index = 0; index < params->octaves; index++) {
    noise_octave *octave = &octaves.list[index];
    for (u32 axis = 0; axis < (u32)dimensions; axis++) {
      const u64 random = hash_with(key, 3 * (u32)index + axis);
      place_axis(octave, axis, frequency, domain);
      octave->shift[axis] = is_classic ? 0 : (u32)(random >> (64 - FIXED_BITS));
      octave->key[axis] = is_classic ? 0 : (u32)random;
      octaves.most_cells = fmax(octaves.most_cells, octave->frequency[axis]);
    }
    octave->doubles = params->lacunarity == 2 && !domain->periodic && index % DOUBLING_RUN;
    frequency *= params->lacunarity;
  }
  return octaves;
}

/* Nothing so faint can show, and its products could be subnormal, which devices treat apart. */
static float unless_faint(double weight) { return weight > 0x1p-40 ? (float)weight : 0; }

/* Weights for octaves that add up, so that their peaks together make 1. */
static void weigh_octaves(strew_octaves *octaves, const strew_noise_params *params,
                          octave_range range) {
  double strengths[STREW_MAX_OCTAVES];
  double total = 0;
  for (int index = 0; index < params->octaves; index++) {
    strengths[index] = index ? strengths[index - 1] * params->gain : 1;
    total += strengths[index];
  }
  double power = 0;
  double so_far = 0;
  for (int index = 0; index < params->octaves; index++) {
    const double weight = strengths[index] / total / range.peak;
    noise_octave *octave = &octaves->list[index];
    octave->weight = unless_faint(weight);
    so_far += octave->weight;
    octave->second_weight = so_far > 0 ? (float)(1 / so_far) : 0;
    power += weight * weight;
  }
  octaves->deviation = range.deviation * sqrt(power);
}

strew_octaves strew_perlin_octaves(const strew_noise_params *params, const strew_domain *domain,
                                   int dimensions) {
  strew_octaves octaves =
      lay_octaves(params, domain, dimensions, key_for(params->seed, PURPOSE_NOISE));
  const octave_range range = range_of(params->kind == STREW_NOISE_PERLIN_CLASSIC, dimensions);
  /* Ridges spread wider, since low ground makes the octaves after it lower too. */
  const octave_range folded = {1, params->fractal == STREW_FRACTAL_RIDGED ? 0.8 : 0.56};
  weigh_octaves(&octaves, params, params->fractal == STREW_FRACTAL_PLAIN ? range : folded);
  octaves.fold = (float)(FOLD_PER_DEVIATION / range.deviation);
  return octaves;
}

strew_octaves strew_warp_octaves(const strew_noise_params *params, const strew_domain *domain,
                                 int dimensions, int axis) {
  const strew_noise_params warp = {
      .wavelength = params->warp_wavelength > 0 ? params->warp_wavelength : params->wavelength,
      .octaves = params->warp_octaves,
      .gain = 0.5,
      .lacunarity = 2};
  const u64 key = hash_with(key_for(params->seed, PURPOSE_NOISE_WARP), (u64)axis);
  strew_octaves octaves = lay_octaves(&warp, domain, dimensions, key);
  weigh_octaves(&octaves, &warp, range_of(false, dimensions));
  return octaves;
}

strew_octaves strew_diamond_octaves(const strew_noise_params *params, const strew_domain *domain) {
  strew_octaves octaves =
      lay_octaves(params, domain, 2, key_for(params->seed, PURPOSE_DIAMOND_SQUARE));
  /* A centre is the root of 2 further from its corners than an edge's middle, so its lift is half
   * an octave stronger. A middle gets half of that lift, through its two centres, and its own. */
  double centres[STREW_MAX_OCTAVES] = {1};
  double middles[STREW_MAX_OCTAVES] = {1};
  double total = 1;
  for (int index = 1; index < params->octaves; index++) {
    centres[index] = middles[index - 1] * sqrt(params->gain);
    middles[index] = middles[index - 1] * params->gain;
    total += fmax(centres[index], centres[index] / 2 + middles[index]);
    /* Only the first lattice is rounded to fit a period. */
    noise_octave *octave = &octaves.list[index];
    for (int axis = 0; axis < 2; axis++) {
      octave->frequency[axis] = 2 * octave[-1].frequency[axis];
      octave->period[axis] = 2 * octave[-1].period[axis];
      octaves.most_cells = fmax(octaves.most_cells, octave->frequency[axis]);
    }
  }
  double power = 0;
  for (int index = 0; index < params->octaves; index++) {
    octaves.list[index].weight = unless_faint(centres[index] / total);
    octaves.list[index].second_weight = unless_faint(middles[index] / total);
    const double centre = centres[index] / total;
    const double middle = middles[index] / total;
    /* Fitted to measurements. */
    power += index ? 0.06 * (centre * centre + middle * middle) : 0.11 * centre * centre;
  }
  octaves.deviation = sqrt(power);
  return octaves;
}

strew_octaves strew_cellular_octaves(const strew_noise_params *params, const strew_domain *domain) {
  strew_noise_params cells = *params;
  cells.wavelength /= CELLS_PER_WAVELENGTH;
  strew_octaves octaves = lay_octaves(&cells, domain, 2, key_for(params->seed, PURPOSE_CELLULAR));
  /* Fitted to measurements: medians draw together, and come to rest. */
  const double age = 1 + params->generations;
  weigh_octaves(&octaves, params, (octave_range){1, 0.145 + 0.25 / (age * sqrt(age))});
  return octaves;
}

void strew_shuffle_table(uint64_t seed, u32 table[NOISE_TABLE]) {
  for (u32 index = 0; index < NOISE_TABLE; index++) {
    const u64 other = hash_with(key_for(seed, PURPOSE_NOISE_TABLE), index) % (index + 1);
    table[index] = other < index ? table[other] : index;
    table[other] = index;
  }
}
