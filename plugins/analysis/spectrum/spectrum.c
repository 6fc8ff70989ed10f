/* Bartlett's method: the mean of the periodograms of several runs. */
#include "spectrum.h"

#include <stdlib.h>
#include <string.h>

#include "common/portable_math.h"

/* Lighter points count for nothing, and products of their waves could be denormal. */
#define LEAST_WEIGHT 1e-7

typedef struct averaging {
  const strew_space *space;
  strew_band band;
  bool is_exact, is_tapered;
  strew_sums film; /* Not for a plain box, whose own shape shows only at frequency 0. */
  float *power;
} averaging;

static size_t weigh_points(const averaging *mean, const double *positions, size_t count,
                           strew_weighted_point *points) {
  const strew_space *space = mean->space;
  size_t kept = 0;
  for (size_t index = 0; index < count; index++) {
    strew_weighted_point *point = &points[kept];
    point->weight =
        strew_space_place(space, positions + index * (size_t)space->dimensions, point->at);
    for (int axis = 0; axis < space->dimensions; axis++) {
      const double share = (point->at[axis] - space->box.low[axis]) / space->size[axis];
      point->at[axis] = share < 0 ? 0 : share > 1 ? 1 : share;
      point->weight *= mean->is_tapered ? strew_taper_at(point->at[axis]) : 1;
    }
    kept += point->weight > LEAST_WEIGHT;
  }
  return kept;
}

/* Takes away what an even film of the same weight would give: that is the domain, not the noise. */
static void add_power(const averaging *mean, strew_sums sums, double weight, double scale) {
  const strew_band *band = &mean->band;
  const strew_sums film = mean->film;
  const double film_weight = film.values ? film.values[band->rows / 2 * film.stride].real : 0;
  const double density = film_weight > 0 ? weight / film_weight : 0;
  for (size_t row = 0; row < band->rows; row++) {
    for (size_t column = 0; column < band->columns; column++) {
      const strew_complex sum = sums.values[row * sums.stride + column];
      const strew_complex even =
          film.values ? film.values[row * film.stride + column] : (strew_complex){0, 0};
      const double real = sum.real - density * even.real;
      const double imaginary = sum.imaginary - density * even.imaginary;
      mean->power[row * band->columns + column] +=
          (float)((real * real + imaginary * imaginary) * scale);
    }
  }
  mean->power[band->rows / 2 * band->columns] = 0;
}

static void add_run(strew_job *job, const averaging *mean, const strew_points *input, int runs,
                    strew_stretch stretch) {
  const double *positions = strew_job_view(job, strew_result_position_buffer(input));
  strew_weighted_point *points = strew_job_allocate(job, strew_result_count(input), sizeof *points);
  if (!points)
    return;
  const size_t count = weigh_points(mean, positions, strew_result_count(input), points);
  double weight = 0, squares = 0;
  for (size_t index = 0; index < count; index++) {
    weight += points[index].weight;
    squares += points[index].weight * points[index].weight;
  }
  if (count == 0) {
    strew_job_fail(job, STREW_ERROR_INPUT, "a spectrum needs points inside the domain%s",
                   mean->is_tapered ? ", away from the walls that taper hides" : "");
    return;
  }
  const strew_sums sums = (mean->is_exact ? strew_exact_sums : strew_gridded_sums)(
      job, &mean->band, points, count, stretch);
  if (sums.values)
    add_power(mean, sums, weight, 1 / (squares * runs));
  strew_job_release(job, sums.buffer);
  strew_job_free(job, sums.block);
  strew_job_free(job, points);
}

static bool has_same_positions(strew_job *job, const strew_points *a, const strew_points *b) {
  const size_t count = strew_result_count(a);
  const void *first = strew_job_view(job, strew_result_position_buffer(a));
  const void *second = strew_job_view(job, strew_result_position_buffer(b));
  return second && count == strew_result_count(b) &&
         memcmp(first, second, count * (size_t)strew_result_dimensions(a) * sizeof(double)) == 0;
}

strew_result *strew_input_for_run(strew_job *job, const strew_analyze_params *params, int run) {
  if (!params->make_run)
    return strew_job_repeat_input(job, (uint64_t)run);
  strew_result *input = NULL;
  strew_job_check(job,
                  params->make_run(params->make_run_user, strew_job_context(job), run, &input));
  return input;
}

/* The caller frees the points, whether or not the job is still well. */
static strew_points *points_for_run(strew_job *job, const strew_request *request, int run) {
  strew_context *context = strew_job_context(job);
  strew_points *points = strew_input_for_run(job, request->params, run);
  const int dimensions = strew_result_dimensions(request->input);
  if (!points || !strew_result_position_buffer(points) ||
      strew_result_dimensions(points) != dimensions)
    strew_job_fail(job, STREW_ERROR_INPUT, "run %d gave no %dD points", run, dimensions);
  else if (run == 1 && has_same_positions(job, request->input, points))
    strew_job_check(job, strew_fail_param(context, "runs",
                                          "runs has nothing to average: another seed gives the "
                                          "same positions"));
  return points;
}

void strew_measure_spectrum(strew_job *job, const strew_request *request, const strew_space *space,
                            strew_spectrum_method method, strew_stretch stretch,
                            strew_analysis *analysis) {
  const strew_analyze_params *params = request->params;
  averaging mean = {
      .space = space, .is_exact = method == STREW_SPECTRUM_EXACT, .is_tapered = params->taper};
  double max_frequency = 0;
  if (!strew_choose_band(job, params, analysis, &mean.band, &max_frequency))
    return;
  strew_spectrum *spectrum =
      calloc(1, sizeof *spectrum + mean.band.rows * mean.band.columns * sizeof(float));
  if (!spectrum) {
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
    return;
  }
  analysis->spectrum = spectrum;
  spectrum->method = method;
  spectrum->runs = params->runs;
  spectrum->max_frequency = max_frequency;
  spectrum->power = mean.power = (float *)(spectrum + 1);
  memcpy(spectrum->cycles, mean.band.cycles, sizeof spectrum->cycles);

  const bool has_film = space->is_shaped || params->taper;
  const double step = (stretch.to - stretch.from) / (params->runs + has_film);
  if (has_film)
    mean.film = strew_film_sums(job, &mean.band, space, analysis->mean_spacing, params->taper,
                                (strew_stretch){stretch.from, stretch.from + step});
  for (int run = 0; run < params->runs && strew_job_ok(job); run++) {
    const double from = stretch.from + step * (run + has_film);
    strew_points *other = run ? points_for_run(job, request, run) : NULL;
    if (strew_job_ok(job))
      add_run(job, &mean, run ? other : request->input, params->runs,
              (strew_stretch){from, from + step});
    strew_result_free(other);
  }
  strew_fill_rings(job, analysis, spectrum);
}

double strew_spectrum_power(const strew_spectrum *spectrum, int x, int y, int z) {
  const int *cycles = spectrum->cycles;
  if (x < -cycles[0] || x > cycles[0] || y < -cycles[1] || y > cycles[1] || z < -cycles[2] ||
      z > cycles[2])
    return NAN;
  const ptrdiff_t sign = x < 0 ? -1 : 1;
  const ptrdiff_t row = (sign * z + cycles[2]) * (2 * cycles[1] + 1) + sign * y + cycles[1];
  return spectrum->power[row * (cycles[0] + 1) + sign * x];
}
