#include "sheet.h"

#include "formats/picture/picture.h"

enum { CIRCLE_CORNERS = 2048 };

/* A line has no height of its own, and a curve no box. */
static void find_frame(const strew_figures *figures, strew_vector *low, strew_vector *high) {
  const strew_filling_head *head = &figures->filling.head;
  *low = strew_vector_at(head->low);
  *high = strew_plus(*low, strew_vector_at(head->size));
  if (head->axes == 2)
    return;
  if (figures->filling.curve)
    strew_curve_bounds(&figures->filling, low, high);
  const double margin = figures->extent / 50;
  const strew_vector edge = {figures->is_straight ? 0 : margin, margin, 0};
  for (size_t index = 0; index < figures->count; index++) {
    const strew_figure_pose *pose = figures->poses + index;
    const double reach =
        pose->outline->head.type == STREW_OUTLINE_SEGMENT ? figures->segment_radius : pose->radius;
    low->y = fmin(low->y, pose->at.y - reach);
    high->y = fmax(high->y, pose->at.y + reach);
    if (!figures->is_straight) {
      low->x = fmin(low->x, pose->at.x - reach);
      high->x = fmax(high->x, pose->at.x + reach);
    }
  }
  *low = strew_minus(*low, edge);
  *high = strew_plus(*high, edge);
}

bool strew_sheet_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                    strew_sheet *sheet) {
  *sheet = (strew_sheet){.figures = strew_job_figures(job, result)};
  const size_t stations = (size_t)sheet->figures.filling.head.curve_count + 2;
  sheet->stations = strew_job_allocate(job, stations, sizeof *sheet->stations);
  sheet->corners = strew_job_allocate(
      job, 2 * stations + CIRCLE_CORNERS + STREW_OUTLINE_MOST_CORNERS, sizeof *sheet->corners);
  sheet->circle = strew_job_allocate(job, CIRCLE_CORNERS, sizeof *sheet->circle);
  if (!sheet->circle)
    return false;
  for (int corner = 0; corner < CIRCLE_CORNERS; corner++)
    sheet->circle[corner] = strew_turn_by(360.0 * corner / CIRCLE_CORNERS);
  strew_vector low, high;
  find_frame(&sheet->figures, &low, &high);
  const strew_vector size = strew_minus(high, low);
  const double scale =
      params->width ? params->width / size.x : STREW_PICTURE_USUAL_SIDE / fmax(size.x, size.y);
  const double height = fmax(1, floor(size.y * scale + 0.5));
  if (!(height <= STREW_PICTURE_MAX_SIDE))
    return strew_job_check(job,
                           strew_fail_param(strew_job_context(job), "width",
                                            "a width of %d makes the picture %.0f pixels high, "
                                            "but the limit is %d",
                                            params->width, height, STREW_PICTURE_MAX_SIDE));
  sheet->width = (size_t)fmax(1, floor(size.x * scale + 0.5));
  sheet->height = (size_t)height;
  sheet->left = low.x;
  sheet->top = high.y;
  sheet->scale[0] = (double)sheet->width / size.x;
  sheet->scale[1] = height / size.y;
  sheet->paper = params->background == STREW_BACKGROUND_TRANSPARENT ? 0
                 : params->background == STREW_BACKGROUND_SEA       ? 0xFF6F4819U
                                                                    : 0xFFFFFFFFU;
  return true;
}

/* A polygon of the circle's area, within about a fiftieth of a pixel of it. */
static size_t trace_circle(const strew_sheet *sheet, strew_vector centre, double radius,
                           double turn) {
  size_t count = 8;
  while (count < CIRCLE_CORNERS && (double)(count * count) < 160 * radius * sheet->scale[0])
    count *= 2;
  const size_t stride = CIRCLE_CORNERS / count;
  radius *= sqrt(2 * STREW_PI / ((double)count * sheet->circle[stride].sine));
  for (size_t corner = 0; corner < count; corner++) {
    const strew_turn out = sheet->circle[corner * stride];
    sheet->corners[corner] =
        strew_on_sheet(sheet, (strew_vector){centre.x + radius * out.cosine,
                                             centre.y + turn * radius * out.sine, 0});
  }
  return count;
}

/* Out along the right side, and back along the left. */
static size_t trace_segment(const strew_sheet *sheet, const strew_figure_pose *pose) {
  const size_t count = strew_segment_stations(&sheet->figures, pose, sheet->stations);
  for (size_t index = 0; index < count; index++) {
    const strew_station own = sheet->stations[index];
    const strew_vector left =
        strew_times((strew_vector){-own.way.y, own.way.x, 0}, sheet->figures.segment_radius);
    sheet->corners[index] = strew_on_sheet(sheet, strew_minus(own.at, left));
    sheet->corners[2 * count - 1 - index] = strew_on_sheet(sheet, strew_plus(own.at, left));
  }
  return 2 * count;
}

void strew_each_loop(const strew_sheet *sheet, const strew_figure_pose *pose,
                     void (*visit)(void *user, const strew_vector *corners, size_t count),
                     void *user) {
  const strew_fill_outline *outline = pose->outline;
  if (outline->head.type == STREW_OUTLINE_SEGMENT)
    visit(user, sheet->corners, trace_segment(sheet, pose));
  if (outline->head.type == STREW_OUTLINE_ROUND)
    visit(user, sheet->corners, trace_circle(sheet, pose->at, pose->radius, 1));
  if (outline->head.inner > 0)
    visit(user, sheet->corners,
          trace_circle(sheet, pose->at, pose->radius * outline->head.inner, -1));
  for (size_t corner = 0, count = 0; corner < outline->head.corner_count; corner++) {
    sheet->corners[count++] =
        strew_on_sheet(sheet, strew_figure_place(pose, outline->corners[corner]));
    if (outline->links[corner] <= corner) {
      visit(user, sheet->corners, count);
      count = 0;
    }
  }
}
