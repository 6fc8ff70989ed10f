/* A run by chunks. Each device has a worker, which takes the next chunk when it is free. The first
 * works on the calling thread, with the caller's context and pipeline. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "config/paths.h"
#include "manifest.h"
#include "results/result.h"
#include "runtime/drivers.h"

#define MOST_CHUNKS 4e6

/* Of one stage, over the chunks that a worker has made. */
typedef struct stage_total {
  strew_stage_report report;
  uint64_t digest[2]; /* The sum of the chunks' halves, which no order changes. */
} stage_total;

typedef struct world {
  strew_manifest manifest;
  size_t shard, shard_count, share;
  atomic_size_t next, made, kept;
  atomic_bool has_failed;
  strew_progress_fn *progress; /* The caller's, for the first worker. */
  void *progress_user;
  strew_log_fn *log;
  void *log_user;
  char last_line[256];
} world;

typedef struct worker {
  world *all;
  strew_context *context;
  strew_pipeline *pipeline;
  stage_total *totals;
  strew_status status;
  pthread_t thread;
  bool has_thread;
} worker;

static bool go_on_unless_failed(void *user, const char *step, double done) {
  (void)step, (void)done;
  return !((const world *)user)->has_failed;
}

static bool tell_progress(void *user, const char *step, double done) {
  const world *all = user;
  return go_on_unless_failed(user, step, done) &&
         (!all->progress ||
          all->progress(all->progress_user, "chunks",
                        (double)(all->made + all->kept) / (double)(all->share + !all->share)));
}

/* Every chunk would say much the same. */
static void tell_news(void *user, strew_log_level level, const char *line) {
  world *all = user;
  if (all->log && (level == STREW_LOG_WARNING || !all->made) &&
      strncmp(line, all->last_line, sizeof all->last_line - 1) != 0)
    all->log(all->log_user, level, line);
  snprintf(all->last_line, sizeof all->last_line, "%s", line);
}

static void add_total(stage_total *total, const strew_stage_report *report,
                      const uint64_t digest[2]) {
  const strew_stage_report before = total->report;
  if (!before.has_run)
    total->report = *report;
  total->report.count = before.count + report->count;
  total->report.triangle_count = before.triangle_count + report->triangle_count;
  total->report.run.seconds = before.run.seconds + report->run.seconds;
  total->report.run.compile_seconds = before.run.compile_seconds + report->run.compile_seconds;
  const strew_transfers *so_far = &before.run.transfers, *more = &report->run.transfers;
  total->report.run.transfers = (strew_transfers){
      so_far->seconds + more->seconds, so_far->uploaded_bytes + more->uploaded_bytes,
      so_far->downloaded_bytes + more->downloaded_bytes};
  total->report.run.figure_count = 0;
  if (before.has_run && report->has_run && strcmp(before.run.device, report->run.device) != 0 &&
      report->count > 0)
    snprintf(total->report.run.device, sizeof before.run.device, "several");
  total->digest[0] += digest[0];
  total->digest[1] += digest[1];
}

static void count_chunk(const worker *own) {
  const strew_schedule *schedule = &own->pipeline->schedule;
  for (size_t index = 0; index < schedule->stage_count; index++) {
    const strew_stage_report *report = &schedule->stages[index].report;
    uint64_t digest[2] = {0, 0};
    for (size_t at = 0; report->digest[at]; at++)
      digest[at / 16] = digest[at / 16] << 4 |
                        (uint64_t)(report->digest[at] % 16 + (report->digest[at] > '9' ? 9 : 0));
    add_total(&own->totals[index], report, digest);
  }
}

static strew_status record_files(const worker *own, const char *name, strew_record *record) {
  const strew_records *records = &own->all->manifest.records;
  strew_pool pool = {0};
  strew_status status = STREW_OK;
  for (size_t index = 0; index < records->pattern_count && status == STREW_OK; index++) {
    strew_file_record *file = &record->files[index];
    const char *path = strew_chunk_path(&pool, records->patterns[index].path, name);
    file->exists = own->pipeline->schedule.stages[records->patterns[index].stage].has_written;
    const int error = path && file->exists ? strew_hash_file(path, &file->bytes, &file->hash) : 0;
    if (!path || error)
      status = path && error != ENOMEM
                   ? strew_fail(own->context, STREW_ERROR_RUN, "cannot read %s back: %s", path,
                                strerror(error))
                   : strew_fail_memory(own->context);
  }
  strew_pool_empty(&pool);
  return status;
}

