/* strew compare: its options, and the order of its work. */
#include "compare.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

enum { DEFAULT_RUNS = 5, MOST_CONTENDERS = 128 };
static const double DEFAULT_MOST_SLOWDOWN = 1.25;

/* Shorter steps tell more of a launch's cost than of a device's speed. */
static const double LEAST_TELLING_SECONDS = 0.02;

static int read_runs(const char *text, int *runs) {
  char *end = NULL;
  const long number = text ? strtol(text, &end, 10) : DEFAULT_RUNS;
  if ((end && *end) || number < 1 || number > MOST_RUNS)
    return complain(EXIT_USAGE, "--runs needs a whole number from 1 to %d, not '%s'", MOST_RUNS,
                    text);
  *runs = (int)number;
  return 0;
}

static int read_slowdown(const options *given, double *factor) {
  *factor = DEFAULT_MOST_SLOWDOWN;
  if (!given->max_slowdown)
    return 0;
  if (!given->baseline)
    return complain(EXIT_USAGE, "--max-slowdown goes with --baseline FILE.json");
  char *end = NULL;
  *factor = strtod(given->max_slowdown, &end);
  if (end != given->max_slowdown && strcmp(end, "%") == 0)
    *factor = 1 + *factor / 100, end++;
  if (*end || !isfinite(*factor) || *factor < 1)
    return complain(EXIT_USAGE,
                    "--max-slowdown needs a factor from 1, such as 1.25, or a share, such as 25%%, "
                    "not '%s'",
                    given->max_slowdown);
  return 0;
}

/* The scalar driver goes first, since the others are held to the first. */
static void enter(session *all, const char *selector, const strew_device_info *device) {
  for (size_t index = 0; index < all->contender_count; index++)
    if (strcmp(all->contenders[index].selector, selector) == 0)
      return;
  if (all->contender_count == MOST_CONTENDERS)
    return;
  const size_t place = strcmp(selector, "scalar") == 0 ? 0 : all->contender_count;
  contender *own = &all->contenders[place];
  memmove(own + 1, own, (all->contender_count++ - place) * sizeof *own);
  own->device = device;
  snprintf(own->selector, sizeof own->selector, "%s", selector);
}

static int enter_all(session *all, const char *entry) {
  const bool is_auto = strew_same_word(entry, "auto");
  if (is_auto || strew_same_word(entry, "config")) {
    enter(all, is_auto ? "auto" : "config", NULL);
    return 0;
  }
  const strew_device_info *device;
  for (size_t index = 0; (device = strew_device_at(all->context, index)); index++) {
    bool is_covered = true;
    const strew_status status =
        strew_same_word(entry, "all")
            ? STREW_OK
            : strew_selector_covers(all->context, entry, device, &is_covered);
    if (status != STREW_OK)
      return conclude(all->context, status, NULL);
    if (is_covered)
      enter(all, device->selector, device);
  }
  return 0;
}

static void note_circumstances(session *all) {
  struct tm parts;
  strftime(all->date, sizeof all->date, "%Y-%m-%dT%H:%M:%SZ",
           gmtime_r(&(time_t){time(NULL)}, &parts));
  struct utsname system;
  snprintf(all->processor, sizeof all->processor, "%s", uname(&system) ? "" : system.machine);
  const strew_device_info *device;
  for (size_t index = 0; (device = strew_device_at(all->context, index)); index++)
    if (strcmp(device->selector, "openmp") == 0)
      snprintf(all->processor, sizeof all->processor, "%s", device->name);
}

static int choose_contenders(session *all) {
  note_circumstances(all);
  const char *list = all->given->backend ? all->given->backend : getenv("STREW_BACKEND");
  const strew_driver_problem *problem;
  if (!list || !*list) {
    list = "all";
    for (size_t at = 0; !all->given->quiet && (problem = strew_driver_problem_at(all->context, at));
         at++)
      complain(0, "leaving out %s: %s", problem->driver, problem->reason);
  }
  int exit_status = 0;
  for (const char *next = list; next && exit_status == 0;) {
    char entry[256];
    next += strspn(next, " ");
    int length = (int)strcspn(next, ",");
    while (length > 0 && next[length - 1] == ' ')
      length--;
    snprintf(entry, sizeof entry, "%.*s", length, next);
    exit_status = enter_all(all, entry);
    next = strchr(next, ',');
    next = next ? next + 1 : NULL;
  }
  /* It has had its say, and would beat the config's own choices. */
  unsetenv("STREW_BACKEND");
  return exit_status;
}

/* For each kind of step, from the job in which the scalar driver took longest over it. */
static void remember_speeds(const session *all, const json_t *results, const contender *who) {
  json_t *longest = json_object();
  for (size_t index = 0; index < json_array_size(results); index++) {
    const json_t *result = json_array_get(results, index);
    const json_t *steps = json_object_get(result, "steps");
    if (strcmp(text_at(result, "machine"), all->machine) != 0 ||
        strcmp(text_at(json_object_get(result, "device"), "selector"), who->selector) != 0 ||
        json_object_get(result, "difference"))
      continue;
    for (size_t at = 0; at < json_array_size(steps); at++) {
      const json_t *step = json_array_get(steps, at);
      const char *name = text_at(step, "step");
      const double speed = number_at(step, "speed_up"), scalar = speed * warm_of(step);
      if (strcmp(text_at(step, "device"), "host") == 0 ||
          scalar < fmax(LEAST_TELLING_SECONDS, number_at(longest, name)))
        continue;
      json_object_set_new(longest, name, json_real(scalar));
      strew_remember_speed(all->context, who->device, name, speed);
    }
  }
  if (!all->given->quiet)
    complain(0, "auto remembers the speed of %s in %zu kind%s of step", who->selector,
             json_object_size(longest), json_object_size(longest) == 1 ? "" : "s");
  json_decref(longest);
}

