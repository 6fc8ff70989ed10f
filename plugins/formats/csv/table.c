/* Reads the rows of a CSV file into columns of numbers. */
#include "../common/bytes.h"
#include "../common/columns.h"
#include "../common/sink.h"
#include "csv.h"

#include <math.h>

typedef struct reader {
  strew_job *job;
  const strew_source *source;
  const strew_csv_layout *layout;
  strew_csv_table *table;
  size_t capacity;  /* Rows that the text could hold. */
  double allocated; /* Bytes of columns. */
  size_t sum_line;  /* Of a last row that sums the others up, or 0. */
} reader;

/* At least the number of lines that are not empty. */
static size_t most_rows(const char *text) {
  size_t count = 1;
  for (; *text; text += strspn(text, "\r\n"), count++)
    text += strcspn(text, "\r\n");
  return count;
}

static void name_columns(const reader *csv) {
  const strew_csv_layout *layout = csv->layout;
  strew_csv_column *columns = csv->table->columns;
  for (int axis = 0; axis < layout->dimensions; axis++)
    columns[layout->axes[axis]].is_position = true;
  for (size_t i = 0; i < layout->header.count; i++)
    if (!columns[i].is_position && layout->header.cells[i].length > 0)
      columns[i].name = strew_csv_name(csv->job, layout->header.cells[i]);
}

static bool make_room(reader *csv, strew_csv_column *column) {
  /* The plan went by the file's start. The result is a second copy. */
  csv->allocated += (double)csv->capacity * sizeof(double);
  const strew_plan plan = {.result_bytes = csv->allocated, .scratch_bytes = csv->allocated};
  strew_job_check(csv->job, strew_plan_check_size(csv->source->context, &plan, "path"));
  column->values = strew_job_reallocate(csv->job, NULL, csv->capacity, sizeof(double));
  for (size_t row = 0; column->values && row < csv->table->row_count; row++)
    column->values[row] = NAN;
  return column->values != NULL;
}

static void read_cell(reader *csv, strew_csv_column *column, strew_sighting at) {
  size_t row = csv->table->row_count;
  strew_number number = strew_number_of(at.cell);
  if (at.cell.length > 0 && !column->first[number.spelling].line)
    column->first[number.spelling] = at;
  if (number.spelling == STREW_SPELLING_TEXT) {
    if (column->values)
      column->values[row] = NAN;
    return;
  }
  if (!column->values && !make_room(csv, column))
    return;

  /* Three decimals too many: the product is within rounding of the whole number. */
  column->values[row] =
      number.spelling == column->thousands ? round(number.value * 1000) : number.value;
  if (column->wholes)
    column->wholes[row] = number.whole;
  if (!isfinite(number.value) && !column->not_finite.line)
    column->not_finite = at;
  column->has_thousands |= number.has_thousands;
  column->whole_count += number.is_whole;
  column->has_large_whole |= number.is_whole && number.whole > UINT64_C(1) << 53;
}

static strew_status check_shape(const reader *csv, const strew_record *row) {
  const strew_csv_layout *layout = csv->layout;
  char separator = layout->rows.separator;
  const char *advice = separator == ',' ? "; a cell with a comma in it needs quotes" : "";
  if (layout->header.count > 0) {
    /* Between spaces a missing cell leaves no trace, and shifts the others. */
    if (row->count > layout->column_count ||
        (separator == ' ' && row->count < layout->column_count))
      return strew_csv_fail(csv->source, row->line,
                            "this row has %zu cells, but the header has %zu%s", row->count,
                            layout->column_count, advice);
    return STREW_OK;
  }
  for (size_t i = 0; i < row->count && i < STREW_CSV_MAX_COLUMNS; i++) {
    if (csv->table->columns[i].is_position || !strew_is_number(row->cells[i]))
      continue;
    strew_cursor start = layout->rows;
    strew_record first;
    if (!strew_next_record(&start, &first) || i >= first.count)
      return strew_csv_fail(csv->source, row->line,
                            "column %zu has a number here, but none in the first row%s", i + 1,
                            advice);
    return strew_csv_fail(csv->source, first.line,
                          "column %zu is \"%.*s\", but line %zu has a number there", i + 1,
                          strew_quoted_length(first.cells[i]), first.cells[i].text, row->line);
  }
  return STREW_OK;
}

