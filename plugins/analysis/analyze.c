/* The step `analyze`. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "call.h"
#include "output/output.h"
#include "spacing/spacing.h"
#include "spectrum/spectrum.h"

const char *const strew_spectrum_methods[] = {"auto", "exact", "gridded", "none", NULL};

static const strew_param param_table[] = {
    {.name = "path",
     .help = "Writes every figure, the histogram and the radial spectrum as JSON. A lone - prints "
             "it.",
     .type = STREW_PARAM_OUTPUT_PATH,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_analyze_params, path),
     .choices = (const char *const[]){".json", NULL}},
    {.name = "plot",
     .help = "Draws the points, the histogram and the spectrum on one page: .svg or .html.",
     .type = STREW_PARAM_OUTPUT_PATH,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_analyze_params, plot),
     .choices = strew_page_endings},
    {.name = "summary",
     .help = "Writes the main figures as a few lines of text. A lone - prints them.",
     .type = STREW_PARAM_OUTPUT_PATH,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_analyze_params, summary),
     .choices = (const char *const[]){".txt", "-", NULL}},
    {.name = "title",
     .help = "The plot's heading.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_analyze_params, title),
     .noun = "a line of text"},
    {.name = "runs",
     .help = "Averages the spectrum over this many seeds, by running the steps that made the input "
             "again.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_analyze_params, runs),
     .minimum = 1,
     .maximum = 10000},
    {.name = "spectrum",
     .help = "exact sums every wave on the device; gridded takes an FFT on the host. auto is exact "
             "for small sets, and finds no spectrum unless another parameter calls for one.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_analyze_params, spectrum),
     .choices = strew_spectrum_methods},
    {.name = "max_frequency",
     .help = "Where the spectrum ends, in cycles per unit. By default 4 per mean spacing, 2.5 in "
             "3D, and down to 1.5 for large sets.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_analyze_params, max_frequency),
     .maximum = INFINITY},
    {.name = "taper",
     .help = "Weighs the points by a Hann window, so that the walls of a box leave no cross in the "
             "spectrum.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_analyze_params, taper)},
    {.name = "original",
     .help = "What a dithered image was made from, for its blurred error: a file, or an earlier "
             "step's name.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_analyze_params, original)},
    {.name = "linear",
     .help = "Compares images in linear light, not by their sRGB numbers.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_analyze_params, linear)},
    {0},
};

static const strew_analysis_call defaults = {
    .params = {.struct_size = sizeof defaults, .runs = 1, .linear = true}};

static strew_status check_params(strew_context *context, const strew_analyze_params *params) {
  if (params->path && strew_page_kind_of(params->path) != STREW_PAGE_NONE)
    return strew_fail_param(context, "path", "path is for JSON; to draw %s, use plot",
                            params->path);
  if (params->runs > 1 && params->spectrum == STREW_SPECTRUM_NONE)
    return strew_fail_param(context, "runs", "runs averages the spectrum, but spectrum is none");
  if (params->runs > 1 && strew_analysis_destination(params) && !params->make_run)
    return strew_fail_param(context, "runs",
                            "more than one run needs make_run, to give the points");
  if (params->path && params->summary && !strcmp(params->path, "-") &&
      !strcmp(params->summary, "-"))
    return strew_fail_param(context, "summary", "path and summary cannot share standard output");
  return strew_page_check_pixels(context, "plot", params->plot);
}

static strew_status plan_analyze(strew_context *context, const strew_request *request,
                                 strew_plan *plan) {
  const strew_analyze_params *params = request->params;
  if (plan->kind == STREW_KIND_NONE)
    return strew_fail(
        context, STREW_ERROR_INPUT,
        "there is nothing to analyze: give it points or an image, or put a step first");
  plan->repeating_param = params->runs > 1 && !params->make_run ? "runs" : NULL;
  if (!params->plot)
    strew_note_idle(context, "title", "a plot");
  if (plan->kind == STREW_KIND_GRID)
    strew_note_idle(context, "spectrum", "points");
  if (!params->original)
    strew_note_idle(context, "linear", "an image with an original");
  strew_status status = check_params(context, params);
  if (plan->kind == STREW_KIND_GRID)
    return status == STREW_OK ? strew_plan_halftone(context, request, plan) : status;
  if (params->original)
    return strew_fail_param(context, "original", "original is for a dithered image, not points");
  strew_spectrum_plan spectrum = {0};
  if (status == STREW_OK)
    status = strew_space_check(context, request->domain, plan->dimensions);
  if (status == STREW_OK)
    status = strew_plan_spectrum(context, request, plan, &spectrum);
  plan->is_on_host = spectrum.method != STREW_SPECTRUM_EXACT;
  plan->scalar_seconds = spectrum.scalar_seconds;
  plan->scratch_bytes = fmax(plan->count * STREW_SPACING_BYTES, spectrum.bytes);
  return status;
}

static void measure(strew_job *job, const strew_request *request, const strew_space *space,
                    strew_analysis *analysis) {
  const strew_analyze_params *params = request->params;
  strew_context *context = strew_job_context(job);
  const strew_plan input = strew_plan_of(request->input);
  strew_spectrum_plan spectrum;
  strew_job_check(job, strew_plan_spectrum(context, request, &input, &spectrum));
  const bool has_spectrum = spectrum.method != STREW_SPECTRUM_NONE;
  const double done = has_spectrum ? 0.5 / params->runs : 1;
  if (!strew_measure_spacing(job, space, request->input, done, analysis))
    return;
  if (analysis->outside)
    strew_log(context, STREW_LOG_WARNING, "%zu of %zu points lie outside the domain",
              analysis->outside, analysis->count);
  if (analysis->gap_tolerance > STREW_GAP_TOLERANCE)
    strew_log(context, STREW_LOG_WARNING,
              "so many spots tie for the largest gap that it is known only to %.2g%%",
              100 * analysis->gap_tolerance);
  if (has_spectrum && !isnan(analysis->mean_spacing))
    strew_measure_spectrum(job, request, space, spectrum.method, (strew_stretch){done, 1},
                           analysis);
  else if (has_spectrum && (params->spectrum != STREW_SPECTRUM_AUTO || params->runs > 1))
    strew_job_fail(job, STREW_ERROR_INPUT, "a spectrum needs %s",
                   space->measure > 0 ? "points inside the domain"
                                      : "a domain that is not flat; give it a size");
}

static void report_halftone(strew_job *job, const strew_halftone *halftone) {
  if (!isnan(halftone->blurred_error))
    strew_job_figure(job, "blurred_error", halftone->blurred_error);
  if (!isnan(halftone->tone_error))
    strew_job_figure(job, "tone_error", halftone->tone_error);
}

static void report_spacing(strew_job *job, const strew_analysis *analysis) {
  strew_job_figure(job, "min_distance", analysis->min_distance);
  strew_job_figure(job, "relative_radius", analysis->relative_radius);
  strew_job_figure(job, "largest_gap", analysis->largest_gap);
  strew_job_figure(job, "packing", analysis->packing);
  strew_job_figure(job, "duplicates", (double)analysis->duplicates);
  strew_job_figure(job, "outside", (double)analysis->outside);
}

static void report_figures(strew_job *job, const strew_analysis *analysis) {
  if (analysis->halftone)
    report_halftone(job, analysis->halftone);
  else
    report_spacing(job, analysis);
  if (analysis->spectrum) {
    /* Figures are compared between devices, and further digits depend on BLAS and FFT libraries. */
    strew_job_figure(job, "low_power", round(analysis->spectrum->low_power * 1e4) / 1e4);
    strew_job_figure(job, "mean_anisotropy",
                     round(analysis->spectrum->mean_anisotropy * 100) / 100 + 0.0);
  }
}

