/* Drives kernels/mesh/. */
#include <math.h>

#include "built_in.h"
#include "catalog.h"
#include "common/frames.h"
#include "engines.h"
#include "mesh/home.h"

typedef struct meshing {
  strew_job *job;
  mesh_args args;
  size_t count;
  strew_buffer *positions, *cells, *owners;
  /* For batches only: each point's row, and the points whose triangles may run along a wall. */
  strew_buffer *rows;
  u32 *rim;
  size_t rim_count;
} meshing;

/* Points are in the order of their cells, so a batch of them looks at one band of each array. */
static void prepare_batches(meshing *work) {
  const double *positions = strew_job_view(work->job, work->positions);
  const lattice *grid = &work->args.grid;
  work->rows = strew_job_buffer(work->job, work->count + 1, sizeof(u32));
  work->rim = strew_job_allocate(work->job, work->args.is_masked ? 0 : work->count, sizeof(u32));
  u32 *rows = strew_job_fill(work->job, work->rows);
  for (u32 point = 0; rows && point < work->count; point++) {
    const home own = home_of(grid, positions, point);
    rows[point] = rows[point + 1] = own.row;
    if (!work->args.is_masked && own.clearance < 2 * SPACING)
      work->rim[work->rim_count++] = point;
  }
}

static void share_bands(const meshing *work) {
  const lattice *grid = &work->args.grid;
  const size_t row = grid->stride * sizeof(u32), point = 2 * sizeof(f64);
  const strew_share band = {
      .bytes = row, .margin = 2 * row * GRID_MARGIN, .starts = work->rows, .starts_per_line = 1};
  strew_job_share(work->job, work->cells, band);
  strew_job_share(work->job, work->owners, band);
  strew_job_share(
      work->job, work->positions,
      (strew_share){.bytes = point, .margin = point * grid->columns * (GRID_REACH + 1)});
}

/* In batches the device finds the small triangles, and the host does the rim's points again. */
static void launch_on_points(const meshing *work, const strew_kernel *kernel,
                             strew_buffers buffers) {
  mesh_args args = work->args;
  args.is_masked |= work->rows != NULL;
  share_bands(work);
  strew_job_launch(work->job, kernel, &args, work->count, 1, buffers);
  for (size_t index = 0; kernel != &strew_kernel_mesh_settle && index < work->rim_count; index++)
    strew_job_launch_on_host(work->job, kernel, &work->args,
                             (strew_items){work->rim[index], 0, 1, 1}, buffers);
}

static void share_fans(strew_job *job, strew_buffer *fans, strew_buffer *starts) {
  strew_job_share(job, fans, (strew_share){.bytes = sizeof(u64)});
  strew_job_share(job, starts, (strew_share){.bytes = sizeof(u32)});
}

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

  meshing work = {.job = job,
                  .args = args,
                  .count = count,
                  .positions = positions,
                  .cells = cells,
                  .owners = owners};
  const size_t triangle = 3 * sizeof(u32);
  if (count && (strew_job_needs_batches(job, strew_buffer_size(cells)) ||
                strew_job_needs_batches(job, 2 * count * triangle)))
    prepare_batches(&work);

  strew_job_share_by_rows(job, STREW_BUFFERS(cells));
  strew_job_launch(job, &strew_kernel_mesh_clear, &args, args.grid.stride, all_rows,
                   STREW_BUFFERS(cells));
  strew_job_expect(job, 0.1);
  launch_on_points(&work, &strew_kernel_mesh_settle, STREW_BUFFERS(positions, cells, owners));
  strew_job_expect(job, 0.75);
  share_fans(job, fans, starts);
  launch_on_points(&work, &strew_kernel_mesh_find,
                   STREW_BUFFERS(positions, cells, owners, fans, starts));
  strew_triangle_list list = {.count = strew_job_scan(job, starts, count)};
  list.corners = strew_job_buffer(job, list.count, triangle);
  strew_job_expect(job, args.is_masked ? 0.85 : 1);
  share_fans(job, fans, starts);
  strew_job_share(job, list.corners,
                  (strew_share){.bytes = triangle, .starts = starts, .starts_per_line = 1});
  launch_on_points(&work, &strew_kernel_mesh_write,
                   STREW_BUFFERS(positions, cells, owners, fans, starts, list.corners));
  strew_job_release(job, work.rows);
  strew_job_free(job, work.rim);
  strew_job_release(job, cells);
  strew_job_release(job, owners);
  strew_job_release(job, fans);
  strew_job_release(job, starts);
  return list;
}
