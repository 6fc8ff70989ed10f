/* Users' text on its way into a file. */
#ifndef STREW_COMMON_TEXT_H
#define STREW_COMMON_TEXT_H

#include <jansson.h>
#include <stdbool.h>

/* Jansson checks before it allocates, so a lack of memory does not change the answer. */
static inline bool strew_is_utf8(const char *text) {
  json_error_t error;
  json_t *string = json_pack_ex(&error, 0, "s", text);
  json_decref(string);
  return string || json_error_code(&error) != json_error_invalid_utf8;
}

#endif
