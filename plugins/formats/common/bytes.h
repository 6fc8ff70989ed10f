/* Byte order and ASCII, whatever the locale. */
#ifndef STREW_FORMATS_BYTES_H
#define STREW_FORMATS_BYTES_H

#include <strew/base.h>
#include <string.h>

static inline uint64_t strew_load_unsigned(const uint8_t *bytes, size_t size, bool is_big_endian) {
  uint64_t value = 0;
  for (size_t i = 0; i < size; i++)
    value = value << 8 | bytes[is_big_endian ? i : size - 1 - i];
  return value;
}

static inline bool strew_is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/* Whether the text is the lower-case `word`, in any letter case. */
static inline bool strew_is_word(const char *text, size_t length, const char *word) {
  if (length != strlen(word))
    return false;
  for (size_t i = 0; i < length; i++)
    if ((text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]) != word[i])
      return false;
  return true;
}

#endif
