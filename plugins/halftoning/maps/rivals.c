/* The maps that void and cluster is compared with. */
#include <math.h>
#include <strew/sample.h>

#include "maps.h"
#include "sampling/maximal/maximal.h"

u32 *strew_white_keys(strew_job *job, const strew_map_task *task) {
  u32 *keys = strew_job_allocate(job, strew_map_count(task), sizeof *keys);
  for (size_t index = 0; keys && index < strew_map_count(task); index++)
    keys[index] = (u32)hash_with(task->key, index);
  return keys;
}

u32 *strew_bayer_keys(strew_job *job, const strew_map_task *task) {
  u32 *keys = strew_job_allocate(job, strew_map_count(task), sizeof *keys);
  for (size_t index = 0; keys && index < strew_map_count(task); index++) {
    const u32 x = (u32)index % task->size[0], y = (u32)index / task->size[0];
    for (int bit = 0; bit < 16; bit++)
      keys[index] = keys[index] << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  }
  return keys;
}

/* A key is how far the blur falls short of the greatest, above bits that break ties by chance. */
enum { BLUR_PEAK = 1 << 18, TIE_BITS = 6, BLUR_SIGMAS = 4, MOST_BLUR_REACH = 16 };

static void blur_in(const strew_map_task *task, const double *factors, u32 reach,
                    const double position[2], u32 *keys) {
  const u32 columns = task->size[0], rows = task->size[1];
  const u32 left = (u32)position[0] + reach * (columns - 1),
            top = (u32)position[1] + reach * (rows - 1);
  for (u32 down = 0; down <= 2 * reach; down++)
    for (u32 across = 0; across <= 2 * reach; across++)
      keys[(top + down) % rows * columns + (left + across) % columns] -=
          (u32)(BLUR_PEAK * factors[down] * factors[across]) << TIE_BITS;
}

u32 *strew_poisson_keys(strew_job *job, const strew_map_task *task) {
  strew_domain domain = strew_rectangle(task->size[0], task->size[1]);
  domain.origin.count = 2;
  domain.periodic = true;
  strew_sample_params params = strew_sample_defaults();
  params.seed = task->key;
  params.min_distance = task->min_distance;
  const strew_points *points = strew_maximal_run(job, &(strew_request){&domain, &params, NULL});
  const double *positions =
      points ? strew_job_view(job, strew_result_position_buffer(points)) : NULL;
  u32 *keys = strew_white_keys(job, task);
  if (!positions || !keys)
    return NULL;
  for (size_t index = 0; index < strew_map_count(task); index++)
    keys[index] |= UINT32_MAX << TIE_BITS;
  const u32 reach = lesser((u32)ceil(BLUR_SIGMAS * task->sigma), MOST_BLUR_REACH);
  double factors[2 * MOST_BLUR_REACH + 1];
  for (u32 entry = 0; entry <= 2 * reach; entry++) {
    const double spread = ((double)entry - reach) / task->sigma;
    factors[entry] = strew_gaussian(spread * spread);
  }
  for (size_t point = 0; point < strew_result_count(points); point++)
    blur_in(task, factors, reach, positions + 2 * point, keys);
  return keys;
}
