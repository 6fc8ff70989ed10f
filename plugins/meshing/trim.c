/* Drives kernels/mesh/trim.h and kernels/clip/. */
#include <math.h>

#include "built_in.h"
#include "catalog.h"
#include "clip/args.h"
#include "common/frames.h"
#include "common/regions.h"
#include "common/values.h"
#include "engines.h"
#include "mesh/args.h"

/* Each probe of a triangle needs land within this many distances along both axes. A sample's edges
 * are probed in eighths, which leaves no spot of a triangle half a distance from land. */
#define SHORE_REACH 0.25
enum { SAMPLE_PROBE_BITS = 3, OTHER_PROBE_BITS = 5 };

#define FARTHEST_PIXEL 0x1p31

static bool check_reach(strew_job *job, const strew_points *points, const land_map *land) {
  double ends[2][3];
  strew_job_bounds(job, points, ends[0], ends[1]);
  for (u32 index = 0; index < 4; index++)
    if (fabs(in_pixels(land, index % 2, ends[index / 2][index % 2])) > FARTHEST_PIXEL)
      strew_job_fail(job, STREW_ERROR_INPUT,
                     "the points lie billions of pixels from the mask; check the domain's origin "
                     "and size");
  return strew_job_ok(job);
}

/* How far apart the points are taken to be. */
typedef struct spacing {
  double distance; /* The widest, where it varies. */
  triangle_sizes sizes;
  strew_buffer *shares;
} spacing;

/* A radius may be that of a tree's crown, so it counts for no more than the points bear out. */
static double spacing_at(const double *positions, const strew_values *radii, const u32 *corners) {
  double radius_sum = 0;
  double shortest = INFINITY;
  for (int corner = 0; corner < 3; corner++) {
    const double *a = positions + 2 * (size_t)corners[corner];
    const double *b = positions + 2 * (size_t)corners[(corner + 1) % 3];
    radius_sum += strew_value_at(radii, corners[corner], 0);
    shortest = fmin(shortest, (b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]));
  }
  return fmax(fmin(radius_sum * 2 / 3, sqrt(shortest)), 0);
}

static spacing spacing_by_radii(strew_job *job, const strew_points *points,
                                strew_triangle_list all) {
  spacing found = {.sizes.is_varying = 1, .shares = strew_job_buffer(job, all.count, sizeof(u32))};
  const strew_values radii = strew_values_of(job, points, "radius");
  const double *positions = strew_job_view(job, strew_result_position_buffer(points));
  const u32 *corners = strew_job_view(job, all.corners);
  u32 *shares = strew_job_fill(job, found.shares);
  for (size_t triangle = 0; shares && triangle < all.count; triangle++)
    found.distance = fmax(found.distance, spacing_at(positions, &radii, corners + 3 * triangle));
  const double scale = found.distance > 0 ? (1 << SPACING_SHARE_BITS) / found.distance : 0;
  for (size_t triangle = 0; shares && triangle < all.count; triangle++)
    shares[triangle] = (u32)ceil(spacing_at(positions, &radii, corners + 3 * triangle) * scale);
  return found;
}

static spacing spacing_of(strew_job *job, const strew_points *points, strew_triangle_list all,
                          const strew_domain *domain, double min_distance) {
  if (min_distance == 0 && strew_result_attribute(points, "radius"))
    return spacing_by_radii(job, points, all);
  spacing found = {.shares = strew_job_buffer_from(job, &(u32){0}, 1, sizeof(u32))};
  if (min_distance > 0) {
    found.distance = strew_lattice_distance(domain, min_distance);
    found.sizes.per_distance = 1 / found.distance;
    return found;
  }
  /* Other points are taken for a sample of the land, with the distance that their number implies.
   */
  strew_domain flat = *domain;
  flat.size.count = 2;
  flat.size.values[2] = 0;
  found.distance = sqrt(STREW_MAXIMAL_DENSITY * strew_job_domain_measure(job, &flat) /
                        (double)strew_result_count(points));
  return found;
}

static void share_triangles(strew_job *job, strew_triangle_list all, strew_buffer *marks) {
  strew_job_share(job, all.corners, (strew_share){.bytes = 3 * sizeof(u32)});
  strew_job_share(job, marks, (strew_share){.bytes = sizeof(u32)});
}

/* Triangles are in the order of their first and lowest corners. So a batch of them has a band of
 * the points, if neighbours are near in the list, as a sample's are. */
