/* The panel that shows the points: all of them, or a window; in 3D, one layer. */
#include <math.h>
#include <string.h>

#include "output.h"

enum { MOST_DOTS = 3000, GROUND_PIXELS = 320 };

typedef struct view {
  const strew_space *space;
  const double *positions;
  size_t count;
  strew_box window;
} view;

static bool is_seen(const view *seen, size_t index, double where[3]) {
  const double *position = seen->positions + index * (size_t)seen->space->dimensions;
  where[2] = 0;
  if (seen->space->is_periodic)
    strew_space_place(seen->space, position, where);
  else
    memcpy(where, position, (size_t)seen->space->dimensions * sizeof *where);
  bool is_within = true;
  for (int axis = 0; axis < 3; axis++)
    is_within &= where[axis] >= seen->window.low[axis] && where[axis] <= seen->window.high[axis];
  return is_within;
}

static size_t count_seen(const view *seen) {
  size_t count = 0;
  double where[3];
  for (size_t index = 0; index < seen->count; index++)
    count += is_seen(seen, index, where);
  return count;
}

/* The point nearest to the middle, so that the window is never empty. */
static void find_anchor(const view *seen, double anchor[3]) {
  double least = INFINITY, where[3];
  memcpy(anchor, seen->window.low, sizeof where);
  for (size_t index = 0; index < seen->count; index++) {
    double square = is_seen(seen, index, where) ? 0 : INFINITY;
    for (int axis = 0; axis < 3; axis++) {
      const double apart = where[axis] - (seen->window.low[axis] + seen->window.high[axis]) / 2;
      square += apart * apart;
    }
    if (square < least) {
      least = square;
      memcpy(anchor, where, sizeof where);
    }
  }
}

static void narrow(view *seen, int axis, double centre, double width) {
  const strew_box *box = &seen->space->box;
  seen->window.low[axis] = fmax(box->low[axis], fmin(centre - width / 2, box->high[axis] - width));
  seen->window.high[axis] = fmin(box->high[axis], seen->window.low[axis] + width);
}

/* Returns how many points the window holds. */
static size_t choose_window(view *seen, const strew_analysis *analysis, double anchor[3]) {
  const double *size = seen->space->size;
  find_anchor(seen, anchor);
  if (analysis->dimensions == 3 && !isnan(analysis->mean_spacing))
    narrow(seen, 2, anchor[2], 0.75 * analysis->mean_spacing);
  double width = fmax(size[0], size[1]);
  size_t count = count_seen(seen);
  for (int tries = 0; tries < 12 && count > MOST_DOTS; tries++) {
    width *= fmax(0.1, 0.8 * sqrt((double)MOST_DOTS / (double)count));
    for (int axis = 0; axis < 2; axis++)
      narrow(seen, axis, anchor[axis], width);
    count = count_seen(seen);
  }
  return count;
}

/* Shades what lies outside the mask and the region. */
static void draw_ground(strew_job *job, FILE *file, strew_area plot, const strew_chart *chart,
                        const strew_space *space, double z) {
  uint8_t *greys = strew_job_allocate(job, GROUND_PIXELS * GROUND_PIXELS, 1);
  if (!greys)
    return;
  for (int row = 0; row < GROUND_PIXELS; row++) {
    for (int column = 0; column < GROUND_PIXELS; column++) {
      const double where[3] = {
          chart->x.low + (chart->x.high - chart->x.low) * (column + 0.5) / GROUND_PIXELS,
          chart->y.high - (chart->y.high - chart->y.low) * (row + 0.5) / GROUND_PIXELS, z};
      const bool is_in_box = where[0] >= space->box.low[0] && where[0] <= space->box.high[0] &&
                             where[1] >= space->box.low[1] && where[1] <= space->box.high[1];
      greys[row * GROUND_PIXELS + column] =
          is_in_box && strew_space_holds(space, where) ? 255 : 228;
    }
  }
  strew_page_pixels(job, file,
                    (strew_area){plot.x + 0.5, plot.y + 0.5, plot.width - 1, plot.height - 1},
                    greys, GROUND_PIXELS, GROUND_PIXELS);
}

void strew_draw_points(strew_job *job, FILE *file, strew_area area, const strew_points *points,
                       const strew_space *space, const strew_analysis *analysis) {
  view seen = {space, strew_job_view(job, strew_result_position_buffer(points)), analysis->count,
               space->box};
  if (!seen.positions)
    return;
  double anchor[3], where[3];
  const size_t count = choose_window(&seen, analysis, anchor);
  const double *low = seen.window.low, *high = seen.window.high, *gap = analysis->gap_position;
  const double longest = fmax(high[0] - low[0], high[1] - low[1]);
  const double side = longest > 1e-12 * fmax(fabs(low[0]), fabs(low[1]))
                          ? longest
                          : 1 + 1e-6 * fmax(fabs(low[0]), fabs(low[1]));
  const double left = (low[0] + high[0] - side) / 2, top = (low[1] + high[1] + side) / 2;
  const bool has_gap = analysis->dimensions == 2 && gap[0] >= low[0] && gap[0] <= high[0] &&
                       gap[1] >= low[1] && gap[1] <= high[1];
  char title[80];
  if (analysis->dimensions == 3 && count < analysis->count)
    snprintf(title, sizeof title, "A layer of points at z = %.4g", (low[2] + high[2]) / 2);
  else
    snprintf(title, sizeof title, "%s%s", count < analysis->count ? "Some points" : "The points",
             has_gap ? " and the largest gap" : "");
  const strew_chart chart = {.title = title,
                             .x = {"x", left, left + side, false},
                             .y = {"y", top - side, top, false},
                             .is_to_scale = true};
  const strew_area plot = strew_chart_draw(file, area, &chart);
  draw_ground(job, file, plot, &chart, space, anchor[2]);
  const double scale = plot.width / side;
  const double dot =
      fmin(0.4 * plot.width / sqrt((double)count + 1), 0.5 * scale * analysis->mean_distance);
  /* An inner drawing clips the gap's circle. */
  fprintf(file, "<svg x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\">\n<path d=\"", plot.x,
          plot.y, plot.width, plot.height);
  for (size_t index = 0, drawn = 0; index < seen.count && drawn < MOST_DOTS; index++) {
    if (is_seen(&seen, index, where)) {
      fprintf(file, "M%.1f %.1fh0", (where[0] - left) * scale, (top - where[1]) * scale);
      drawn++;
    }
  }
  fprintf(file, "\" stroke=\"#222\" stroke-width=\"%.1f\" stroke-linecap=\"round\"/>\n",
          fmin(7, fmax(1.5, dot)));
  if (has_gap)
    fprintf(file,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"#d55e00\" fill-opacity=\"0.3\" "
            "stroke=\"#d55e00\"/>\n",
            (gap[0] - left) * scale, (top - gap[1]) * scale, analysis->largest_gap * scale);
  fputs("</svg>\n", file);
}
