/* The page: figures, the points, their histogram, and the spectrum in slices and rings. */
#include <math.h>

#include "output.h"

enum { PANEL = 400, PAGE_WIDTH = 3 * PANEL, CURVE_HEIGHT = 300, LINE = 18, MOST_PIXELS = 640 };

static const char *const frequency_label = "frequency (cycles per unit)";

static void draw_histogram(FILE *file, strew_area area, const strew_analysis *analysis) {
  double centres[STREW_HISTOGRAM_BINS], counts[STREW_HISTOGRAM_BINS];
  for (int bin = 0; bin < STREW_HISTOGRAM_BINS; bin++) {
    centres[bin] = analysis->min_distance + (bin + 0.5) * analysis->bin_width;
    counts[bin] = (double)analysis->bins[bin];
  }
  const strew_series series = {NULL, analysis->count > 1 ? STREW_HISTOGRAM_BINS : 0, centres,
                               counts, 0.9 * analysis->bin_width};
  const bool has_tail =
      analysis->max_distance > centres[STREW_HISTOGRAM_BINS - 1] + analysis->bin_width;
  const char *label = has_tail ? "distance (the last bin has all longer ones)" : "distance";
  strew_chart_draw(file, area,
                   &(strew_chart){.title = "Nearest neighbours",
                                  .x = {.label = label},
                                  .y = {.label = "points", .has_zero = true},
                                  .series = &series,
                                  .series_count = 1});
}

/* A plane of the spectrum, in which the third axis has a fixed number of cycles. */
typedef struct slice {
  int across, up, fixed_cycles;
} slice;

/* Twice the power of white noise shows blue noise's rings, and leaves any spike white. */
static uint8_t grey_of(const strew_spectrum *spectrum, slice plane, const size_t pixel[2],
                       const size_t pixels[2]) {
  const int axes[2] = {plane.across, plane.up};
  int from[2], to[2];
  for (int side = 0; side < 2; side++) {
    const size_t all = 2 * (size_t)spectrum->cycles[axes[side]] + 1;
    from[side] = (int)(pixel[side] * all / pixels[side]) - spectrum->cycles[axes[side]];
    to[side] = (int)((pixel[side] + 1) * all / pixels[side]) - spectrum->cycles[axes[side]];
  }
  int at[3] = {plane.fixed_cycles, plane.fixed_cycles, plane.fixed_cycles};
  double sum = 0;
  for (at[plane.up] = from[1]; at[plane.up] < to[1]; at[plane.up]++)
    for (at[plane.across] = from[0]; at[plane.across] < to[0]; at[plane.across]++)
      sum += strew_spectrum_power(spectrum, at[0], at[1], at[2]);
  return (uint8_t)fmin(255, 128 * sum / (to[0] - from[0]) / (to[1] - from[1]));
}

static void draw_slice(strew_job *job, FILE *file, strew_area area, const strew_analysis *analysis,
                       slice plane) {
  static const char *const labels[] = {"x frequency", "y frequency", "z frequency"};
  const strew_spectrum *spectrum = analysis->spectrum;
  const int axes[2] = {plane.across, plane.up}, fixed = 3 - plane.across - plane.up;
  char title[64] = "Power spectrum";
  if (analysis->dimensions == 3)
    snprintf(title, sizeof title, "Power at %s %.3g", labels[fixed],
             plane.fixed_cycles / analysis->size[fixed]);
  strew_axis spans[2];
  size_t pixels[2], pixel[2];
  for (int side = 0; side < 2; side++) {
    const int cycles = spectrum->cycles[axes[side]];
    const double reach = (cycles + 0.5) / analysis->size[axes[side]];
    spans[side] = (strew_axis){labels[axes[side]], -reach, reach, false};
    /* Each pixel is the mean of about the same number of frequencies. */
    pixels[side] = (size_t)(2 * cycles + 1) / (size_t)(2 * cycles / MOST_PIXELS + 1);
  }
  const strew_area plot =
      strew_chart_draw(file, area, &(strew_chart){.title = title, .x = spans[0], .y = spans[1]});
  uint8_t *greys = strew_job_allocate(job, pixels[0] * pixels[1], 1);
  if (!greys)
    return;
  for (pixel[1] = 0; pixel[1] < pixels[1]; pixel[1]++)
    for (pixel[0] = 0; pixel[0] < pixels[0]; pixel[0]++)
      greys[(pixels[1] - 1 - pixel[1]) * pixels[0] + pixel[0]] =
          grey_of(spectrum, plane, pixel, pixels);
  strew_page_pixels(job, file, plot, greys, pixels[0], pixels[1]);
}

