/* Reports in files. */
#include "compare.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define FORMAT "strew-compare"
enum { VERSION = 1, LARGEST_FILE = 32 << 20 };

json_t *new_report(void) {
  return json_pack("{ss si s[]}", "format", FORMAT, "version", VERSION, "results");
}

static bool ends_with(const char *path, const char *ending) {
  const char *dot = strrchr(path, '.');
  return dot && strcasecmp(dot, ending) == 0;
}

/* NULL, with errno, on failure. */
static char *read_file(const char *path, size_t *size) {
  char *bytes = NULL, block[4096];
  FILE *file = fopen(path, "rbe");
  FILE *copy = file ? open_memstream(&bytes, size) : NULL;
  size_t total = 0;
  for (size_t got; copy && total < LARGEST_FILE && (got = fread(block, 1, sizeof block, file));)
    total += fwrite(block, 1, got, copy);
  const int error = !copy || ferror(file) ? errno : total >= LARGEST_FILE ? EFBIG : 0;
  if (file)
    fclose(file);
  if ((copy && fclose(copy) != 0) || error) {
    free(bytes);
    errno = error ? error : ENOMEM;
    return NULL;
  }
  return bytes;
}

/* Windows PowerShell redirects into UTF-16. JSON can spell any of its units in ASCII. */
static char *from_utf16(const unsigned char *bytes, size_t *size) {
  const bool is_big = bytes[0] == 0xFE;
  char *text = malloc(3 * *size + 1);
  size_t length = 0;
  for (size_t at = 2; text && at + 1 < *size; at += 2) {
    const unsigned unit = (unsigned)bytes[at + !is_big] << 8 | bytes[at + is_big];
    length += (size_t)snprintf(text + length, 7, unit < 0x80 ? "%c" : "\\u%04x", unit);
  }
  *size = length;
  return text;
}

static json_t *parse(const char *bytes, size_t size, json_error_t *error) {
  if (size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2))) {
    char *text = from_utf16((const unsigned char *)bytes, &size);
    json_t *json = json_loadb(text, size, 0, error);
    free(text);
    return json;
  }
  const size_t mark = size >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3) ? 3 : 0;
  return json_loadb(bytes + mark, size - mark, 0, error);
}

/* JSON is YAML too, so a config may have that ending. Only a report has these keys. */
bool is_saved_report(const char *path) {
  if (!ends_with(path, ".json"))
    return false;
  size_t size = 0;
  char *bytes = read_file(path, &size);
  json_t *json = bytes ? parse(bytes, size, NULL) : NULL;
  const bool is_config = json_object_get(json, "steps") && !json_object_get(json, "outputs");
  json_decref(json);
  free(bytes);
  return !is_config;
}

static bool has_time(const json_t *object, const char *key, json_error_t *error) {
  snprintf(error->text, sizeof error->text, "'%s' is no number of seconds", key);
  return json_is_number(json_object_get(object, key)) && number_at(object, key) >= 0;
}

static bool has_times(const json_t *timed, json_error_t *error) {
  const json_t *warm = json_object_get(timed, "warm");
  return has_time(timed, "cold_seconds", error) && has_time(warm, "median", error) &&
         has_time(warm, "min", error) && has_time(warm, "max", error);
}

static bool is_sound(json_t *result, json_error_t *error) {
  json_t *steps = NULL, *total = NULL;
  if (json_unpack_ex(result, error, JSON_VALIDATE_ONLY, "{ss ss s{ss}}", "job", "machine", "device",
                     "selector") != 0)
    return false;
  if (json_is_string(json_object_get(result, "error")) && !json_object_get(result, "steps"))
    return true;
  if (json_unpack_ex(result, error, 0, "{so so}", "steps", &steps, "total", &total) != 0 ||
      !has_times(total, error))
    return false;
  for (size_t index = 0; index < json_array_size(steps); index++) {
    json_t *step = json_array_get(steps, index);
    if (json_unpack_ex(step, error, JSON_VALIDATE_ONLY, "{ss ss}", "step", "digest") != 0 ||
        !has_times(step, error))
      return false;
  }
  snprintf(error->text, sizeof error->text, "it has no steps");
  return json_array_size(steps) > 0;
}

