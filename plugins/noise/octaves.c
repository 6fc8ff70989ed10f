#include "octaves.h"

#include <math.h>

#include "dialect/hash.h"

/* Each doubling costs a bit of the fraction, so the place is worked out afresh this often. */
enum { DOUBLING_RUN = 8 };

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

strew_octaves strew_octaves_for(const strew_noise_params *params, const strew_domain *domain,
                                int dimensions) {
  const bool is_classic = params->kind == STREW_NOISE_PERLIN_CLASSIC;
  strew_octaves octaves = {0};
  double strengths[STREW_MAX_OCTAVES];
  double total = 0;
  double frequency = 1 / params->wavelength;
  for (int index = 0; index < params->octaves; index++) {
    noise_octave *octave = &octaves.list[index];
    for (u32 axis = 0; axis < (u32)dimensions; axis++) {
      const u64 random = hash_with(key_for(params->seed, PURPOSE_NOISE), 3 * (u32)index + axis);
      place_axis(octave, axis, frequency, domain);
      octave->shift[axis] = is_classic ? 0 : (u32)(random >> (64 - FIXED_BITS));
      octave->key[axis] = is_classic ? 0 : (u32)random;
      octaves.most_cells = fmax(octaves.most_cells, octave->frequency[axis]);
    }
    octave->doubles = params->lacunarity == 2 && !domain->periodic && index % DOUBLING_RUN;
    strengths[index] = index ? strengths[index - 1] * params->gain : 1;
    total += strengths[index];
    frequency *= params->lacunarity;
  }
  const octave_range range = range_of(is_classic, dimensions);
  double power = 0;
  for (int index = 0; index < params->octaves; index++) {
    const double weight = strengths[index] / total / range.peak;
    /* Nothing so faint can show, and its products could be subnormal, which devices treat apart. */
    octaves.list[index].weight = weight > 0x1p-40 ? (float)weight : 0;
    power += weight * weight;
  }
  octaves.deviation = range.deviation * sqrt(power);
  return octaves;
}

void strew_shuffle_table(uint64_t seed, u32 table[NOISE_TABLE]) {
  for (u32 index = 0; index < NOISE_TABLE; index++) {
    const u64 other = hash_with(key_for(seed, PURPOSE_NOISE_TABLE), index) % (index + 1);
    table[index] = other < index ? table[other] : index;
    table[other] = index;
  }
}
