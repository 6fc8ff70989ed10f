/* A report as one HTML page, with no script and nothing to fetch. Its charts are styled boxes. */
#include "compare.h"

#include <math.h>
#include <string.h>

enum { COLOR_COUNT = 8 };

/* The colours are Okabe and Ito's, which stay apart for colour-blind readers. */
static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
    "<link rel=\"icon\" href=\"data:,\">\n<title>strew compare</title>\n<style>\n"
    ":root{color-scheme:light dark;--ink:#1c2128;--faint:#59636e;--line:#d8dee4;--paper:#fff;"
    "--good:#1a7f37;--bad:#c0182a}\n"
    "@media(prefers-color-scheme:dark){:root{--ink:#e6edf3;--faint:#9aa5b1;--line:#353c45;"
    "--paper:#12161c;--good:#56d364;--bad:#ff7b72}}\n"
    "body{font:14px/1.45 system-ui,sans-serif;color:var(--ink);background:var(--paper);"
    "max-width:1100px;margin:0 auto;padding:16px 20px 40px;overflow-wrap:anywhere}\n"
    "h1{font-size:24px;margin:8px 0}h2{font-size:19px;margin:32px 0 6px}"
    "h3{font-size:14px;margin:0 0 4px}\n"
    "p{margin:6px 0}small,.key,thead{color:var(--faint);font-weight:400}nav a{margin-right:14px}\n"
    ".verdict{border-left:4px solid;padding:4px 12px;font-weight:600}"
    ".good{color:var(--good)}.bad{color:var(--bad)}\n"
    ".charts{display:grid;gap:18px 36px;margin:16px 0;"
    "grid-template-columns:repeat(auto-fill,minmax(min(100%,420px),1fr))}\n"
    ".chart{display:grid;grid-template-columns:fit-content(35%) 1fr auto;gap:3px 10px;"
    "align-items:center}.chart>:nth-child(3n){text-align:right;white-space:nowrap}\n"
    ".track{position:relative;display:flex;height:16px;border-left:1px solid var(--faint)}\n"
    ".track i{background:var(--c);print-color-adjust:exact}\n"
    ".track .compile{opacity:.35}.track .start{background:var(--line)}\n"
    ".track .transfer{background:repeating-linear-gradient(45deg,var(--c) 0 2px,#0000 2px 5px)}\n"
    ".track .range{position:absolute;top:7px;height:2px;background:var(--ink)}\n"
    "b.dot{display:inline-block;width:10px;height:10px;margin-right:6px;background:var(--c)}\n"
    ".c0{--c:#8a939e}.c1{--c:#0072b2}.c2{--c:#e69f00}.c3{--c:#009e73}.c4{--c:#cc79a7}"
    ".c5{--c:#56b4e9}.c6{--c:#d55e00}.c7{--c:#b8ad1e}\n"
    ".wide{overflow-x:auto}table{border-collapse:collapse;width:100%;white-space:nowrap}\n"
    "table,.chart{font-variant-numeric:tabular-nums}\n"
    "td,th{padding:2px 8px;text-align:right}th{font-weight:inherit}"
    "tr>:nth-child(-n+2),tr>:last-child{text-align:left}\n"
    "td:last-child{font-family:ui-monospace,monospace}tbody{border-top:1px solid var(--line)}\n"
    "</style>\n</head>\n<body>\n<h1>strew compare</h1>\n";

static const char key[] =
    "<p class=\"key\">Warm bars are medians, and their lines span the runs, up to the edge. "
    "Hatched parts are "
    "transfers. In a first run, the grey part is getting ready and the pale part compiling. "
    "Speed-ups are over the same machine's scalar driver.</p>\n";

/* Each % stands for a text, which stays text. */
static void put(FILE *file, const char *markup, const char *const *texts) {
  for (; *markup; markup++) {
    if (*markup != '%') {
      fputc(*markup, file);
      continue;
    }
    for (const char *at = *texts++; *at; at++)
      if (strchr("&<>\"'", *at))
        fprintf(file, "&#%d;", *at);
      else
        fputc((unsigned char)*at < ' ' ? '?' : *at, file);
  }
}

#define PUT(file, markup, ...) put(file, markup, (const char *const[]){__VA_ARGS__})

typedef struct job_page {
  FILE *file;
  const json_t *results;
  json_t *colored; /* The devices so far. */
  size_t first, end, step_count;
} job_page;

