/* Which keys of `write` a file has no use for. */
#include "elevation/prepare.h"
#include "formats.h"
#include "picture/picture.h"

#include <string.h>

/* Only where the plan is sure: a file that is yet to be read may hold any attribute. */
static bool surely_has(const strew_plan *input, const char *attribute) {
  return !input->has_unknown_attributes && strew_plan_may_have(input, attribute);
}

static void note_picture_keys(strew_context *context, const strew_write_params *params,
                              const strew_plan *input, bool is_png) {
  const bool is_from_above = !params->view.count || params->view.values[1] == 90;
  const bool has_triangles = input->kind == STREW_KIND_MESH || input->kind == STREW_KIND_GRID;
  if (!is_png || !has_triangles || !is_from_above || strew_param_for_tracing(params))
    strew_note_idle(context, "edges",
                    "a PNG of one terrain from above, with no camera, sun or scene");
  if (!params->with_count && (has_triangles || (is_png && surely_has(input, "model"))))
    strew_note_idle(context, "dot_radius", "points that are drawn as dots");
}

void strew_note_idle_write_keys(strew_context *context, const strew_format *format,
                                const strew_write_params *params, const strew_plan *input) {
  const bool is_png = strcmp(format->extension, ".png") == 0, is_svg = format == &strew_svg_format;
  const bool is_resampled = strew_is_resampled(format, params, input->kind);
  const bool is_raster =
      is_resampled || (input->kind == STREW_KIND_GRID && !strew_has_viewpoint(params));
  const bool has_levels = format->takes & STREW_TAKES_COLUMNS || (is_png && is_raster);
  const bool is_painted =
      is_png && !is_resampled && params->depth != 16 && surely_has(input, "color");
  const bool may_have_models =
      params->with_count ||
      (input->kind == STREW_KIND_POINTS &&
       (strew_plan_may_have(input, "shape") || strew_plan_may_have(input, "model")));
  if (is_svg || (is_png && !is_raster)) {
    note_picture_keys(context, params, input, is_png);
  } else {
    strew_note_idle(context, "width background view edges camera sun",
                    "a picture in PNG or SVG; a grid needs a view for that");
    /* In a model, it also turns a filling's shapes back into points. */
    if (format->scenes == STREW_SCENES_REFUSED || !may_have_models)
      strew_note_idle(context, "dot_radius", "points that are drawn as dots");
  }
  if (!is_png && !has_levels)
    strew_note_idle(context, "depth", "PNG");
  if (!has_levels || is_painted)
    strew_note_idle(context, "range", "a heightmap in PNG or R16");
  if (!is_resampled)
    strew_note_idle(context, "resolution", "a heightmap of a mesh or a grid");
  if (!is_svg)
    strew_note_idle(context, "page_width", "SVG");
  if (!format->has_uv)
    strew_note_idle(context, "uv", "GLB, OBJ and PLY");
  if (format != &strew_stl_format)
    strew_note_idle(context, "base", "STL");
  if (format != &strew_glb_format || !may_have_models)
    strew_note_idle(context, "gpu_instancing", "instances in GLB");
}
