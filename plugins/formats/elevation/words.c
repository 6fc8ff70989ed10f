#include "words.h"

#include <string.h>

/* No number is longer, so a longer word may come in pieces. */
enum { LONGEST_WORD = 512 };

/* Keeps what is unread, and reads on. */
static void refill(strew_word_stream *stream) {
  memmove(stream->bytes, stream->bytes + stream->at, stream->end - stream->at);
  stream->end -= stream->at;
  stream->at = 0;
  for (size_t size = 1; size && stream->end < LONGEST_WORD;) {
    char *fresh = stream->bytes + stream->end;
    size = fread(fresh, 1, sizeof stream->bytes - stream->end, stream->file);
    for (size_t index = 0; stream->is_wide && index < size; index++)
      if (fresh[index])
        stream->bytes[stream->end++] = fresh[index];
    stream->end += stream->is_wide ? 0 : size;
  }
}

void strew_words_start(strew_word_stream *stream, FILE *file) {
  char start[4] = "    ";
  rewind(file);
  stream->is_wide = fread(start, 1, sizeof start, file) && memchr(start, 0, sizeof start);
  rewind(file);
  stream->file = file;
  stream->line = 1;
  stream->at = stream->end = 0;
  stream->last_blank = ' ';
  refill(stream);
  while (stream->at < stream->end && (unsigned char)stream->bytes[stream->at] >= 0x80)
    stream->at++;
}

/* The bytes of a no-break space count too, which text pasted from a page has. */
static inline bool is_blank(char letter) {
  return (unsigned char)letter <= ' ' || letter == ';' || letter == '=' || letter == ':' ||
         letter == '\xC2' || letter == '\xA0';
}

strew_cell strew_next_word(strew_word_stream *stream) {
  for (bool is_comment = false;; stream->at++) {
    if (stream->end - stream->at < LONGEST_WORD && !feof(stream->file))
      refill(stream);
    if (stream->at == stream->end)
      return (strew_cell){"", 0};
    const char letter = stream->bytes[stream->at];
    const bool ends_line = letter == '\n' || letter == '\r';
    is_comment = (is_comment || letter == '#' || letter == '`') && !ends_line;
    if (!is_comment && !is_blank(letter))
      break;
    stream->line += ends_line && !(letter == '\n' && stream->last_blank == '\r');
    stream->last_blank = letter;
  }
  const size_t start = stream->at;
  while (stream->at < stream->end && !is_blank(stream->bytes[stream->at]))
    stream->at++;
  stream->last_blank = ' ';
  return (strew_cell){stream->bytes + start, stream->at - start};
}
