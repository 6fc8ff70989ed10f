/* Times a config on each contender, and holds every run to the first one's results. */
#include "compare.h"

#include <stdlib.h>
#include <string.h>

typedef struct step_record {
  strew_stage_report cold;
  strew_transfers warm_copies;
  char digest[STREW_DIGEST_SIZE]; /* The first that differs from the reference's, if any does. */
  double seconds[MOST_RUNS], transfer_seconds[MOST_RUNS];
} step_record;

/* The first run that came to its end. */
typedef struct reference {
  const contender *who;
  char (*digests)[STREW_DIGEST_SIZE];
  result_list kept;
} reference;

typedef struct measurement {
  const session *all;
  const contender *who;
  reference *held_to;
  trial own;
  step_record *steps;
  json_t *difference;
} measurement;

/* The config's file name, with the options that change its results. */
static json_t *job_name(const options *given, const char *config) {
  char *name = NULL;
  size_t size = 0;
  FILE *text = open_memstream(&name, &size);
  if (!text)
    return NULL;
  fputs(basename(config), text);
  if (given->seed)
    fprintf(text, " --seed %s", given->seed);
  for (size_t index = 0; index < given->settings.count; index++)
    fprintf(text, " --set %s", given->settings.words[index]);
  json_t *json = fclose(text) == 0 && name ? text_json(name) : NULL;
  free(name);
  return json;
}

/* Too many chunks to keep, so both run again, and keep the one step's. */
static size_t find_in_chunks(measurement *at, size_t step, strew_difference *found) {
  trial first = {0};
  strew_status status = STREW_OK;
  size_t chunk = 0;
  /* A config may share its chunks between devices, in no fixed order. */
  if (strcmp(at->who->selector, "config") != 0 &&
      strcmp(at->held_to->who->selector, "config") != 0 &&
      open_trial(at->all, at->own.config, at->held_to->who, &first, &status) == 0 &&
      status == STREW_OK) {
    first.wanted_step = at->own.wanted_step = step;
    if (run_trial(&first) == STREW_OK && run_trial(&at->own) == STREW_OK)
      for (; !found->is_found && chunk < first.kept.count && chunk < at->own.kept.count; chunk++)
        strew_result_difference(first.context, first.kept.results[chunk],
                                at->own.kept.results[chunk], found);
    at->own.wanted_step = SIZE_MAX;
  }
  close_trial(&first);
  return chunk;
}

static json_t *difference_json(measurement *at, size_t step, int run) {
  strew_difference found = {0};
  char text[sizeof found.text + 64] = "the digest differs";
  size_t chunk = 0;
  if (at->own.has_chunks)
    chunk = find_in_chunks(at, step, &found);
  else
    strew_result_difference(at->own.context, at->held_to->kept.results[step],
                            at->own.kept.results[step], &found);
  if (found.is_found && chunk)
    snprintf(text, sizeof text, "in chunk %zu, %s", chunk - 1, found.text);
  else if (found.is_found)
    snprintf(text, sizeof text, "%s", found.text);
  json_t *json = json_pack("{sI si so so}", "step", (json_int_t)step + 1, "run", run + 1, "from",
                           text_json(at->held_to->who->selector), "text", text_json(text));
  if (*found.array)
    json = with_member(with_member(json, "array", text_json(found.array)), "element",
                       json_integer((json_int_t)found.element));
  return json;
}

static strew_status digest_of(trial *own, size_t step, char digest[STREW_DIGEST_SIZE]) {
  if (!own->has_chunks)
    return strew_result_digest(own->context, own->kept.results[step], digest);
  memcpy(digest, strew_pipeline_report_at(own->pipeline, step)->digest, STREW_DIGEST_SIZE);
  return STREW_OK;
}

/* Run 0 is the cold one. */
static strew_status note_run(measurement *at, int run) {
  reference *first = at->held_to;
  size_t first_wrong = SIZE_MAX;
  for (size_t index = 0; index < at->own.step_count; index++) {
    const strew_stage_report *report = strew_pipeline_report_at(at->own.pipeline, index);
    step_record *step = &at->steps[index];
    if (run == 0) {
      step->cold = *report;
    } else {
      step->seconds[run - 1] = report->run.seconds;
      step->transfer_seconds[run - 1] = report->run.transfers.seconds;
      step->warm_copies = report->run.transfers;
    }
    char digest[STREW_DIGEST_SIZE];
    const strew_status status = digest_of(&at->own, index, digest);
    if (status != STREW_OK)
      return status;
    if (!first->who)
      memcpy(first->digests[index], digest, sizeof digest);
    if (run == 0 || strcmp(step->digest, first->digests[index]) == 0)
      memcpy(step->digest, digest, sizeof digest);
    if (first_wrong == SIZE_MAX && strcmp(digest, first->digests[index]) != 0)
      first_wrong = index;
  }
  if (!first->who) {
    first->who = at->who;
    first->kept = at->own.kept;
    at->own.kept = (result_list){0};
  }
  if (first_wrong != SIZE_MAX && !at->difference)
    at->difference = difference_json(at, first_wrong, run);
  return STREW_OK;
}

