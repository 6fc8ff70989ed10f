/* An analysis as JSON, as text and as a page of plots. */
#ifndef STREW_ANALYSIS_OUTPUT_H
#define STREW_ANALYSIS_OUTPUT_H

#include <strew/analyze.h>

#include "analysis/halftones/halftones.h"
#include "analysis/space.h"
#include "common/charts/chart.h"

extern const char *const strew_spectrum_methods[];

void strew_write_analysis_json(strew_job *job, const strew_analyze_params *params,
                               const strew_analysis *analysis);

typedef struct strew_summary {
  size_t count;
  struct {
    const char *name;
    char value[160];
  } lines[12];
} strew_summary;

/* The main figures in words. */
strew_summary strew_summarize(const strew_analysis *analysis);

/* `space` is for points, and `shown` for a grid. */
void strew_write_analysis_plot(strew_job *job, const strew_request *request,
                               const strew_space *space, const strew_signal *shown,
                               const strew_analysis *analysis);

/* The points, or a part of them small enough to be seen. */
void strew_draw_points(strew_job *job, FILE *file, strew_area area, const strew_points *points,
                       const strew_space *space, const strew_analysis *analysis);

void strew_draw_halftone(strew_job *job, FILE *file, strew_area area, const strew_signal *shown,
                         const strew_halftone *halftone);
void strew_draw_blur_errors(FILE *file, strew_area area, const strew_halftone *halftone);

#endif
