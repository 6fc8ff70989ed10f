/* The step `tile`. */
#include "tile.h"

#include "catalog.h"
#include "common/frustum.h"
#include "common/regions.h"
#include "visit.h"

static const strew_param param_table[] = {
    TILING_PARAMS(strew_tile_params),
    {.name = "frustum",
     .help = "Keeps what a camera sees, and visits no other tile. With a far distance, the domain "
             "needs no size.",
     .type = STREW_PARAM_GROUP,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_tile_params, frustum),
     .group = &strew_frustum_group},
    {0},
};

static const strew_tile_params defaults = {.struct_size = sizeof defaults};

tiling_wish strew_tile_wish(const strew_request *request) {
  const strew_tile_params *params = request->params;
  const int axes = request->domain->size.count || !params->frustum ? request->domain->size.count
                                                                   : params->frustum->eye.count;
  return (tiling_wish){.domain = request->domain,
                       .tileset = params->tileset,
                       .input = request->input,
                       .seed = params->seed,
                       .tile_size = params->tile_size,
                       .min_distance = params->min_distance,
                       .scale = 1,
                       .default_axes = axes == 3 ? 3 : 2};
}

/* The box, walls included, that holds all wanted points. It is empty if `low` passes `high`. */
static strew_status window_of(strew_context *context, const strew_request *request, u32 axes,
                              double low[3], double high[3]) {
  const strew_domain *domain = request->domain;
  strew_frustum_bounds(((const strew_tile_params *)request->params)->frustum, low, high);
  double from[3];
  double to[3];
  const strew_status status = strew_domain_bounds(context, domain, from, to);
  for (u32 axis = 0; domain->part.is_set && axis < axes; axis++) {
    low[axis] = fmax(low[axis], domain->part.low[axis]);
    high[axis] = fmin(high[axis], nextafter(domain->part.high[axis], -INFINITY));
  }
  for (int axis = 0; axis < domain->size.count && !domain->unbounded && status == STREW_OK;
       axis++) {
    const double end = domain->origin.values[axis] + domain->size.values[axis];
    low[axis] = fmax(low[axis], from[axis]);
    high[axis] = fmin(fmin(high[axis], to[axis]), nextafter(end, -INFINITY));
  }
  for (u32 axis = 0; axis < axes && status == STREW_OK; axis++)
    if (isinf(low[axis]) || isinf(high[axis]))
      return strew_fail_param(context, "size",
                              "tile needs a domain with a size, or a frustum with a far distance "
                              "and an eye of %u numbers",
                              axes);
  return status;
}

/* Roughly, the share of a box that a frustum holds. */
static double seen_share(const strew_frustum *frustum, u32 axes, const double low[3],
                         const double high[3]) {
  enum { PROBES = 4096 };
  if (!frustum)
    return 1;
  const frustum_map map = strew_frustum_map(frustum);
  double hits = 0;
  for (u64 probe = 0; probe < PROBES; probe++) {
    double at[3] = {0};
    for (u32 axis = 0; axis < axes; axis++)
      at[axis] = low[axis] + (high[axis] - low[axis]) * 0x1p-64 * (double)hash_with(probe, axis);
    hits += frustum_holds(&map, at);
  }
  return hits / PROBES;
}

static strew_status plan_tile(strew_context *context, const strew_request *request,
                              strew_plan *plan) {
  const strew_tile_params *params = request->params;
  const tiling_wish wish = strew_tile_wish(request);
  planned_tiling planned;
  strew_status status = strew_frustum_check(context, "frustum", params->frustum);
  if (status == STREW_OK)
    status = strew_tiling_plan(context, &wish, plan, &planned);
  if (status != STREW_OK)
    return status;
  const u32 axes = planned.header.axes;
  if (request->domain->size.count && request->domain->size.count != (int)axes)
    return strew_fail_param(context, "size", "a set of %uD tiles needs a size of %u numbers", axes,
                            axes);
  double low[3];
  double high[3];
  double share = 1;
  status = window_of(context, request, axes, low, high);
  if (status == STREW_OK && request->domain->size.count)
    status = strew_domain_share(context, request->domain, &share);
  if (status != STREW_OK)
    return status;
  double in_domain = share;
  double in_view = seen_share(params->frustum, axes, low, high);
  for (u32 axis = 0; axis < axes; axis++) {
    in_domain *= request->domain->size.values[axis] / planned.tile_size;
    in_view *= fmax(0, high[axis] - low[axis]) / planned.tile_size;
  }
  const double tiles = request->domain->size.count ? fmin(in_domain, in_view) : in_view;
  *plan = (strew_plan){.kind = STREW_KIND_POINTS,
                       .dimensions = (int)axes,
                       .count = tiles * planned.header.points_per_tile,
                       .has_spacing = true,
                       .is_local = true,
                       .ignores_input = !planned.takes_input};
  plan->result_bytes = plan->count * axes * sizeof(double);
  /* A wider circle would hold a whole tile. */
  plan->widest_gap = request->domain->unbounded && !params->frustum ? 1.5 * planned.tile_size : 0;
  strew_plan_add_ranged(plan, "id", sizeof(u64));
  strew_plan_add(plan, "radius", sizeof(float));
  plan->scratch_bytes = tiles * 3 * sizeof(visited_tile) + plan->count / 4;
  plan->scalar_seconds = plan->count * 1e-8;
  return strew_plan_check_size(context, plan,
                               params->min_distance > 0 ? "min_distance" : "tile_size");
}

