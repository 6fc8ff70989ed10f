/* Writes a row of CSV for each point, vertex or grid sample. */
#include "../common/columns.h"
#include "../common/sink.h"
#include "csv.h"

#include <math.h>

static void put_name(strew_sink *sink, const char *name) {
  bool is_quoted = strpbrk(name, ",;|\"' \t\r\n") != NULL;
  strew_sink_letter(sink, ',');
  if (is_quoted)
    strew_sink_letter(sink, '"');
  if (strew_needs_apostrophe(name[0]))
    strew_sink_letter(sink, '\'');
  for (; *name; name++) {
    if (*name == '"')
      strew_sink_letter(sink, '"');
    strew_sink_letter(sink, *name);
  }
  if (is_quoted)
    strew_sink_letter(sink, '"');
}

/* NaN is an empty cell. A float is written as the double that equals it, which is what readers of
 * CSV take a number for. */
static void put_value(strew_sink *sink, const strew_table_column *column, size_t element) {
  const strew_values *values = &column->values;
  double value = strew_value_at(values, element, column->component);
  strew_sink_letter(sink, ',');
  if (values->type == STREW_U64)
    strew_sink_whole(
        sink, ((const uint64_t *)values->data)[element * values->components + column->component]);
  else if (!isnan(value))
    strew_sink_decimal(sink, value);
}

void strew_csv_write(strew_job *job, const strew_result *result, const strew_write_params *params) {
  strew_places places = strew_places_of(job, result);
  strew_columns columns = strew_columns_of(job, result, false);
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;

  size_t dimensions = places.dimensions == 3 ? 3 : 2;
  strew_sink_print(sink, dimensions == 3 ? "x,y,z" : "x,y");
  for (size_t i = 0; i < columns.count; i++)
    put_name(sink, columns.at[i].name);
  strew_sink_letter(sink, '\n');

  size_t count = strew_result_count(result);
  for (size_t element = 0; strew_goes_on(job, element, count, 0, 1); element++) {
    double position[3];
    strew_place_at(&places, element, position);
    for (size_t axis = 0; axis < dimensions; axis++) {
      if (axis > 0)
        strew_sink_letter(sink, ',');
      strew_sink_decimal(sink, position[axis]);
    }
    for (size_t i = 0; i < columns.count; i++)
      put_value(sink, &columns.at[i], element);
    strew_sink_letter(sink, '\n');
  }
  strew_sink_flush(sink);
}
