#include "columns.h"

#include "bytes.h"
#include "common/text.h"

const char *const strew_color_column_names[2][4] = {{"red", "green", "blue", "alpha"},
                                                    {"red16", "green16", "blue16", "alpha16"}};

const char *strew_known_attribute(const char *name, size_t length) {
  static const char *const known[] = {"class",  "height",   "id",   "loop",
                                      "radius", "rotation", "shape"};
  for (size_t i = 0; i < sizeof known / sizeof *known; i++)
    if (strew_is_word(name, length, known[i]))
      return known[i];
  return NULL;
}

static bool is_taken(const strew_columns *columns, const char *name) {
  size_t length = strlen(name);
  if (length == 1 && strchr("xyzXYZ", name[0]))
    return true;
  for (size_t i = 0; i < columns->count; i++)
    if (strcmp(columns->at[i].name, name) == 0)
      return true;
  return false;
}

static void add_column(strew_job *job, strew_columns *columns, strew_table_column column,
                       const char *name, bool is_for_ply) {
  /* Room for a component's number, and for an underscore to get past each other name. */
  size_t size = strlen(name) + columns->count + 8;
  column.name = strew_job_allocate(job, size, 1);
  if (!column.name)
    return;
  if (column.is_color || column.values.components == 1)
    (void)snprintf(column.name, size, "%s", name);
  else if (column.values.components == 3 && strcmp(name, "normal") == 0)
    (void)snprintf(column.name, size, "n%c", "xyz"[column.component]);
  else if (is_for_ply && column.values.components == 2 && strcmp(name, "uv") == 0)
    (void)snprintf(column.name, size, "%c", "st"[column.component]);
  else
    (void)snprintf(column.name, size, "%s_%c", name, (char)('0' + column.component));
  const bool is_kept = !is_for_ply && strew_is_utf8(name);
  for (char *letter = column.name; !is_kept && *letter; letter++)
    if ((unsigned char)*letter <= ' ' || (unsigned char)*letter > '~' || strchr("#\\", *letter))
      *letter = '_';
  while (is_taken(columns, column.name))
    column.name[strlen(column.name)] = '_';
  columns->at[columns->count++] = column;
}

strew_columns strew_columns_of(strew_job *job, const strew_result *result, bool is_for_ply) {
  size_t attribute_count = 0;
  while (strew_result_attribute_at(result, attribute_count))
    attribute_count++;
  strew_columns columns = {
      .at = strew_job_allocate(job, 4 * attribute_count + 1, sizeof(strew_table_column))};

  /* Colours are named first, so that another "alpha" is the one to give way. */
  strew_values colors = strew_colors_of(job, result);
  for (size_t component = 0; component < colors.components; component++)
    add_column(job, &columns,
               (strew_table_column){.values = colors, .component = component, .is_color = true},
               strew_color_column_names[colors.type == STREW_U16 && !is_for_ply][component],
               is_for_ply);

  bool height_is_z = is_for_ply && strew_result_dimensions(result) == 2;
  for (size_t i = 0; i < attribute_count; i++) {
    const char *name = strew_result_attribute_at(result, i)->name;
    if (strcmp(name, "color") == 0 || (height_is_z && strcmp(name, "height") == 0))
      continue;
    strew_values values = strew_values_of(job, result, name);
    for (size_t component = 0; component < values.components; component++)
      add_column(job, &columns, (strew_table_column){.values = values, .component = component},
                 name, is_for_ply);
  }

  /* They are written last, so that a height comes straight after its position. */
  for (size_t turn = 0; strew_job_ok(job) && turn < colors.components; turn++) {
    strew_table_column first = columns.at[0];
    memmove(columns.at, columns.at + 1, (columns.count - 1) * sizeof first);
    columns.at[columns.count - 1] = first;
  }
  return columns;
}
