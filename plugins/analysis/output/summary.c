#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "output.h"

/* Adds to the newest line or, with a name, starts another. */
STREW_PRINTF(3) static void say(strew_summary *summary, const char *name, const char *format, ...) {
  if (name)
    summary->lines[summary->count++].name = name;
  char *value = summary->lines[summary->count - 1].value;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(value + strlen(value), sizeof summary->lines->value - strlen(value), format, arguments);
  va_end(arguments);
}

static void say_position(strew_summary *summary, const double *position, int dimensions,
                         const double *size) {
  for (int axis = 0; axis < dimensions; axis++) {
    const bool is_far = fabs(position[axis]) > 10 * size[axis];
    say(summary, NULL, "%s%.*g", axis ? ", " : "(", is_far ? 10 : 5, position[axis]);
  }
  say(summary, NULL, ")");
}

static void say_domain(strew_summary *summary, const strew_analysis *analysis) {
  say(summary, "domain", "%s%.6g", analysis->periodic ? "periodic, " : "", analysis->size[0]);
  for (int axis = 1; axis < analysis->dimensions; axis++)
    say(summary, NULL, " x %.6g", analysis->size[axis]);
  say(summary, NULL, " from ");
  say_position(summary, analysis->origin, analysis->dimensions, analysis->size);
  say(summary, NULL, ", %s %.6g", analysis->dimensions == 3 ? "volume" : "area", analysis->measure);
}

static void say_spectrum(strew_summary *summary, const strew_spectrum *spectrum) {
  say(summary, "spectrum", "%s, %d run%s", strew_spectrum_methods[spectrum->method], spectrum->runs,
      spectrum->runs == 1 ? "" : "s");
  if (!isnan(spectrum->low_power))
    say(summary, "low power", "%.3g (white noise: 1)", spectrum->low_power);
  if (!isnan(spectrum->mean_anisotropy))
    say(summary, "anisotropy", "%.1f dB (isotropic: %.1f dB)",
        round(10 * spectrum->mean_anisotropy) / 10 + 0.0, 0 - 10 * log10(spectrum->runs));
}

static void say_halftone(strew_summary *summary, const strew_halftone *halftone) {
  say(summary, halftone->is_map ? "threshold map" : "image", "%zu x %zu", halftone->resolution[0],
      halftone->resolution[1]);
  if (halftone->resolution[2] > 1)
    say(summary, NULL, " x %zu", halftone->resolution[2]);
  if (halftone->is_map)
    say(summary, NULL, ", %zu levels", halftone->levels);
  else
    say(summary, "tone", "%.2f%% of white", 100 * halftone->tone);
  if (!isnan(halftone->tone_error))
    say(summary, NULL, "; the original has %.2f%%", 100 * (halftone->tone - halftone->tone_error));
  if (isnan(halftone->blurred_error))
    say(summary, "blurred error", "needs the original");
  else
    say(summary, "blurred error", "%.4g at a sigma of 1.5 pixels", halftone->blurred_error);
  if (halftone->resolution[2] > 1) {
    say(summary, "within layers", "%.4g", halftone->layer_error);
    say(summary, "across layers", "%.4g", halftone->time_error);
  }
}

static strew_summary summarize_points(const strew_analysis *analysis) {
  strew_summary summary = {0};
  say(&summary, "points", "%zu in %dD", analysis->count, analysis->dimensions);
  if (analysis->duplicates)
    say(&summary, NULL, "; duplicates: %zu", analysis->duplicates);
  if (analysis->outside)
    say(&summary, NULL, "; outside the domain: %zu", analysis->outside);
  say_domain(&summary, analysis);
  if (analysis->count > 1) {
    say(&summary, "closest pair", "%.6g, between points %zu and %zu", analysis->min_distance,
        analysis->closest_pair[0], analysis->closest_pair[1]);
    say(&summary, "nearest neighbour", "%.6g on average, %.6g at most", analysis->mean_distance,
        analysis->max_distance);
  }
  if (!isnan(analysis->largest_gap)) {
    say(&summary, "largest gap", "%.5g at ", analysis->largest_gap);
    say_position(&summary, analysis->gap_position, analysis->dimensions, analysis->size);
    if (analysis->min_distance > 0)
      say(&summary, NULL, "; %.4g x the closest pair",
          analysis->largest_gap / analysis->min_distance);
  }
  if (!isnan(analysis->relative_radius)) {
    say(&summary, "relative radius", "%.4g", analysis->relative_radius);
    say(&summary, "packing", "%.4g", analysis->packing);
  }
  return summary;
}

strew_summary strew_summarize(const strew_analysis *analysis) {
  strew_summary summary = analysis->halftone ? (strew_summary){0} : summarize_points(analysis);
  if (analysis->halftone)
    say_halftone(&summary, analysis->halftone);
  if (analysis->spectrum)
    say_spectrum(&summary, analysis->spectrum);
  return summary;
}
