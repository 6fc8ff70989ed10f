/* The step `write`. */
#include "common/frustum.h"
#include "common/halftones.h"
#include "elevation/prepare.h"
#include "formats.h"
#include "picture/picture.h"
#include "scenes/join.h"
#include "views.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "built_in.h"

static const char *const backgrounds[] = {"auto", "sea",  "white", "transparent",
                                          "sky",  "dusk", "space", NULL};

static const strew_write_params defaults = {.struct_size = sizeof defaults, .water = NAN};

static const strew_param table[] = {
    {.name = "path",
     .help = "The file: .asc, .csv, .glb, .msh, .npy, .obj, .ply, .png, .r16, .stl, .svg, .tif, "
             ".tiles or .vtk. "
             "A lone - prints CSV.",
     .type = STREW_PARAM_OUTPUT_PATH,
     .flags = STREW_PARAM_REQUIRED,
     .offset = offsetof(strew_write_params, path)},
    {.name = "depth",
     .help = "Bits per value of a PNG, 8 or 16. By default an image's own, else 8. 16 makes a "
             "heightmap of a mesh.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, depth),
     .minimum = 8,
     .maximum = 16},
    {.name = "range",
     .help = "The heights at black and at white of a PNG or R16 heightmap. By default, least and "
             "greatest.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, range),
     .minimum = -DBL_MAX,
     .maximum = DBL_MAX,
     .counts = STREW_TWO_NUMBERS},
    {.name = "width",
     .help = "Pixels across a picture of points or a mesh. By default the longer side has 1600.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, width),
     .minimum = 1,
     .maximum = STREW_PICTURE_MAX_SIDE},
    {.name = "background",
     .help = "What surrounds a picture's subject. auto is sea with water or around a map of "
             "coloured land, else white.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_write_params, background),
     .choices = backgrounds},
    {.name = "view",
     .help = "A picture's line of sight in degrees: its compass bearing, and how steeply it looks "
             "down. By default 0,90 for maps and terrain, and -30,24 for points and solids in 3D.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, view),
     .minimum = -360,
     .maximum = 360,
     .counts = STREW_TWO_NUMBERS},
    {.name = "dot_radius",
     .help = "The radius of drawn points, in the domain's units. By default each point's own, or "
             "one that suits their spacing.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_write_params, dot_radius),
     .maximum = DBL_MAX},
    {.name = "edges",
     .help = "Draws the triangles' edges on a PNG of a terrain from above.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_write_params, edges)},
    {.name = "page_width",
     .help = "An SVG's width on paper, such as 180mm or 7in. For plotters, it also leaves out the "
             "background and orders dots for a short way.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, page_width),
     .noun = "a length with its unit"},
    {.name = "resolution",
     .help = "A heightmap's samples per axis, or along the longer. By default a grid's own, and "
             "1025 for a mesh.",
     .type = STREW_PARAM_INTEGERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, resolution),
     .minimum = 2,
     .maximum = STREW_MAX_COUNT,
     .counts = STREW_ONE_NUMBER | STREW_TWO_NUMBERS},
    {.name = "uv",
     .help = "Gives GLB, OBJ and PLY texture coordinates that lay a map over the whole, north up.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_write_params, uv)},
    {.name = "base",
     .help = "Makes an STL of a terrain a watertight solid, with a floor this far under its lowest "
             "point.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_write_params, base),
     .maximum = 1e30},
    {.name = "with",
     .help = "More results for the same file, which make a scene: earlier steps' names, or files.",
     .type = STREW_PARAM_GROUPS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, with),
     .second_offset = offsetof(strew_write_params, with_count),
     .group = &strew_write_part_group},
    {.name = "water",
     .help = "Adds a sheet of water at this height.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_NAN_IF_ABSENT,
     .offset = offsetof(strew_write_params, water),
     .minimum = -1e30,
     .maximum = 1e30},
    {.name = "gpu_instancing",
     .help = "Stores a GLB's instances with EXT_mesh_gpu_instancing, in place of a node for each.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_write_params, gpu_instancing)},
    {.name = "camera",
     .help = "In place of view: a PNG in perspective, of the same shape as this frustum.",
     .type = STREW_PARAM_GROUP,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, camera),
     .group = &strew_frustum_group},
    {.name = "sun",
     .help =
         "Where a PNG's sun stands, in degrees: its compass bearing and its height. By default, "
         "behind the viewer's left shoulder.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, sun),
     .minimum = -360,
     .maximum = 360,
     .counts = STREW_TWO_NUMBERS},
    {0},
};

