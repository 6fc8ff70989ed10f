#include "model.h"

#include <math.h>
#include <string.h>

static bool is_line_end(char letter) { return letter == '\n' || letter == '\r' || !letter; }

static const char *past_line_end(const char *at) {
  /* A file that was converted twice has two returns before each line feed. */
  const char *feed = at + (at[0] == '\r') + (at[0] == '\r' && at[1] == '\r');
  return *feed == '\n' ? feed + 1 : at + (*at != '\0');
}

/* The length of the blank at `at`, or 0. Text pasted from a page has spaces that do not break or
 * have another width, and files that were joined have a byte-order mark within. */
static size_t blank_length(const char *at) {
  const unsigned char *bytes = (const unsigned char *)at;
  if (bytes[0] < 0xC2)
    return bytes[0] <= ' ' && !is_line_end(*at);
  if (bytes[0] == 0xE2 && bytes[1] == 0x80 &&
      ((bytes[2] >= 0x80 && bytes[2] <= 0x8F) || bytes[2] == 0xAF))
    return 3;
  if (!strncmp(at, "\xEF\xBB\xBF", 3) || !strncmp(at, "\xE3\x80\x80", 3))
    return 3;
  return bytes[0] == 0xC2 && bytes[1] == 0xA0 ? 2 : 0;
}

/* Where a backslash that ends its line leads, or NULL if `at` is no such backslash. */
static const char *past_joint(const char *at) {
  if (*at != '\\')
    return NULL;
  at += 1 + strspn(at + 1, " \t");
  return is_line_end(*at) ? past_line_end(at) : NULL;
}

bool strew_begins_with_flat_mark(const char *text) {
  for (const char *mark = STREW_FLAT_MARK; *mark; mark++) {
    while (*text && (*text == '#' || (unsigned char)*text <= ' ' || (unsigned char)*text > '~'))
      text++;
    if (*mark != ' ' && *text++ != *mark)
      return false;
  }
  return true;
}

strew_cell strew_scan_word(strew_scanner *scanner) {
  const char *at = scanner->at;
  for (;;) {
    const char *next = past_joint(at);
    if (!next && !blank_length(at))
      break;
    scanner->line += next != NULL;
    at = next ? next : at + blank_length(at);
  }
  const char *start = at;
  while ((unsigned char)*at > ' ' && *at != '#' && !blank_length(at) && !past_joint(at))
    at++;
  scanner->at = at;
  return (strew_cell){start, (size_t)(at - start)};
}

bool strew_scan_line(strew_scanner *scanner) {
  const char *at = scanner->at;
  while (!is_line_end(*at))
    at++;
  scanner->at = past_line_end(at);
  if (!*scanner->at)
    return false;
  scanner->line++;
  if (!scanner->model)
    return true;
  const double done = (double)(at - scanner->start) / (double)scanner->source->size;
  return scanner->line % 8192 ? strew_job_ok(scanner->model->job)
                              : strew_job_progress(scanner->model->job, 0.9 * fmin(done, 1));
}

bool strew_scan_value(strew_cell word, double *value) {
  const strew_number number = strew_number_of(word);
  *value = number.value;
  return number.spelling != STREW_SPELLING_TEXT && !number.has_thousands;
}

bool strew_scan_position(strew_scanner *scanner, double position[3]) {
  for (int axis = 0; axis < 3; axis++) {
    const strew_cell word = strew_scan_word(scanner);
    if (!word.length)
      return strew_scan_fail(scanner, "a vertex needs three numbers, but this has %d%s", axis,
                             *scanner->at ? "" : "; the file is cut short");
    if (!strew_scan_value(word, &position[axis]) || !isfinite(position[axis]))
      return strew_scan_fail(scanner, "a vertex needs finite numbers, not '%.*s'",
                             STREW_QUOTED(word));
  }
  return true;
}
