/* Radially averaged power and anisotropy. In 3D a ring is a shell. */
#include "common/portable_math.h"
#include "spectrum.h"

typedef struct ring {
  double count, frequency, power, squares, greatest;
} ring;

/* Every ring then reaches each axis, unless the box is far from square. */
static double ring_width(const strew_analysis *analysis, double max_frequency) {
  const double *size = analysis->size;
  const double box = size[0] * size[1] * (analysis->dimensions == 3 ? size[2] : 1);
  const double width = fmin(1 / strew_side_of(box, analysis->dimensions), max_frequency / 8);
  return fmax(width, max_frequency / (STREW_MAX_RINGS - 1));
}

static void gather_rings(const strew_analysis *analysis, strew_spectrum *spectrum, ring *rings) {
  const int *cycles = spectrum->cycles;
  const double per_width = 1 / ring_width(analysis, spectrum->max_frequency);
  const double per_cycle = 1 / analysis->size[0], low_end = 0.5 / analysis->mean_spacing;
  const float *row = spectrum->power;
  ring low = {0};
  for (int z = -cycles[2]; z <= cycles[2]; z++) {
    for (int y = -cycles[1]; y <= cycles[1]; y++, row += cycles[0] + 1) {
      const double across = y / analysis->size[1], up = z ? z / analysis->size[2] : 0;
      /* Where x is 0, half of the frequencies mirror the others. */
      for (int x = z > 0 || (z == 0 && y > 0) ? 0 : 1; x <= cycles[0]; x++) {
        const double along = x * per_cycle, power = row[x];
        const double frequency = sqrt(along * along + across * across + up * up);
        if (frequency > spectrum->max_frequency * (1 + 1e-12))
          break;
        ring *own = &rings[(size_t)(frequency * per_width * 2 + 1) / 2];
        own->count++;
        own->frequency += frequency;
        own->power += power;
        own->squares += power * power;
        own->greatest = power > own->greatest ? power : own->greatest;
        low.count += frequency < low_end;
        low.power += frequency < low_end ? power : 0;
      }
    }
  }
  spectrum->low_power = low.count > 0 ? low.power / low.count : NAN;
}

static double decibels(double ratio) { return ratio > 0 ? 10 * log10(ratio) : NAN; }

void strew_fill_rings(strew_job *job, const strew_analysis *analysis, strew_spectrum *spectrum) {
  /* Between a lattice's peaks there is only rounding, whose shape means nothing. */
  const double least_power = 1e-6;
  ring *rings = strew_job_allocate(job, STREW_MAX_RINGS, sizeof *rings);
  if (!rings)
    return;
  gather_rings(analysis, spectrum, rings);
  double weighted = 0, weights = 0;
  spectrum->spike = NAN;
  for (const ring *own = rings; own < rings + STREW_MAX_RINGS; own++) {
    if (own->count == 0)
      continue;
    const double mean = own->power / own->count;
    double anisotropy = 0;
    if (own->count > 1 && mean > least_power) {
      anisotropy = (own->squares / (mean * mean) - own->count) / (own->count - 1);
      weighted += anisotropy * (own->count - 1);
      weights += own->count - 1;
      spectrum->spike = fmax(spectrum->spike, own->greatest / mean);
    }
    spectrum->ring_frequency[spectrum->ring_count] = own->frequency / own->count;
    spectrum->ring_power[spectrum->ring_count] = mean;
    spectrum->ring_anisotropy[spectrum->ring_count++] = decibels(anisotropy);
  }
  spectrum->mean_anisotropy = decibels(weights > 0 ? weighted / weights : 0);
}