/* With no file to write, the lines go to the log, or a config's bare `analyze` would show nothing.
 */
static void write_summary(strew_job *job, const char *path, const strew_analysis *analysis) {
  const strew_summary summary = strew_summarize(analysis);
  FILE *file = path ? strew_job_output(job, path) : NULL;
  for (size_t line = 0; line < summary.count && strew_job_ok(job); line++) {
    char text[200];
    snprintf(text, sizeof text, "%-18s %s", summary.lines[line].name, summary.lines[line].value);
    if (file)
      fprintf(file, "%s\n", text);
    else
      strew_log(strew_job_context(job), STREW_LOG_INFO, "%s", text);
  }
}

static strew_result *run_analyze(strew_job *job, const strew_request *request) {
  const strew_analyze_params *params = request->params;
  strew_analysis **destination = strew_analysis_destination(params);
  const bool is_grid = strew_result_kind(request->input) == STREW_KIND_GRID;
  strew_space space = {0};
  if (!is_grid && !strew_space_for(job, request->domain, request->input, &space))
    return NULL;
  strew_analysis *analysis = calloc(1, sizeof *analysis);
  if (!analysis) {
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
    return NULL;
  }
  strew_signal shown = {0};
  if (is_grid)
    shown = strew_measure_halftone(job, request, analysis);
  else
    measure(job, request, &space, analysis);
  report_figures(job, analysis);
  if (params->path)
    strew_write_analysis_json(job, params, analysis);
  if (params->plot)
    strew_write_analysis_plot(job, request, &space, &shown, analysis);
  if (strew_job_ok(job) && (params->summary || !(params->path || params->plot || destination)))
    write_summary(job, params->summary, analysis);
  /* A device that failed may have left an earlier one there. */
  strew_analysis_free(destination ? *destination : analysis);
  if (destination)
    *destination = analysis;
  return strew_job_derive(job, request->input);
}

const strew_step strew_analyze_step = {
    .table = {"analyze", "Measures points, a threshold map or a dithered image, and passes it on.",
              param_table, &defaults, sizeof defaults},
    .roles = STREW_STEP_PASSES_INPUT,
    .plan = plan_analyze,
    .run = run_analyze,
};

void strew_analyze_init(strew_analyze_params *params, size_t struct_size) {
  strew_params_init(&strew_analyze_step.table, params, struct_size);
}

strew_status strew_analyze(strew_context *context, const strew_domain *domain,
                           const strew_result *input, const strew_analyze_params *params,
                           strew_analysis **analysis) {
  strew_analysis *made = NULL;
  strew_analysis_call call = {defaults.params, &made};
  const size_t size = params ? params->struct_size : sizeof call.params;
  const bool is_known = size >= sizeof size && size <= sizeof call.params;
  if (params && is_known)
    memcpy(&call.params, params, size);
  call.params.struct_size = is_known ? sizeof call : 0; /* The core refuses 0. */
  const strew_status status =
      strew_step_call(context, &strew_analyze_step, domain, input, &call, NULL);
  if (analysis)
    *analysis = status == STREW_OK ? made : NULL;
  if (!analysis || status != STREW_OK)
    strew_analysis_free(made);
  return status;
}

void strew_analysis_free(strew_analysis *analysis) {
  if (!analysis)
    return;
  free((void *)analysis->spectrum);
  free((void *)analysis->halftone);
  free(analysis);
}