static strew_status check_position(const reader *csv, const strew_record *row) {
  const strew_csv_layout *layout = csv->layout;
  for (int axis = 0; axis < layout->dimensions; axis++) {
    strew_cell cell = strew_cell_at(row, layout->axes[axis]);
    if (cell.length == 0)
      return strew_csv_fail(csv->source, row->line, "%c is missing", "xyz"[axis]);
    const double *values = csv->table->columns[layout->axes[axis]].values;
    if (!values || !isfinite(values[csv->table->row_count]))
      return strew_csv_fail(csv->source, row->line, "%c is \"%.*s\", which is not a finite number",
                            "xyz"[axis], strew_quoted_length(cell), cell.text);
  }
  return STREW_OK;
}

/* A row such as "#7,1.5,2" is no comment, but a point with a label. */
static bool is_comment(const reader *csv, const strew_record *row) {
  const size_t *axes = csv->layout->axes;
  return strew_looks_like_comment(row) && !(strew_is_number(strew_cell_at(row, axes[0])) &&
                                            strew_is_number(strew_cell_at(row, axes[1])));
}

/* Files that were joined end to end have it again. */
static bool is_header(const reader *csv, const strew_record *row) {
  const strew_record *header = &csv->layout->header;
  bool is_same = row->count == header->count;
  for (size_t i = 0; is_same && i < row->count; i++)
    is_same = row->cells[i].length == header->cells[i].length &&
              memcmp(row->cells[i].text, header->cells[i].text, row->cells[i].length) == 0;
  return is_same;
}

/* A spreadsheet's "Total" or "Mean", with nothing but more of the kind below it. */
static bool sums_up(const strew_record *row, strew_cursor below) {
  static const char *const words[] = {"average", "gesamt", "grand total", "mean",  "subtotal",
                                      "sum",     "summe",  "total",       "totals"};
  enum { MOST_ROWS = 4 };
  strew_record next;
  for (int rows = 0; rows < MOST_ROWS; rows++, row = &next) {
    strew_cell label = row->cells[0];
    for (size_t i = 1; !label.length && i < 3; i++)
      label = strew_cell_at(row, i);
    if (!label.length || label.text[0] < 'A')
      return false;
    label.length -= label.text[label.length - 1] == ':';
    bool is_sum = false;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
      is_sum |= strew_is_word(label.text, label.length, words[i]);
    if (!is_sum || !strew_next_record(&below, &next))
      return is_sum;
  }
  return false;
}

/* pandas numbers the columns that have no names. */
static bool may_number_columns(strew_cursor cursor) {
  strew_record first, second;
  bool may = strew_next_record(&cursor, &first) && strew_next_record(&cursor, &second);
  for (size_t i = 0; may && i < first.count; i++)
    may = first.cells[i].length == 1 && (size_t)(first.cells[i].text[0] - '0') == i &&
          strew_cell_at(&second, i).length > 2;
  return may;
}

static void warn_of_doubtful_rows(const reader *csv) {
  const strew_source *source = csv->source;
  if (csv->sum_line)
    strew_log(source->context, STREW_LOG_WARNING,
              "%s:%zu: this row sums the others up, so it is left out", source->path,
              csv->sum_line);
  if (!csv->layout->header.count && may_number_columns(csv->layout->rows))
    strew_log(source->context, STREW_LOG_WARNING,
              "%s: the first row is read as a point; if it numbers the columns, name them x and y",
              source->path);
}