static const strew_format *format_for(const char *path) {
  return strcmp(path, "-") == 0 ? &strew_csv_format : strew_format_of(path);
}

/* The STREW_HOLDS_ bits of which a format needs one. */
static unsigned holds_for(const strew_plan *plan) {
  if (plan->kind == STREW_KIND_TILESET)
    return STREW_HOLDS_TILESET | STREW_HOLDS_POINTS;
  if (plan->kind != STREW_KIND_GRID)
    return plan->kind == STREW_KIND_MESH ? STREW_HOLDS_MESH : STREW_HOLDS_POINTS;
  unsigned holds = STREW_HOLDS_ANY_GRID;
  if (plan->dimensions != 3 && strew_plan_may_have(plan, "height"))
    holds |= STREW_HOLDS_HEIGHTMAP;
  if (plan->dimensions != 3 && strew_plan_may_have(plan, "color"))
    holds |= STREW_HOLDS_IMAGE;
  if (plan->dimensions != 2 && strew_plan_may_have(plan, "height"))
    holds |= STREW_HOLDS_VOLUME;
  if (plan->dimensions == 3 && strew_plan_may_have(plan, STREW_THRESHOLD_ATTRIBUTE))
    holds |= STREW_HOLDS_MAP_STACK;
  return holds;
}

static const char *describe(const strew_plan *plan) {
  if (plan->kind == STREW_KIND_TILESET)
    return "a tile set";
  if (plan->kind != STREW_KIND_GRID)
    return plan->kind == STREW_KIND_MESH ? "a mesh" : "points";
  if (!strew_plan_may_have(plan, "height"))
    return "a grid without heights";
  return plan->dimensions == 3 ? "a 3D grid" : "a grid";
}

/* Levels that followed each chunk's own heights, or pixels its own extent, would not meet. */
static strew_status check_chunk(strew_context *context, const strew_format *format,
                                const strew_write_params *params, const strew_plan *plan) {
  if (strew_is_resampled(format, params, plan->kind))
    return strew_fail_param(
        context, "path",
        "the heightmaps of a mesh's chunks would not meet; make a grid with noise's resolution");
  const bool has_levels = format->takes & STREW_TAKES_COLUMNS ||
                          (format == &strew_png_format && !strew_has_viewpoint(params) &&
                           (params->depth == 16 || !strew_plan_may_have(plan, "color")));
  if (plan->kind == STREW_KIND_GRID && has_levels && !params->range.count &&
      strew_plan_has_range(plan, "height"))
    return strew_fail_param(context, "path",
                            "chunks of a heightmap need a range, such as minus and plus the "
                            "amplitude, so that their levels meet");
  return STREW_OK;
}

static strew_status plan_write(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_write_params *params = request->params;
  if (plan->kind == STREW_KIND_NONE)
    return strew_fail(context, STREW_ERROR_INPUT,
                      "there is nothing to write: a step that gives a result must come first");
  plan->is_on_host = true;

  char list[STREW_FORMAT_LIST_SIZE];
  unsigned holds = holds_for(plan);
  const strew_format *format = format_for(params->path);
  if (!format || !format->write)
    return strew_fail_param(context, "path", "cannot write %s: for %s the name must end in %s",
                            params->path, describe(plan), strew_format_list(holds, list));
  if (strew_check_scene(context, params, format->scenes != STREW_SCENES_REFUSED) != STREW_OK)
    return STREW_ERROR_INPUT;
  if (format->scenes >= STREW_SCENES_JOINED && plan->kind == STREW_KIND_POINTS &&
      (strew_is_scene(params) || strew_plan_may_have(plan, "model") ||
       strew_plan_may_be_filling(plan)))
    holds |= STREW_HOLDS_MESH;
  if (request->domain->part.has_border && check_chunk(context, format, params, plan) != STREW_OK)
    return STREW_ERROR_INPUT;
  if (strew_is_resampled(format, params, plan->kind))
    return strew_plan_resampled(context, request, format, plan);
  if (!(format->holds & holds))
    return strew_fail_param(context, "path", "cannot write %s: %s does not hold %s; use %s",
                            params->path, format->extension, describe(plan),
                            strew_format_list(holds, list));
  if (!format->plan_write)
    return STREW_OK;
  if (plan->kind != STREW_KIND_TILESET)
    return format->plan_write(context, params, plan);
  strew_plan points = strew_tiles_as_points_plan(plan);
  return format->plan_write(context, params, &points);
}

