/* Delimited text, cut into records and cells. */
#ifndef STREW_FORMATS_CSV_RECORDS_H
#define STREW_FORMATS_CSV_RECORDS_H

#include <strew/base.h>

enum { STREW_CSV_MAX_COLUMNS = 256 };

/* Without the quotes and spaces around it. Quotes within it are still doubled. */
typedef struct strew_cell {
  const char *text;
  size_t length;
} strew_cell;

typedef struct strew_record {
  size_t line;  /* Where it starts, from 1. */
  size_t count; /* Up to the last cell that is not empty. May be more than `cells` holds. */
  strew_cell cells[STREW_CSV_MAX_COLUMNS];
} strew_record;

typedef struct strew_cursor {
  const char *at; /* In UTF-8 text that ends with a zero. */
  size_t line;
  char separator; /* A space stands for any run of spaces and tabs. */
} strew_cursor;

/* Reads the next record that is not blank. Returns false at the end of the text. */
bool strew_next_record(strew_cursor *cursor, strew_record *record);

/* Whether it is a Markdown fence, or starts with a # that is not a spreadsheet's error value. */
bool strew_looks_like_comment(const strew_record *record);

/* Empty past the record's last cell. */
static inline strew_cell strew_cell_at(const strew_record *record, size_t column) {
  return column < record->count ? record->cells[column] : (strew_cell){"", 0};
}

/* Whether a spreadsheet would take a cell that starts so for a formula. An apostrophe goes before
 * such a name, and before one that starts with an apostrophe itself. */
static inline bool strew_needs_apostrophe(char first) {
  return first == '=' || first == '+' || first == '-' || first == '@' || first == '\t' ||
         first == '\r' || first == '\'';
}

#endif
