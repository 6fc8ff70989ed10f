/* The stages of reading CSV: text, layout, table, points. */
#ifndef STREW_FORMATS_CSV_H
#define STREW_FORMATS_CSV_H

#include "../formats.h"
#include "number.h"

/* STREW_ERROR_INPUT, as "file:line: cause". */
strew_status strew_csv_fail(const strew_source *source, size_t line, const char *format, ...)
    STREW_PRINTF(3);

/* The first `size` bytes of the file in UTF-8, ended by a zero. The caller frees it,
 * also after a failure. */
strew_status strew_csv_text(const strew_source *source, size_t size, char **text);

/* A cell of the header as a name, without its escapes. */
const char *strew_csv_name(strew_job *job, strew_cell cell);

typedef struct strew_csv_layout {
  strew_cursor rows;   /* At the first row of data. */
  strew_record header; /* Its count is 0 if there is none. */
  size_t column_count;
  int dimensions;
  bool has_long_names; /* Such as "Easting" or "pos_x", for want of x and y. */
  size_t axes[3];      /* The columns of x, y and z. */
} strew_csv_layout;

/* Finds the separator, the header and the positions from the text's first rows. */
strew_status strew_csv_layout_of(const strew_source *source, const char *text,
                                 strew_csv_layout *layout);

/* Without a unit after it, as in "height (m)". */
strew_cell strew_csv_bare_name(strew_cell cell);

/* A cell to quote in a message. Its line is 0 if there is none. */
typedef struct strew_sighting {
  size_t line;
  strew_cell cell;
} strew_sighting;

typedef struct strew_csv_column {
  const char *name; /* NULL for a position, and for a column that is not read. */
  bool is_position;
  double *values;   /* NULL if it holds no numbers. NaN for an empty cell. */
  uint64_t *wholes; /* Set too if all are whole, and some too large for a double. */
  /* What was seen on the way. */
  strew_sighting first[STREW_SPELLING_COUNT], not_finite;
  size_t whole_count;
  bool has_thousands, has_large_whole;
  strew_spelling thousands; /* The doubtful spelling that proved to be of thousands, or 0. */
} strew_csv_column;

typedef struct strew_csv_table {
  size_t row_count;
  strew_csv_column columns[STREW_CSV_MAX_COLUMNS];
} strew_csv_table;

/* NULL once the job has failed. */
strew_csv_table *strew_csv_table_of(strew_job *job, const strew_source *source,
                                    const strew_csv_layout *layout);

/* Decides each column's decimal mark from what was seen, and sets its `thousands`. */
strew_status strew_csv_settle_marks(const strew_source *source, const strew_csv_layout *layout,
                                    strew_csv_table *table);

void strew_csv_write(strew_job *job, const strew_result *result, const strew_write_params *params);

/* For "%.*s": a cell's start, on one line. */
static inline int strew_quoted_length(strew_cell cell) {
  int length = 0;
  while (length < 40 && (size_t)length < cell.length && (unsigned char)cell.text[length] >= ' ')
    length++;
  return length;
}

#endif