static bool read_rows(reader *csv) {
  strew_csv_table *table = csv->table;
  strew_cursor cursor = csv->layout->rows;
  strew_record row;
  table->row_count = 0;
  while (strew_goes_on(csv->job, table->row_count, csv->capacity, 0, 0.9) &&
         strew_next_record(&cursor, &row)) {
    if (is_comment(csv, &row) || is_header(csv, &row))
      continue;
    if (table->row_count > 0 && sums_up(&row, cursor)) {
      csv->sum_line = row.line;
      break;
    }
    for (size_t i = 0; i < csv->layout->column_count; i++)
      if (table->columns[i].is_position || table->columns[i].name)
        read_cell(csv, &table->columns[i], (strew_sighting){row.line, strew_cell_at(&row, i)});
    if (!strew_job_ok(csv->job) || !strew_job_check(csv->job, check_shape(csv, &row)) ||
        !strew_job_check(csv->job, check_position(csv, &row)))
      return false;
    table->row_count++;
  }
  return strew_job_ok(csv->job);
}

/* A column with any text in it is a column of text, and is not read. */
static strew_status sift_column(const reader *csv, strew_csv_column *column) {
  const strew_source *source = csv->source;
  strew_sighting text = column->first[STREW_SPELLING_TEXT];
  const strew_cell bare = strew_csv_bare_name((strew_cell){column->name, strlen(column->name)});
  const char *known = strew_known_attribute(bare.text, bare.length);
  column->name = known ? known : column->name;
  bool is_height = strcmp(column->name, "height") == 0;
  if (text.line && column->values && is_height)
    return strew_csv_fail(source, text.line,
                          "height is \"%.*s\", which is not a number; leave a missing value empty",
                          strew_quoted_length(text.cell), text.cell.text);
  /* Names make fine ids, but text under the other known names was meant to be used. */
  if (text.line && (column->values || (known && strcmp(known, "id") != 0)))
    strew_log(source->context, STREW_LOG_WARNING,
              "%s:%zu: \"%.*s\" is not a number, so the column %s is left out", source->path,
              text.line, strew_quoted_length(text.cell), text.cell.text, column->name);
  if (text.line || !column->values) {
    *column = (strew_csv_column){0};
    return STREW_OK;
  }

  strew_sighting odd = column->not_finite;
  if (odd.line)
    return strew_csv_fail(source, odd.line,
                          "%s is \"%.*s\", which is not finite; leave a missing value empty",
                          column->name, strew_quoted_length(odd.cell), odd.cell.text);
  for (const strew_csv_column *other = csv->table->columns; other < column; other++)
    if (other->name && strcmp(other->name, column->name) == 0)
      return strew_csv_fail(source, csv->layout->header.line, "two columns are named %s",
                            column->name);
  return STREW_OK;
}

strew_csv_table *strew_csv_table_of(strew_job *job, const strew_source *source,
                                    const strew_csv_layout *layout) {
  strew_csv_table *table = strew_job_allocate(job, 1, sizeof *table);
  reader csv = {job, source, layout, table, most_rows(layout->rows.at), 0, 0};
  if (!table)
    return NULL;
  name_columns(&csv);
  if (!read_rows(&csv))
    return NULL;
  warn_of_doubtful_rows(&csv);
  for (size_t i = 0; i < layout->column_count; i++)
    if (table->columns[i].name && !strew_job_check(job, sift_column(&csv, &table->columns[i])))
      return NULL;
  if (!strew_job_check(job, strew_csv_settle_marks(source, layout, table)))
    return NULL;

  /* Thousands and large identifiers are rare and show only at the end, so they cost a second pass.
   */
  bool needs_second_pass = false;
  for (size_t i = 0; i < layout->column_count; i++) {
    strew_csv_column *column = &table->columns[i];
    if (column->name && column->has_large_whole && column->whole_count == table->row_count)
      column->wholes = strew_job_allocate(job, table->row_count, sizeof *column->wholes);
    needs_second_pass |= column->wholes || column->thousands;
  }
  return !needs_second_pass || read_rows(&csv) ? table : NULL;
}