/* The step after the last stands for the total. */
static const json_t *timed_at(const job_page *job, size_t index, size_t step) {
  const json_t *result = json_array_get(job->results, index);
  return step == job->step_count ? json_object_get(result, "total")
                                 : json_array_get(json_object_get(result, "steps"), step);
}

/* A device has one colour in all jobs. */
static size_t color_of(const job_page *job, const json_t *result) {
  json_t *facts = json_pack("[sO]", text_at(result, "machine"), json_object_get(result, "device"));
  return number_among(job->colored, facts) % COLOR_COUNT;
}

static void put_device(const job_page *job, const json_t *result, const json_t *step) {
  const char *actual = text_at(step, "device");
  fprintf(job->file, "<b class=\"dot c%zu\"></b>", color_of(job, result));
  PUT(job->file, "%", text_at(result, "label"));
  if (*actual && strcmp(actual, text_at(json_object_get(result, "device"), "selector")) != 0)
    PUT(job->file, " <small>%</small>", actual);
}

static double percent(double part, double whole) { return fmin(fmax(100 * part / whole, 0), 100); }

static void put_part(FILE *file, const char *name, double seconds, double scale) {
  char text[32];
  if (seconds > 0)
    fprintf(file, "<i class=\"%s\" style=\"width:%.2f%%\" title=\"%s: %s\"></i>", name,
            percent(seconds, scale), name, seconds_text(seconds, text));
}

static void put_bar(const job_page *job, const json_t *result, const json_t *timed, bool is_cold,
                    double scale) {
  FILE *file = job->file;
  const double start = is_cold ? number_at(result, "start_seconds") : 0;
  const double compile = is_cold ? number_at(timed, "compile_seconds") : 0;
  const double transfer = number_at(timed, is_cold ? "cold_transfer_seconds" : "transfer_seconds");
  const double seconds = is_cold ? number_at(timed, "cold_seconds") : warm_of(timed);
  fputs("<span>", file);
  put_device(job, result, NULL);
  fprintf(file, "</span><span class=\"track c%zu\">", color_of(job, result));
  put_part(file, "start", start, scale);
  put_part(file, "compile", compile, scale);
  put_part(file, "work", seconds - compile - transfer, scale);
  put_part(file, "transfer", transfer, scale);
  const json_t *warm = json_object_get(timed, "warm");
  if (!is_cold)
    fprintf(file, "<i class=\"range\" style=\"left:%.2f%%;width:%.2f%%\"></i>",
            percent(number_at(warm, "min"), scale),
            percent(number_at(warm, "max"), scale) - percent(number_at(warm, "min"), scale));
  char text[32];
  PUT(file, "</span><span>%", seconds_text(start + seconds, text));
  if (!is_cold && number_at(timed, "speed_up") > 0)
    PUT(file, " <small>%</small>", cell_text(timed, SPEED_UP, text));
  if (json_is_false(json_object_get(timed, "matches")))
    fputs(" <b class=\"bad\">differs</b>", file);
  fputs("</span>\n", file);
}

static void put_chart(const job_page *job, size_t step, bool is_cold) {
  double scale = 1e-9;
  const json_t *named = NULL;
  for (size_t index = job->end; index-- > job->first;) {
    const json_t *timed = timed_at(job, index, step);
    const double start = number_at(json_array_get(job->results, index), "start_seconds");
    /* One stray run must not shrink all the bars, so its line may leave the chart. */
    const double reach =
        fmin(number_at(json_object_get(timed, "warm"), "max"), 1.3 * warm_of(timed));
    scale = fmax(scale, is_cold ? start + number_at(timed, "cold_seconds") : reach);
    named = timed ? timed : named;
  }
  char label[LABEL_SIZE];
  if (step == job->step_count)
    PUT(job->file, "<section><h3>All steps <small>%</small></h3>", is_cold ? "first run" : "warm");
  else
    PUT(job->file, "<section><h3>% <small>warm%</small></h3>", step_label(named, step, label),
        strcmp(text_at(named, "device"), "host") ? "" : ", on the host");
  fputs("<div class=\"chart\">\n", job->file);
  for (size_t index = job->first; index < job->end; index++)
    if (timed_at(job, index, step))
      put_bar(job, json_array_get(job->results, index), timed_at(job, index, step), is_cold, scale);
  fputs("</div></section>\n", job->file);
}

