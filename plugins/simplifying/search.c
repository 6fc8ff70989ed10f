/* Sends changed triangles to the device, and files what it finds. */
#include <math.h>

#include "catalog.h"
#include "common/floats.h"
#include "stages.h"

enum {
  BATCH = 1 << 14, /* Triangles per launch: enough for any device, and few enough for the cache. */
  GRAIN = 256,
};

/* The lowest and highest squares of PART_SIDE that a triangle's box touches. */
typedef struct part_range {
  u32 low[2], high[2];
} part_range;

static u32 greater(u32 a, u32 b) { return a > b ? a : b; }

/* Returns the number of tasks. */
static u32 parts_of(const u32 corners[3], part_range *range) {
  u32 longest = 0;
  u32 count = 1;
  for (u32 axis = 0; axis < 2; axis++) {
    const u32 a = corners[0] >> 16 * axis & 0xFFFF;
    const u32 b = corners[1] >> 16 * axis & 0xFFFF;
    const u32 c = corners[2] >> 16 * axis & 0xFFFF;
    const u32 low = lesser(a, lesser(b, c));
    const u32 high = greater(a, greater(b, c));
    longest = greater(longest, high - low);
    range->low[axis] = low / PART_SIDE;
    range->high[axis] = high / PART_SIDE;
    count *= range->high[axis] - range->low[axis] + 1;
  }
  return longest < PART_SIDE ? 1 : count;
}

/* Some changed triangles, on their way through the kernel. */
typedef struct search_batch {
  strew_tin *tin;
  const strew_ground *ground;
  double max_error;
  const u32 *list;
  u32 *ends; /* Of each triangle's tasks. */
  search_task *tasks;
  const search_find *finds;
} search_batch;

static u32 first_task(const search_batch *batch, size_t index) {
  return index ? batch->ends[index - 1] : 0;
}

static void fetch_ahead(const search_batch *batch, size_t place, size_t end) {
  if (place + TIN_LOOK_AHEAD < end)
    __builtin_prefetch(&batch->tin->triangles[batch->list[place + TIN_LOOK_AHEAD]]);
}

static void count_tasks(void *user, size_t first, size_t end) {
  const search_batch *batch = user;
  part_range range;
  for (size_t index = first; index < end; index++) {
    fetch_ahead(batch, index, end);
    batch->ends[index] = parts_of(batch->tin->triangles[batch->list[index]].corners, &range);
  }
}

static void write_tasks(void *user, size_t first, size_t end) {
  const search_batch *batch = user;
  u32 at = first_task(batch, first);
  for (size_t index = first; index < end; index++) {
    const u32 *corners = batch->tin->triangles[batch->list[index]].corners;
    search_task task = {{corners[0], corners[1], corners[2]}, WHOLE_TRIANGLE};
    if (batch->ends[index] == at + 1) {
      batch->tasks[at++] = task;
      continue;
    }
    part_range range;
    parts_of(corners, &range);
    for (u32 x = range.low[0]; x <= range.high[0]; x++) {
      for (u32 y = range.low[1]; y <= range.high[1]; y++) {
        task.part = site_at((i32)x * PART_SIDE, (i32)y * PART_SIDE);
        batch->tasks[at++] = task;
      }
    }
  }
}

/* Without a job it leaves a triangle unsearched whose exact search might take long. */
static void file(strew_job *job, const search_batch *batch, size_t place) {
  u32 at = first_task(batch, place);
  const bool is_large = batch->ends[place] > at + 1;
  search_find find = batch->finds[at];
  while (++at < batch->ends[place])
    if (batch->finds[at].error > find.error)
      find = batch->finds[at];
  const u32 index = batch->list[place];
  tin_triangle *triangle = &batch->tin->triangles[index];
  const u32 *corners = triangle->corners;
  const strew_ground *ground = batch->ground;
  const double max_error = batch->max_error;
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
  } else if (is_close && is_large && !job) {
    batch->tin->errors[index] = UNSEARCHED;
    return;
  } else if (is_close) {
    const tin_verdict verdict = strew_tin_judge(job, ground, corners, max_error);
    triangle->worst = verdict.site;
    is_over = verdict.is_over;
    error = verdict.error;
    doubt = 0;
  }
  triangle->bound = strew_float_above(error + doubt);
  const float rank = (float)error > LEAST_LEVEL ? (float)error : LEAST_LEVEL;
  batch->tin->errors[index] = is_over ? rank : 0;
}

static void file_finds(void *user, size_t first, size_t end) {
  for (size_t place = first; place < end; place++) {
    fetch_ahead(user, place, end);
    file(NULL, user, place);
  }
}

/* Takes triangles from the front of the batch's list, and returns how many. */
static size_t search_some(search_batch *batch, size_t count) {
  strew_job *job = batch->tin->job;
  count = count < BATCH ? count : BATCH;
  if (!strew_job_split(job, count, GRAIN, count_tasks, batch))
    return 0;
  size_t taken = 0;
  u32 task_count = 0;
  for (; taken < count && task_count < 2 * BATCH; taken++)
    batch->ends[taken] = task_count += batch->ends[taken];
  strew_buffer *tasks = strew_job_buffer(job, task_count, sizeof(search_task));
  strew_buffer *finds = strew_job_buffer(job, task_count, sizeof(search_find));
  batch->tasks = strew_job_fill(job, tasks);
  strew_job_split(job, taken, GRAIN, write_tasks, batch);
  strew_job_launch(job, &strew_kernel_simplify_search, &(search_args){batch->ground->strip_rows},
                   task_count, 1, STREW_BUFFERS(tasks, batch->ground->levels, finds));
  batch->finds = strew_job_view(job, finds);
  strew_job_split(job, taken, GRAIN, file_finds, batch);
  for (size_t place = 0; place < taken && task_count > taken && strew_job_ok(job); place++)
    if (batch->ends[place] > first_task(batch, place) + 1 &&
        batch->tin->errors[batch->list[place]] < 0)
      file(job, batch, place);
  strew_job_release(job, tasks);
  strew_job_release(job, finds);
  return taken;
}

bool strew_tin_search(strew_tin *tin, const strew_ground *ground, double max_error) {
  const tin_list *changed = &tin->changed;
  search_batch batch = {tin, ground, max_error,
                        .ends = strew_job_reallocate(tin->job, NULL, BATCH, sizeof(u32))};
  for (size_t done = 0; done < changed->count && strew_job_ok(tin->job);) {
    batch.list = changed->items + done;
    done += search_some(&batch, changed->count - done);
  }
  strew_job_free(tin->job, batch.ends);
  return strew_job_ok(tin->job);
}
