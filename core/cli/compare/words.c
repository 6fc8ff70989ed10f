/* Reading a report, and the words that the table and the page share. */
#include "compare.h"

#include <stdlib.h>
#include <string.h>

const char *text_at(const json_t *object, const char *key) {
  const char *text = json_string_value(json_object_get(object, key));
  return text ? text : "";
}

double number_at(const json_t *object, const char *key) {
  return json_number_value(json_object_get(object, key));
}

bool have_same(const json_t *first, const json_t *second, const char *key) {
  const json_t *a = json_object_get(first, key), *b = json_object_get(second, key);
  return a == b || json_equal(a, b);
}

size_t number_among(json_t *seen, json_t *facts) {
  char *key = json_dumps(facts, JSON_SORT_KEYS);
  if (key && !json_object_get(seen, key))
    json_object_set_new(seen, key, json_integer((json_int_t)json_object_size(seen)));
  const json_t *number = key ? json_object_get(seen, key) : NULL;
  free(key);
  json_decref(facts);
  return number ? (size_t)json_integer_value(number) : SIZE_MAX;
}

double warm_of(const json_t *timed) { return number_at(json_object_get(timed, "warm"), "median"); }

size_t end_of_job(const json_t *results, size_t first) {
  size_t end = first + 1;
  while (have_same(json_array_get(results, first), json_array_get(results, end), "job"))
    end++;
  return end;
}

bool set_labels(json_t *results) {
  bool has_several_machines = false, is_whole = true;
  for (size_t index = 1; index < json_array_size(results); index++)
    has_several_machines |=
        !have_same(json_array_get(results, 0), json_array_get(results, index), "machine");
  for (size_t index = 0; index < json_array_size(results); index++) {
    json_t *result = json_array_get(results, index);
    char text[LABEL_SIZE];
    snprintf(text, sizeof text, has_several_machines ? "%s on %s" : "%s",
             text_at(json_object_get(result, "device"), "selector"), text_at(result, "machine"));
    is_whole &= json_object_set_new(result, "label", text_json(text)) == 0;
  }
  return is_whole;
}

const char *step_label(const json_t *step, size_t index, char text[LABEL_SIZE]) {
  snprintf(text, LABEL_SIZE, *text_at(step, "as") ? "%zu %s (%s)" : "%zu %s", index + 1,
           text_at(step, "step"), text_at(step, "as"));
  return text;
}

const char *device_text(const json_t *result, char text[LABEL_SIZE]) {
  const json_t *device = json_object_get(result, "device");
  const char *platform = text_at(device, "platform"), *features = text_at(device, "features");
  const double units = number_at(device, "compute_units");
  const bool has_platform = *platform && strcmp(platform, "host") != 0;
  char count[48] = "";
  if (units > 1)
    snprintf(count, sizeof count, ", %.0f %s", units, has_platform ? "units" : "threads");
  snprintf(text, LABEL_SIZE, "%s%s%s%s%s%s", text_at(device, "name"), has_platform ? ", " : "",
           has_platform ? platform : "", *features ? ", " : "", features, count);
  return text;
}

/* Three digits, or all before the point. */
static const char *amount_text(double amount, const char *unit, char text[32]) {
  snprintf(text, 32, "%.*f%s", amount < 9.995 ? 2 : amount < 99.95, amount, unit);
  return text;
}

const char *seconds_text(double seconds, char text[32]) {
  if (seconds < 0.9995e-3)
    return amount_text(1e6 * seconds, " us", text);
  return seconds < 0.9995 ? amount_text(1e3 * seconds, " ms", text)
                          : amount_text(seconds, " s", text);
}

static const char *rate_text(double rate, char text[32]) {
  static const char *const units[] = {" /s", " k/s", " M/s", " G/s", " T/s"};
  size_t unit = 0;
  for (; rate >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++)
    rate /= 1000;
  return amount_text(rate, units[unit], text);
}

const char *const column_names[COLUMN_COUNT] = {
    "cold", "warm", "spread", "compile", "transfer", "copied", "throughput", "speed-up", "digest"};

const char *cell_text(const json_t *timed, int column, char text[32]) {
  const json_t *spread = json_object_get(json_object_get(timed, "warm"), "spread");
  const double copied = number_at(timed, "uploaded_bytes") + number_at(timed, "downloaded_bytes");
  const double compile = number_at(timed, "compile_seconds");
  const double rate = number_at(timed, "per_second"), speed_up = number_at(timed, "speed_up");
  switch (column) {
  case COLD:
    return seconds_text(number_at(timed, "cold_seconds"), text);
  case WARM:
    return seconds_text(warm_of(timed), text);
  case SPREAD:
    if (!json_is_number(spread) || warm_of(timed) <= 0)
      return "-";
    snprintf(text, 32, "%.0f%%", 100 * json_number_value(spread) / warm_of(timed));
    return text;
  case COMPILE:
    return compile > 0 ? seconds_text(compile, text) : "-";
  case TRANSFER:
    return copied > 0 ? seconds_text(number_at(timed, "transfer_seconds"), text) : "-";
  case COPIED:
    return copied > 0 ? strew_bytes_text(copied, text) : "-";
  case RATE:
    return rate > 0 ? rate_text(rate, text) : "-";
  case SPEED_UP:
    return speed_up > 0 ? amount_text(speed_up, "x", text) : "-";
  default:
    snprintf(text, 32, "%.8s%s", text_at(timed, "digest"),
             json_is_false(json_object_get(timed, "matches")) ? " DIFFERS" : "");
    return text;
  }
}

static json_t *with_finding(json_t *list, const json_t *result, double step_number,
                            const char *verb, const char *text) {
  char label[LABEL_SIZE], step[LABEL_SIZE] = "", line[2048];
  const json_t *steps = json_object_get(result, "steps");
  if (step_number >= 1 && step_number <= (double)json_array_size(steps))
    snprintf(
        step, sizeof step, ", step %s",
        step_label(json_array_get(steps, (size_t)step_number - 1), (size_t)step_number - 1, label));
  snprintf(line, sizeof line, "%s%s: %s %s%s", text_at(result, "job"), step,
           text_at(result, "label"), verb, text);
  return with_item(list, text_json(line));
}

json_t *findings_of(const json_t *report) {
  const json_t *results = json_object_get(report, "results");
  json_t *list = json_array();
  for (size_t index = 0; index < json_array_size(results); index++) {
    const json_t *result = json_array_get(results, index);
    const json_t *difference = json_object_get(result, "difference");
    const double run = number_at(difference, "run");
    char verb[LABEL_SIZE];
    snprintf(verb, sizeof verb, run > 1 ? "differs from %s in run %.0f: " : "differs from %s: ",
             text_at(difference, "from"), run);
    if (difference)
      list = with_finding(list, result, number_at(difference, "step"), verb,
                          text_at(difference, "text"));
    if (json_object_get(result, "error"))
      list = with_finding(list, result, 0, "did not finish: ", text_at(result, "error"));
  }
  const json_t *regressions = json_object_get(report, "regressions");
  for (size_t index = 0; index < json_array_size(regressions); index++) {
    const json_t *regression = json_array_get(regressions, index);
    list = with_finding(list, json_array_get(results, (size_t)number_at(regression, "result")),
                        number_at(regression, "step"), "", text_at(regression, "text"));
  }
  return list;
}

const char *good_news(const json_t *report) {
  return json_object_get(report, "regressions")
             ? "All results are identical, to each other and to the baseline's, and no step has "
               "slowed past the limit."
             : "All results are identical.";
}
