/* Small helpers over Jansson, with which a failed allocation needs one check, at the end. */
#include "cli.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static atomic_bool has_failed;

static void *allocate(size_t size) {
  void *block = malloc(size);
  if (!block)
    has_failed = true;
  return block;
}

void watch_json(void) {
  has_failed = false;
  json_set_alloc_funcs(allocate, free);
}

bool has_json_failed(void) { return has_failed; }

/* The length of the valid UTF-8 character at `at`, or 0. */
static size_t character_length(const unsigned char *at) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  if (at[0] < 0x80)
    return 1;
  if (at[0] < 0xC0 || at[0] > 0xF4)
    return 0;
  size_t length = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
  uint32_t code = at[0] & (0x7FU >> length);
  for (size_t index = 1; index < length; index++) {
    if ((at[index] & 0xC0) != 0x80)
      return 0;
    code = code << 6 | (at[index] & 0x3FU);
  }
  return code < least[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

json_t *text_json(const char *text) {
  char *valid = malloc(3 * strlen(text) + 1);
  if (!valid)
    return NULL;
  char *end = valid;
  while (*text) {
    size_t length = character_length((const unsigned char *)text);
    end = length ? mempcpy(end, text, length) : mempcpy(end, "\xEF\xBF\xBD", 3);
    text += length ? length : 1;
  }
  json_t *string = json_stringn(valid, (size_t)(end - valid));
  free(valid);
  return string;
}

json_t *number_json(double number) {
  if (!isfinite(number))
    return json_null();
  bool is_whole = fabs(number) <= 0x1p53 && number == floor(number);
  return is_whole ? json_integer((json_int_t)number) : json_real(number);
}

json_t *with_member(json_t *object, const char *key, json_t *value) {
  if (json_object_set_new(object, key, value) == 0)
    return object;
  json_decref(object);
  return NULL;
}

json_t *with_item(json_t *array, json_t *item) {
  if (json_array_append_new(array, item) == 0)
    return array;
  json_decref(array);
  return NULL;
}

int print_json(json_t *value, bool is_indented) {
  /* Not json_dumps(), which can drop part of a key when memory is short and still succeed. */
  int outcome =
      json_dumpf(value, stdout, JSON_REAL_PRECISION(15) | JSON_INDENT(is_indented ? 2 : 0));
  json_decref(value);
  if (outcome != 0 && !ferror(stdout))
    return complain(EXIT_FAILED, "out of memory");
  putchar('\n');
  return 0;
}
