/* The analysis of threshold maps and dithered images. */
#ifndef STREW_ANALYSIS_HALFTONES_H
#define STREW_ANALYSIS_HALFTONES_H

#include "analysis/spectrum/spectrum.h"

/* A float for each sample of a grid, in its order. */
typedef struct strew_signal {
  size_t size[3];
  float *values; /* NULL once the job has failed. */
} strew_signal;

static inline size_t strew_signal_count(const strew_signal *signal) {
  return signal->size[0] * signal->size[1] * signal->size[2];
}

strew_status strew_plan_halftone(strew_context *context, const strew_request *request,
                                 strew_plan *plan);

/* Fills the analysis, which then owns its halftone and its spectrum. Returns what to show of the
 * input: its light, or a map's thresholds. */
strew_signal strew_measure_halftone(strew_job *job, const strew_request *request,
                                    strew_analysis *analysis);

/* The root mean square after a Gaussian blur that wraps around, with a sigma for each axis; 0
 * leaves an axis alone. `spare` has room for two signals. */
double strew_blurred_rms(const strew_signal *signal, const double sigmas[3], float *spare);

/* Makes the analysis a spectrum to add to. A map is taken whole, and an image in tapered blocks. */
strew_spectrum *strew_begin_grid_spectrum(strew_job *job, const strew_signal *signal, bool is_map,
                                          strew_analysis *analysis);
void strew_add_grid_power(strew_job *job, const strew_signal *signal, bool is_map,
                          strew_stretch stretch, strew_spectrum *spectrum);
void strew_end_grid_spectrum(strew_job *job, const strew_analysis *analysis,
                             strew_spectrum *spectrum);

#endif
