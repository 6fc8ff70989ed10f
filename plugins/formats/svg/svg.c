/* SVG: points as dots or spheres, and meshes as facets. Its units are the pixels of the PNG. */
#include "../common/sink.h"
#include "../formats.h"
#include "../picture/dots.h"
#include "../picture/facets.h"
#include "../picture/layers.h"
#include "../picture/picture.h"
#include "common/light.h"
#include "page.h"

#include <stdlib.h>

/* Viewers give up at about a million elements. Beyond these counts, like dots share a path, and
 * spheres that are hidden at the picture's own size are left out. */
enum { MOST_CIRCLES = 100000, DOTS_PER_PATH = 2000, MOST_SPHERES = 20000 };

typedef struct drawing {
  strew_job *job;
  strew_sink *sink;
  strew_scene scene;
  strew_srgb_table srgb;
  double page_width; /* In millimetres, or 0. */
} drawing;

static void put_text(const drawing *svg, const char *text) {
  strew_sink_values(svg->sink, text, strlen(text), 1);
}

/* To a thousandth of a pixel. */
static void put_number(const drawing *svg, const char *before, double value) {
  strew_sink_rounded(svg->sink, before, value, 1000);
}

/* Red, green, blue and alpha, from the highest byte down. */
static uint32_t encode(const drawing *svg, strew_pixel color) {
  uint32_t bytes = 0;
  for (int channel = 0; channel < 3; channel++)
    bytes = bytes << 8 |
            svg->srgb.levels[(int)(strew_clamp(color[channel], 0, 1) * STREW_LIGHT_STEPS + 0.5F)];
  return bytes << 8 | (uint8_t)lrintf(color[3] * UINT8_MAX);
}

/* `key` is "fill" or "stroke". */
static void put_paint(const drawing *svg, const char *key, uint32_t color) {
  strew_sink_print(svg->sink, " %s=\"#%06x\"", key, color >> 8);
  if ((color & UINT8_MAX) != UINT8_MAX)
    strew_sink_print(svg->sink, " %s-opacity=\"%.3f\"", key, (color & UINT8_MAX) / 255.0);
}

static void open_circle(const drawing *svg, const strew_dot *dot) {
  put_number(svg, "<circle cx=\"", dot->x);
  put_number(svg, "\" cy=\"", dot->y);
  put_number(svg, "\" r=\"", dot->radius);
  put_text(svg, "\"");
}

/* A round cap on a line of no length is a dot. */
static void put_dot_path(const drawing *svg, const strew_dot *dots, size_t count, uint32_t color) {
  put_number(svg, "<path fill=\"none\" stroke-linecap=\"round\" stroke-width=\"", 2 * dots->radius);
  put_text(svg, "\"");
  put_paint(svg, "stroke", color);
  for (size_t i = 0; i < count; i++) {
    put_number(svg, i ? "h0M" : " d=\"M", dots[i].x);
    put_number(svg, " ", dots[i].y);
  }
  put_text(svg, "h0\"/>\n");
}

static void put_dots(const drawing *svg, const strew_dot *dots) {
  const size_t count = svg->scene.surface.vertex_count;
  for (size_t i = 0, end = 0; strew_goes_on(svg->job, i, count, 0.2, 1); i++) {
    if (i < end)
      continue;
    const uint32_t color = encode(svg, strew_dot_color(&svg->scene, &dots[i]));
    end = i + 1;
    while (count > MOST_CIRCLES && svg->page_width == 0 && end < count && end < i + DOTS_PER_PATH &&
           dots[end].radius == dots[i].radius &&
           encode(svg, strew_dot_color(&svg->scene, &dots[end])) == color)
      end++;
    if (end > i + 1) {
      put_dot_path(svg, dots + i, end - i, color);
    } else {
      open_circle(svg, &dots[i]);
      put_paint(svg, "fill", color);
      put_text(svg, "/>\n");
    }
  }
}