/* Gives a scene's other results their texture coordinates, too. */
static const strew_write_item *prepare_parts(strew_job *job, strew_request request,
                                             const strew_format *format,
                                             const strew_result *prepared) {
  const strew_write_params *params = request.params;
  const strew_result *input = request.input;
  strew_write_item *parts = strew_job_allocate(job, params->with_count, sizeof *parts);
  for (size_t index = 0; index < params->with_count && strew_job_ok(job); index++) {
    parts[index] = params->with[index];
    request.input = parts[index].result;
    parts[index].result = strew_is_same_result(request.input, input)
                              ? prepared
                              : strew_job_prepare(job, &request, format);
  }
  return parts;
}

/* Puts the shapes of each filling in the scene in place of its points. */
static bool show_fillings(strew_job *job, const strew_format *format, const strew_result **input,
                          strew_write_params *params) {
  const strew_result *shown = strew_job_show_filling(job, *input, format, params);
  strew_write_item *parts = strew_job_allocate(job, params->with_count, sizeof *parts);
  for (size_t index = 0; index < params->with_count && strew_job_ok(job); index++) {
    parts[index] = params->with[index];
    parts[index].result = strew_is_same_result(parts[index].result, *input)
                              ? shown
                              : strew_job_show_filling(job, parts[index].result, format, params);
  }
  *input = shown;
  params->with = parts;
  return strew_job_ok(job);
}

static void write_result(strew_job *job, strew_request request, const strew_format *format) {
  strew_write_params params = *(const strew_write_params *)request.params;
  request.params = &params;
  if (strew_job_draw_filling(job, request.input, format, &params) ||
      !show_fillings(job, format, &request.input, &params))
    return;
  if (format->scenes >= STREW_SCENES_JOINED &&
      (strew_is_scene(&params) || strew_is_instanced(request.input)))
    request.input =
        strew_job_join(job, request.input, &params, format->scenes == STREW_SCENES_FACETED);
  const strew_result *prepared = request.input ? strew_job_prepare(job, &request, format) : NULL;
  if (format->scenes == STREW_SCENES_KEPT && params.with_count)
    params.with = prepare_parts(job, request, format, prepared);
  if (strew_job_ok(job))
    format->write(job, prepared, &params);
}

static strew_result *run_write(strew_job *job, const strew_request *request) {
  const strew_write_params *params = request->params;
  const strew_format *format = format_for(params->path);
  strew_request shown = *request;
  if (strew_result_kind(shown.input) == STREW_KIND_TILESET && format != &strew_tiles_format)
    shown.input = strew_job_tiles_as_points(
        job, shown.input, format == &strew_png_format || format == &strew_svg_format);
  if (shown.input)
    write_result(job, shown, format);
  return strew_job_derive(job, request->input);
}

const strew_step strew_write_step = {
    .table = {.name = "write",
              .summary = "Writes its input to a file, and passes it on.",
              .params = table,
              .defaults = &defaults,
              .struct_size = sizeof defaults},
    .roles = STREW_STEP_WRITES_FILES | STREW_STEP_TAKES_TILESET,
    .plan = plan_write,
    .run = run_write,
};

void strew_write_init(strew_write_params *params, size_t struct_size) {
  strew_params_init(&strew_write_step.table, params, struct_size);
}

strew_status strew_write(strew_context *context, const strew_result *input,
                         const strew_write_params *params) {
  return strew_step_call(context, &strew_write_step, NULL, input, params, NULL);
}
