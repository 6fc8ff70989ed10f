/* Labelled charts, drawn into a page. */
#ifndef STREW_CHARTS_CHART_H
#define STREW_CHARTS_CHART_H

#include "page.h"

typedef struct strew_axis {
  const char *label;
  double low, high; /* If equal, round numbers that span the series and marks. */
  bool has_zero;    /* Such a span includes 0. */
} strew_axis;

typedef struct strew_series {
  const char *name; /* For the legend, or NULL. */
  size_t count;
  const double *x;     /* NULL counts 0, 1, 2... */
  const double *y;     /* A value that is not finite leaves a gap. */
  double column_width; /* Draws columns of this width, centred on x. 0 draws a line. */
} strew_series;

/* A dashed line to compare with. */
typedef struct strew_mark {
  const char *label;
  double value;
  bool is_upright; /* The value is an x. */
} strew_mark;

typedef struct strew_chart {
  const char *title;
  strew_axis x, y;
  const strew_series *series;
  size_t series_count;
  const strew_mark *marks;
  size_t mark_count;
  bool is_to_scale; /* A unit is as long on both axes. */
} strew_chart;

/* Draws a chart, labels included, within `area`. Returns the part that lies between its axes, for
 * the caller to draw more in. */
strew_area strew_chart_draw(FILE *file, strew_area area, const strew_chart *chart);

typedef struct strew_bar {
  const char *label;
  double value;     /* Not negative. */
  const char *note; /* Stands after the bar; NULL puts the value there. */
  size_t color;     /* Bars with the same number look alike. */
} strew_bar;

/* Level bars, one under the other. Returns the height that they took. */
double strew_bars_draw(FILE *file, strew_area area, const char *title, const strew_bar *bars,
                       size_t count);

#endif
