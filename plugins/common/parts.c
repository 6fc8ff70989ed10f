#include "common/parts.h"

#include "built_in.h"
#include "catalog.h"
#include "common/distance.h"
#include "common/keep.h"
#include "keep/args.h"
#include "shared/ranks.h"

strew_points *strew_job_keep_part(strew_job *job, const strew_points *input,
                                  const strew_part *part) {
  if (!strew_job_ok(job))
    return NULL;
  keep_part_args args = {.dimensions = (u32)strew_result_dimensions(input)};
  for (int axis = 0; axis < 3; axis++) {
    args.low[axis] = rank_of(part->low[axis]);
    args.high[axis] = rank_of(part->high[axis]);
  }
  const size_t count = strew_result_count(input);
  strew_buffer *flags = strew_job_buffer(job, count + 1, sizeof(u32));
  strew_job_share_by_items(job, STREW_BUFFERS(strew_result_position_buffer(input), flags));
  strew_job_launch(job, &strew_kernel_keep_part, &args, count, 1,
                   STREW_BUFFERS(strew_result_position_buffer(input), flags));
  strew_points *points = strew_job_keep(job, input, flags);
  if (strew_result_sampling(input))
    strew_job_note_distance(job, points, strew_result_sampling(input)->min_distance);
  return points;
}
