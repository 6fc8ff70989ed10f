/* Numbers as people and spreadsheets spell them. */
#ifndef STREW_FORMATS_CSV_NUMBER_H
#define STREW_FORMATS_CSV_NUMBER_H

#include "records.h"

/* What a cell's spelling says about the file's decimal mark. */
typedef enum strew_spelling {
  STREW_SPELLING_TEXT,        /* Not a number. */
  STREW_SPELLING_PLAIN,       /* 12, 1e3, nan */
  STREW_SPELLING_POINT,       /* 0.5, 1,234.5 */
  STREW_SPELLING_COMMA,       /* 0,5, 1.234,5 */
  STREW_SPELLING_MAYBE_POINT, /* 1.234, which could be a thousand and more. */
  STREW_SPELLING_MAYBE_COMMA, /* 1,234, likewise. */
  STREW_SPELLING_COUNT
} strew_spelling;

typedef struct strew_number {
  strew_spelling spelling;
  double value;       /* A doubtful mark is taken as the decimal one. */
  bool has_thousands; /* It groups them with a point or a comma, beyond doubt. */
  bool is_whole;      /* It is digits alone, and `whole` holds them exactly. */
  uint64_t whole;
} strew_number;

strew_number strew_number_of(strew_cell cell);

static inline bool strew_is_number(strew_cell cell) {
  return strew_number_of(cell).spelling != STREW_SPELLING_TEXT;
}

#endif
