/* What the program parses itself: saved reports, and its command line. */
#include "targets.h"

#include "cli/compare/compare.h"

#include <stdlib.h>
#include <string.h>

/* The seeds have this tag in every text. */
static const char users_tag[] = "<q";

static void show(json_t *report) {
  json_t *baseline = json_deep_copy(json_object_get(report, "results"));
  require(summarize(report), "");
  hold_to_baseline(report, baseline, "input.json", 1.25);
  json_decref(baseline);
  print_table(report);
  json_decref(findings_of(report));
  good_news(report);

  input page = {NULL, 0};
  FILE *file = open_memstream(&page.bytes, &page.size);
  require(file && write_page(file, report) && fclose(file) == 0, "");
  require(!strstr(page.bytes, users_tag), strstr(page.bytes, users_tag));
  free(page.bytes);
}

static void parse_arguments(strew_context *context, char *lines) {
  enum { MOST_ARGUMENTS = 16 };
  char *arguments[MOST_ARGUMENTS + 1] = {"strew"};
  int count = 1;
  while (count < MOST_ARGUMENTS && lines)
    arguments[count++] = strsep(&lines, "\n");
  options given = {0};
  if (parse_options(context, count, arguments, &given) == 0 && given.unknown)
    complain_of_option(context, &given);
  free_options(&given);
}

/* A form feed begins a command line, an argument a line. It is parsed and not carried out. */
bool feed_report(strew_context *context, input given) {
  static FILE *nowhere;
  nowhere = nowhere ? nowhere : fopen("/dev/null", "we");
  FILE *const out = stdout, *const err = stderr;
  stdout = stderr = nowhere;
  parse_arguments(context, cut_off_second(&given).bytes);
  save("input.json", given);
  json_t *report = new_report();
  const int exit_status = load_report("input.json", json_object_get(report, "results"));
  if (exit_status == 0)
    show(report);
  json_decref(report);
  stdout = out, stderr = err;
  require(exit_status == 0 || exit_status == EXIT_USAGE, "");
  return exit_status == 0;
}