static strew_result *run_tile(strew_job *job, const strew_request *request) {
  const strew_tile_params *params = request->params;
  const tiling_wish wish = strew_tile_wish(request);
  const laid_tiling tiling = strew_job_tiling(job, &wish);
  const u32 axes = tiling.map.axes;
  strew_ground ground = strew_job_ground(job, request->domain);
  ground.map.axes = axes;
  if (!strew_job_ok(job) ||
      !strew_job_check(
          job, window_of(strew_job_context(job), request, axes, ground.map.low, ground.map.high)) ||
      !strew_job_check_tiling_reach(job, &tiling, ground.map.low, ground.map.high))
    return NULL;
  const u32 words = (tiling.map.points_per_tile + TILE_WORD - 1) / TILE_WORD;
  const judge_tile_args window = {tiling.map, ground.map, strew_frustum_map(params->frustum), words,
                                  0};
  const tile_args args = {tiling.map, words, (float)(tiling.spacing / 2)};
  size_t tile_count = 0;
  strew_buffer *visited =
      strew_job_visit_tiles(job, &tiling.map, &ground, &window.frustum, &tile_count);
  strew_buffer *block = strew_tiles_block(tiling.tiles);
  strew_buffer *numbers = strew_job_buffer(job, tile_count, sizeof(u32));
  strew_buffer *wanted = strew_job_buffer(job, tile_count * words, sizeof(u32));
  strew_buffer *starts = strew_job_buffer(job, tile_count * words + 1, sizeof(u32));
  strew_job_share_by_items(job, STREW_BUFFERS(visited, numbers));
  strew_job_launch(job, &strew_kernel_tile_color, &args, tile_count, 1,
                   STREW_BUFFERS(visited, numbers));
  strew_job_share_by_rows(job, STREW_BUFFERS(visited, numbers, wanted, starts));
  strew_job_launch(job, strew_kernel_for(&strew_kernel_tile_judge, &ground.map.region), &window,
                   words, tile_count,
                   STREW_BUFFERS(visited, numbers, block, ground.bit_buffer, ground.word_buffer,
                                 wanted, starts));
  const size_t count = strew_job_scan(job, starts, tile_count * words);

  strew_buffer *positions = strew_job_buffer(job, count, axes * sizeof(double));
  strew_buffer *ids = strew_job_buffer(job, count, sizeof(u64));
  strew_buffer *radii = strew_job_buffer(job, count, sizeof(float));
  strew_points *points = strew_job_points(job, (int)axes, count, positions);
  strew_job_expect(job, 1);
  strew_job_share_by_rows(job, STREW_BUFFERS(visited, numbers, wanted, starts));
  strew_buffer *const arrays[] = {positions, ids, radii};
  for (size_t index = 0; count && index < 3; index++)
    strew_job_share(job, arrays[index],
                    (strew_share){.is_by_rows = true,
                                  .bytes = strew_buffer_size(arrays[index]) / count,
                                  .starts = starts,
                                  .starts_per_line = words});
  strew_job_launch(job, &strew_kernel_tile_write, &args, words, tile_count,
                   STREW_BUFFERS(visited, numbers, block, wanted, starts, positions, ids, radii));
  strew_job_set_attribute(job, points, (strew_attribute){"id", STREW_U64, 1}, ids);
  strew_job_set_attribute(job, points, (strew_attribute){"radius", STREW_F32, 1}, radii);
  strew_result_set_usual_range(points, "id", 0, 0x1p64);
  strew_job_figure(job, "min_distance", tiling.spacing);
  strew_job_figure(job, "tiles", (double)tile_count);
  return points;
}

const strew_step strew_tile_step = {
    .table = {"tile", "Gives the points of an endless tiling that lie in the domain.", param_table,
              &defaults, sizeof defaults},
    .roles = STREW_STEP_TAKES_TILESET,
    .plan = plan_tile,
    .run = run_tile,
};

void strew_tile_init(strew_tile_params *params, size_t struct_size) {
  strew_params_init(&strew_tile_step.table, params, struct_size);
}

strew_status strew_tile(strew_context *context, const strew_domain *domain,
                        const strew_tile_params *params, strew_points **points) {
  return strew_step_call(context, &strew_tile_step, domain, NULL, params, points);
}
