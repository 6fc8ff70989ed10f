/* Decides between decimal points and decimal commas. 1.234 and 1,234 alone do not tell, so they
 * follow the other numbers of their column, or else those of the file. */
#include "csv.h"

typedef struct evidence {
  strew_sighting first[STREW_SPELLING_COUNT];
  bool has_thousands;
} evidence;

static void gather(evidence *seen, const strew_csv_column *column) {
  for (int spelling = 0; spelling < STREW_SPELLING_COUNT; spelling++) {
    strew_sighting sighting = column->first[spelling];
    if (sighting.line &&
        (!seen->first[spelling].line || sighting.line < seen->first[spelling].line))
      seen->first[spelling] = sighting;
  }
  seen->has_thousands |= column->has_thousands;
}

static strew_decimal_mark mark_shown(const evidence *seen) {
  bool has_point = seen->first[STREW_SPELLING_POINT].line > 0;
  if (has_point == (seen->first[STREW_SPELLING_COMMA].line > 0))
    return STREW_DECIMAL_AUTO;
  return has_point ? STREW_DECIMAL_POINT : STREW_DECIMAL_COMMA;
}

static strew_status fail_at(const strew_source *source, strew_sighting at, const char *cause) {
  return strew_csv_fail(source, at.line, "\"%.*s\" %s", strew_quoted_length(at.cell), at.cell.text,
                        cause);
}

static strew_status settle(const strew_source *source, char separator, const evidence *own,
                           const evidence *file, strew_spelling *thousands) {
  strew_decimal_mark given = source->params->decimal;
  strew_sighting point = own->first[STREW_SPELLING_POINT];
  strew_sighting comma = own->first[STREW_SPELLING_COMMA];
  if (given == STREW_DECIMAL_COMMA && point.line)
    return fail_at(source, point, "does not go with decimal: comma");
  if (given == STREW_DECIMAL_POINT && comma.line)
    return fail_at(source, comma, "does not go with decimal: point");
  if (point.line && comma.line)
    return point.line > comma.line
               ? fail_at(source, point, "has a decimal point, but an earlier number has a comma")
               : fail_at(source, comma, "has a decimal comma, but an earlier number has a point");

  strew_decimal_mark mark = given ? given : mark_shown(own);
  mark = mark ? mark : mark_shown(file);
  /* With nothing else to go by, the separator speaks for the mark that usually goes with it. */
  strew_decimal_mark usual = separator == ';' ? STREW_DECIMAL_COMMA : STREW_DECIMAL_POINT;
  *thousands = (mark ? mark : usual) == STREW_DECIMAL_POINT ? STREW_SPELLING_MAYBE_COMMA
                                                            : STREW_SPELLING_MAYBE_POINT;
  strew_sighting doubtful = own->first[*thousands];
  if (!doubtful.line)
    *thousands = STREW_SPELLING_TEXT;
  else if (!given && !(mark && file->has_thousands))
    return fail_at(source, doubtful,
                   "could have decimals or thousands; set decimal to point or to comma");
  return STREW_OK;
}

strew_status strew_csv_settle_marks(const strew_source *source, const strew_csv_layout *layout,
                                    strew_csv_table *table) {
  evidence file = {0};
  evidence positions = {0};
  for (size_t i = 0; i < layout->column_count; i++) {
    if (table->columns[i].values)
      gather(&file, &table->columns[i]);
    if (table->columns[i].is_position)
      gather(&positions, &table->columns[i]);
  }
  strew_status status = STREW_OK;
  for (size_t i = 0; status == STREW_OK && i < layout->column_count; i++) {
    strew_csv_column *column = &table->columns[i];
    evidence own = {0};
    gather(&own, column);
    if (column->values)
      status = settle(source, layout->rows.separator, column->is_position ? &positions : &own,
                      &file, &column->thousands);
  }
  return status;
}
