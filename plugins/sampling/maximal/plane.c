/* Drives the rounds of kernels/sample/. */
#include "plane.h"

#include "border.h"
#include "built_in.h"
#include "catalog.h"
#include "common/frames.h"
#include "common/regions.h"
#include "dialect/hash.h"
#include "outline.h"

/* Shares of the whole time, for progress. */
#define BLIND_SHARE 0.4
#define FIRST_SEARCH_SHARE 0.45

/* In cells. A round's winners depend on darts up to two cells away, and those on points as far,
 * of which the first round finds only an outline's. */
static u32 margin_for(u32 rounds, bool has_outline) { return 4 * rounds - (has_outline ? 0 : 2); }

/* Row y lies GRID_MARGIN rows into its array, and looks fewer than that to each side. */
static void share_cells(strew_job *job, const lattice *grid, strew_buffers arrays) {
  const size_t row = grid->stride * sizeof(u32);
  for (strew_buffer **array = arrays.list; *array; array++)
    strew_job_share(
        job, *array,
        (strew_share){.is_by_rows = true, .bytes = row, .margin = 2 * row * GRID_MARGIN});
}

static void plant(strew_job *job, const sample_args *args, strew_outline outline,
                  strew_buffer *cells) {
  const lattice *grid = &args->grid;
  planted_point *planted = strew_job_allocate(job, outline.count, sizeof *planted);
  size_t count = 0;
  for (size_t index = 0; planted && index < outline.count; index++) {
    const i64 *at = outline.spots[index];
    if (at[0] >= grid->low[0] && at[0] <= grid->high[0] && at[1] >= grid->low[1] &&
        at[1] <= grid->high[1])
      planted[count++] = planted_at(grid, at[0], at[1]);
  }
  const strew_buffers buffers =
      STREW_BUFFERS(strew_job_buffer_from(job, planted, count, sizeof *planted), cells);
  /* Cells that go through in batches are on the host, and an outline runs all over them. */
  if (strew_job_needs_batches(job, strew_buffer_size(cells)))
    strew_job_launch_on_host(job, &strew_kernel_sample_plant, args,
                             (strew_items){0, 0, (u32)count, 1}, buffers);
  else
    strew_job_launch(job, &strew_kernel_sample_plant, args, count, 1, buffers);
}

/* Returns their number. */
static u32 run_rounds(strew_job *job, sample_args args, const strew_mask *mask,
                      strew_buffer *region, strew_outline outline, strew_buffer *cells) {
  const lattice *grid = &args.grid;
  const size_t all_rows = strew_lattice_all_rows(grid);
  strew_buffer *darts = strew_job_buffer(job, all_rows * grid->stride, sizeof(u32));
  strew_buffer *turns = strew_job_buffer(job, all_rows * grid->stride, sizeof(u32));
  u32 lost_in = 0;
  strew_buffer *last_loss = strew_job_buffer_from(job, &lost_in, 1, sizeof lost_in);
  strew_job_share_by_rows(job, STREW_BUFFERS(cells, darts));
  strew_job_launch(job, strew_kernel_for(&strew_kernel_sample_clear, &args.region), &args,
                   grid->stride / CLEAR_SPAN, all_rows,
                   STREW_BUFFERS(mask->bits, region, cells, darts));
  if (outline.count)
    plant(job, &args, outline, cells);
  /* The first of all darts always wins, so the rounds end. */
  for (bool is_due = true; is_due && strew_job_ok(job); args.round++) {
    const bool is_blind = args.round < BLIND_ROUNDS;
    args.has_points = args.round || outline.count;
    strew_job_expect(job, is_blind ? BLIND_SHARE * (args.round + 1) / BLIND_ROUNDS
                                   : BLIND_SHARE + FIRST_SEARCH_SHARE +
                                         0.01 * (args.round - BLIND_ROUNDS));
    share_cells(job, grid, STREW_BUFFERS(cells, darts, turns));
    strew_job_launch(
        job,
        strew_kernel_for(is_blind ? &strew_kernel_sample_throw : &strew_kernel_sample_search,
                         &args.region),
        &args, grid->stride, grid->rows, STREW_BUFFERS(mask->bits, region, cells, darts, turns));
    share_cells(job, grid, STREW_BUFFERS(cells, darts, turns));
    strew_job_launch(job, &strew_kernel_sample_accept, &args, grid->stride, grid->rows,
                     STREW_BUFFERS(darts, turns, cells, last_loss));
    if (args.round >= FIRST_REPORTING_ROUND) {
      strew_job_peek(job, last_loss, 0, &lost_in, sizeof lost_in);
      is_due = lost_in == args.round;
    }
  }
  strew_job_release(job, darts);
  strew_job_release(job, turns);
  return args.round;
}

