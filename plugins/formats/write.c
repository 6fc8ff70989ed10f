/* The step `write`. */
#include "built_in.h"
#include "common/frustum.h"
#include "common/halftones.h"
#include "elevation/prepare.h"
#include "formats.h"
#include "picture/picture.h"
#include "scenes/join.h"
#include "views.h"
#include "write_table.h"

#include <math.h>
#include <string.h>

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
  strew_note_idle_write_keys(context, format, params, plan);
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
              .params = strew_write_table,
              .defaults = &strew_write_usual,
              .struct_size = sizeof strew_write_usual},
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