static void share_for_judging(strew_job *job, const strew_points *points, strew_triangle_list all,
                              const spacing *found, strew_buffer *marks) {
  share_triangles(job, all, marks);
  strew_job_share(job, found->shares, (strew_share){.bytes = sizeof(u32)});
  strew_buffer *positions = strew_result_position_buffer(points);
  if (!strew_job_needs_batches(job, strew_buffer_size(positions)))
    return;
  const u32 *corners = strew_job_view(job, all.corners);
  strew_buffer *starts = strew_job_buffer(job, all.count + 1, sizeof(u32));
  u32 *firsts = strew_job_fill(job, starts);
  u32 reach = 0;
  for (size_t triangle = 0; firsts && triangle < all.count; triangle++, corners += 3) {
    firsts[triangle] = firsts[triangle + 1] = corners[0];
    for (int corner = 1; corner < 3; corner++)
      reach = corners[corner] - corners[0] > reach ? corners[corner] - corners[0] : reach;
  }
  const size_t point = 2 * sizeof(f64);
  strew_job_share(
      job, positions,
      (strew_share){
          .bytes = point, .margin = point * reach, .starts = starts, .starts_per_line = 1});
}

/* `starts` holds 1 for each triangle to keep, and is let go of, as `all` is. */
static strew_triangle_list keep_marked(strew_job *job, strew_triangle_list all,
                                       strew_buffer *starts) {
  strew_triangle_list kept = {.count = strew_job_scan(job, starts, all.count)};
  kept.corners = strew_job_buffer(job, kept.count, 3 * sizeof(u32));
  share_triangles(job, all, starts);
  strew_job_share(job, kept.corners,
                  (strew_share){.bytes = 3 * sizeof(u32), .starts = starts, .starts_per_line = 1});
  strew_job_launch(job, &strew_kernel_mesh_keep, &(trim_args){0}, all.count, 1,
                   STREW_BUFFERS(all.corners, starts, kept.corners));
  strew_job_release(job, starts);
  strew_job_release(job, all.corners);
  return kept;
}

static strew_triangle_list trim_to_mask(strew_job *job, const strew_points *points,
                                        strew_triangle_list all, const strew_domain *domain,
                                        double min_distance) {
  strew_mask mask;
  trim_args args = {.land = strew_job_land(job, domain, &mask),
                    .probe_bits = min_distance > 0 ? SAMPLE_PROBE_BITS : OTHER_PROBE_BITS};
  if (!check_reach(job, points, &args.land))
    return all;
  const spacing found = spacing_of(job, points, all, domain, min_distance);
  args.sizes = found.sizes;
  for (u32 axis = 0; axis < 2; axis++)
    args.shore_reach[axis] = (i64)ldexp(
        fmin(SHORE_REACH * found.distance * args.land.pixels_per_unit[axis], FARTHEST_PIXEL),
        SUBPIXEL_BITS);
  strew_buffer *starts = strew_job_buffer(job, all.count + 1, sizeof(u32));
  strew_job_expect(job, domain->region ? 0.9 : 0.98);
  share_for_judging(job, points, all, &found, starts);
  strew_job_launch(job, &strew_kernel_mesh_judge, &args, all.count, 1,
                   STREW_BUFFERS(mask.bits, mask.row_runs, mask.runs,
                                 strew_result_position_buffer(points), all.corners, found.shares,
                                 starts));
  return keep_marked(job, all, starts);
}

static strew_triangle_list trim_to_region(strew_job *job, const strew_points *points,
                                          strew_triangle_list all, const strew_domain *domain,
                                          double min_distance) {
  strew_buffer *words = NULL;
  const spacing found = spacing_of(job, points, all, domain, min_distance);
  clip_args args = {.region = strew_job_region(job, domain, &words), .sizes = found.sizes};
  args.shore_reach =
      lesser_wide(region_steps(&args.region, SHORE_REACH * found.distance), REGION_FAR / 8);
  strew_buffer *starts = strew_job_buffer(job, all.count + 1, sizeof(u32));
  strew_job_expect(job, 0.98);
  share_for_judging(job, points, all, &found, starts);
  strew_job_launch(job, strew_kernel_for(&strew_kernel_clip_judge, &args.region), &args, all.count,
                   1,
                   STREW_BUFFERS(words, strew_result_position_buffer(points), all.corners,
                                 found.shares, starts));
  return keep_marked(job, all, starts);
}

strew_triangle_list strew_trim_to_domain(strew_job *job, const strew_points *points,
                                         strew_triangle_list all, const strew_domain *domain,
                                         double min_distance) {
  if (domain->region && (domain->region->mesh || domain->region->center.count == 3)) {
    strew_job_check(job, strew_fail_param(strew_job_context(job), "region",
                                          "the points are 2D, but the region is 3D"));
    return all;
  }
  if (domain->mask && all.count)
    all = trim_to_mask(job, points, all, domain, min_distance);
  if (domain->region && all.count)
    all = trim_to_region(job, points, all, domain, min_distance);
  return all;
}