/* A result that is there already came through a merged report. */
static bool merge(json_t *results, const json_t *saved) {
  json_t *seen = json_object(), *all = json_copy(results);
  bool is_whole = !json_array_extend(all, (json_t *)saved) && !json_array_clear(results);
  for (size_t index = 0; is_whole && index < json_array_size(all); index++) {
    json_t *result = json_array_get(all, index);
    json_t *warm = json_object_get(json_object_get(result, "total"), "warm");
    const size_t number = number_among(
        seen, json_pack("[ssO sO?]", text_at(result, "job"), text_at(result, "machine"),
                        json_object_get(result, "device"), text_at(result, "date"), warm));
    is_whole = number < json_array_size(results) ||
               (number != SIZE_MAX && !json_array_append(results, result));
  }
  json_decref(all);
  json_decref(seen);
  return is_whole;
}

static int take_results(const char *path, const json_t *report, json_t *results) {
  const json_t *saved = json_object_get(report, "results");
  if (strcmp(text_at(report, "format"), FORMAT) != 0 ||
      !json_is_number(json_object_get(report, "version")))
    return complain(EXIT_USAGE, "%s is no report from strew compare --json", path);
  if (number_at(report, "version") != VERSION)
    return complain(EXIT_USAGE, "%s is a report of version %g, but this strew reads version %d",
                    path, number_at(report, "version"), VERSION);
  if (json_array_size(saved) == 0)
    return complain(EXIT_USAGE, "%s holds no results", path);
  for (size_t index = 0; index < json_array_size(saved); index++) {
    json_t *result = json_array_get(saved, index);
    json_error_t error;
    if (!is_sound(result, &error))
      return complain(EXIT_USAGE, "%s: result %zu is damaged: %s", path, index + 1, error.text);
  }
  return merge(results, saved) ? 0 : complain(EXIT_FAILED, "out of memory");
}

int load_report(const char *path, json_t *results) {
  size_t size = 0;
  char *bytes = read_file(path, &size);
  if (!bytes && errno == EFBIG)
    return complain(EXIT_USAGE, "%s: a report may be at most %d MiB", path, LARGEST_FILE >> 20);
  if (!bytes)
    return complain(EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));
  json_error_t error;
  json_t *report = parse(bytes, size, &error);
  free(bytes);
  if (!report && error.line < 0)
    return complain(EXIT_FAILED, "out of memory");
  const int exit_status =
      report ? take_results(path, report, results)
             : complain(EXIT_USAGE, "%s:%d:%d: %s", path, error.line, error.column, error.text);
  json_decref(report);
  return exit_status;
}

static bool is_same_file(const char *first, const char *second) {
  struct stat a, b;
  return second && stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
         a.st_ino == b.st_ino;
}

int check_report_path(const options *given, const char *path) {
  if (!ends_with(path, ".html") && !ends_with(path, ".htm") && !ends_with(path, ".json"))
    return complain(EXIT_USAGE, "--report needs a name that ends in .html or .json, not '%s'",
                    path);
  bool is_input = is_same_file(path, given->baseline);
  for (size_t index = 0; index < given->operands.count; index++)
    is_input |= is_same_file(path, given->operands.words[index]);
  return is_input ? complain(EXIT_USAGE, "--report would replace the input %s", path) : 0;
}

int save_report(strew_context *context, const json_t *report, const char *path) {
  char *bytes = NULL;
  size_t size = 0;
  FILE *file = open_memstream(&bytes, &size);
  bool is_whole = file != NULL;
  if (file && ends_with(path, ".json"))
    is_whole = json_dumpf(report, file, JSON_REAL_PRECISION(15) | JSON_INDENT(1)) == 0 &&
               fputc('\n', file) != EOF;
  else if (file)
    is_whole = write_page(file, report) && !ferror(file);
  is_whole &= file && fclose(file) == 0 && bytes && !has_json_failed();
  const int exit_status =
      is_whole ? conclude(context, strew_save_bytes(context, path, bytes, size), NULL)
               : complain(EXIT_FAILED, "out of memory");
  free(bytes);
  return exit_status;
}
