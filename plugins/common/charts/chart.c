#include "chart.h"

#include <math.h>
#include <string.h>

enum { LEFT = 64, RIGHT = 20, TOP = 30, BOTTOM = 46, LINE_HEIGHT = 17, LETTER_WIDTH = 7 };

/* Colours that most colour-blind readers can tell apart. */
static const char *color_of(size_t index) {
  static const char *const colors[] = {"#0072b2", "#d55e00", "#009e73",
                                       "#cc79a7", "#e69f00", "#56b4e9"};
  return colors[index % (sizeof colors / sizeof *colors)];
}

/* An axis on the page. */
typedef struct scale {
  double low, high;
  double start, length; /* In pixels. The length is negative upwards. */
} scale;

static double pixel_of(const scale *axis, double value) {
  const double share = (value - axis->low) / (axis->high - axis->low);
  return axis->start + axis->length * fmin(1, fmax(0, share));
}

/* 1, 2 or 5 times a power of ten, and at least `least`. */
static double round_step(double least) {
  double power = 1;
  while (power > least && power > 1e-300)
    power /= 10;
  while (power * 10 <= least && power < 1e300)
    power *= 10;
  const double ratio = least / power;
  return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

static double x_of(const strew_series *series, size_t index) {
  return series->x ? series->x[index] : (double)index;
}

static void include(scale *axis, double value) {
  if (isfinite(value)) {
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
  }
}

static scale span_of(const strew_chart *chart, bool is_x) {
  const strew_axis *given = is_x ? &chart->x : &chart->y;
  if (given->low < given->high)
    return (scale){.low = given->low, .high = given->high};
  scale axis = {.low = INFINITY, .high = -INFINITY};
  for (size_t which = 0; which < chart->series_count; which++) {
    const strew_series *series = &chart->series[which];
    for (size_t index = 0; index < series->count; index++)
      for (int side = -1; side <= 1; side += 2)
        include(&axis,
                is_x ? x_of(series, index) + side * series->column_width / 2 : series->y[index]);
  }
  for (size_t index = 0; index < chart->mark_count; index++)
    if (chart->marks[index].is_upright == is_x)
      include(&axis, chart->marks[index].value);
  if (given->has_zero || axis.low > axis.high)
    include(&axis, 0);
  if (axis.low == axis.high)
    axis.high += fmax(1, fabs(axis.high));
  const double step = round_step((axis.high - axis.low) / 10);
  return (scale){.low = floor(axis.low / step) * step, .high = ceil(axis.high / step) * step};
}

static void draw_line(FILE *file, double x, double y, double to_x, double to_y, const char *style) {
  fprintf(file, "<path d=\"M%.1f %.1fL%.1f %.1f\" %s/>\n", x, y, to_x, to_y, style);
}

static void draw_ticks(FILE *file, const scale *axis, strew_area plot, bool is_x) {
  const double span = axis->high - axis->low;
  /* Far from 0, numbers need more digits and so more room. */
  const bool is_far = fmax(fabs(axis->low), fabs(axis->high)) > 100 * span || span < 0.01;
  const double room = !is_x ? 32 : is_far ? 90 : 48;
  const double step = round_step(span / fmax(1, fabs(axis->length) / room));
  const double first = ceil(axis->low / step - 1e-9), bottom = plot.y + plot.height;
  for (int tick = 0; tick < 100 && first + tick <= axis->high / step + 1e-9; tick++) {
    char text[32];
    const double value = (first + tick) * step + 0.0, at = pixel_of(axis, value);
    snprintf(text, sizeof text, "%.10g", value);
    if (is_x) {
      draw_line(file, at, plot.y, at, bottom + 4, "stroke=\"#e2e2e2\"");
      strew_page_text(file, STREW_TEXT_CENTRED, at, bottom + LINE_HEIGHT, text);
    } else {
      draw_line(file, plot.x - 4, at, plot.x + plot.width, at, "stroke=\"#e2e2e2\"");
      strew_page_text(file, STREW_TEXT_ENDING, plot.x - 7, at + 4, text);
    }
  }
}

static void draw_series(FILE *file, const scale *x, const scale *y, const strew_series *series,
                        const char *color) {
  const double half = series->column_width / 2;
  bool is_joined = false;
  fputs("<path d=\"", file);
  for (size_t index = 0; index < series->count; index++) {
    const double at = x_of(series, index), height = pixel_of(y, series->y[index]);
    const bool is_finite = isfinite(at) && isfinite(series->y[index]);
    if (is_finite && half > 0)
      fprintf(file, "M%.1f %.1fV%.1fH%.1fV%.1fz", pixel_of(x, at - half), pixel_of(y, 0), height,
              pixel_of(x, at + half), pixel_of(y, 0));
    else if (is_finite) /* The empty stroke shows a value that stands alone. */
      fprintf(file, is_joined ? "L%.1f %.1f" : "M%.1f %.1fh0", pixel_of(x, at), height);
    is_joined = is_finite;
  }
  fprintf(file,
          half > 0 ? "\" fill=\"%s\"/>\n"
                   : "\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\" "
                     "stroke-linejoin=\"round\" stroke-linecap=\"round\"/>\n",
          color);
}

static void draw_mark(FILE *file, const scale *x, const scale *y, const strew_mark *mark) {
  const char *style = "stroke=\"#555\" stroke-dasharray=\"5 4\"";
  const scale *axis = mark->is_upright ? x : y;
  if (!(mark->value >= axis->low && mark->value <= axis->high))
    return;
  const double at = pixel_of(axis, mark->value);
  const double right = x->start + x->length, top = y->start + y->length;
  if (mark->is_upright) {
    draw_line(file, at, y->start, at, top, style);
    const bool is_left = at - x->start > 0.15 * x->length;
    strew_page_text(file, is_left ? STREW_TEXT_ENDING : STREW_TEXT_PLAIN, at + (is_left ? -5 : 5),
                    top + 14, mark->label);
  } else {
    draw_line(file, x->start, at, right, at, style);
    strew_page_text(file, STREW_TEXT_ENDING, right - 5, at + (y->start - at < 20 ? -6 : 18),
                    mark->label);
  }
}

/* Above the plot, where it hides no curve. */
static void draw_legend(FILE *file, strew_area plot, const strew_chart *chart) {
  double right = plot.x + plot.width;
  for (size_t index = chart->series_count; index-- > 0;) {
    const char *name = chart->series[index].name;
    if (!name)
      continue;
    right -= LETTER_WIDTH * (double)strlen(name) + 30;
    fprintf(file, "<rect x=\"%.1f\" y=\"%.1f\" width=\"14\" height=\"4\" fill=\"%s\"/>\n",
            right + 10, plot.y - 16, color_of(index));
    strew_page_text(file, STREW_TEXT_PLAIN, right + 28, plot.y - 10, name);
  }
}

strew_area strew_chart_draw(FILE *file, strew_area area, const strew_chart *chart) {
  scale x = span_of(chart, true), y = span_of(chart, false);
  strew_area plot = {area.x + LEFT, area.y + TOP, area.width - LEFT - RIGHT,
                     area.height - TOP - BOTTOM};
  if (chart->is_to_scale) {
    const double per_unit = fmin(plot.width / (x.high - x.low), plot.height / (y.high - y.low));
    plot.width = per_unit * (x.high - x.low);
    plot.height = per_unit * (y.high - y.low);
  }
  x.start = plot.x, x.length = plot.width;
  y.start = plot.y + plot.height, y.length = -plot.height;
  strew_page_text(file, STREW_TEXT_TITLE, plot.x, plot.y - 10, chart->title);
  strew_page_text(file, STREW_TEXT_CENTRED, plot.x + plot.width / 2, y.start + 36, chart->x.label);
  strew_page_text(file, STREW_TEXT_UPWARDS, area.x + 14, plot.y + plot.height / 2, chart->y.label);
  draw_ticks(file, &x, plot, true);
  draw_ticks(file, &y, plot, false);
  fprintf(file,
          "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"none\" "
          "stroke=\"#888\"/>\n",
          plot.x, plot.y, plot.width, plot.height);
  for (size_t index = 0; index < chart->series_count; index++)
    draw_series(file, &x, &y, &chart->series[index], color_of(index));
  for (size_t index = 0; index < chart->mark_count; index++)
    draw_mark(file, &x, &y, &chart->marks[index]);
  draw_legend(file, plot, chart);
  return plot;
}

double strew_bars_draw(FILE *file, strew_area area, const char *title, const strew_bar *bars,
                       size_t count) {
  enum { ROW = 22, NOTE_WIDTH = 110 };
  double longest = 0, label_width = 0;
  for (size_t index = 0; index < count; index++) {
    longest = fmax(longest, bars[index].value);
    label_width = fmax(label_width, LETTER_WIDTH * (double)strlen(bars[index].label));
  }
  const double left = area.x + fmin(label_width + 12, area.width / 2);
  const double room = area.x + area.width - NOTE_WIDTH - left;
  strew_page_text(file, STREW_TEXT_TITLE, area.x, area.y + TOP - 10, title);
  for (size_t index = 0; index < count; index++) {
    const strew_bar *bar = &bars[index];
    const double top = area.y + TOP + ROW * (double)index;
    const double length = bar->value > 0 ? room * bar->value / longest : 0;
    char value[32];
    snprintf(value, sizeof value, "%.3g", bar->value);
    strew_page_text(file, STREW_TEXT_ENDING, left - 8, top + 12, bar->label);
    fprintf(file, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"16\" fill=\"%s\"/>\n", left,
            top, length, color_of(bar->color));
    strew_page_text(file, STREW_TEXT_PLAIN, left + length + 6, top + 12,
                    bar->note ? bar->note : value);
  }
  return TOP + ROW * (double)count;
}