static strew_status make_chunk(const worker *own, size_t number) {
  const strew_schedule *schedule = &own->pipeline->schedule;
  strew_record *record = &own->all->manifest.records.list[number];
  const strew_stage *last = &schedule->stages[schedule->stage_count - 1];
  strew_result *result = NULL;
  const strew_chunk_order order = {strew_chunk_numbered(&schedule->layout, number), true, 1, &last,
                                   &result};
  strew_status status = strew_run_shared_stages(own->context, own->pipeline, false);
  if (status == STREW_OK)
    status = strew_run_chunk(own->context, own->pipeline, &order);
  if (status == STREW_OK) {
    record->count = (double)result->count;
    record->triangle_count = (double)result->triangle_count;
    status = strew_result_digest(own->context, result, record->digest);
  }
  strew_result_free(result);
  if (status == STREW_OK)
    status = record_files(own, order.chunk.name, record);
  if (status == STREW_OK)
    status = strew_manifest_add(own->context, &own->all->manifest, number);
  if (status != STREW_OK)
    return status;
  record->is_stale = false;
  count_chunk(own);
  own->all->made++;
  return STREW_OK;
}

static void *work(void *user) {
  worker *own = user;
  world *all = own->all;
  const strew_host_modes modes = strew_enter(own->context);
  for (size_t turn = 0; own->status == STREW_OK && (turn = all->next++) < all->share;) {
    const size_t number = all->shard + turn * all->shard_count;
    strew_record *record = &all->manifest.records.list[number];
    if (!strew_tell_progress(own->context, "chunks", 0)) {
      own->status = strew_fail(own->context, STREW_CANCELLED, "cancelled");
    } else if (strew_record_holds(&all->manifest.records, number)) {
      all->kept++;
    } else {
      record->is_stale = record->is_listed;
      own->status = make_chunk(own, number);
    }
  }
  if (own->status != STREW_OK)
    all->has_failed = true;
  strew_leave(&modes);
  return NULL;
}

static void assign_device(strew_pipeline *pipeline, const char *selector) {
  for (size_t index = 0; selector && index < pipeline->schedule.stage_count; index++)
    if (!strew_node_given(pipeline->schedule.stages[index].node, "backend"))
      pipeline->schedule.stages[index].settings.backend = selector;
}

/* Its pipeline borrows the caller's document, which no check changes. */
static void start_worker(const worker *first, const char *selector, worker *own) {
  own->context = strew_context_create();
  own->pipeline = own->context ? calloc(1, sizeof *own->pipeline) : NULL;
  if (!own->pipeline) {
    own->status = STREW_ERROR_MEMORY;
    return;
  }
  *own->pipeline = *first->pipeline;
  own->pipeline->pool = (strew_pool){0};
  own->pipeline->schedule = (strew_schedule){0};
  own->pipeline->observer = NULL;
  own->pipeline->inspector = NULL;
  own->context->threads = first->context->threads;
  strew_set_progress(own->context, go_on_unless_failed, own->all);
  own->status = strew_pipeline_check(own->context, own->pipeline);
  assign_device(own->pipeline, selector);
  own->has_thread = own->status == STREW_OK && !pthread_create(&own->thread, NULL, work, own);
}

/* The first failure that is more than the echo of another. */
static strew_status join_workers(worker *workers, size_t count) {
  strew_status status = workers[0].status;
  for (worker *own = workers + 1; own < workers + count; own++) {
    if (own->has_thread)
      pthread_join(own->thread, NULL);
    if (own->status != STREW_OK && own->status != STREW_CANCELLED &&
        (status == STREW_OK || status == STREW_CANCELLED))
      status = strew_fail(workers->context, own->status, "%s",
                          own->pipeline ? strew_error_message(own->context) : "out of memory");
    for (size_t index = 0; index < workers->pipeline->schedule.stage_count; index++)
      add_total(&workers->totals[index], &own->totals[index].report, own->totals[index].digest);
    strew_pipeline_free(own->pipeline);
    strew_context_free(own->context);
  }
  return status;
}

static void report_totals(const worker *first) {
  const strew_pipeline *pipeline = first->pipeline;
  for (size_t index = 0; index < pipeline->schedule.stage_count; index++) {
    strew_stage *stage = &pipeline->schedule.stages[index];
    const stage_total *total = &first->totals[index];
    if (stage->scope != STREW_SCOPE_CHUNK)
      continue;
    stage->report.count = total->report.count;
    stage->report.triangle_count = total->report.triangle_count;
    stage->report.run = total->report.has_run ? total->report.run : stage->report.run;
    stage->report.has_run = true;
    if (pipeline->wants_digests)
      snprintf(stage->report.digest, STREW_DIGEST_SIZE, "%016llx%016llx",
               (unsigned long long)total->digest[0], (unsigned long long)total->digest[1]);
    if (total->report.has_run)
      strew_tell_observer(first->context, pipeline, stage);
  }
}

static strew_status check_device(strew_context *context, const strew_pipeline *pipeline,
                                 const char *selector) {
  strew_device *device = NULL;
  context->config_backend = selector;
  const strew_status status =
      strew_device_choose(context, &(strew_work){.step = "chunks", .plan = &(strew_plan){0}},
                          &(strew_tried_devices){0}, &device);
  context->config_backend = NULL;
  return status == STREW_OK ? status
                            : strew_place_error(context, status,
                                                strew_node_given(pipeline->root, "chunks")->place);
}