static void draw_rings(FILE *file, double top, const strew_spectrum *spectrum) {
  const double isotropic = 0 - 10 * log10(spectrum->runs);
  strew_series series = {.count = spectrum->ring_count, .x = spectrum->ring_frequency};
  strew_mark mark = {.label = "white noise", .value = 1};
  strew_chart chart = {.title = "Radially averaged power",
                       .x = {frequency_label, 0, spectrum->max_frequency, true},
                       .y = {.label = "power", .has_zero = true},
                       .series = &series,
                       .series_count = 1,
                       .marks = &mark,
                       .mark_count = 1};
  series.y = spectrum->ring_power;
  strew_chart_draw(file, (strew_area){0, top, PAGE_WIDTH / 2.0, CURVE_HEIGHT}, &chart);
  series.y = spectrum->ring_anisotropy;
  mark = (strew_mark){.label = "isotropic", .value = isotropic};
  chart.title = "Anisotropy";
  chart.y = (strew_axis){"variance over squared mean (dB)", isotropic - 8, isotropic + 8, false};
  for (size_t ring = 0; ring < spectrum->ring_count; ring++)
    chart.y.high = fmax(chart.y.high, spectrum->ring_anisotropy[ring] + 1);
  strew_chart_draw(file, (strew_area){PAGE_WIDTH / 2.0, top, PAGE_WIDTH / 2.0, CURVE_HEIGHT},
                   &chart);
}

/* Its plot is square. */
static strew_area panel_at(int column, double top) {
  return (strew_area){column * PANEL, top, PANEL, PANEL - 8};
}

/* The three coordinate planes, and three planes through and beside the shell of the first peak. */
static void draw_slices(strew_job *job, FILE *file, double top, const strew_analysis *analysis) {
  static const slice planes[] = {{0, 1, 0}, {0, 2, 0}, {1, 2, 0}};
  const double highest =
      fmin(analysis->spectrum->cycles[2], 1.5 * analysis->size[2] / analysis->mean_spacing);
  for (int column = 0; column < 3; column++) {
    draw_slice(job, file, panel_at(column, top), analysis, planes[column]);
    draw_slice(job, file, panel_at(column, top + PANEL), analysis,
               (slice){0, 1, (int)(highest * (column + 1.5) / 3.5)});
  }
}

void strew_write_analysis_plot(strew_job *job, const strew_request *request,
                               const strew_space *space, const strew_signal *shown,
                               const strew_analysis *analysis) {
  const strew_analyze_params *params = request->params;
  FILE *file = strew_job_output(job, params->plot);
  if (!file)
    return;
  const strew_spectrum *spectrum = analysis->spectrum;
  const strew_halftone *halftone = analysis->halftone;
  const bool has_slices = spectrum && analysis->dimensions == 3;
  const strew_summary summary = strew_summarize(analysis);
  const size_t lines = (summary.count + 1) / 2;
  const double top = 62 + LINE * (double)lines;
  const double rings_top = top + PANEL * (has_slices ? 3 : 1);
  const double height = rings_top + (spectrum ? CURVE_HEIGHT + 2 * LINE : 0);
  const char *title = params->title      ? params->title
                      : !halftone        ? "Analysis of a point set"
                      : halftone->is_map ? "Analysis of a threshold map"
                                         : "Analysis of an image";
  const strew_page_kind kind = strew_page_kind_of(params->plot);
  strew_page_begin(file, kind, title, PAGE_WIDTH, height);
  strew_page_text(file, STREW_TEXT_HEADING, 64, 36, title);
  for (size_t line = 0; line < summary.count; line++) {
    const double x = line < lines ? 64 : 64 + PAGE_WIDTH / 2.0 + 40;
    const double y = 62 + LINE * (double)(line < lines ? line : line - lines);
    strew_page_text(file, STREW_TEXT_NOTE, x, y, summary.lines[line].name);
    strew_page_text(file, STREW_TEXT_PLAIN, x + 124, y, summary.lines[line].value);
  }
  if (halftone)
    strew_draw_halftone(job, file, panel_at(0, top), shown, halftone);
  else
    strew_draw_points(job, file, panel_at(0, top), request->input, space, analysis);
  strew_area histogram = panel_at(1, top);
  if (spectrum && !has_slices) {
    draw_slice(job, file, panel_at(1, top), analysis, (slice){0, 1, 0});
    histogram = panel_at(2, top);
  }
  histogram.width = PAGE_WIDTH - histogram.x;
  if (halftone)
    strew_draw_blur_errors(file, histogram, halftone);
  else
    draw_histogram(file, histogram, analysis);
  if (has_slices)
    draw_slices(job, file, top + PANEL, analysis);
  if (spectrum) {
    draw_rings(file, rings_top, spectrum);
    strew_page_text(file, STREW_TEXT_NOTE, 64, height - LINE,
                    "In pictures of the spectrum, black is no power, mid-grey is that of white "
                    "noise, and white is twice that or more.");
  }
  strew_page_end(file, kind);
}
