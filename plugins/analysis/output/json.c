#include <jansson.h>
#include <math.h>

#include "output.h"

static json_t *number(double value) { return isfinite(value) ? json_real(value) : json_null(); }

/* Frees the list, and gives NULL, if the item cannot be added. */
static json_t *append(json_t *list, json_t *item) {
  if (json_array_append_new(list, item) == 0)
    return list;
  json_decref(list);
  return NULL;
}

static json_t *numbers(const double *values, size_t count) {
  json_t *list = json_array();
  for (size_t index = 0; index < count; index++)
    list = append(list, number(values[index]));
  return list;
}

static json_t *integers(const size_t *values, size_t count) {
  json_t *list = json_array();
  for (size_t index = 0; index < count; index++)
    list = append(list, json_integer((json_int_t)values[index]));
  return list;
}

static json_t *histogram_json(const strew_analysis *analysis) {
  if (analysis->count < 2)
    return json_null();
  double edges[STREW_HISTOGRAM_BINS + 1];
  for (int bin = 0; bin <= STREW_HISTOGRAM_BINS; bin++)
    edges[bin] = analysis->min_distance + bin * analysis->bin_width;
  edges[STREW_HISTOGRAM_BINS] = fmax(edges[STREW_HISTOGRAM_BINS], analysis->max_distance);
  return json_pack("{so so}", "edges", numbers(edges, STREW_HISTOGRAM_BINS + 1), "counts",
                   integers(analysis->bins, STREW_HISTOGRAM_BINS));
}

static json_t *spectrum_json(const strew_spectrum *spectrum, bool is_tapered) {
  if (!spectrum)
    return json_null();
  /* clang-format off */
  return json_pack("{ss si sb so so so so so so so}",
      "method", strew_spectrum_methods[spectrum->method],
      "runs", spectrum->runs,
      "taper", is_tapered,
      "max_frequency", number(spectrum->max_frequency),
      "low_power", number(spectrum->low_power),
      "mean_anisotropy", number(spectrum->mean_anisotropy),
      "spike", number(spectrum->spike),
      "frequency", numbers(spectrum->ring_frequency, spectrum->ring_count),
      "power", numbers(spectrum->ring_power, spectrum->ring_count),
      "anisotropy", numbers(spectrum->ring_anisotropy, spectrum->ring_count));
  /* clang-format on */
}

static json_t *halftone_json(const strew_analysis *analysis) {
  const strew_halftone *halftone = analysis->halftone;
  /* clang-format off */
  return json_pack("{ss sI si so so so s{so so} so so so so so}",
      "kind", halftone->is_map ? "map" : "image",
      "count", (json_int_t)analysis->count,
      "dimensions", analysis->dimensions,
      "resolution", integers(halftone->resolution, (size_t)analysis->dimensions),
      "levels", halftone->is_map ? json_integer((json_int_t)halftone->levels) : json_null(),
      "blurred_error", number(halftone->blurred_error),
      "blurs",
          "sigma", numbers(halftone->blur_sigmas, STREW_BLURS),
          "error", numbers(halftone->blur_errors, STREW_BLURS),
      "layer_error", number(halftone->layer_error),
      "time_error", number(halftone->time_error),
      "tone", number(halftone->tone),
      "tone_error", number(halftone->tone_error),
      "spectrum", spectrum_json(analysis->spectrum, !halftone->is_map));
  /* clang-format on */
}

static json_t *points_json(const strew_analyze_params *params, const strew_analysis *analysis) {
  const size_t axes = (size_t)analysis->dimensions;
  const bool has_gap = !isnan(analysis->largest_gap);
  /* clang-format off */
  return json_pack("{sI si sI sI so so so so so so so so so so s{so so sb so} so so}",
      "count", (json_int_t)analysis->count,
      "dimensions", analysis->dimensions,
      "outside", (json_int_t)analysis->outside,
      "duplicates", (json_int_t)analysis->duplicates,
      "min_distance", number(analysis->min_distance),
      "closest_pair", analysis->count > 1 ? integers(analysis->closest_pair, 2) : json_null(),
      "mean_distance", number(analysis->mean_distance),
      "max_distance", number(analysis->max_distance),
      "mean_spacing", number(analysis->mean_spacing),
      "relative_radius", number(analysis->relative_radius),
      "packing", number(analysis->packing),
      "largest_gap", number(analysis->largest_gap),
      "gap_position", has_gap ? numbers(analysis->gap_position, axes) : json_null(),
      "gap_tolerance", number(analysis->gap_tolerance),
      "domain",
          "origin", numbers(analysis->origin, axes),
          "size", numbers(analysis->size, axes),
          "periodic", analysis->periodic,
          "measure", number(analysis->measure),
      "histogram", histogram_json(analysis),
      "spectrum", spectrum_json(analysis->spectrum, params->taper));
  /* clang-format on */
}

void strew_write_analysis_json(strew_job *job, const strew_analyze_params *params,
                               const strew_analysis *analysis) {
  FILE *file = strew_job_output(job, params->path);
  if (!file)
    return;
  json_t *report = analysis->halftone ? halftone_json(analysis) : points_json(params, analysis);
  /* A failed write is reported, with its cause, when the file is closed. */
  if (!report ||
      (json_dumpf(report, file, JSON_INDENT(2) | JSON_REAL_PRECISION(17)) != 0 && !ferror(file)))
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
  fputc('\n', file);
  json_decref(report);
}
