/* Sends changed triangles to the device, and files what it finds. */
#include <math.h>

#include "catalog.h"
#include "common/floats.h"
#include "stages.h"

enum {
  BATCH = 1 << 15, /* Tasks per launch: enough for any device, and few enough for the cache. */
  FEW_ITEMS = 64,  /* These are not worth sharing between threads. */
  SAMPLES_PER_TASK = 64, /* Setting a task up takes about as long as searching these. */
};

/* The lowest and highest squares of PART_SIDE that a triangle's box touches. */
typedef struct part_range {
  u32 low[2], high[2];
  u32 box_samples;
} part_range;

static u32 greater(u32 a, u32 b) { return a > b ? a : b; }

/* Returns the number of tasks. */
static u32 parts_of(const u32 corners[3], part_range *range) {
  u32 longest = 0;
  u32 count = 1;
  range->box_samples = 1;
  for (u32 axis = 0; axis < 2; axis++) {
    const u32 a = corners[0] >> 16 * axis & 0xFFFF;
    const u32 b = corners[1] >> 16 * axis & 0xFFFF;
    const u32 c = corners[2] >> 16 * axis & 0xFFFF;
    const u32 low = lesser(a, lesser(b, c));
    const u32 high = greater(a, greater(b, c));
    longest = greater(longest, high - low);
    range->box_samples *= high - low + 1;
    range->low[axis] = low / PART_SIDE;
    range->high[axis] = high / PART_SIDE;
    count *= range->high[axis] - range->low[axis] + 1;
  }
  return longest < PART_SIDE ? 1 : count;
}

static void file(strew_tin *tin, const strew_ground *ground, double max_error, u32 index,
                 const u32 corners[3], search_find find) {
  tin_triangle *triangle = &tin->triangles[index];
  const i64 area = tin_turn(corners[0], corners[1], corners[2]);
  const double share = 1 / (double)area;
  double error = find.error * share;
  /* With this area, a triangle has no samples but its corners. */
  double doubt = area == 1 ? 0 : find.doubt * share + 2 * ground->slack;
  error = area == 1 ? 0 : error;
  bool is_over = error > max_error;
  triangle->worst = find.site;
  const bool is_close = fabs(error - max_error) <= doubt && doubt > 0;
  /* One site can prove that the limit is passed, but only all of them that it is kept. */
  if (is_close && find.site && strew_tin_is_over(ground, corners, find.site, max_error)) {
    is_over = true;
  } else if (is_close) {
    const tin_verdict verdict = strew_tin_judge(tin->job, ground, corners, max_error);
    triangle->worst = verdict.site;
    is_over = verdict.is_over;
    error = verdict.error;
    doubt = 0;
  }
  triangle->bound = strew_float_above(error + doubt);
  const float rank = (float)error > LEAST_LEVEL ? (float)error : LEAST_LEVEL;
  tin->errors[index] = is_over ? rank : 0;
}

/* Waking other threads costs more than a small round, and on a busy machine far more. So its tasks
 * go into few items, if none then has more work than one part. */
static u32 tasks_per_item(u32 task_count, u32 most_samples) {
  const u32 share = (task_count + FEW_ITEMS - 1) / FEW_ITEMS;
  return most_samples + SAMPLES_PER_TASK <= PART_SIDE * PART_SIDE / share ? share : 1;
}

/* Takes triangles from the front of `list`, and returns how many. */
static size_t search_some(strew_tin *tin, const strew_ground *ground, double max_error,
                          const u32 *list, size_t count, u32 *ends) {
  size_t taken = 0;
  u32 task_count = 0;
  u32 most_samples = 0;
  part_range range;
  for (; taken < count && task_count < BATCH; taken++) {
    ends[taken] = task_count += parts_of(tin->triangles[list[taken]].corners, &range);
    most_samples = greater(most_samples, range.box_samples);
  }
  strew_buffer *task_buffer = strew_job_buffer(tin->job, task_count, sizeof(search_task));
  strew_buffer *find_buffer = strew_job_buffer(tin->job, task_count, sizeof(search_find));
  search_task *tasks = strew_job_fill(tin->job, task_buffer);
  for (u32 index = 0, at = 0; tasks && index < taken; index++) {
    const u32 *corners = tin->triangles[list[index]].corners;
    search_task task = {{corners[0], corners[1], corners[2]}, WHOLE_TRIANGLE};
    if (ends[index] == at + 1) {
      tasks[at++] = task;
      continue;
    }
    parts_of(corners, &range);
    for (u32 x = range.low[0]; x <= range.high[0]; x++) {
      for (u32 y = range.low[1]; y <= range.high[1]; y++) {
        task.part = site_at((i32)x * PART_SIDE, (i32)y * PART_SIDE);
        tasks[at++] = task;
      }
    }
  }
  const search_args args = {ground->strip_rows, task_count,
                            tasks_per_item(task_count, most_samples)};
  strew_job_launch(tin->job, &strew_kernel_simplify_search, &args,
                   (task_count + args.tasks_per_item - 1) / args.tasks_per_item, 1,
                   STREW_BUFFERS(task_buffer, ground->levels, find_buffer));
  const search_find *finds = strew_job_view(tin->job, find_buffer);
  for (u32 index = 0, at = 0; finds && tasks && index < taken; index++) {
    search_find worst = finds[at];
    while (++at < ends[index])
      if (finds[at].error > worst.error)
        worst = finds[at];
    file(tin, ground, max_error, list[index], tasks[at - 1].corners, worst);
  }
  strew_job_release(tin->job, task_buffer);
  strew_job_release(tin->job, find_buffer);
  return taken;
}

bool strew_tin_search(strew_tin *tin, const strew_ground *ground, double max_error) {
  const tin_list *changed = &tin->changed;
  u32 *ends = strew_job_reallocate(tin->job, NULL, BATCH, sizeof *ends);
  for (size_t done = 0; done < changed->count && strew_job_ok(tin->job);)
    done += search_some(tin, ground, max_error, changed->items + done, changed->count - done, ends);
  strew_job_free(tin->job, ends);
  return strew_job_ok(tin->job);
}
