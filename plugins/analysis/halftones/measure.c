/* What is left of a map's dots, or of the difference between two images, once the eye blurs it. */
#include <math.h>
#include <stdlib.h>
#include <strew/halftoning.h>

#include "analysis/call.h"
#include "common/photos.h"
#include "common/ranking.h"
#include "halftones.h"

/* A map is judged at the greys between so many even steps. */
enum { GREYS = 16, USUAL_BLUR = 1, LEAST_SPECTRUM_SIDE = 8 };

static const double blur_sigmas[STREW_BLURS] = {1, 1.5, 2, 3, 4, 6};

strew_status strew_plan_halftone(strew_context *context, const strew_request *request,
                                 strew_plan *plan) {
  const strew_analyze_params *params = request->params;
  const char *unused = params->spectrum == STREW_SPECTRUM_EXACT ? "spectrum"
                       : params->max_frequency > 0              ? "max_frequency"
                       : params->taper                          ? "taper"
                                                                : NULL;
  if (unused)
    return strew_fail_param(context, unused,
                            "this %s is for points; a grid's spectrum is its own FFT", unused);
  strew_plan image = *plan;
  image.dimensions = params->original ? plan->dimensions : 2;
  strew_status status = strew_photo_check(context, &image, "analyze", NULL);
  const strew_plan *awaited = strew_result_stands_in_for(params->original);
  const strew_plan original = awaited ? *awaited : strew_plan_of(params->original);
  if (status == STREW_OK && params->original)
    status = strew_photo_check(context, &original, "original", "original");
  plan->is_on_host = true;
  plan->scratch_bytes = plan->count * (plan->count > STREW_MAX_MAP_SAMPLES ? 16 : 40);
  return status;
}

static strew_signal signal_like(const strew_grid *grid, float *values) {
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  return (strew_signal){{shape->columns, shape->rows, shape->layers}, values};
}

static bool has_size(const strew_result *result, const strew_signal *signal) {
  const strew_grid_shape *shape = result ? strew_result_grid_shape(result) : NULL;
  return shape && shape->columns == signal->size[0] && shape->rows == signal->size[1] &&
         shape->layers == signal->size[2];
}

/* Luminance from 0 to 1, over white where the image is transparent. */
static strew_signal light_of(strew_job *job, const strew_grid *image, bool is_linear) {
  const strew_photo photo = strew_job_photo(job, image, is_linear);
  const void *pixels = strew_job_view(job, photo.pixels);
  const u32 *lights = strew_job_view(job, photo.lights);
  const u8 *alphas = strew_job_view(job, photo.alphas);
  float *values = strew_job_allocate(job, strew_result_count(image), sizeof *values);
  for (u32 pixel = 0; values && pixel < photo.map.columns * photo.map.rows; pixel++) {
    const u32 dark = WHITE_LIGHT - photo_luminance(&photo.map, pixels, lights, pixel);
    values[pixel] =
        1 - (float)(dark * photo_alpha(&photo.map, alphas, pixel)) / (255.0F * WHITE_LIGHT);
  }
  return signal_like(image, values);
}

/* A map has about as many samples at each of its levels, of which there are at least four. */
static bool has_even_levels(strew_job *job, const strew_signal *shares, size_t *levels) {
  const size_t count = strew_signal_count(shares);
  u32 *tally = strew_job_allocate(job, count + 1, sizeof *tally);
  u32 least = UINT32_MAX, most = 0;
  for (size_t index = 0; tally && index < count; index++)
    tally[(size_t)((double)shares->values[index] * (double)count + 0.25)]++;
  for (size_t index = 0; tally && index <= count; index++) {
    *levels += tally[index] > 0;
    least = tally[index] ? lesser(least, tally[index]) : least;
    most = tally[index] > most ? tally[index] : most;
  }
  strew_job_free(job, tally);
  return *levels >= 4 && most <= 2 * least + 2;
}

/* A summary has only the usual blur. */
static bool wants_curve(const strew_analyze_params *params) {
  return params->path || params->plot || strew_analysis_destination(params);
}

/* Adds `share` of each of the signal's errors. */
static void add_errors(const strew_signal *signal, double share, bool has_curve, float *spare,
                       strew_halftone *found) {
  const bool is_stack = signal->size[2] > 1;
  const double usual = blur_sigmas[USUAL_BLUR];
  for (int blur = 0; blur < STREW_BLURS; blur++) {
    const double sigmas[3] = {blur_sigmas[blur], blur_sigmas[blur], is_stack * blur_sigmas[blur]};
    found->blur_errors[blur] +=
        has_curve || blur == USUAL_BLUR ? share * strew_blurred_rms(signal, sigmas, spare) : NAN;
  }
  found->layer_error +=
      is_stack ? share * strew_blurred_rms(signal, (double[]){usual, usual, 0}, spare) : NAN;
  found->time_error +=
      is_stack ? share * strew_blurred_rms(signal, (double[]){0, 0, usual}, spare) : NAN;
}

static double mean_of(const strew_signal *signal) {
  double sum = 0;
  for (size_t index = 0; index < strew_signal_count(signal); index++)
    sum += signal->values[index];
  return sum / (double)strew_signal_count(signal);
}