static void put_rows(const job_page *job, size_t step) {
  char shown[LABEL_SIZE] = "";
  fputs("<tbody>\n", job->file);
  for (size_t index = job->first; index < job->end; index++) {
    const json_t *timed = timed_at(job, index, step);
    char label[LABEL_SIZE] = "total", cell[32];
    if (!timed)
      continue;
    if (step < job->step_count)
      step_label(timed, step, label);
    PUT(job->file, "<tr class=\"%\"><th scope=\"row\">%</th><td>",
        json_is_false(json_object_get(timed, "matches")) ? "bad" : "",
        strcmp(label, shown) ? label : "");
    memcpy(shown, label, sizeof shown);
    put_device(job, json_array_get(job->results, index), timed);
    for (int column = 0; column < COLUMN_COUNT; column++)
      PUT(job->file, "</td><td>%", cell_text(timed, column, cell));
    fputs("</td></tr>\n", job->file);
  }
  fputs("</tbody>\n", job->file);
}

static void put_job(FILE *file, const json_t *results, json_t *colored, size_t first) {
  job_page job = {file, results, colored, first, end_of_job(results, first), 0};
  fprintf(file, "<h2 id=\"job-%zu\">", first);
  PUT(file, "%</h2>\n<p>", text_at(json_array_get(results, first), "job"));
  for (size_t index = first; index < job.end; index++) {
    const json_t *result = json_array_get(results, index);
    const size_t count = json_array_size(json_object_get(result, "steps"));
    job.step_count = count > job.step_count ? count : job.step_count;
    char text[LABEL_SIZE];
    put_device(&job, result, NULL);
    PUT(file, " <small>%</small>", device_text(result, text));
    fputs(count ? "<br>\n" : " <b class=\"bad\">did not finish</b><br>\n", file);
  }
  fputs("</p>\n", file);
  if (!job.step_count)
    return;
  fputs("<div class=\"charts\">\n", file);
  put_chart(&job, job.step_count, false);
  put_chart(&job, job.step_count, true);
  for (size_t step = 0; step < job.step_count; step++)
    put_chart(&job, step, false);
  fputs("</div>\n<div class=\"wide\"><table>\n<thead><tr><th>step</th><th>device</th>", file);
  for (int column = 0; column < COLUMN_COUNT; column++)
    PUT(file, "<th>%</th>", column_names[column]);
  fputs("</tr></thead>\n", file);
  for (size_t step = 0; step <= job.step_count; step++)
    put_rows(&job, step);
  fputs("</table></div>\n", file);
}

static void put_machines(FILE *file, const json_t *results) {
  json_t *seen = json_object();
  for (size_t index = 0; index < json_array_size(results); index++) {
    const json_t *result = json_array_get(results, index);
    const size_t count = json_object_size(seen);
    const bool is_new = number_among(seen, json_pack("[ss]", text_at(result, "machine"),
                                                     text_at(result, "date"))) >= count;
    char runs[32];
    snprintf(runs, sizeof runs, "%.0f warm run%s", number_at(result, "runs"),
             number_at(result, "runs") == 1 ? "" : "s");
    if (is_new)
      PUT(file, "<p>% <small>%, strew %, %, %</small></p>\n", text_at(result, "machine"),
          text_at(result, "processor"), text_at(result, "strew"), runs, text_at(result, "date"));
  }
  json_decref(seen);
}

bool write_page(FILE *file, const json_t *report) {
  const json_t *results = json_object_get(report, "results");
  json_t *findings = findings_of(report);
  if (!findings)
    return false;
  fputs(head, file);
  if (json_array_size(findings) == 0)
    PUT(file, "<p class=\"verdict good\">%</p>\n", good_news(report));
  for (size_t index = 0; index < json_array_size(findings); index++)
    PUT(file, "<p class=\"verdict bad\">%</p>\n",
        json_string_value(json_array_get(findings, index)));
  json_decref(findings);
  put_machines(file, results);
  fputs(key, file);
  const size_t count = json_array_size(results);
  if (end_of_job(results, 0) < count) {
    fputs("<nav>", file);
    for (size_t first = 0; first < count; first = end_of_job(results, first)) {
      fprintf(file, "<a href=\"#job-%zu\">", first);
      PUT(file, "%</a>\n", text_at(json_array_get(results, first), "job"));
    }
    fputs("</nav>\n", file);
  }
  json_t *colored = json_object();
  for (size_t first = 0; first < count; first = end_of_job(results, first))
    put_job(file, results, colored, first);
  json_decref(colored);
  fputs("</body>\n</html>\n", file);
  return true;
}
