/* The Perlin kinds. Plain octaves on a grid have kernels of their own, which are faster. */
#include "catalog.h"
#include "heights.h"
#include "params.h"

_Static_assert((int)STREW_FRACTAL_RIDGED == FRACTAL_RIDGED &&
                   (int)STREW_FRACTAL_BILLOW == FRACTAL_BILLOW,
               "the kernels number fractals as strew_noise_fractal does");

static bool is_plain(const strew_noise_params *params) {
  return params->fractal == STREW_FRACTAL_PLAIN && params->warp == 0;
}

void strew_perlin_plan(const strew_noise_params *params, strew_plan *plan) {
  const int warps = params->warp > 0 ? (plan->dimensions == 3 ? 3 : 2) * params->warp_octaves : 0;
  plan->scalar_seconds = plan->count * (strew_noise_octave_count(params) + warps) *
                         (plan->kind == STREW_KIND_GRID && is_plain(params) ? 6e-9 : 3e-8);
}

/* A layer's last band may be short, so each band's first row is listed. */
static void share_bands(strew_job *job, const strew_noise_work *work, const noise_args *args) {
  const size_t count = args->bands * (work->lines / args->rows);
  strew_buffer *starts = strew_job_buffer(job, count + 1, sizeof(u32));
  u32 *first_rows = strew_job_fill(job, starts);
  for (u32 band = 0; first_rows && band <= count; band++)
    first_rows[band] = band / args->bands * args->rows + band % args->bands * NOISE_BAND;
  strew_job_share(job, work->heights,
                  (strew_share){.is_by_rows = true,
                                .bytes = args->columns * sizeof(float),
                                .starts = starts,
                                .starts_per_line = 1});
}

static void launch_on_grid(strew_job *job, const strew_noise_work *work, const strew_octaves *plain,
                           strew_buffer *table) {
  noise_args args = work->args;
  strew_buffer *octaves =
      strew_job_buffer_from(job, plain->list, args.octave_count, sizeof(noise_octave));
  args.bands = (args.rows + NOISE_BAND - 1) / NOISE_BAND;
  strew_buffer *rows = strew_job_buffer(
      job, (size_t)args.bands * NOISE_BAND * args.octave_count * ROW_LINES, sizeof(u32));
  strew_job_launch(job, &strew_kernel_noise_rows, &args, args.rows, 1,
                   STREW_BUFFERS(octaves, rows));
  strew_job_expect(job, work->share);
  share_bands(job, work, &args);
  strew_job_launch(job, &strew_kernel_noise_grid, &args, args.columns,
                   args.bands * (work->lines / args.rows),
                   STREW_BUFFERS(octaves, table, rows, work->heights));
}

static void share_runs(strew_job *job, const strew_noise_work *work) {
  if (work->args.is_grid) {
    strew_noise_share(job, work);
    return;
  }
  strew_job_share(job, work->points,
                  (strew_share){.bytes = sizeof(double) * NOISE_RUNS * work->args.dimensions});
  strew_job_share(job, work->heights, (strew_share){.bytes = sizeof(float) * NOISE_RUNS});
}

static void launch_scattered(strew_job *job, const strew_noise_work *work,
                             const strew_octaves *octaves, strew_buffer *table) {
  const strew_noise_params *params = &work->params;
  const int dimensions = (int)work->args.dimensions;
  const scattered_args args = {.noise = work->args,
                               .warp_step = params->warp / (1 << FIXED_BITS),
                               .warp_octave_count =
                                   params->warp > 0 ? (u32)params->warp_octaves : 0,
                               .fractal = params->fractal,
                               .fold = octaves->fold};
  noise_octave all[4 * STREW_MAX_OCTAVES];
  size_t count = 0;
  for (int axis = 0; axis < dimensions && args.warp_octave_count; axis++) {
    const strew_octaves warp = strew_warp_octaves(params, work->domain, dimensions, axis);
    if (!strew_noise_check_reach(job, work, "warp_octaves", warp.most_cells, 0))
      return;
    memcpy(all + count, warp.list, args.warp_octave_count * sizeof *all);
    count += args.warp_octave_count;
  }
  memcpy(all + count, octaves->list, work->args.octave_count * sizeof *all);
  strew_buffer *list =
      strew_job_buffer_from(job, all, count + work->args.octave_count, sizeof *all);
  strew_job_expect(job, work->share);
  share_runs(job, work);
  const size_t blocks =
      (work->args.columns + NOISE_RUN * NOISE_RUNS - 1) / (NOISE_RUN * NOISE_RUNS);
  strew_job_launch(job, &strew_kernel_noise_scattered, &args, blocks * NOISE_RUN, work->lines,
                   STREW_BUFFERS(list, table, work->points, work->heights));
}

double strew_perlin_heights(strew_job *job, const strew_noise_work *work) {
  const strew_noise_params *params = &work->params;
  const strew_octaves octaves =
      strew_perlin_octaves(params, work->domain, (int)work->args.dimensions);
  if (!strew_noise_check_reach(job, work, "octaves", octaves.most_cells, params->warp))
    return 0;
  u32 permutation[NOISE_TABLE];
  strew_shuffle_table(params->seed, permutation);
  strew_buffer *table = strew_job_buffer_from(job, permutation, NOISE_TABLE, sizeof(u32));
  if (is_plain(params) && work->args.is_grid)
    launch_on_grid(job, work, &octaves, table);
  else
    launch_scattered(job, work, &octaves, table);
  return octaves.deviation;
}
