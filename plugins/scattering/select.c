/* The step `select`. */
#include "built_in.h"
#include "catalog.h"
#include "common/distance.h"
#include "common/fields.h"
#include "common/frustum.h"
#include "common/keep.h"
#include "common/readings.h"
#include "common/regions.h"
#include "common/vertex_normals.h"
#include "ranges.h"
#include "select/args.h"

#define GROUP(member, keys)                                 \
  .type = STREW_PARAM_GROUP, .flags = STREW_PARAM_OPTIONAL, \
  .offset = offsetof(strew_select_params, member), .group = &(keys)

static const strew_param param_table[] = {
    {.name = "height",
     .help =
         "The heights to keep: [least, greatest], {min: ...} or {max: ...}. In 3D, z stands in.",
     GROUP(height, strew_range_group)},
    {.name = "slope",
     .help = "The same for the slope, in degrees: the attribute, or else that of the normals, the "
             "mesh or the grid.",
     GROUP(slope, strew_range_group)},
    {.name = "x", .help = "The same for x.", GROUP(x, strew_range_group)},
    {.name = "y", .help = "The same for y.", GROUP(y, strew_range_group)},
    {.name = "z",
     .help = "The same for z. In 2D, the height stands in.",
     GROUP(z, strew_range_group)},
    {.name = "where",
     .help = "The same for any attributes, such as {radius: {min: 2}, inside: 1}. One number keeps "
             "that value alone.",
     .type = STREW_PARAM_GROUPS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_select_params, where),
     .second_offset = offsetof(strew_select_params, where_count),
     .group = &strew_named_range_group},
    {.name = "class",
     .help = "The classes to keep, by name or number.",
     .type = STREW_PARAM_LIST,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_select_params, classes)},
    {.name = "region",
     .help = "Keeps what is inside this shape.",
     GROUP(region, strew_region_group)},
    {.name = "frustum", .help = "Keeps what a camera sees.", GROUP(frustum, strew_frustum_group)},
    {.name = "share",
     .help = "The chance that a point is kept. It is drawn from the point's id, or else its "
             "position, so a greater share keeps all that a smaller one does.",
     .type = STREW_PARAM_FIELD,
     .offset = offsetof(strew_select_params, share),
     .second_offset = offsetof(strew_select_params, share_field),
     .maximum = 1},
    {.name = "invert",
     .help = "Keeps exactly the other points.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_select_params, invert)},
    {.name = "seed",
     .help = "Picks which points make up the share.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_select_params, seed)},
    {0},
};

static const strew_select_params defaults = {.struct_size = sizeof defaults, .share = 1};

/* A flat region cuts through space as a prism, and a solid one takes heights for z. */
static int axes_of(const strew_region *region, int dimensions) {
  if (region->center.count > 1)
    return region->center.count;
  const bool is_solid = region->shape == STREW_REGION_TORUS || region->tube_radius > 0 ||
                        region->thickness > 0 || region->mesh;
  return is_solid ? 3 : region->polygon ? 2 : dimensions;
}

/* A region that needs no defaults may lie outside the domain, which is just one window. */
static strew_status complete_region(strew_context *context, const strew_request *request,
                                    int dimensions, strew_region *whole) {
  const strew_region *given = ((const strew_select_params *)request->params)->region;
  const strew_domain none = strew_domain_defaults();
  const bool is_whole = given->polygon || given->mesh || (given->center.count && given->radius > 0);
  return strew_region_complete(context, given, is_whole ? &none : request->domain,
                               axes_of(given, dimensions), whole);
}

static const char *why_not_local(const strew_request *request) {
  const strew_region *region = ((const strew_select_params *)request->params)->region;
  const bool is_placed = !region || region->polygon || region->mesh ||
                         (region->center.count && region->radius > 0 &&
                          (region->shape != STREW_REGION_TORUS || region->tube_radius > 0));
  return is_placed || !request->domain->unbounded
             ? NULL
             : "its region needs a center and its radii, which would otherwise follow the window";
}

static strew_status plan_select(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  const strew_select_params *params = request->params;
  if (plan->kind == STREW_KIND_NONE || plan->kind == STREW_KIND_TILESET)
    return strew_fail(context, STREW_ERROR_INPUT,
                      "select needs points, a mesh or a grid to pick from");
  if (params->share_field.grid && request->domain->size.count < 2)
    return strew_fail_param(context, "share", "a share from a grid needs a domain to lie over");
  strew_region region;
  strew_status status = strew_ranges_check(context, params, plan);
  if (status == STREW_OK)
    status = strew_frustum_check(context, "frustum", params->frustum);
  if (status == STREW_OK)
    status = strew_field_check(context, "share", &params->share_field, request->domain, true);
  if (status == STREW_OK && params->region)
    status = complete_region(context, request, plan->dimensions, &region);
  if (status != STREW_OK)
    return status;
  if (strew_ranges_need_normals(params, plan))
    strew_plan_add(plan, "normal", 3 * sizeof(float));
  if (plan->kind == STREW_KIND_GRID)
    plan->result_bytes += plan->count * plan->dimensions * (double)sizeof(double);
  plan->scratch_bytes = plan->count * sizeof(u32);
  plan->scalar_seconds = plan->count * (params->region ? 4e-8 : 1.5e-8);
  /* The rest is unknown before the run, so the count is the most that may be kept. */
  const double share = params->invert || params->share_field.grid ? 1 : params->share;
  plan->count *= share;
  plan->result_bytes *= share;
  strew_plan_local_unless(plan, why_not_local(request));
  strew_plan_take_points(plan);
  return STREW_OK;
}

static void flag_places(strew_job *job, const strew_request *request, bool is_first,
                        strew_buffer *flags) {
  const strew_select_params *params = request->params;
  const int dimensions = strew_result_dimensions(request->input);
  strew_region region;
  if (params->region && strew_job_ok(job))
    strew_job_check(job, complete_region(strew_job_context(job), request, dimensions, &region));
  if (!strew_job_ok(job))
    return;
  const strew_spot_reading spots = strew_job_spot_reading(job, request->input);
  const strew_field_values shares = strew_job_part_field(job, "share", params->share_field,
                                                         params->share, request->domain, true, 0);
  const int region_axes = params->region ? axes_of(params->region, dimensions) : 0;
  const int frustum_axes = params->frustum ? params->frustum->eye.count : 0;
  strew_buffer *words = NULL;
  const select_place_args args = {
      .spots = spots.map,
      .region =
          strew_job_region(job, &(strew_domain){.region = params->region ? &region : NULL}, &words),
      .frustum = strew_frustum_map(params->frustum),
      .field = shares.map,
      .draws_per_unit = shares.scale * 0x1p32,
      .key = key_for(params->seed, PURPOSE_SELECT),
      .is_first = is_first,
      .is_inverted = params->invert,
      .place_axes = (u32)(region_axes > frustum_axes ? region_axes : frustum_axes),
      .has_share = shares.least < 1};
  strew_job_expect(job, 0.6);
  if (is_first || args.is_inverted || args.place_axes || args.has_share) {
    strew_job_share_by_items(job, STREW_BUFFERS(spots.positions, spots.heights, spots.ids, flags));
    strew_job_launch(
        job, strew_kernel_for(&strew_kernel_select_place, &args.region), &args,
        strew_result_count(request->input), 1,
        STREW_BUFFERS(spots.positions, spots.heights, spots.ids, words, shares.buffer, flags));
  }
}

static strew_result *run_select(strew_job *job, const strew_request *request) {
  const strew_select_params *params = request->params;
  const strew_plan plan = strew_plan_of(request->input);
  const strew_result *input = strew_ranges_need_normals(params, &plan)
                                  ? strew_job_with_normals(job, request->input)
                                  : request->input;
  strew_buffer *flags = strew_job_buffer(job, strew_result_count(input) + 1, sizeof(u32));
  flag_places(job, request, !strew_job_flag_ranges(job, params, input, flags), flags);
  strew_points *points = strew_job_keep(job, input, flags);
  if (strew_result_sampling(input))
    strew_job_note_distance(job, points, strew_result_sampling(input)->min_distance);
  return points;
}

const strew_step strew_select_step = {
    .table = {"select", "Keeps the points that pass every test: by attribute, place or chance.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_select,
    .run = run_select,
};

void strew_select_init(strew_select_params *params, size_t struct_size) {
  strew_params_init(&strew_select_step.table, params, struct_size);
}

strew_status strew_select(strew_context *context, const strew_domain *domain,
                          const strew_result *input, const strew_select_params *params,
                          strew_points **points) {
  return strew_step_call(context, &strew_select_step, domain, input, params, points);
}
