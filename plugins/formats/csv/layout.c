/* Finds a CSV file's separator, header and position columns. */
#include "../common/bytes.h"
#include "csv.h"

/* How many records are looked at. Titles and notes above the header must end within them. */
enum { SAMPLE_SIZE = 200 };

#define NO_COLUMN SIZE_MAX

/* The least likely to occur within a cell come first. */
static const char separators[] = "\t;|, ";

/* 0, 1 or 2 for a name such as "X" or "y (m)", else -1. */
static int axis_named(strew_cell cell) {
  static const char *const names[] = {"x", "y", "z"};
  size_t length = 0;
  while (length < cell.length && !strchr(" ([", cell.text[length]))
    length++;
  size_t unit = length + strspn(cell.text + length, " ");
  if (length < cell.length && cell.text[unit] != '(' && cell.text[unit] != '[')
    return -1;
  for (int axis = 0; axis < 3; axis++)
    if (strew_is_word(cell.text, length, names[axis]))
      return axis;
  return -1;
}

/* Reads a record that may be a header, which some programs write as a comment. */
static bool next_header(strew_cursor *cursor, strew_record *record) {
  cursor->at += strspn(cursor->at, "#/%");
  return strew_next_record(cursor, record);
}

static size_t kept_count(const strew_record *record) {
  return record->count < STREW_CSV_MAX_COLUMNS ? record->count : STREW_CSV_MAX_COLUMNS;
}

static bool find_axes(strew_csv_layout *layout) {
  size_t *axes = layout->axes;
  axes[0] = axes[1] = axes[2] = NO_COLUMN;
  for (size_t column = kept_count(&layout->header); column-- > 0;) {
    int axis = axis_named(layout->header.cells[column]);
    if (axis >= 0)
      axes[axis] = column;
  }
  layout->dimensions = axes[2] == NO_COLUMN ? 2 : 3;
  layout->column_count = layout->header.count;
  return axes[0] != NO_COLUMN && axes[1] != NO_COLUMN;
}

/* Notes the first three columns that hold numbers, and returns how many do. */
static size_t find_numbers(const strew_record *record, size_t columns[3]) {
  size_t count = 0;
  for (size_t column = 0; column < kept_count(record); column++)
    if (strew_is_number(record->cells[column]) && count++ < 3)
      columns[count - 1] = column;
  return count;
}

/* Such as "m" or "[ft]". Any other word under x or y is more likely a broken point. */
static bool is_unit(strew_cell cell) {
  static const char *const units[] = {"-", "m", "mm", "cm", "km", "ft", "in", "px", "deg"};
  if (cell.length > 2 && strchr("([", cell.text[0]))
    cell = (strew_cell){cell.text + 1, cell.length - 2};
  for (size_t i = 0; i < sizeof units / sizeof *units; i++)
    if (strew_is_word(cell.text, cell.length, units[i]))
      return true;
  return false;
}

static void skip_units(strew_csv_layout *layout) {
  strew_cursor below = layout->rows;
  strew_record row;
  size_t columns[3];
  if (strew_next_record(&below, &row) && find_numbers(&row, columns) == 0 &&
      is_unit(strew_cell_at(&row, layout->axes[0])) &&
      is_unit(strew_cell_at(&row, layout->axes[1])))
    layout->rows = below;
}

/* A title may mention x and y too, so at first only a header with numbers below it counts. */
static bool find_header(strew_cursor cursor, bool needs_numbers, strew_csv_layout *layout) {
  for (int i = 0; i < SAMPLE_SIZE && next_header(&cursor, &layout->header); i++) {
    if (!find_axes(layout))
      continue;
    layout->rows = cursor;
    skip_units(layout);
    strew_cursor below = layout->rows;
    strew_record row;
    if (!needs_numbers ||
        (strew_next_record(&below, &row) && strew_is_number(strew_cell_at(&row, layout->axes[0])) &&
         strew_is_number(strew_cell_at(&row, layout->axes[1]))))
      return true;
  }
  return false;
}

static strew_status check_header(const strew_source *source, const strew_csv_layout *layout) {
  const strew_record *header = &layout->header;
  if (header->count > STREW_CSV_MAX_COLUMNS)
    return strew_csv_fail(source, header->line, "there are %zu columns; the limit is %d",
                          header->count, STREW_CSV_MAX_COLUMNS);
  for (size_t column = 0; column < header->count; column++) {
    int axis = axis_named(header->cells[column]);
    if (axis >= 0 && layout->axes[axis] != column)
      return strew_csv_fail(source, header->line, "columns %zu and %zu are both named %c",
                            layout->axes[axis] + 1, column + 1, "xyz"[axis]);
  }
  return STREW_OK;
}

static size_t count_rows_of_numbers(strew_cursor cursor) {
  size_t count = 0;
  strew_record row;
  size_t columns[3];
  for (int i = 0; i < SAMPLE_SIZE && strew_next_record(&cursor, &row); i++)
    count += find_numbers(&row, columns) >= 2;
  return count;
}

/* Without a header, the first row with two or three numbers sets the pattern. */
static strew_status adopt_first_row(const strew_source *source, strew_cursor cursor,
                                    strew_csv_layout *layout) {
  strew_record row;
  size_t number_count = 0;
  size_t line_above = 0, count_above = 0;
  size_t broken_line = 0;
  for (layout->rows = cursor; strew_next_record(&cursor, &row); layout->rows = cursor) {
    number_count = find_numbers(&row, layout->axes);
    if (number_count >= 2 && !strew_looks_like_comment(&row))
      break;
    if (!broken_line && number_count == 1 && layout->axes[0] == 0)
      broken_line = row.line;
    line_above = row.line;
    count_above = row.count;
  }
  if (row.count == 0)
    return strew_csv_fail(source, 1, "there is no row of two or three numbers");
  if (broken_line)
    return strew_csv_fail(source, broken_line, "a point needs two or three numbers");
  if (count_above == row.count && count_above > 0)
    return strew_csv_fail(source, line_above,
                          "this is neither a point nor a header that names the columns x and y");
  if (number_count > 3 || row.count > STREW_CSV_MAX_COLUMNS)
    return strew_csv_fail(source, row.line,
                          "which of these %zu numbers are the position? Add a header that names "
                          "the columns x and y",
                          number_count);
  layout->header.count = 0;
  layout->column_count = row.count;
  layout->dimensions = (int)number_count;
  return STREW_OK;
}

strew_status strew_csv_layout_of(const strew_source *source, const char *text,
                                 strew_csv_layout *layout) {
  for (const char *separator = separators; *separator; separator++)
    if (find_header((strew_cursor){text, 1, *separator}, true, layout))
      return check_header(source, layout);

  strew_cursor best = {0};
  size_t most = 0;
  for (const char *separator = separators; *separator; separator++) {
    strew_cursor cursor = {text, 1, *separator};
    size_t count = count_rows_of_numbers(cursor);
    best = count > most ? cursor : best;
    most = count > most ? count : most;
  }
  /* A header above a bad first row, or above none, is still the header. */
  for (const char *separator = separators; *separator; separator++)
    if ((*separator != ' ' || most == 0 || best.separator == ' ') &&
        find_header((strew_cursor){text, 1, *separator}, false, layout))
      return check_header(source, layout);
  if (most == 0)
    return strew_csv_fail(source, 1,
                          "there is no header that names x and y, and no row of two or three "
                          "numbers");
  return adopt_first_row(source, best, layout);
}