static strew_status run_workers(strew_context *context, strew_pipeline *pipeline, world *all) {
  strew_schedule *schedule = &pipeline->schedule;
  const strew_layout *layout = &schedule->layout;
  const size_t devices = strew_backend_is_chosen(context) ? 0 : layout->device_count;
  const size_t count = devices && pipeline->seat < 0 ? devices : 1;
  worker *workers = strew_pool_allocate(&schedule->pool, count * sizeof *workers);
  stage_total *totals =
      strew_pool_allocate(&schedule->pool, count * schedule->stage_count * sizeof *totals);
  if (!workers || !totals)
    return strew_fail_memory(context);
  for (size_t index = 0; index < count; index++)
    workers[index] = (worker){.all = all, .totals = totals + index * schedule->stage_count};
  workers->context = context;
  workers->pipeline = pipeline;
  const char *const *selectors =
      layout->devices + (devices && pipeline->seat > 0 ? (size_t)pipeline->seat % devices : 0);
  for (size_t index = 0; devices && index < count && workers->status == STREW_OK; index++)
    workers->status = check_device(context, pipeline, selectors[index]);
  assign_device(pipeline, devices ? *selectors : NULL);
  if (workers->status == STREW_OK)
    workers->status = strew_run_shared_stages(context, pipeline, true);
  if (workers->status != STREW_OK)
    return workers->status;
  for (size_t index = 1; index < count; index++)
    start_worker(workers, selectors[index], &workers[index]);
  strew_set_progress(context, tell_progress, all);
  strew_set_log(context, tell_news, all);
  work(workers);
  strew_set_progress(context, all->progress, all->progress_user);
  strew_set_log(context, all->log, all->log_user);
  const strew_status status = join_workers(workers, count);
  if (status == STREW_OK)
    report_totals(workers);
  return status;
}

static strew_status list_outputs(strew_context *context, strew_schedule *schedule,
                                 const world *all) {
  const strew_records *records = &all->manifest.records;
  size_t most = all->share * records->pattern_count + 1;
  for (const strew_file *file = schedule->outputs; file; file = file->next)
    most++;
  const char **paths = schedule->written =
      strew_pool_allocate(&schedule->pool, most * sizeof *paths);
  if (!paths)
    return strew_fail_memory(context);
  for (const strew_file *file = schedule->outputs; file; file = file->next)
    if (file->writer->scope != STREW_SCOPE_CHUNK && file->writer->report.has_run)
      *paths++ = file->path;
  for (size_t number = all->shard; number < records->count; number += all->shard_count) {
    const strew_record *record = &records->list[number];
    for (size_t index = 0; record->is_listed && !record->is_stale && index < records->pattern_count;
         index++)
      if (record->files[index].exists &&
          !(*paths++ = strew_chunk_path(&schedule->pool, records->patterns[index].path,
                                        strew_chunk_numbered(records->layout, number).name)))
        return strew_fail_memory(context);
  }
  *paths++ = all->manifest.path;
  schedule->written_count = (size_t)(paths - schedule->written);
  return STREW_OK;
}

/* A failure of the chunks stays the one that is told. */
static strew_status conclude(strew_context *context, strew_schedule *schedule, world *all,
                             strew_status status) {
  char failure[sizeof context->message];
  memcpy(failure, context->message, sizeof failure);
  strew_status own = strew_manifest_fold(context, &all->manifest);
  strew_chunk_summary *summary = &schedule->layout.summary;
  summary->made = all->made;
  summary->kept = all->kept;
  const strew_records *records = &all->manifest.records;
  for (size_t number = 0; number < records->count; number++)
    summary->missing += !records->list[number].is_listed || records->list[number].is_stale;
  if (own == STREW_OK)
    own = list_outputs(context, schedule, all);
  return status == STREW_OK ? own : strew_fail(context, status, "%s", failure);
}

strew_status strew_run_world(strew_context *context, strew_pipeline *pipeline) {
  strew_schedule *schedule = &pipeline->schedule;
  const double count = schedule->layout.summary.count;
  if (count > MOST_CHUNKS)
    return strew_fail_at(
        context, strew_node_given(pipeline->root, "chunks")->place,
        "this makes %.3g chunks, but a manifest lists at most %.0f; make them larger", count,
        MOST_CHUNKS);
  world all = {.shard = pipeline->shard,
               .shard_count = pipeline->shard_count,
               .share = ((size_t)count + pipeline->shard_count - 1 - pipeline->shard) /
                        pipeline->shard_count,
               .progress = context->progress,
               .progress_user = context->progress_user,
               .log = context->log,
               .log_user = context->log_user};
  const time_t start = time(NULL);
  strew_status status = strew_manifest_open(context, pipeline, &all.manifest);
  if (status == STREW_OK)
    status = conclude(context, schedule, &all, run_workers(context, pipeline, &all));
  for (size_t index = 0; status == STREW_OK && !schedule->layout.summary.missing &&
                         index <= all.manifest.records.pattern_count;
       index++)
    strew_remove_drafts(index ? all.manifest.records.patterns[index - 1].path : all.manifest.path,
                        start);
  return status;
}