static int check_operands(const options *given) {
  const word_list *operands = &given->operands;
  if (operands->count == 0)
    return complain(EXIT_USAGE, "compare needs a config: strew compare CONFIG");
  if (given->shard)
    return complain(EXIT_USAGE, "compare runs a config whole, so leave out --shard");
  for (size_t index = 0; index < operands->count; index++) {
    const char *path = operands->words[index];
    if (strcmp(path, "-") == 0)
      return complain(EXIT_USAGE, "compare reads its config once for each device, so it needs a "
                                  "file and not standard input");
    if (given->remember && is_saved_report(path))
      return complain(EXIT_USAGE, "--remember takes fresh measurements only, so leave out %s",
                      path);
    for (size_t other = 0; other < index && !is_saved_report(path); other++)
      if (strcmp(basename(path), basename(operands->words[other])) == 0)
        return complain(EXIT_USAGE,
                        "a report knows a config by its file's name, but %s and %s "
                        "have the same",
                        operands->words[other], path);
  }
  int exit_status = 0;
  for (size_t index = 0; index < given->reports.count && exit_status == 0; index++)
    exit_status = check_report_path(given, given->reports.words[index]);
  return exit_status;
}

/* Whatever can be refused is, before the first long run. */
static int gather(session *all, json_t *results) {
  const word_list *operands = &all->given->operands;
  int exit_status = 0;
  for (size_t index = 0; index < operands->count && exit_status == 0; index++) {
    const char *path = operands->words[index];
    if (is_saved_report(path)) {
      exit_status = load_report(path, results);
      continue;
    }
    exit_status = all->contender_count ? 0 : choose_contenders(all);
    trial own = {0};
    strew_status unused;
    if (exit_status == 0)
      exit_status = open_trial(all, path, NULL, &own, &unused);
    close_trial(&own);
  }
  if (exit_status == 0 && all->given->remember && strcmp(all->contenders->selector, "scalar") != 0)
    return complain(EXIT_USAGE, "--remember measures against scalar, so add that to --backend");
  for (size_t index = 0; index < operands->count && exit_status == 0; index++)
    if (!is_saved_report(operands->words[index]))
      exit_status = measure_config(all, operands->words[index], results);
  return exit_status;
}

static int tell(const session *all, json_t *report) {
  const options *given = all->given;
  int exit_status = 0;
  clear_progress();
  if (given->json)
    exit_status = print_json(json_incref(report), false);
  else if (!given->quiet)
    print_table(report);
  fflush(stdout);
  for (size_t index = 0; index < given->reports.count && exit_status == 0; index++) {
    exit_status = save_report(all->context, report, given->reports.words[index]);
    if (exit_status == 0 && !given->quiet && !given->json)
      fprintf(stderr, "wrote %s\n", plain(given->reports.words[index], (char[PLAIN_SIZE]){0}));
  }
  json_t *findings = findings_of(report);
  if (!findings)
    return complain(EXIT_FAILED, "out of memory");
  for (size_t index = 0; index < json_array_size(findings); index++) {
    complain(0, "%s", json_string_value(json_array_get(findings, index)));
    exit_status = exit_status ? exit_status : EXIT_FAILED;
  }
  if (exit_status == 0 && !given->quiet && !given->json)
    puts(good_news(report));
  json_decref(findings);
  return exit_status;
}

int compare_command(strew_context *context, const options *given) {
  char host[256] = "this machine";
  gethostname(host, sizeof host - 1);
  contender contenders[MOST_CONTENDERS] = {0};
  session all = {.context = context,
                 .given = given,
                 .machine = given->machine ? given->machine : host,
                 .contenders = contenders};
  double most_slowdown = 0;
  json_t *report = new_report(), *baseline = json_array();
  json_t *results = json_object_get(report, "results");
  int exit_status =
      results && baseline ? check_operands(given) : complain(EXIT_FAILED, "out of memory");
  if (exit_status == 0)
    exit_status = read_runs(given->runs, &all.runs);
  if (exit_status == 0)
    exit_status = read_slowdown(given, &most_slowdown);
  if (exit_status == 0 && given->baseline)
    exit_status = load_report(given->baseline, baseline);
  if (exit_status == 0)
    exit_status = gather(&all, results);
  if (exit_status == 0 && !summarize(report))
    exit_status = complain(EXIT_FAILED, "out of memory");
  for (size_t index = 1; exit_status == 0 && given->remember && index < all.contender_count;
       index++)
    if (contenders[index].device)
      remember_speeds(&all, json_object_get(report, "results"), &contenders[index]);
  if (exit_status == 0) {
    /* A baseline of no use still leaves the measurements to be told. */
    const int baseline_status =
        given->baseline ? hold_to_baseline(report, baseline, given->baseline, most_slowdown) : 0;
    exit_status = tell(&all, report);
    exit_status = exit_status ? exit_status : baseline_status;
  }
  json_decref(baseline);
  json_decref(report);
  return exit_status;
}