static void put_box(const drawing *svg, bool in_front) {
  strew_box_edge edges[12];
  const size_t count = strew_scene_box_edges(&svg->scene, in_front, edges);
  put_number(svg, "<path fill=\"none\" stroke=\"#80868f\" stroke-width=\"",
             (double)(svg->scene.width + svg->scene.height) / 1500);
  put_text(svg, "\" d=\"");
  for (size_t i = 0; i < 2 * count; i++) {
    put_number(svg, i % 2 ? "L" : "M", edges[i / 2].ends[i % 2][0]);
    put_number(svg, " ", edges[i / 2].ends[i % 2][1]);
  }
  put_text(svg, "\"/>\n");
}

/* Each sphere is a disc, as deep in shadow as it is in the PNG, under one shared gloss. */
static void put_spheres(const drawing *svg, strew_dot *dots) {
  const strew_scene *scene = &svg->scene;
  strew_pixel *row = strew_job_allocate(svg->job, scene->width, sizeof *row);
  const strew_layer discs = strew_discs_layer(svg->job, scene, dots);
  for (size_t y = 0; y < scene->height && strew_job_ok(svg->job); y++)
    discs.paint(discs.state, y, row);

  put_text(svg, "<defs><radialGradient id=\"gloss\" cx=\".36\" cy=\".32\" r=\".74\">"
                "<stop offset=\"0\" stop-color=\"#fff\" stop-opacity=\".55\"/>"
                "<stop offset=\".3\" stop-color=\"#fff\" stop-opacity=\"0\"/>"
                "<stop offset=\".3\" stop-opacity=\"0\"/>"
                "<stop offset=\".65\" stop-opacity=\".2\"/>"
                "<stop offset=\"1\" stop-opacity=\".65\"/></radialGradient></defs>\n");
  put_box(svg, false);
  const size_t count = scene->surface.vertex_count;
  for (size_t i = 0; strew_goes_on(svg->job, i, count, 1, 1); i++) {
    if (count > MOST_SPHERES && dots[i].seen < 0.02F * dots[i].radius * dots[i].radius)
      continue;
    const float light = dots[i].seen > 0 ? 1.1F * dots[i].lit / dots[i].seen : 0.3F;
    const uint32_t color =
        encode(svg, strew_dot_color(scene, &dots[i]) * (strew_pixel){light, light, light, 1});
    open_circle(svg, &dots[i]);
    put_paint(svg, "fill", color);
    put_text(svg, "/>");
    open_circle(svg, &dots[i]);
    if ((color & UINT8_MAX) != UINT8_MAX)
      strew_sink_print(svg->sink, " opacity=\"%.3f\"", (color & UINT8_MAX) / 255.0);
    put_text(svg, " fill=\"url(#gloss)\"/>\n");
  }
  put_box(svg, true);
}

static void put_facet(const drawing *svg, const strew_corner *corners, const uint32_t indices[3]) {
  strew_pixel color = {0};
  for (int corner = 0; corner < 3; corner++) {
    put_number(svg, corner ? "L" : "<path d=\"M", corners[indices[corner]].x);
    put_number(svg, " ", corners[indices[corner]].y);
    color += strew_scene_color(&svg->scene, indices[corner], STREW_PLAIN_FACET) / 3;
  }
  put_text(svg, "z\"");
  const uint32_t lit = encode(svg, color * strew_facet_light(corners, indices));
  put_paint(svg, "fill", lit);
  /* An edge of the facet's own colour hides the seams that antialiasing leaves. */
  if (svg->scene.surface.colors.data)
    put_paint(svg, "stroke", lit);
  put_text(svg, "/>\n");
}

static int by_key(const void *first, const void *second) {
  return *(const uint64_t *)first < *(const uint64_t *)second ? -1 : 1;
}

