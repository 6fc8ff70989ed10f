/* Drives kernels/mesh/trim.h. */
#include <math.h>

#include "catalog.h"
#include "common/frames.h"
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

strew_triangle_list strew_trim_to_mask(strew_job *job, const strew_points *points,
                                       strew_triangle_list all, const strew_domain *domain,
                                       double min_distance) {
  strew_mask mask;
  trim_args args = {.land = strew_job_land(job, domain, &mask),
                    .probe_bits = min_distance > 0 ? SAMPLE_PROBE_BITS : OTHER_PROBE_BITS};
  if (!all.count || !check_reach(job, points, &args.land))
    return all;
  /* Other points are taken for a sample of the land, with the distance that their number implies.
   */
  const double land_area =
      (double)mask.inside_count / args.land.pixels_per_unit[0] / args.land.pixels_per_unit[1];
  const double distance =
      min_distance > 0
          ? strew_lattice_distance(domain, min_distance)
          : sqrt(STREW_MAXIMAL_DENSITY * land_area / (double)strew_result_count(points));
  args.per_distance = min_distance > 0 ? 1 / distance : 0;
  for (u32 axis = 0; axis < 2; axis++)
    args.shore_reach[axis] =
        (i64)ldexp(fmin(SHORE_REACH * distance * args.land.pixels_per_unit[axis], FARTHEST_PIXEL),
                   SUBPIXEL_BITS);

  strew_buffer *starts = strew_job_buffer(job, all.count + 1, sizeof(u32));
  strew_job_expect(job, 0.98);
  strew_job_launch(job, &strew_kernel_mesh_judge, &args, all.count, 1,
                   STREW_BUFFERS(mask.bits, mask.row_runs, mask.runs,
                                 strew_result_position_buffer(points), all.corners, starts));
  strew_triangle_list kept = {.count = strew_job_scan(job, starts, all.count)};
  kept.corners = strew_job_buffer(job, kept.count, 3 * sizeof(u32));
  strew_job_launch(job, &strew_kernel_mesh_keep, &args, all.count, 1,
                   STREW_BUFFERS(all.corners, starts, kept.corners));
  strew_job_release(job, starts);
  strew_job_release(job, all.corners);
  return kept;
}
