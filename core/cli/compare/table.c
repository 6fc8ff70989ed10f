/* A report for the terminal. */
#include "compare.h"

#include <string.h>

static const int widths[COLUMN_COUNT] = {8, 8, 6, 8, 8, 8, 10, 8, 0};

/* Returns the columns taken. Without a stream it only counts them. */
static int print_plain(FILE *stream, const char *text) {
  char shown[PLAIN_SIZE];
  int columns = 0;
  for (const char *at = plain(text, shown); *at; at++)
    columns += (*at & 0xC0) != 0x80;
  if (stream)
    fputs(shown, stream);
  return columns;
}

static void print_padded(const char *text, int width) {
  const int taken = print_plain(stdout, text);
  printf("%*s", taken < width ? width - taken : 0, "");
}

static int wider(int width, const char *text) {
  const int own = print_plain(NULL, text);
  return own > width ? own : width;
}

typedef struct layout {
  const json_t *results;
  size_t first, end, step_count;
  int step_width, device_width;
} layout;

/* `auto` and `config` say where each step went, and any device which steps it left to the host. */
static const char *row_label(const json_t *result, const json_t *step, char text[LABEL_SIZE]) {
  snprintf(text, LABEL_SIZE, "%s", text_at(result, "label"));
  const size_t used = strlen(text);
  const char *actual = text_at(step, "device");
  if (*actual && strcmp(actual, text_at(json_object_get(result, "device"), "selector")) != 0)
    snprintf(text + used, LABEL_SIZE - used, " (%s)", actual);
  return text;
}

static layout lay_out(const json_t *results, size_t first) {
  layout job = {results, first, end_of_job(results, first), 0, 5, 6};
  char label[LABEL_SIZE];
  for (size_t index = first; index < job.end; index++) {
    const json_t *result = json_array_get(results, index);
    const json_t *steps = json_object_get(result, "steps");
    job.device_width = wider(job.device_width, text_at(result, "label"));
    for (size_t at = 0; at < json_array_size(steps); at++) {
      const json_t *step = json_array_get(steps, at);
      job.step_width = wider(job.step_width, step_label(step, at, label));
      job.device_width = wider(job.device_width, row_label(result, step, label));
      job.step_count += at == job.step_count;
    }
  }
  return job;
}

/* With no `timed`, the columns' names. */
static void print_row(const layout *job, const char *step, const char *device,
                      const json_t *timed) {
  print_padded(step, job->step_width + 2);
  print_padded(device, job->device_width);
  for (int column = 0; column < COLUMN_COUNT; column++) {
    char cell[32];
    const char *text = timed ? cell_text(timed, column, cell) : column_names[column];
    const int gap = widths[column] - (int)strlen(text);
    if (*text)
      printf(" %*s", column == DIGEST ? 1 : gap > 0 ? gap : 0, "");
    print_plain(stdout, text);
  }
  putchar('\n');
}

/* The step after the last stands for the total. */
static void print_step(const layout *job, size_t at) {
  char shown[LABEL_SIZE] = "";
  for (size_t index = job->first; index < job->end; index++) {
    const json_t *result = json_array_get(job->results, index);
    const json_t *timed = at == job->step_count
                              ? json_object_get(result, "total")
                              : json_array_get(json_object_get(result, "steps"), at);
    char step[LABEL_SIZE] = "total", device[LABEL_SIZE];
    if (!timed)
      continue;
    if (at < job->step_count)
      step_label(timed, at, step);
    print_row(job, strcmp(step, shown) ? step : "", row_label(result, timed, device), timed);
    memcpy(shown, step, sizeof shown);
  }
}

void print_table(const json_t *report) {
  const json_t *results = json_object_get(report, "results");
  for (size_t first = 0; first < json_array_size(results); first = end_of_job(results, first)) {
    const layout job = lay_out(results, first);
    print_plain(stdout, text_at(json_array_get(results, first), "job"));
    putchar('\n');
    for (size_t index = first; index < job.end; index++) {
      const json_t *result = json_array_get(results, index);
      char text[LABEL_SIZE];
      fputs("  ", stdout);
      print_padded(text_at(result, "label"), job.device_width + 2);
      print_plain(stdout, device_text(result, text));
      if (json_object_get(result, "error"))
        puts("; did not finish");
      else
        printf("; ready in %s\n", seconds_text(number_at(result, "start_seconds"), text));
    }
    putchar('\n');
    print_row(&job, "step", "device", NULL);
    for (size_t at = 0; at <= job.step_count; at++)
      print_step(&job, at);
    putchar('\n');
  }
}
