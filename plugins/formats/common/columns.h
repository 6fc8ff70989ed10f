/* A result's attributes as the columns of a table: one per component, each with its own name. */
#ifndef STREW_FORMATS_COLUMNS_H
#define STREW_FORMATS_COLUMNS_H

#include "common/values.h"

typedef struct strew_table_column {
  char *name;
  strew_values values;
  size_t component;
  bool is_color;
} strew_table_column;

typedef struct strew_columns {
  strew_table_column *at;
  size_t count;
} strew_columns;

/* The columns of a colour: for STREW_U8, then for STREW_U16. */
extern const char *const strew_color_column_names[2][4];

/* For PLY, names are single ASCII words, every colour is named as if of 8 bits, and the "height"
 * of a 2D result is left out, since it serves as z. */
strew_columns strew_columns_of(strew_job *job, const strew_result *result, bool is_for_ply);

/* The name by which steps look the attribute up, if `name` is that in any letter case; else NULL.
 */
const char *strew_known_attribute(const char *name, size_t length);

#endif