/* Sorts the record's times. */
static json_t *timed_json(step_record *step, size_t runs) {
  const strew_step_report *cold = &step->cold.run;
  json_t *transfers = times_json(step->transfer_seconds, runs);
  json_t *timed =
      json_pack("{sf sf sf so sf so so}", "cold_seconds", cold->seconds, "compile_seconds",
                cold->compile_seconds, "cold_transfer_seconds", cold->transfers.seconds, "warm",
                times_json(step->seconds, runs), "transfer_seconds", number_at(transfers, "median"),
                "uploaded_bytes", number_json((double)step->warm_copies.uploaded_bytes),
                "downloaded_bytes", number_json((double)step->warm_copies.downloaded_bytes));
  json_decref(transfers);
  return timed;
}

static void add_to_total(step_record *total, const step_record *step, size_t runs) {
  total->cold.run.seconds += step->cold.run.seconds;
  total->cold.run.compile_seconds += step->cold.run.compile_seconds;
  total->cold.run.transfers.seconds += step->cold.run.transfers.seconds;
  total->warm_copies.uploaded_bytes += step->warm_copies.uploaded_bytes;
  total->warm_copies.downloaded_bytes += step->warm_copies.downloaded_bytes;
  for (size_t run = 0; run < runs; run++) {
    total->seconds[run] += step->seconds[run];
    total->transfer_seconds[run] += step->transfer_seconds[run];
  }
}

static json_t *with_times(measurement *at, json_t *result) {
  const size_t runs = (size_t)at->all->runs;
  step_record *total = &at->steps[at->own.step_count];
  json_t *steps = json_array();
  for (size_t index = 0; index < at->own.step_count; index++) {
    step_record *step = &at->steps[index];
    const strew_stage_report *report = strew_pipeline_report_at(at->own.pipeline, index);
    add_to_total(total, step, runs);
    json_t *json =
        json_pack("{ss so* so ss so ss}", "step", step->cold.step, "as",
                  report && report->name ? text_json(report->name) : NULL, "device",
                  text_json(step->cold.run.device), "kind", strew_kind_name(step->cold.kind),
                  "count", number_json(step->cold.count), "digest", step->digest);
    const bool is_whole = json_object_update_new(json, timed_json(step, runs)) == 0;
    steps = with_item(steps, json);
    if (!is_whole)
      steps = with_item(steps, NULL);
  }
  result = with_member(result, "start_seconds", json_real(at->own.start_seconds));
  return with_member(with_member(result, "steps", steps), "total", timed_json(total, runs));
}

static json_t *contender_json(const session *all, const contender *who) {
  if (!who->device)
    return json_pack("{ss ss}", "selector", who->selector, "name",
                     strcmp(who->selector, "auto") ? "each step on the config's own choice"
                                                   : "each step on the device that auto picks");
  json_t *json = device_json(who->device);
  if (all->given->threads && strcmp(who->selector, "openmp") == 0)
    json = with_member(json, "compute_units", json_integer(strtol(all->given->threads, NULL, 10)));
  return json;
}

static json_t *result_json(measurement *at, strew_status status) {
  json_t *result =
      json_pack("{so so so so ss ss si}", "job", job_name(at->all->given, at->own.config),
                "machine", text_json(at->all->machine), "processor", text_json(at->all->processor),
                "device", contender_json(at->all, at->who), "strew", strew_version(), "date",
                at->all->date, "runs", at->all->runs);
  if (status != STREW_OK)
    return with_member(result, "error", text_json(strew_error_message(at->own.context)));
  result = with_times(at, result);
  return at->difference ? with_member(result, "difference", json_incref(at->difference)) : result;
}

static int run_all(measurement *at, strew_status *status) {
  reference *first = at->held_to;
  /* The last record is for the total. */
  at->steps = calloc(at->own.step_count + 1, sizeof *at->steps);
  if (!first->digests)
    first->digests = calloc(at->own.step_count + 1, sizeof *first->digests);
  if (!at->steps || !first->digests)
    return complain(EXIT_FAILED, "out of memory");
  for (int run = 0; run <= at->all->runs && *status == STREW_OK; run++) {
    *status = run_trial(&at->own);
    if (at->own.has_lost_result)
      return complain(EXIT_FAILED, "out of memory");
    if (*status == STREW_OK)
      *status = note_run(at, run);
  }
  /* What has worked on another device is this one's fault, whatever the error. */
  const bool is_own_fault = *status == STREW_ERROR_DEVICE || *status == STREW_ERROR_BACKEND ||
                            (first->who && first->who != at->who && *status != STREW_CANCELLED);
  return is_own_fault ? 0 : conclude(at->own.context, *status, at->own.config);
}

int measure_config(const session *all, const char *config, json_t *results) {
  reference first = {0};
  int exit_status = 0;
  for (size_t index = 0; index < all->contender_count && exit_status == 0; index++) {
    measurement at = {.all = all, .who = &all->contenders[index], .held_to = &first};
    clear_progress();
    if (!all->given->quiet && !all->given->json)
      fprintf(stderr, "running %s on %s\n", config, at.who->selector);
    strew_status status = STREW_OK;
    exit_status = open_trial(all, config, at.who, &at.own, &status);
    if (exit_status == 0 && status == STREW_OK)
      exit_status = run_all(&at, &status);
    if (exit_status == 0 && json_array_append_new(results, result_json(&at, status)) != 0)
      exit_status = complain(EXIT_FAILED, "out of memory");
    json_decref(at.difference);
    free(at.steps);
    close_trial(&at.own);
  }
  free_results(&first.kept);
  free(first.digests);
  return exit_status;
}
