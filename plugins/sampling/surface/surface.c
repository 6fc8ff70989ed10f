/* Drives the rounds of kernels/surface/. */
#include <math.h>

#include "catalog.h"
#include "common/regions.h"
#include "sampling/layers/plan.h"
#include "sampling/priority/thinner.h"

/* Fragments are at most a spacing long at level 0, and half as long at each next. At the last level
 * each has a dart, and is so small that what blocks its dart is within 1.001 spacings of all of it.
 */
enum { LAST_LEVEL = 13, FIRST_FORCED_LEVEL = 5, ALL_FORCED_LEVEL = 10 };

/* A scan counts in 32 bits, and a fragment has up to four children or darts. */
#define MOST_FRAGMENTS 1.0e9

typedef struct surface_work {
  const strew_scene *scene;
  const strew_layer *layer;
  strew_thinner thinner;
  surface_args args;
  strew_buffer *fragments;
  size_t count;
} surface_work;

/* Halves the fragments that are too large, and drops those that are covered or off the ground. */
static void refine(surface_work *work) {
  const strew_scene *scene = work->scene;
  strew_job *job = scene->job;
  strew_thinner *thinner = &work->thinner;
  strew_thinner_refresh(thinner);
  work->args.thin = thinner->args;
  strew_buffer *verdicts = strew_job_buffer(job, work->count, sizeof(u32));
  strew_buffer *starts = strew_job_buffer(job, work->count + 1, sizeof(u32));
  strew_job_launch(job, strew_kernel_for(&strew_kernel_surface_judge, &work->args.ground.region),
                   &work->args, work->count, 1,
                   STREW_BUFFERS(scene->wedge_buffer, work->fragments, scene->ground.bit_buffer,
                                 scene->ground.word_buffer, work->layer->spacing.buffer,
                                 thinner->own.starts, thinner->own.discs, thinner->others.starts,
                                 thinner->others.discs, verdicts));
  strew_job_launch(job, &strew_kernel_surface_count_children, &work->args, work->count, 1,
                   STREW_BUFFERS(verdicts, starts));
  const size_t count = strew_job_scan(job, starts, work->count);
  /* Long, thin triangles hold more points than their area tells. */
  const strew_plan plan = {.kind = STREW_KIND_POINTS,
                           .count = (double)count / 8,
                           .scratch_bytes = (double)count * 4 * sizeof(surface_fragment)};
  if ((double)count > MOST_FRAGMENTS)
    strew_job_fail(job, STREW_ERROR_INPUT,
                   "the surface falls into over %.0e pieces at this spacing", MOST_FRAGMENTS);
  if (strew_job_ok(job))
    strew_job_check(job, strew_plan_check_size(strew_job_context(job), &plan, "min_distance"));
  strew_buffer *children = strew_job_buffer(job, count + 1, sizeof(surface_fragment));
  strew_job_launch(job, &strew_kernel_surface_split, &work->args, work->count, 1,
                   STREW_BUFFERS(work->fragments, verdicts, starts, children));
  strew_job_release(job, work->fragments);
  strew_job_release(job, verdicts);
  strew_job_release(job, starts);
  work->fragments = children;
  work->count = strew_job_ok(job) ? count : 0;
}

static void throw_round(surface_work *work, double darts_per_square) {
  const strew_scene *scene = work->scene;
  strew_job *job = scene->job;
  surface_args *args = &work->args;
  strew_buffer *values = work->layer->spacing.buffer;
  args->darts = darts_per_square;
  args->key = hash_with(work->layer->key, ++args->round);
  strew_buffer *starts = strew_job_buffer(job, work->count + 1, sizeof(u32));
  strew_job_launch(job, &strew_kernel_surface_count_darts, args, work->count, 1,
                   STREW_BUFFERS(scene->wedge_buffer, work->fragments, values, starts));
  const size_t count = strew_job_scan(job, starts, work->count);
  strew_buffer *darts = strew_job_buffer(job, count + 1, sizeof(thin_disc));
  strew_job_launch(job, strew_kernel_for(&strew_kernel_surface_throw, &args->ground.region), args,
                   work->count, 1,
                   STREW_BUFFERS(scene->wedge_buffer, work->fragments, scene->ground.bit_buffer,
                                 scene->ground.word_buffer, values, starts, darts));
  strew_job_release(job, starts);
  strew_thinner_offer(&work->thinner, darts, count);
  strew_job_release(job, darts);
  strew_thinner_settle(&work->thinner);
}

/* Starts with whole wedges, and cuts them down to a spacing. */
static void cut_wedges(surface_work *work) {
  const strew_scene *scene = work->scene;
  work->fragments = strew_job_buffer(scene->job, scene->wedge_count, sizeof(surface_fragment));
  surface_fragment *fragments = strew_job_fill(scene->job, work->fragments);
  const surface_wedge *wedges = strew_job_view(scene->job, scene->wedge_buffer);
  double longest = 0;
  for (; wedges && work->count < scene->wedge_count; work->count++) {
    fragments[work->count] = (surface_fragment){.wedge = (u32)work->count};
    longest = wedges[work->count].length > longest ? wedges[work->count].length : longest;
  }
  const double spacing = 2 * work->args.least_radius;
  if (longest > spacing * STREW_FARTHEST_SPACINGS)
    strew_job_fail(scene->job, STREW_ERROR_INPUT,
                   "a triangle is %.3g long, so min_distance must be at least %.2g", longest,
                   1.05 * longest / STREW_FARTHEST_SPACINGS);
  for (int halving = 0; work->count && ldexp(spacing, halving) < longest; halving++)
    refine(work);
}

void strew_place_on_surface(strew_scene *scene, strew_layer *layer, strew_discs *placed) {
  const double radius_scale = layer->spacing.scale * layer->stretch / 2;
  const bool is_constant = layer->spacing.least == layer->spacing.greatest;
  surface_work work = {
      .scene = scene,
      .layer = layer,
      .thinner = strew_thinner_begin(scene, layer, placed),
      .args = {.ground = scene->ground.map,
               .field = layer->spacing.map,
               .radius_scale = radius_scale,
               .least_radius = is_constant ? radius_scale * layer->spacing.values[0]
                                           : layer->spacing.least * layer->stretch / 2,
               .side = 1},
  };
  cut_wedges(&work);
  for (int level = 0; work.count && strew_layer_progress(scene, layer, 1 - 3.0 / (3 + level));) {
    work.args.least_chance = level < FIRST_FORCED_LEVEL ? 0
                             : level < ALL_FORCED_LEVEL ? 1U << level
                                                        : 1024;
    /* A look at the points placed is cheaper than settling, so the first darts come in two lots. */
    if (level == 0)
      throw_round(&work, 1);
    throw_round(&work, 3);
    if (++level > LAST_LEVEL)
      break;
    work.args.side /= 2;
    refine(&work);
  }
  strew_job_release(scene->job, work.fragments);
  strew_thinner_end(&work.thinner);
}
