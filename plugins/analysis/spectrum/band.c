/* Which frequencies a spectrum has, and by which method it is found. */
#include "common/portable_math.h"
#include "spectrum.h"

/* Counts of frequencies: what the default tries to stay under, and what nothing may pass. */
#define USUAL_FREQUENCIES 8e6
#define MOST_FREQUENCIES 1e8

/* Points times frequencies: where `auto` turns to the FFT, and what would take hours. */
#define QUICK_WAVES 5e8
#define MOST_WAVES 1e13

/* The power, the sums with their oversampled axis, and the film's. */
enum { BYTES_PER_FREQUENCY = 32, LEAST_CYCLES = 8, MOST_CYCLES = 1 << 22 };

static double frequency_count(int dimensions, const double size[3], double frequency) {
  double count = floor(frequency * size[0]) + 1;
  for (int axis = 1; axis < dimensions; axis++)
    count *= 2 * floor(frequency * size[axis]) + 1;
  return count;
}

static double longest_of(const double size[3]) { return fmax(size[0], fmax(size[1], size[2])); }

static double highest_frequency(int dimensions, const double size[3], double most_count) {
  double frequency = MOST_CYCLES / longest_of(size);
  while (frequency_count(dimensions, size, frequency) > most_count)
    frequency *= 0.99;
  return frequency;
}

/* Blue noise peaks a little above one cycle per spacing, and its ripples fade sooner in 3D. */
static double default_frequency(int dimensions, const double size[3], double spacing) {
  const double usual = fmin((dimensions == 3 ? 2.5 : 4) / spacing,
                            highest_frequency(dimensions, size, USUAL_FREQUENCIES));
  const double least = fmax(1.5 / spacing, LEAST_CYCLES / longest_of(size));
  return fmin(fmax(usual, least), highest_frequency(dimensions, size, MOST_FREQUENCIES / 2));
}

static strew_status check_frequency(strew_context *context, int dimensions, const double size[3],
                                    double frequency) {
  if (frequency * longest_of(size) < 1)
    return strew_fail_param(context, "max_frequency",
                            "max_frequency is under one cycle across the domain; use %.3g or more",
                            1.01 / longest_of(size));
  if (frequency_count(dimensions, size, frequency) > MOST_FREQUENCIES ||
      frequency * longest_of(size) > MOST_CYCLES)
    return strew_fail_param(context, "max_frequency",
                            "max_frequency asks for %.3g frequencies; this domain allows a "
                            "max_frequency of %.3g at most",
                            frequency_count(dimensions, size, frequency),
                            0.99 * highest_frequency(dimensions, size, MOST_FREQUENCIES));
  return STREW_OK;
}

static strew_status check_waves(strew_context *context, double waves) {
  if (waves <= MOST_WAVES)
    return STREW_OK;
  return strew_fail_param(context, "spectrum",
                          "an exact spectrum would sum %.3g waves, and %.3g is the most; use "
                          "gridded, or fewer runs or a lower max_frequency",
                          waves, MOST_WAVES);
}

strew_status strew_plan_spectrum(strew_context *context, const strew_request *request,
                                 const strew_plan *input, strew_spectrum_plan *plan) {
  const strew_analyze_params *params = request->params;
  const strew_numbers *given = &request->domain->size;
  const bool is_wanted = params->path || params->plot || params->runs > 1 || params->taper ||
                         params->max_frequency > 0;
  *plan = (strew_spectrum_plan){.method = STREW_SPECTRUM_NONE};
  if (params->spectrum == STREW_SPECTRUM_NONE ||
      (params->spectrum == STREW_SPECTRUM_AUTO && !is_wanted))
    return STREW_OK;
  /* The default count of frequencies hardly depends on the box, so a cube stands in for it. */
  const int dimensions = given->count ? given->count : input->dimensions == 3 ? 3 : 2;
  const double cube[3] = {1, 1, 1}, spacing = strew_side_of(1 / fmax(1, input->count), dimensions);
  double count = frequency_count(dimensions, cube, default_frequency(dimensions, cube, spacing));
  strew_status status = STREW_OK;
  if (params->max_frequency > 0 && given->count) {
    status = check_frequency(context, dimensions, given->values, params->max_frequency);
    count = frequency_count(dimensions, given->values, params->max_frequency);
  }
  const double waves = count * input->count * params->runs;
  const bool is_known =
      params->max_frequency > 0 ? given->count : !request->domain->mask && !request->domain->region;
  plan->method = params->spectrum != STREW_SPECTRUM_AUTO ? params->spectrum
                 : is_known && waves <= QUICK_WAVES      ? STREW_SPECTRUM_EXACT
                                                         : STREW_SPECTRUM_GRIDDED;
  plan->bytes = count * BYTES_PER_FREQUENCY + input->count * 2 * sizeof(strew_weighted_point);
  plan->scalar_seconds = waves * 1.5e-9;
  if (status == STREW_OK && is_known && plan->method == STREW_SPECTRUM_EXACT)
    status = check_waves(context, waves);
  return status;
}

bool strew_choose_band(strew_job *job, const strew_analyze_params *params,
                       const strew_analysis *analysis, strew_band *band, double *max_frequency) {
  strew_context *context = strew_job_context(job);
  const int dimensions = analysis->dimensions;
  *max_frequency = params->max_frequency > 0
                       ? params->max_frequency
                       : default_frequency(dimensions, analysis->size, analysis->mean_spacing);
  const double count = frequency_count(dimensions, analysis->size, *max_frequency);
  const strew_plan need = {.count = (double)analysis->count,
                           .scratch_bytes = count * BYTES_PER_FREQUENCY};
  if (!strew_job_check(job, check_frequency(context, dimensions, analysis->size, *max_frequency)) ||
      !strew_job_check(job, strew_plan_check_size(context, &need, "max_frequency")))
    return false;
  *band = (strew_band){.dimensions = dimensions, .rows = 1};
  for (int axis = 0; axis < dimensions; axis++) {
    band->cycles[axis] = (int)(*max_frequency * analysis->size[axis]);
    band->rows *= axis ? 2 * (size_t)band->cycles[axis] + 1 : 1;
  }
  band->columns = (size_t)band->cycles[0] + 1;
  return params->spectrum != STREW_SPECTRUM_EXACT ||
         strew_job_check(job, check_waves(context, count * need.count * params->runs));
}