/* From back to front, by their centres. A solid's facets that face away are left out. */
static void put_facets(const drawing *svg) {
  const strew_surface *surface = &svg->scene.surface;
  const strew_corner *corners = strew_facet_corners(svg->job, &svg->scene);
  uint64_t *order = strew_job_allocate(svg->job, surface->triangle_count, sizeof *order);
  if (!order)
    return;
  size_t count = 0;
  for (size_t i = 0; i < surface->triangle_count; i++) {
    const uint32_t *indices = surface->triangles + 3 * i;
    const strew_corner a = corners[indices[0]], b = corners[indices[1]], c = corners[indices[2]];
    if (!surface->is_solid || (b.x - a.x) * (c.y - a.y) < (b.y - a.y) * (c.x - a.x))
      order[count++] = (uint64_t)((a.z + b.z + c.z) * 8) << 32 | i;
  }
  qsort(order, count, sizeof *order, by_key);
  const double area = (double)(svg->scene.width * svg->scene.height) / (double)(count + 1);
  put_number(svg, "<g stroke=\"#303845\" stroke-linejoin=\"round\" stroke-width=\"",
             surface->colors.data ? 0.7 : fmin(sqrt(area) / 16, 1.2));
  put_text(svg, "\">\n");
  for (size_t i = 0; strew_goes_on(svg->job, i, count, 0.2, 1); i++)
    put_facet(svg, corners, surface->triangles + 3 * (order[i] & UINT32_MAX));
  put_text(svg, "</g>\n");
}

/* A plotter would draw the outline of a background, so paper gets one only if asked. */
static void put_page(const drawing *svg, const strew_write_params *params) {
  const strew_scene *scene = &svg->scene;
  const bool is_paper = svg->page_width > 0;
  const double across = (double)scene->width, width = is_paper ? svg->page_width : across;
  put_number(svg, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"", width);
  put_number(svg, is_paper ? "mm\" height=\"" : "\" height=\"",
             (double)scene->height * (width / across));
  strew_sink_print(svg->sink, "%s\" viewBox=\"0 0 %zu %zu\">\n", is_paper ? "mm" : "", scene->width,
                   scene->height);
  if (scene->background != STREW_BACKGROUND_TRANSPARENT && (!is_paper || params->background))
    strew_sink_print(svg->sink, "<rect width=\"%zu\" height=\"%zu\" fill=\"%s\"/>\n", scene->width,
                     scene->height, scene->background == STREW_BACKGROUND_SEA ? "#19486f" : "#fff");
}

static void write_svg(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  drawing svg = {.job = job};
  const strew_scene *scene = &svg.scene;
  if (!strew_scene_of(job, result, params, &svg.scene))
    return;
  strew_dot *dots = scene->surface.triangle_count ? NULL : strew_dots_of(job, scene);
  svg.sink = strew_sink_open(job, params->path);
  if (!svg.sink)
    return;
  strew_tabulate_srgb(&svg.srgb);
  if (params->page_width)
    strew_job_check(
        job, strew_page_millimetres(strew_job_context(job), params->page_width, &svg.page_width));
  if (params->page_width && dots && !scene->is_oblique)
    strew_order_for_pen(job, scene, dots);
  put_page(&svg, params);
  if (!dots)
    put_facets(&svg);
  else if (scene->is_oblique)
    put_spheres(&svg, dots);
  else
    put_dots(&svg, dots);
  put_text(&svg, "</svg>\n");
  strew_sink_flush(svg.sink);
}

static strew_status plan_svg(strew_context *context, const strew_write_params *params,
                             strew_plan *plan) {
  double width = 0;
  if (params->page_width && strew_page_millimetres(context, params->page_width, &width) != STREW_OK)
    return STREW_ERROR_INPUT;
  const char *param = strew_param_for_tracing(params);
  return param ? strew_fail_param(context, param, "cannot write %s: this %s needs a .png",
                                  params->path, param)
               : strew_picture_plan(context, params, plan);
}

const strew_format strew_svg_format = {.extension = ".svg",
                                       .holds = STREW_HOLDS_POINTS | STREW_HOLDS_MESH,
                                       .plan_write = plan_svg,
                                       .write = write_svg};
