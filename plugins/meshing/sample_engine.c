/* Drives kernels/mesh/. */
#include <math.h>

#include "built_in.h"
#include "catalog.h"
#include "common/frames.h"
#include "engines.h"
#include "mesh/args.h"

strew_triangle_list strew_triangulate_sample(strew_job *job, const strew_points *points) {
  const strew_sampling *sampling = strew_result_sampling(points);
  mesh_args args = {.grid = strew_lattice_around(&sampling->domain, sampling->min_distance, 0),
                    .is_masked =
                        strew_is_trimming(&sampling->domain) || sampling->domain.unbounded};
  /* Only at a real wall can a part have more than small triangles. */
  const lattice whole = strew_lattice_over(&sampling->domain, sampling->min_distance);
  args.is_masked |= args.grid.low[0] != whole.low[0] && args.grid.high[0] != whole.high[0] &&
                    args.grid.low[1] != whole.low[1] && args.grid.high[1] != whole.high[1];
  args.exact_scale = ldexp(1, STREW_UNIT_BITS - 1 - FIXED_BITS - ilogb(args.grid.unit));
  const size_t count = strew_result_count(points);
  const size_t all_rows = strew_lattice_all_rows(&args.grid);
  strew_buffer *positions = strew_result_position_buffer(points);
  strew_buffer *cells = strew_job_buffer(job, all_rows * args.grid.stride, sizeof(u32));
  strew_buffer *owners = strew_job_buffer(job, all_rows * args.grid.stride, sizeof(u32));
  strew_buffer *fans = strew_job_buffer(job, count, sizeof(u64));
  strew_buffer *starts = strew_job_buffer(job, count + 1, sizeof(u32));

  strew_job_launch(job, &strew_kernel_mesh_clear, &args, args.grid.stride, all_rows,
                   STREW_BUFFERS(cells));
  strew_job_expect(job, 0.1);
  strew_job_launch(job, &strew_kernel_mesh_settle, &args, count, 1,
                   STREW_BUFFERS(positions, cells, owners));
  strew_job_expect(job, 0.75);
  strew_job_launch(job, &strew_kernel_mesh_find, &args, count, 1,
                   STREW_BUFFERS(positions, cells, owners, fans, starts));
  strew_triangle_list list = {.count = strew_job_scan(job, starts, count)};
  list.corners = strew_job_buffer(job, list.count, 3 * sizeof(u32));
  strew_job_expect(job, args.is_masked ? 0.85 : 1);
  strew_job_launch(job, &strew_kernel_mesh_write, &args, count, 1,
                   STREW_BUFFERS(positions, cells, owners, fans, starts, list.corners));
  strew_job_release(job, cells);
  strew_job_release(job, owners);
  strew_job_release(job, fans);
  strew_job_release(job, starts);
  return list;
}