static strew_points *collect(strew_job *job, const sample_args *args, strew_buffer *cells) {
  const size_t spans = (args->grid.columns + COLLECT_SPAN - 1) / COLLECT_SPAN;
  const size_t rows = args->grid.rows;
  strew_buffer *starts = strew_job_buffer(job, spans * rows + 1, sizeof(u32));
  share_cells(job, &args->grid, STREW_BUFFERS(cells));
  strew_job_share_by_rows(job, STREW_BUFFERS(starts));
  strew_job_launch(job, &strew_kernel_sample_count, args, spans, rows,
                   STREW_BUFFERS(cells, starts));
  const size_t count = strew_job_scan(job, starts, spans * rows);
  strew_buffer *positions = strew_job_buffer(job, count, 2 * sizeof(f64));
  strew_job_expect(job, 1);
  share_cells(job, &args->grid, STREW_BUFFERS(cells));
  strew_job_share_by_rows(job, STREW_BUFFERS(starts));
  strew_job_share(job, positions,
                  (strew_share){.is_by_rows = true,
                                .bytes = 2 * sizeof(f64),
                                .starts = starts,
                                .starts_per_line = spans});
  strew_job_launch(job, &strew_kernel_sample_collect, args, spans, rows,
                   STREW_BUFFERS(cells, starts, positions));
  return strew_job_points(job, 2, count, positions);
}

static strew_outline trace_region(strew_job *job, const strew_domain *domain, const lattice *grid,
                                  double distance) {
  const strew_spheres_task task = {
      .domain = domain,
      .spacing = strew_job_field(job, "min_distance", &(strew_field){0}, distance, domain, false),
      .widening = 1};
  const strew_placed_points border = strew_trace_border(job, &task);
  const strew_outline outline = {strew_job_allocate(job, border.count, sizeof *outline.spots),
                                 border.count};
  for (size_t index = 0; outline.spots && index < 2 * border.count; index++)
    outline.spots[index / 2][index % 2] =
        lattice_step(grid, border.list[index / 2].position[index % 2]);
  return outline;
}

/* Whether an outline may pass through the part's grid. */
static bool meets_border(const strew_domain *domain, const lattice *whole, const lattice *part) {
  bool meets = domain->mask || domain->region;
  for (int axis = 0; axis < 2; axis++)
    meets |= part->low[axis] < whole->low[axis] + 2 * SPACING ||
             part->high[axis] > whole->high[axis] - 2 * SPACING;
  return meets;
}

strew_points *strew_sample_plane(strew_job *job, const strew_domain *domain,
                                 const strew_sample_params *params) {
  strew_mask mask;
  strew_buffer *region = NULL;
  sample_args args = {.grid = strew_lattice_over(domain, params->min_distance),
                      .land = strew_job_land(job, domain, &mask),
                      .region = strew_job_region(job, domain, &region),
                      .key = key_for(params->seed, PURPOSE_SAMPLE)};
  const sample_args whole = args;
  strew_outline outline = {0};
  strew_buffer *cells = NULL;
  u32 rounds = 0;
  for (u32 margin = strew_lattice_margin(domain, params->min_distance) + 2U * params->outline;
       strew_job_ok(job); margin = margin_for(rounds + 1, true)) {
    args.grid = strew_lattice_around(domain, params->min_distance, margin);
    if (params->outline && !outline.count && meets_border(domain, &whole.grid, &args.grid))
      outline = domain->region ? trace_region(job, domain, &whole.grid, params->min_distance)
                               : strew_trace_outline(job, &whole, &mask);
    cells =
        strew_job_buffer(job, strew_lattice_all_rows(&args.grid) * args.grid.stride, sizeof(u32));
    rounds = run_rounds(job, args, &mask, region, outline, cells);
    if (!domain->part.is_set || margin_for(rounds, outline.count) <= margin)
      break;
    strew_job_release(job, cells);
  }
  strew_job_figure(job, "rounds", rounds);
  strew_points *points = collect(job, &args, cells);
  strew_job_set_sampling(job, points, &(strew_sampling){params->min_distance, *domain});
  return points;
}
