/* Periodograms. Each way to one gives the Fourier sums of weighted points in the unit box. */
#ifndef STREW_ANALYSIS_SPECTRUM_H
#define STREW_ANALYSIS_SPECTRUM_H

#include <strew/analyze.h>

#include "analysis/space.h"

/* The frequencies, in whole cycles across the box. A real signal's spectrum is symmetric, so x goes
 * from 0 only, along a row. The rows go through y, and then through z. */
typedef struct strew_band {
  int dimensions;
  int cycles[3];
  size_t columns, rows;
} strew_band;

typedef struct strew_weighted_point {
  double at[3]; /* From 0 to 1. */
  double weight;
} strew_weighted_point;

typedef struct strew_complex {
  float real, imaginary;
} strew_complex;

/* The sum of weight * exp(-2 pi i frequency . position), for each frequency of a band. */
typedef struct strew_sums {
  const strew_complex *values; /* NULL once the job has failed. */
  size_t stride;               /* From row to row. */
  void *block;                 /* The job's block or buffer that holds them. */
  strew_buffer *buffer;
} strew_sums;

/* The part of the job's progress that some work takes. */
typedef struct strew_stretch {
  double from, to;
} strew_stretch;

static inline bool strew_stretch_progress(strew_job *job, strew_stretch stretch, size_t done,
                                          size_t all) {
  return strew_job_progress(job, stretch.from +
                                     (stretch.to - stretch.from) * (double)done / (double)all);
}

strew_sums strew_exact_sums(strew_job *job, const strew_band *band,
                            const strew_weighted_point *points, size_t count,
                            strew_stretch stretch);
strew_sums strew_gridded_sums(strew_job *job, const strew_band *band,
                              const strew_weighted_point *points, size_t count,
                              strew_stretch stretch);

/* The sums of an even film over the space, thin enough to stand for points `spacing` apart. */
strew_sums strew_film_sums(strew_job *job, const strew_band *band, const strew_space *space,
                           double spacing, bool is_tapered, strew_stretch stretch);

/* The Hann window along one axis. */
double strew_taper_at(double share);

/* What a spectrum will take, as far as that is known before the points are. */
typedef struct strew_spectrum_plan {
  strew_spectrum_method method; /* Never STREW_SPECTRUM_AUTO. */
  double bytes, scalar_seconds;
} strew_spectrum_plan;

strew_status strew_plan_spectrum(strew_context *context, const strew_request *request,
                                 const strew_plan *input, strew_spectrum_plan *plan);

/* Chooses the frequencies, or fails the job if there would be too many or too few. */
bool strew_choose_band(strew_job *job, const strew_analyze_params *params,
                       const strew_analysis *analysis, strew_band *band, double *max_frequency);

/* The input of a run from 1 on. The caller frees it, whether or not the job is still well. */
strew_result *strew_input_for_run(strew_job *job, const strew_analyze_params *params, int run);

/* Gives the analysis, whose spacing is measured, a spectrum that it then owns. */
void strew_measure_spectrum(strew_job *job, const strew_request *request, const strew_space *space,
                            strew_spectrum_method method, strew_stretch stretch,
                            strew_analysis *analysis);

/* Reduces the power to rings, and the rings to single figures. */
void strew_fill_rings(strew_job *job, const strew_analysis *analysis, strew_spectrum *spectrum);

#endif