static void measure_map(strew_job *job, const strew_signal *shares, bool has_curve,
                        strew_halftone *found) {
  const size_t count = strew_signal_count(shares);
  strew_signal dots = *shares;
  dots.values = strew_job_allocate(job, count, 3 * sizeof(float));
  for (int grey = 1; dots.values && grey < GREYS && strew_job_progress(job, 0.5 * grey / GREYS);
       grey++) {
    for (size_t index = 0; index < count; index++)
      dots.values[index] = (float)(shares->values[index] < (float)grey / GREYS);
    const float mean = (float)mean_of(&dots);
    for (size_t index = 0; index < count; index++)
      dots.values[index] -= mean;
    add_errors(&dots, 1.0 / (GREYS - 1), has_curve, dots.values + count, found);
  }
  strew_job_free(job, dots.values);
}

/* What the spectrum is of: a map's thresholds, or an image's light less that of its original. */
static strew_signal noise_of(strew_job *job, const strew_analyze_params *params,
                             const strew_grid *grid, bool is_map) {
  if (is_map)
    return signal_like(grid, strew_job_equalize(job, grid, 0, strew_result_count(grid)));
  const strew_signal noise = light_of(job, grid, params->linear);
  if (!params->original || !noise.values)
    return noise;
  const strew_signal original = light_of(job, params->original, params->linear);
  for (size_t index = 0; original.values && index < strew_signal_count(&noise); index++)
    noise.values[index] -= original.values[index];
  strew_job_free(job, original.values);
  return noise;
}

static void measure_spectrum(strew_job *job, const strew_request *request,
                             const strew_signal *noise, strew_analysis *analysis) {
  const strew_analyze_params *params = request->params;
  const bool is_map = analysis->halftone->is_map;
  strew_spectrum *spectrum = strew_begin_grid_spectrum(job, noise, is_map, analysis);
  for (int run = 0; run < params->runs && strew_job_ok(job); run++) {
    strew_result *other = run ? strew_input_for_run(job, params, run) : NULL;
    if (run && !has_size(other, noise))
      strew_job_fail(job, STREW_ERROR_INPUT, "run %d gave no grid of the same size", run);
    const strew_signal own =
        run && strew_job_ok(job) ? noise_of(job, params, other, is_map) : *noise;
    const strew_stretch stretch = {0.5 + 0.5 * run / params->runs,
                                   0.5 + 0.5 * (run + 1) / params->runs};
    if (strew_job_ok(job))
      strew_add_grid_power(job, &own, is_map, stretch, spectrum);
    if (own.values != noise->values)
      strew_job_free(job, own.values);
    strew_result_free(other);
  }
  if (strew_job_ok(job))
    strew_end_grid_spectrum(job, analysis, spectrum);
}

/* Returns the image's light. */
static strew_signal measure_image(strew_job *job, const strew_request *request,
                                  const strew_signal *noise, strew_halftone *found) {
  const strew_analyze_params *params = request->params;
  strew_signal light = *noise;
  found->levels = 0;
  if (params->original) {
    float *spare = strew_job_allocate(job, strew_signal_count(noise), 2 * sizeof *spare);
    if (spare && noise->values) {
      found->tone_error = mean_of(noise);
      add_errors(noise, 1, wants_curve(params), spare, found);
    }
    strew_job_free(job, spare);
    light = light_of(job, request->input, params->linear);
  } else {
    for (int blur = 0; blur < STREW_BLURS; blur++)
      found->layer_error = found->time_error = found->blur_errors[blur] = NAN;
  }
  found->tone = light.values ? mean_of(&light) : NAN;
  return light;
}

/* Gives the analysis a halftone with no figure yet. NULL once the job has failed. */
static strew_halftone *begin(strew_job *job, const strew_signal *shape, strew_analysis *analysis) {
  strew_halftone *found = strew_job_ok(job) ? calloc(1, sizeof *found) : NULL;
  if (!found) {
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
    return NULL;
  }
  /* A spacing of two pixels puts the end of the low band at a quarter of a cycle. */
  *analysis = (strew_analysis){.dimensions = shape->size[2] > 1 ? 3 : 2,
                               .count = strew_signal_count(shape),
                               .mean_spacing = 2,
                               .halftone = found};
  memcpy(found->resolution, shape->size, sizeof found->resolution);
  memcpy(found->blur_sigmas, blur_sigmas, sizeof blur_sigmas);
  found->tone = found->tone_error = NAN;
  return found;
}

strew_signal strew_measure_halftone(strew_job *job, const strew_request *request,
                                    strew_analysis *analysis) {
  const strew_analyze_params *params = request->params;
  strew_signal noise = signal_like(request->input, NULL);
  if (params->original && !has_size(params->original, &noise))
    strew_job_check(job, strew_fail_param(strew_job_context(job), "original",
                                          "original must have the input's %zu x %zu pixels",
                                          noise.size[0], noise.size[1]));
  strew_halftone *found = begin(job, &noise, analysis);
  if (!found)
    return noise;
  const bool is_stack = analysis->dimensions == 3;
  if (!params->original && (is_stack || analysis->count <= STREW_MAX_MAP_SAMPLES)) {
    noise = noise_of(job, params, request->input, true);
    found->is_map = noise.values && (has_even_levels(job, &noise, &found->levels) || is_stack);
  }
  strew_signal shown = noise;
  if (found->is_map) {
    measure_map(job, &noise, wants_curve(params), found);
  } else {
    strew_job_free(job, noise.values);
    noise = noise_of(job, params, request->input, false);
    shown = measure_image(job, request, &noise, found);
  }
  found->blurred_error = found->blur_errors[USUAL_BLUR];
  if (strew_job_ok(job) && params->spectrum != STREW_SPECTRUM_NONE &&
      noise.size[0] >= LEAST_SPECTRUM_SIDE && noise.size[1] >= LEAST_SPECTRUM_SIDE)
    measure_spectrum(job, request, &noise, analysis);
  return shown;
}
