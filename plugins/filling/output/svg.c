/* A flat filling as SVG: one element for each shape, in the pixels of the PNG. */
#include "formats/common/sink.h"
#include "formats/svg/page.h"
#include "sheet.h"

typedef struct drawing {
  const strew_sheet *sheet;
  strew_sink *sink;
  double precision; /* Steps in a pixel. */
} drawing;

static void put_number(const drawing *svg, const char *before, double value) {
  strew_sink_rounded(svg->sink, before, value, svg->precision);
}

static void put_loop(void *user, const strew_vector *corners, size_t count) {
  const drawing *svg = user;
  for (size_t index = 0; index < count; index++) {
    put_number(svg, index ? " " : "M", corners[index].x);
    put_number(svg, ",", corners[index].y);
  }
  strew_sink_letter(svg->sink, 'z');
}

/* Two half circles. A radius that is too short is stretched to just that; a longer one would
 * flatten them. */
static void put_arcs(const drawing *svg, strew_vector centre, double radius, const char *flags) {
  put_number(svg, "M", centre.x - radius);
  put_number(svg, ",", centre.y);
  for (int side = 1; side >= -1; side -= 2) {
    put_number(svg, "A", radius * 0.999);
    put_number(svg, ",", radius * 0.999);
    put_number(svg, flags, centre.x + side * radius);
    put_number(svg, ",", centre.y);
  }
  strew_sink_letter(svg->sink, 'z');
}

static void end_with_paint(const drawing *svg, uint32_t color) {
  strew_sink_print(svg->sink, "\" fill=\"#%02x%02x%02x\"", color & 0xFF, color >> 8 & 0xFF,
                   color >> 16 & 0xFF);
  if (color >> 24 != UINT8_MAX)
    strew_sink_print(svg->sink, " fill-opacity=\"%.3f\"", (color >> 24) / 255.0);
  strew_sink_print(svg->sink, "/>\n");
}

static void put_image(void *user, const strew_figure_pose *image) {
  drawing *svg = user;
  const strew_outline_head *head = &image->outline->head;
  const strew_vector centre = strew_on_sheet(svg->sheet, image->at);
  const double radius = image->radius * fmin(svg->sheet->scale[0], svg->sheet->scale[1]);
  /* A drawing can be enlarged, so each shape keeps four digits of its own size. */
  for (svg->precision = 1000; radius * svg->precision < 1000 && svg->precision < 1e11;)
    svg->precision *= 10;
  if (head->type == STREW_OUTLINE_ROUND && head->inner == 0) {
    put_number(svg, "<circle cx=\"", centre.x);
    put_number(svg, "\" cy=\"", centre.y);
    put_number(svg, "\" r=\"", radius);
  } else {
    strew_sink_print(svg->sink, "<path d=\"");
    if (head->type == STREW_OUTLINE_ROUND) {
      put_arcs(svg, centre, radius, " 0 0 0 ");
      put_arcs(svg, centre, radius * head->inner, " 0 0 1 ");
    } else {
      strew_each_loop(svg->sheet, image, put_loop, svg);
    }
  }
  end_with_paint(svg, image->color);
}

void strew_draw_sheet(strew_job *job, const strew_sheet *sheet, const strew_write_params *params) {
  double millimetres = 0;
  if (params->page_width)
    strew_job_check(
        job, strew_page_millimetres(strew_job_context(job), params->page_width, &millimetres));
  drawing svg = {sheet, strew_sink_open(job, params->path), 1000};
  if (!svg.sink)
    return;
  const bool is_paper = millimetres > 0;
  const double width = is_paper ? millimetres : (double)sheet->width;
  put_number(&svg, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"", width);
  put_number(&svg, is_paper ? "mm\" height=\"" : "\" height=\"",
             width * (double)sheet->height / (double)sheet->width);
  strew_sink_print(svg.sink, "%s\" viewBox=\"0 0 %zu %zu\">\n", is_paper ? "mm" : "", sheet->width,
                   sheet->height);
  /* A plotter would draw the outline of a background. */
  if (sheet->paper && (!is_paper || params->background)) {
    strew_sink_print(svg.sink, "<rect width=\"%zu\" height=\"%zu", sheet->width, sheet->height);
    end_with_paint(&svg, sheet->paper);
  }
  for (size_t index = 0; strew_goes_on(job, index, sheet->figures.count, 0, 1); index++)
    strew_each_image(&sheet->figures, sheet->figures.poses + index, put_image, &svg);
  strew_sink_print(svg.sink, "</svg>\n");
  strew_sink_flush(svg.sink);
}
