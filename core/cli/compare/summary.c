/* What follows from the measurements: statistics, speed-ups, verdicts and regressions. */
#include "compare.h"

#include <stdlib.h>
#include <string.h>

/* The clock and the scheduler alone move a step by this much. */
static const double LEAST_SLOWDOWN_SECONDS = 0.001;

static int by_value(const void *first, const void *second) {
  const double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

static double quantile(const double *sorted, size_t count, double share) {
  const double place = share * (double)(count - 1);
  const size_t below = (size_t)place, above = below + (below + 1 < count);
  return sorted[below] + (sorted[above] - sorted[below]) * (place - (double)below);
}

json_t *times_json(double *seconds, size_t count) {
  json_t *each = json_array();
  for (size_t index = 0; index < count; index++)
    each = with_item(each, json_real(seconds[index]));
  qsort(seconds, count, sizeof *seconds, by_value);
  const double spread = (quantile(seconds, count, 0.75) - quantile(seconds, count, 0.25)) / 2;
  return json_pack("{sf so sf sf so}", "median", quantile(seconds, count, 0.5), "spread",
                   count > 1 ? json_real(spread) : json_null(), "min", seconds[0], "max",
                   seconds[count - 1], "runs", each);
}

static json_t *step_at(const json_t *result, size_t index) {
  return json_array_get(json_object_get(result, "steps"), index);
}

static size_t step_count(const json_t *result) {
  return json_array_size(json_object_get(result, "steps"));
}

static bool have_same_steps(const json_t *first, const json_t *second) {
  bool are_same = step_count(first) == step_count(second);
  for (size_t index = 0; index < step_count(first) && are_same; index++)
    are_same = have_same(step_at(first, index), step_at(second, index), "step");
  return are_same;
}

/* From 0; SIZE_MAX if there is none. */
static size_t first_other_digest(const json_t *first, const json_t *second) {
  for (size_t index = 0; index < step_count(first) || index < step_count(second); index++)
    if (!have_same(step_at(first, index), step_at(second, index), "step") ||
        !have_same(step_at(first, index), step_at(second, index), "digest"))
      return index;
  return SIZE_MAX;
}

static bool is_scalar(const json_t *result) {
  return strcmp(text_at(json_object_get(result, "device"), "selector"), "scalar") == 0;
}

/* An object that has a list of the results for each text under `key`. NULL when memory is short. */
static json_t *grouped_by(const json_t *results, const char *key) {
  json_t *groups = json_object();
  for (size_t index = 0; groups && index < json_array_size(results); index++) {
    json_t *result = json_array_get(results, index);
    json_t *group = json_incref(json_object_get(groups, text_at(result, key)));
    groups = with_member(groups, text_at(result, key),
                         with_item(group ? group : json_array(), json_incref(result)));
  }
  return groups;
}

/* Of one job's results, the one that has run and that `score` rates highest, or NULL. */
static const json_t *best_peer(const json_t *results, const json_t *result,
                               int (*score)(const json_t *peer, const json_t *result)) {
  const json_t *best = NULL;
  int best_score = 0;
  for (size_t index = 0; index < json_array_size(results); index++) {
    const json_t *peer = json_array_get(results, index);
    const int own = step_count(peer) ? score(peer, result) : 0;
    if (own > best_score)
      best = peer, best_score = own;
  }
  return best;
}

/* Best is a scalar driver that its own machine found no fault with. */
static int as_reference(const json_t *peer, const json_t *result) {
  (void)result;
  const json_t *difference = json_object_get(peer, "difference");
  return 1 + is_scalar(peer) + 2 * !json_object_get(difference, "run");
}

static int as_yardstick(const json_t *peer, const json_t *result) {
  const bool fits = is_scalar(peer) && have_same_steps(peer, result);
  /* A machine may have been measured twice. */
  return fits ? 1 + have_same(peer, result, "date") + (peer == result) : 0;
}

/* Machines in CI have another name each day, so the hardware decides. */
static int as_earlier_self(const json_t *peer, const json_t *result) {
  const json_t *old = json_object_get(peer, "device"), *now = json_object_get(result, "device");
  const bool is_same_machine = have_same(peer, result, "machine");
  const bool is_same_device = have_same(old, now, "name") && have_same(old, now, "platform") &&
                              have_same(old, now, "features") &&
                              have_same(old, now, "compute_units");
  if (!is_same_device || !have_same_steps(peer, result))
    return 0;
  /* The names of scalar, auto and config tell nothing of the hardware. */
  if (!is_same_machine && !have_same(peer, result, "processor"))
    return 0;
  return 1 + have_same(old, now, "selector") + 2 * is_same_machine;
}

static bool set_ratio(json_t *object, const char *key, double above, double below) {
  return json_object_set_new(
             object, key, above > 0 && below > 0 ? number_json(above / below) : json_null()) == 0;
}

static bool judge(const json_t *reference, const json_t *of_same_machine, json_t *result) {
  const json_t *scalar = best_peer(of_same_machine, result, as_yardstick);
  json_t *total = json_object_get(result, "total");
  bool is_whole =
      set_ratio(total, "speed_up", warm_of(json_object_get(scalar, "total")), warm_of(total));
  for (size_t index = 0; index < step_count(result); index++) {
    json_t *step = step_at(result, index);
    is_whole &= set_ratio(step, "per_second", number_at(step, "count"), warm_of(step));
    is_whole &= set_ratio(step, "speed_up", warm_of(step_at(scalar, index)), warm_of(step));
    is_whole &= !json_object_set_new(
        step, "matches", json_boolean(have_same(step, step_at(reference, index), "digest")));
  }
  /* One that was seen as it happened has the element. */
  if (json_object_get(json_object_get(result, "difference"), "run"))
    return is_whole;
  json_object_del(result, "difference");
  const size_t wrong = first_other_digest(reference, result);
  return is_whole && (wrong == SIZE_MAX ||
                      !json_object_set_new(
                          result, "difference",
                          json_pack("{sI ss ss}", "step", (json_int_t)wrong + 1, "from",
                                    text_at(reference, "label"), "text",
                                    have_same_steps(reference, result)
                                        ? "the digest differs, and a saved report holds no elements"
                                        : "the configs have different steps")));
}

static bool judge_job(const json_t *job, bool *is_identical) {
  const json_t *reference = best_peer(job, NULL, as_reference);
  json_t *machines = grouped_by(job, "machine");
  bool is_whole = machines != NULL;
  for (size_t index = 0; is_whole && index < json_array_size(job); index++) {
    json_t *result = json_array_get(job, index);
    is_whole = !step_count(result) ||
               judge(reference, json_object_get(machines, text_at(result, "machine")), result);
    *is_identical &= step_count(result) && !json_object_get(result, "difference");
  }
  json_decref(machines);
  return is_whole;
}

bool summarize(json_t *report) {
  json_t *results = json_object_get(report, "results"), *jobs = grouped_by(results, "job");
  bool is_whole = jobs && set_labels(results) && !json_array_clear(results), is_identical = true;
  for (void *at = json_object_iter(jobs); at && is_whole; at = json_object_iter_next(jobs, at)) {
    json_t *job = json_object_iter_value(at);
    is_whole = judge_job(job, &is_identical) && !json_array_extend(results, job);
  }
  json_decref(jobs);
  return is_whole && json_object_set_new(report, "identical", json_boolean(is_identical)) == 0;
}

static json_t *regression_json(size_t result, const char *kind, size_t step, const char *text) {
  return json_pack("{sI sI ss ss}", "result", (json_int_t)result, "step", (json_int_t)step + 1,
                   "kind", kind, "text", text);
}

/* One quick run shows that the slow ones were the machine's doing. */
static json_t *with_slowdowns(json_t *list, size_t number, const json_t *result,
                              const json_t *earlier, double most) {
  for (size_t index = 0; earlier && index < step_count(result); index++) {
    const json_t *step = step_at(result, index);
    const double before = warm_of(step_at(earlier, index)), after = warm_of(step);
    if (after <= most * before || after - before < LEAST_SLOWDOWN_SECONDS ||
        number_at(json_object_get(step, "warm"), "min") <= before)
      continue;
    char text[200], times[2][32];
    snprintf(text, sizeof text, "takes %s, %.2f times the baseline's %s; the limit is %g times",
             seconds_text(after, times[0]), after / before, seconds_text(before, times[1]), most);
    list = with_item(list, regression_json(number, "slowdown", index, text));
  }
  return list;
}

int hold_to_baseline(json_t *report, const json_t *baseline, const char *path,
                     double most_slowdown) {
  const json_t *results = json_object_get(report, "results");
  json_t *jobs = grouped_by(baseline, "job"), *list = jobs ? json_array() : NULL;
  int exit_status = 0;
  for (size_t index = 0; list && index < json_array_size(results); index++) {
    const json_t *result = json_array_get(results, index);
    if (!step_count(result))
      continue;
    const json_t *job = json_object_get(jobs, text_at(result, "job"));
    const json_t *reference = best_peer(job, result, as_reference);
    const json_t *earlier = best_peer(job, result, as_earlier_self);
    if (!reference) {
      if (end_of_job(results, index) == index + 1)
        exit_status = complain(EXIT_USAGE, "the baseline %s has no results for %s", path,
                               text_at(result, "job"));
      continue;
    }
    const size_t wrong = first_other_digest(reference, result);
    if (wrong != SIZE_MAX)
      list = with_item(
          list, regression_json(index, "digest", wrong, "has another digest than in the baseline"));
    else if (!earlier)
      complain(0, "warning: the baseline did not run %s on hardware like %s, so only digests count",
               text_at(result, "job"), text_at(result, "label"));
    list = with_slowdowns(list, index, result, earlier, most_slowdown);
  }
  json_decref(jobs);
  if (exit_status != 0 && list && json_array_size(list) == 0) {
    json_decref(list);
    return exit_status;
  }
  return json_object_set_new(report, "regressions", list) ? complain(EXIT_FAILED, "out of memory")
                                                          : exit_status;
}
