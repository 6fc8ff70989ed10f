/* CSV: read as points, with an attribute for each other column of numbers. */
#include "csv.h"

#include "../common/bytes.h"
#include "../common/columns.h"

#include <stdlib.h>

#define MAX_FILE_SIZE 4294967296.0

enum { PEEK_SIZE = 1 << 18 };

static strew_status peek_csv(const strew_source *source, strew_plan *plan) {
  if ((double)source->size > MAX_FILE_SIZE)
    return strew_source_fail(source, "the file is larger than the limit of 4 GiB for CSV");
  size_t size = source->size < PEEK_SIZE ? source->size : PEEK_SIZE;
  char *text;
  strew_csv_layout layout = {0};
  strew_status status = strew_csv_text(source, size, &text);
  if (status == STREW_OK)
    status = strew_csv_layout_of(source, text, &layout);
  if (status == STREW_OK) {
    strew_record row;
    while (strew_next_record(&layout.rows, &row))
      plan->count++;
    plan->count *= (double)source->size / (double)size;
    plan->kind = STREW_KIND_POINTS;
    plan->dimensions = layout.dimensions;
    plan->has_unknown_attributes = layout.header.count > (size_t)layout.dimensions;
    plan->result_bytes = plan->count * (double)(layout.column_count * sizeof(double));
    plan->scratch_bytes = plan->result_bytes + (double)source->size;
  }
  free(text);
  return status;
}

static strew_result *make_points(strew_job *job, const strew_csv_layout *layout,
                                 const strew_csv_table *table) {
  size_t dimensions = (size_t)layout->dimensions;
  strew_buffer *buffer = strew_job_buffer(job, table->row_count, dimensions * sizeof(double));
  double *positions = strew_job_fill(job, buffer);
  for (size_t row = 0; positions && row < table->row_count; row++)
    for (size_t axis = 0; axis < dimensions; axis++)
      positions[row * dimensions + axis] = table->columns[layout->axes[axis]].values[row];
  return strew_job_points(job, layout->dimensions, table->row_count, buffer);
}

/* The column of that name, if it holds only whole numbers from 0 to `top`. */
static strew_csv_column *find_levels(strew_csv_table *table, const char *name, double top) {
  for (size_t i = 0; i < STREW_CSV_MAX_COLUMNS; i++) {
    strew_csv_column *column = &table->columns[i];
    if (!column->name || !strew_is_word(column->name, strlen(column->name), name))
      continue;
    for (size_t row = 0; row < table->row_count; row++)
      if (!(column->values[row] <= top))
        return NULL;
    return column->whole_count >= table->row_count ? column : NULL;
  }
  return NULL;
}

/* Joins red, green, blue and any alpha into a colour, and takes their names away. */
static bool add_color(strew_job *job, strew_csv_table *table, strew_type type,
                      strew_points *points) {
  double top = type == STREW_U8 ? UINT8_MAX : UINT16_MAX;
  strew_csv_column *channels[4];
  for (size_t i = 0; i < 4; i++)
    channels[i] = find_levels(table, strew_color_column_names[type == STREW_U16][i], top);
  if (!channels[0] || !channels[1] || !channels[2])
    return false;

  strew_buffer *buffer = strew_job_buffer(job, table->row_count, 4 * strew_type_size(type));
  void *colors = strew_job_fill(job, buffer);
  for (size_t i = 0; colors && i < 4 * table->row_count; i++)
    strew_value_store(colors, type, i, channels[i % 4] ? channels[i % 4]->values[i / 4] : top);
  strew_job_set_attribute(job, points, (strew_attribute){"color", type, 4}, buffer);
  for (size_t i = 0; i < 4; i++)
    if (channels[i])
      channels[i]->name = NULL;
  return true;
}

static void add_attributes(strew_job *job, strew_csv_table *table, strew_points *points) {
  if (!add_color(job, table, STREW_U16, points))
    add_color(job, table, STREW_U8, points);
  for (size_t i = 0; i < STREW_CSV_MAX_COLUMNS; i++) {
    const strew_csv_column *column = &table->columns[i];
    if (!column->name)
      continue;
    /* One number is not what other steps take "color" to be. */
    const char *name = strcmp(column->name, "color") == 0 ? "color_" : column->name;
    const void *values = column->wholes ? (const void *)column->wholes : column->values;
    strew_job_set_attribute(job, points,
                            (strew_attribute){name, column->wholes ? STREW_U64 : STREW_F64, 1},
                            strew_job_buffer_from(job, values, table->row_count, sizeof(double)));
  }
}

static strew_result *read_csv(strew_job *job, const strew_source *source) {
  char *text;
  strew_csv_layout layout = {0};
  strew_csv_table *table = NULL;
  if (strew_job_check(job, strew_csv_text(source, source->size, &text)) &&
      strew_job_check(job, strew_csv_layout_of(source, text, &layout)))
    table = strew_csv_table_of(job, source, &layout);
  free(text);
  if (!table)
    return NULL;
  strew_points *points = make_points(job, &layout, table);
  add_attributes(job, table, points);
  return points;
}

const strew_format strew_csv_format = {
    .extension = ".csv",
    .peek = peek_csv,
    .read = read_csv,
    .holds = STREW_HOLDS_POINTS | STREW_HOLDS_MESH | STREW_HOLDS_ANY_GRID,
    .write = strew_csv_write,
};
