/* The words of a text file of any size, through a small buffer. */
#ifndef STREW_FORMATS_WORDS_H
#define STREW_FORMATS_WORDS_H

#include "../csv/csv.h"

enum { STREW_WORDS_BUFFER = 1 << 14 };

typedef struct strew_word_stream {
  FILE *file;
  size_t line;
  size_t at, end;
  bool is_wide; /* UTF-16 or UTF-32. Numbers are ASCII, so dropping zero bytes decodes them. */
  char last_blank;
  char bytes[STREW_WORDS_BUFFER];
} strew_word_stream;

/* Goes to the file's start, and past a byte-order mark. */
void strew_words_start(strew_word_stream *stream, FILE *file);

/* Valid until the next call. Empty at the end. Comments, from # on, are passed over. */
strew_cell strew_next_word(strew_word_stream *stream);

/* Whether the file ends with the word that was just taken, without even a line end. */
static inline bool strew_words_end_bare(const strew_word_stream *stream) {
  return stream->at == stream->end && feof(stream->file);
}

#endif
