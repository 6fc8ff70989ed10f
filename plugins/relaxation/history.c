#include "history.h"

#include <math.h>

#include "common/charts/chart.h"

enum { PLOT_WIDTH = 640, PLOT_HEIGHT = 400 };

static void write_log(FILE *file, const strew_relaxed *outcome, const double *radii) {
  fputs("iteration,relative_radius,closest_pair\n", file);
  for (int iteration = 0; iteration <= outcome->iterations; iteration++) {
    if (isfinite(outcome->history[iteration]))
      fprintf(file, "%d,%.6g,%.6g\n", iteration, radii[iteration], outcome->history[iteration]);
    else
      fprintf(file, "%d,,\n", iteration);
  }
}

static void write_plot(FILE *file, const strew_relax_params *params, const strew_relaxation *task,
                       const strew_relaxed *outcome, const double *radii) {
  char title[96];
  snprintf(title, sizeof title, "Relaxation of %zu points in %dD", task->count,
           task->domain->size.count);
  const strew_series series = {.count = (size_t)outcome->iterations + 1, .y = radii};
  const strew_mark marks[] = {{"target", params->relative_radius, false},
                              {"pushing starts", outcome->lloyd_iterations, true}};
  const strew_chart chart = {.title = title,
                             .x = {"iteration", 0, outcome->iterations, true},
                             .y.label = "relative radius",
                             .series = &series,
                             .series_count = 1,
                             .marks = marks,
                             .mark_count = (size_t)(params->relative_radius > 0) +
                                           (outcome->iterations > outcome->lloyd_iterations)};
  const strew_page_kind kind = strew_page_kind_of(params->plot);
  strew_page_begin(file, kind, title, PLOT_WIDTH, PLOT_HEIGHT);
  strew_chart_draw(file, (strew_area){0, 0, PLOT_WIDTH, PLOT_HEIGHT}, &chart);
  strew_page_end(file, kind);
}

void strew_relax_write_history(strew_job *job, const strew_relax_params *params,
                               const strew_relaxation *task, const strew_relaxed *outcome,
                               double densest) {
  double *radii = strew_job_allocate(job, (size_t)outcome->iterations + 1, sizeof *radii);
  if (!radii)
    return;
  for (int iteration = 0; iteration <= outcome->iterations; iteration++)
    radii[iteration] = outcome->history[iteration] / densest;
  FILE *log_file = params->history ? strew_job_output(job, params->history) : NULL;
  if (log_file)
    write_log(log_file, outcome, radii);
  FILE *plot_file = params->plot ? strew_job_output(job, params->plot) : NULL;
  if (plot_file)
    write_plot(plot_file, params, task, outcome, radii);
}
