#include "records.h"

#include <string.h>

static bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
static bool ends_line(char letter) { return letter == '\n' || letter == '\r' || letter == '\0'; }

static bool ends_cell(char letter, char separator) {
  return letter == separator || ends_line(letter) || (separator == ' ' && letter == '\t');
}

static bool breaks_line(const char *at) { return *at == '\n' || (*at == '\r' && at[1] != '\n'); }

static const char *skip_blanks(const char *at, char separator) {
  while (is_blank(*at) && (*at != separator || separator == ' '))
    at++;
  return at;
}

/* The length of a character that cannot be seen, at one end of the cell, or 0. */
static size_t unseen_length(strew_cell cell, bool is_at_end) {
  /* Spaces that do not break or have no width, and a stray byte-order mark. */
  static const char *const unseen[] = {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF"};
  if (cell.length == 0)
    return 0;
  char outer = cell.text[is_at_end ? cell.length - 1 : 0];
  if ((unsigned char)outer < 0x80)
    return is_blank(outer);
  for (size_t i = 0; i < sizeof unseen / sizeof *unseen; i++) {
    size_t length = strlen(unseen[i]);
    if (length <= cell.length &&
        memcmp(cell.text + (is_at_end ? cell.length - length : 0), unseen[i], length) == 0)
      return length;
  }
  return 0;
}

static strew_cell trimmed(const char *start, const char *end) {
  strew_cell cell = {start, (size_t)(end - start)};
  for (size_t length; (length = unseen_length(cell, false)) > 0; cell.length -= length)
    cell.text += length;
  for (size_t length; (length = unseen_length(cell, true)) > 0;)
    cell.length -= length;
  return cell;
}

/* Returns false if the quotes do not enclose the whole cell. They are then plain text. */
static bool take_quoted(strew_cursor *cursor, strew_cell *cell) {
  size_t breaks = 0;
  const char *close = cursor->at + 1;
  for (; *close && (*close != '"' || close[1] == '"'); close += *close == '"' ? 2 : 1)
    breaks += breaks_line(close);
  if (!*close)
    return false;
  const char *end = close + 1;
  if (cursor->separator != ' ')
    end = skip_blanks(end, cursor->separator);
  if (!ends_cell(*end, cursor->separator))
    return false;
  *cell = trimmed(cursor->at + 1, close);
  cursor->at = end;
  cursor->line += breaks;
  return true;
}

static strew_cell take_cell(strew_cursor *cursor) {
  strew_cell cell;
  const char *start = cursor->at = skip_blanks(cursor->at, cursor->separator);
  if (*start == '"' && take_quoted(cursor, &cell))
    return cell;
  const char *end = start;
  while (!ends_cell(*end, cursor->separator))
    end++;
  cursor->at = end;
  cell = trimmed(start, end);
  if (cell.length >= 2 && cell.text[0] == '\'' && cell.text[cell.length - 1] == '\'')
    return trimmed(cell.text + 1, cell.text + cell.length - 1);
  return cell;
}

bool strew_next_record(strew_cursor *cursor, strew_record *record) {
  record->count = 0;
  while (record->count == 0 && *cursor->at) {
    record->line = cursor->line;
    for (size_t column = 0;; column++, cursor->at++) {
      strew_cell cell = take_cell(cursor);
      if (column < STREW_CSV_MAX_COLUMNS)
        record->cells[column] = cell;
      if (cell.length > 0)
        record->count = column + 1;
      if (ends_line(*cursor->at))
        break;
    }
    cursor->line += breaks_line(cursor->at);
    cursor->at += *cursor->at != '\0';
  }
  return record->count > 0;
}

bool strew_looks_like_comment(const strew_record *record) {
  strew_cell first = record->cells[0];
  if (record->count == 1 && first.length >= 3 && memcmp(first.text, "```", 3) == 0)
    return true;
  if (first.length == 0 || first.text[0] != '#')
    return false;
  /* #N/A, #DIV/0! and ##### have no space or small letter, and stand beside other cells. */
  size_t capitals = 1 + strspn(first.text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0/!?#");
  return record->count == 1 || first.length < 3 || capitals < first.length;
}
