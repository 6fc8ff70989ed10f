/* The step `tileset`, and the default sets. */
#include <math.h>
#include <stdlib.h>

#include "build/pieces.h"
#include "catalog.h"
#include "runtime/cache.h"

/* Building a default set counts for this share of the step that needs it. */
#define DEFAULT_SHARE 0.1

static const strew_param param_table[] = {
    {.name = "dimensions",
     .help = "2 for tiles, 3 for cubes. By default those of the domain's size, or else 2.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_tileset_params, dimensions),
     .minimum = 2,
     .maximum = 3},
    {.name = "colors",
     .help = "Corner colours: C make C^4 tiles or C^8 cubes. Cubes take at most 3. By default 4 in "
             "2D and 2 in 3D, which make 256.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_tileset_params, colors),
     .minimum = 2,
     .maximum = 8},
    {.name = "points_per_tile",
     .help = "Every tile holds exactly this many.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_tileset_params, points_per_tile),
     .minimum = 1,
     .maximum = TILES_MOST_POINTS},
    {.name = "relative_radius",
     .help = "The least spacing, as a share of that in the densest packing of as many points.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_tileset_params, relative_radius),
     .minimum = TILES_LEAST_RADIUS,
     .maximum = TILES_MOST_RADIUS},
    {.name = "seed",
     .help = "Picks one of the possible results.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_tileset_params, seed)},
    {0},
};

static const strew_tileset_params defaults = {
    .struct_size = sizeof defaults, .points_per_tile = 128, .relative_radius = 0.75};

static tiles_header header_for(const strew_tileset_params *params, int domain_axes) {
  const u32 axes = params->dimensions ? (u32)params->dimensions : domain_axes == 3 ? 3 : 2;
  const u32 colors = params->colors ? (u32)params->colors : axes == 3 ? 2 : 4;
  return (tiles_header){axes, colors, strew_tiles_colorings(colors, axes),
                        (u32)params->points_per_tile, params->relative_radius};
}

static strew_status refuse_too_few(strew_context *context, const tiles_header *header) {
  char other_way[64] = "";
  tiles_header trial = *header;
  for (int percent = (int)(100 * header->relative_radius);
       percent >= 100 * TILES_LEAST_RADIUS && !*other_way; percent--) {
    trial.relative_radius = percent / 100.0;
    if (strew_tiles_fewest_points(&trial) <= header->points_per_tile)
      snprintf(other_way, sizeof other_way, ", or relative_radius %g", trial.relative_radius);
  }
  return strew_fail_param(context, "points_per_tile",
                          "%u points are too few for the pieces of a %s to fit at relative_radius "
                          "%g; the nearest that works is points_per_tile %u%s",
                          header->points_per_tile, header->axes == 3 ? "cube" : "tile",
                          header->relative_radius, strew_tiles_fewest_points(header), other_way);
}

static strew_status plan_tileset(strew_context *context, const strew_request *request,
                                 strew_plan *plan) {
  const tiles_header header = header_for(request->params, request->domain->size.count);
  if (header.colors > tiles_most_colors(header.axes))
    return strew_fail_param(context, "colors",
                            "%u colors would make %u cubes; the nearest that works is colors 3",
                            header.colors, header.tile_count);
  if (header.points_per_tile < strew_tiles_fewest_points(&header))
    return refuse_too_few(context, &header);
  *plan = strew_tiles_plan(&header);
  plan->ignores_domain = true;
  plan->scratch_bytes = 3e7;
  plan->scalar_seconds = 2e-5 * header.tile_count * header.points_per_tile;
  return STREW_OK;
}

static strew_result *run_tileset(strew_job *job, const strew_request *request) {
  const strew_tileset_params *params = request->params;
  const tiles_header header = header_for(params, request->domain->size.count);
  strew_job_figure(job, "min_distance", strew_tiles_spacing(&header));
  return strew_job_build_tiles(job, &header, params->seed, 1);
}

const strew_step strew_tileset_step = {
    .table = {"tileset", "Builds a complete set of corner tiles or corner cubes.", param_table,
              &defaults, sizeof defaults},
    .plan = plan_tileset,
    .run = run_tileset,
};

void strew_tileset_init(strew_tileset_params *params, size_t struct_size) {
  strew_params_init(&strew_tileset_step.table, params, struct_size);
}

strew_status strew_tileset(strew_context *context, const strew_domain *domain,
                           const strew_tileset_params *params, strew_tiles **tiles) {
  return strew_step_call(context, &strew_tileset_step, domain, NULL, params, tiles);
}

tiles_header strew_default_tiles_header(u32 axes) { return header_for(&defaults, (int)axes); }

static strew_tiles *load_or_build(strew_job *job, tiles_header header) {
  const strew_cache_key key = strew_cache_key_of((const char *[]){
      header.axes == 3 ? "cubes" : "tiles", STREW_VERSION, strew_kernel_fingerprint, NULL});
  size_t size = 0;
  unsigned char *cached = strew_cache_load(key, &size);
  strew_tiles *tiles = NULL;
  if (cached && size == strew_tiles_bytes(&header) - sizeof header) {
    u16 *steps = NULL;
    tiles = strew_job_new_tiles(job, &header, &steps);
    if (tiles)
      memcpy(steps, cached, size);
  } else {
    tiles = strew_job_build_tiles(job, &header, 0, DEFAULT_SHARE);
    const tiles_header *built = strew_job_view_tiles(job, tiles);
    if (built)
      strew_cache_store(key, (const unsigned char *)(built + 1),
                        strew_tiles_bytes(&header) - sizeof header);
  }
  free(cached);
  return tiles;
}

strew_tiles *strew_job_default_tiles(strew_job *job, u32 axes) {
  const tiles_header header = strew_default_tiles_header(axes);
  const strew_table_key key = {"default tiles", &header, sizeof header};
  strew_buffer *block = strew_job_recall(job, key);
  if (block)
    return strew_job_tiles_of_block(job, &header, block);
  strew_tiles *tiles = load_or_build(job, header);
  if (tiles)
    strew_job_remember(job, key, strew_tiles_block(tiles));
  return tiles;
}
