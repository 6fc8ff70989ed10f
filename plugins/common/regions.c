#include "common/regions.h"

#include <math.h>

#include "built_in.h"

enum { MOST_CIRCLE_CORNERS = 1 << 24 };

static const u32 no_words[1] = {0};

static region_map round_map(strew_context *context, const strew_region *region) {
  const bool is_torus = region->shape == STREW_REGION_TORUS;
  region_map map = {.shape = is_torus ? REGION_TORUS : REGION_ROUND,
                    .axes = region->thickness > 0 ? 2 : (u32)region->center.count};
  double low[3];
  double high[3];
  strew_region_bounds(context, region, low, high);
  double farthest = 0;
  for (int axis = 0; axis < region->center.count; axis++)
    farthest = fmax(farthest, fmax(-low[axis], high[axis]));
  map.step_power = ilogb(farthest) + 1 - REGION_BITS;
  /* Lengths finer than a step round to the inside. */
  map.radius = (i64)ldexp(region->radius, -map.step_power);
  map.small_radius = is_torus ? (i64)ldexp(region->tube_radius, -map.step_power)
                              : (i64)ceil(ldexp(region->inner_radius, -map.step_power));
  const i64 wide = map.radius + (is_torus ? map.small_radius : 0);
  const i64 tall = region->center.count < 3 ? REGION_FAR
                   : is_torus               ? map.small_radius
                   : region->thickness > 0  ? (i64)ldexp(region->thickness, -map.step_power - 1)
                                            : wide;
  for (u32 axis = 0; axis < 3; axis++) {
    map.centre[axis] = region_steps(&map, region->center.values[axis]);
    map.low[axis] = map.centre[axis] - (axis < 2 ? wide : tall);
    map.high[axis] = map.centre[axis] + (axis < 2 ? wide : tall);
  }
  return map;
}

static bool is_indexed(const strew_domain *domain) {
  return domain->region && domain->region->shape >= STREW_REGION_POLYGON;
}

strew_status strew_host_region(strew_context *context, const strew_domain *domain, region_map *map,
                               const u32 **words) {
  *map = (region_map){.shape = REGION_NONE};
  *words = no_words;
  if (!is_indexed(domain)) {
    if (domain->region)
      *map = round_map(context, domain->region);
    return STREW_OK;
  }
  const strew_region_index *index = NULL;
  const strew_status status = strew_region_index_of(context, domain->region, &index);
  if (status == STREW_OK) {
    *map = *index->map;
    *words = index->host_words;
  }
  return status;
}

static const strew_region_index *index_of(strew_job *job, const strew_domain *domain) {
  const strew_region_index *index = NULL;
  if (is_indexed(domain) && strew_job_ok(job))
    strew_job_check(job, strew_region_index_of(strew_job_context(job), domain->region, &index));
  return index;
}

region_map strew_job_region(strew_job *job, const strew_domain *domain, strew_buffer **words) {
  const strew_region_index *index = index_of(job, domain);
  *words = index ? index->words : strew_job_buffer_from(job, no_words, 1, sizeof no_words);
  if (index)
    return *index->map;
  return domain->region && !is_indexed(domain) ? round_map(strew_job_context(job), domain->region)
                                               : (region_map){.shape = REGION_NONE};
}

strew_status strew_domain_bounds(strew_context *context, const strew_domain *domain, double low[3],
                                 double high[3]) {
  double from[3] = {-INFINITY, -INFINITY, -INFINITY};
  double to[3] = {INFINITY, INFINITY, INFINITY};
  const strew_status status =
      domain->region ? strew_region_bounds(context, domain->region, from, to) : STREW_OK;
  for (int axis = 0; axis < 3; axis++) {
    low[axis] = fmax(domain->origin.values[axis], from[axis]);
    high[axis] = fmin(domain->origin.values[axis] + domain->size.values[axis], to[axis]);
  }
  return status;
}

/* How many corners keep a loop within `share` of its radius from a circle, inside it or outside.
 * `shrink` is how much nearer its edges' middles are than its corners. */
static size_t corners_for(double share, double *shrink) {
  size_t count = 8;
  *shrink = sqrt((1 + sqrt(0.5)) / 2);
  for (; 1 / *shrink - 1 > share && count < MOST_CIRCLE_CORNERS; count *= 2)
    *shrink = sqrt((1 + *shrink) / 2);
  return count;
}

/* Halves the arcs again and again, which needs no sine. `turn` is 1 for anticlockwise, or -1. */
static void draw_circle(const double *centre, double radius, double turn, size_t count,
                        double *corners) {
  static const double quarters[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  for (size_t index = 0; index < 8; index++)
    corners[index / 2 * count / 2 + index % 2] = quarters[index / 2][index % 2];
  for (size_t step = count / 8; step; step /= 2) {
    for (size_t corner = step; corner < count; corner += 2 * step) {
      const double *before = corners + 2 * (corner - step);
      const double *after = corners + 2 * ((corner + step) % count);
      const double x = before[0] + after[0];
      const double y = before[1] + after[1];
      const double length = sqrt(x * x + y * y);
      corners[2 * corner] = x / length;
      corners[2 * corner + 1] = y / length;
    }
  }
  for (size_t corner = 0; corner < count; corner++) {
    corners[2 * corner] = centre[0] + radius * corners[2 * corner];
    corners[2 * corner + 1] = centre[1] + turn * radius * corners[2 * corner + 1];
  }
}

strew_loops strew_job_region_boundary(strew_job *job, const strew_domain *domain,
                                      double tolerance) {
  const strew_region *region = domain->region;
  const strew_region_index *index = index_of(job, domain);
  if (index)
    return (strew_loops){index->loop_count, index->loop_starts, index->loop_corners};
  if (!region || is_indexed(domain))
    return (strew_loops){0};
  const double *centre = region->center.values;
  const double rounding = 0x1p-50 * (fmax(fabs(centre[0]), fabs(centre[1])) + region->radius);
  const double allowed =
      fmax(fmin(tolerance, (region->radius - region->inner_radius) / 4) - 2 * rounding, rounding);
  double shrink = 1;
  const size_t outer = corners_for(allowed / region->radius, &shrink);
  const size_t inner =
      region->inner_radius > 0 ? corners_for(allowed / region->inner_radius, &shrink) : 0;
  size_t *starts = strew_job_allocate(job, 3, sizeof *starts);
  double *corners = strew_job_allocate(job, outer + inner, 2 * sizeof *corners);
  if (!corners)
    return (strew_loops){0};
  starts[1] = outer;
  starts[2] = outer + inner;
  draw_circle(centre, region->radius - rounding, 1, outer, corners);
  if (inner)
    draw_circle(centre, (region->inner_radius + rounding) / shrink, -1, inner, corners + 2 * outer);
  return (strew_loops){inner ? 2 : 1, starts, corners};
}
