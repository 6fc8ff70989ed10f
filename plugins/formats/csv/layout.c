/* Finds a CSV file's separator, header and position columns. */
#include "../common/bytes.h"
#include "csv.h"

/* How many records are looked at. Titles and notes above the header must end within them. */
enum { SAMPLE_SIZE = 200 };

#define NO_COLUMN SIZE_MAX

/* The least likely to occur within a cell come first. */
static const char separators[] = "\t;|, ";

strew_cell strew_csv_bare_name(strew_cell cell) {
  size_t length = 0;
  while (length < cell.length && !strchr("([", cell.text[length]))
    length++;
  while (length > 0 && cell.text[length - 1] == ' ')
    length--;
  return (strew_cell){cell.text, length};
}

static bool is_among(const char *word, size_t length, const char *const *words) {
  while (*words && !strew_is_word(word, length, *words))
    words++;
  return *words != NULL;
}

/* As GIS, surveyors, Houdini and ParaView have them: "POINT_X", "Easting", "P[0]", "Points:0". */
static int axis_named_at_length(strew_cell cell) {
  static const char *const starts[] = {"",       "p",     "pos", "position", "point",
                                       "points", "coord", "loc", "location", NULL};
  static const char *const ends[] = {"", "m", "mm", "px", "pos", "coord", "coordinate", NULL};
  static const char *const bearings[3][4] = {{"east", "easting", "eastingm"},
                                             {"north", "northing", "northingm"}};
  char word[16];
  size_t length = 0;
  for (size_t at = 0; at < cell.length && length < sizeof word; at++)
    if (!strchr(" _.:-()[]", cell.text[at]))
      word[length++] = cell.text[at];
  for (int axis = 0; axis < 3; axis++) {
    if (is_among(word, length, bearings[axis]))
      return axis;
    for (size_t at = 0; at < length; at++)
      if ((word[at] == "xyz"[axis] || word[at] == "XYZ"[axis] ||
           (at > 0 && word[at] == '0' + axis)) &&
          is_among(word, at, starts) && is_among(word + at + 1, length - at - 1, ends))
        return axis;
  }
  return -1;
}

/* 0, 1 or 2 for a column with a name such as "X" or "y (m)", else -1. */
static int axis_of(const strew_csv_layout *layout, size_t column) {
  const strew_cell cell = layout->header.cells[column], bare = strew_csv_bare_name(cell);
  const char *letter = bare.length == 1 ? strchr("xyzXYZ", bare.text[0]) : NULL;
  if (letter)
    return (*letter | 0x20) - 'x';
  return layout->has_long_names ? axis_named_at_length(cell) : -1;
}

/* Reads a record that may be a header, which some programs write as a comment. */
static bool next_header(strew_cursor *cursor, strew_record *record) {
  cursor->at += strspn(cursor->at, "#/%");
  return strew_next_record(cursor, record);
}

static size_t kept_count(const strew_record *record) {
  return record->count < STREW_CSV_MAX_COLUMNS ? record->count : STREW_CSV_MAX_COLUMNS;
}

static bool find_axes(strew_csv_layout *layout, bool has_long_names) {
  size_t *axes = layout->axes;
  layout->has_long_names = has_long_names;
  axes[0] = axes[1] = axes[2] = NO_COLUMN;
  for (size_t column = kept_count(&layout->header); column-- > 0;) {
    int axis = axis_of(layout, column);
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
  static const char *const units[] = {"m", "mm", "cm", "km", "ft", "in", "px", "deg"};
  /* The rule under the head of a Markdown table. */
  if (cell.length > 0 && strspn(cell.text, "-:=") >= cell.length)
    return true;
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
    if (!find_axes(layout, false) && !(needs_numbers && find_axes(layout, true)))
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
    int axis = axis_of(layout, column);
    if (axis >= 0 && layout->axes[axis] != column)
      return strew_csv_fail(source, header->line, "columns %zu and %zu are both named %c",
                            layout->axes[axis] + 1, column + 1, "xyz"[axis]);
  }
  return STREW_OK;
}

/* Whether the row is two or more numbers and nothing else. A space within one speaks against the
 * separator: "1,5 200,5" is two numbers, not three. */
static bool is_all_numbers(const strew_record *row) {
  size_t count = 0;
  for (size_t column = 0; column < kept_count(row); column++) {
    const strew_cell cell = row->cells[column];
    if (cell.length > 0 && (!strew_is_number(cell) || memchr(cell.text, ' ', cell.length)))
      return false;
    count += cell.length > 0;
  }
  return count >= 2;
}

/* How well the separator cuts the text into rows of numbers. */
static size_t score_of(strew_cursor cursor) {
  size_t score = 0;
  strew_record row;
  size_t columns[3];
  for (int i = 0; i < SAMPLE_SIZE && strew_next_record(&cursor, &row); i++)
    if (find_numbers(&row, columns) >= 2)
      score += 1U + is_all_numbers(&row);
  return score;
}

/* Such a row is no title, though it has no numbers between the other rows' separators. */
static bool is_point_by_any_separator(strew_cursor cursor) {
  strew_record row;
  for (const char *separator = separators; *separator; separator++)
    if (strew_next_record(&(strew_cursor){cursor.at, cursor.line, *separator}, &row) &&
        is_all_numbers(&row))
      return true;
  return false;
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
    if (!broken_line &&
        ((number_count == 1 && layout->axes[0] == 0) || is_point_by_any_separator(layout->rows)))
      broken_line = row.line;
    /* A note may stand between a header and its rows. */
    if (row.count > 1 || count_above < 2) {
      line_above = row.line;
      count_above = row.count;
    }
  }
  if (row.count == 0)
    return strew_csv_fail(source, 1, "there is no row of two or three numbers");
  if (broken_line)
    return strew_csv_fail(source, broken_line,
                          "a point needs two or three numbers, set apart as in the other rows");
  if (count_above >= row.count)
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
    size_t count = score_of(cursor);
    best = count > most ? cursor : best;
    most = count > most ? count : most;
  }
  /* A header above a bad first row, or above none, is still the header. */
  for (const char *separator = separators; *separator; separator++)
    if ((*separator != ' ' || most == 0 || best.separator == ' ') &&
        find_header((strew_cursor){text, 1, *separator}, false, layout))
      return check_header(source, layout);
  if (most == 0 && *text == '"' &&
      strew_next_record(&(strew_cursor){text, 1, ','}, &layout->header) &&
      layout->header.count == 1 && strcspn(text, ",;") < layout->header.cells[0].length)
    return strew_csv_fail(source, 1, "the whole row is one cell in quotes; split it into columns");
  if (most == 0)
    return strew_csv_fail(source, 1,
                          "there is no header that names x and y, and no row of two or three "
                          "numbers");
  return adopt_first_row(source, best, layout);
}
