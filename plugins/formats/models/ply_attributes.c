/* The properties of a PLY file's vertices, as attributes. */
#include "ply_header.h"

#include "../common/columns.h"
#include "common/values.h"

#include <math.h>
#include <string.h>

enum { NAME_SIZE = 128 };

/* Takes a column's values, so that no other attribute is made of them. NULL if there are none. */
static const double *take(const ply_file *file, double **columns, const ply_property *property) {
  double **column = property ? &columns[property - file->vertices->properties] : NULL;
  const double *values = column ? *column : NULL;
  if (column)
    *column = NULL;
  return values;
}

static void add_color(strew_job *job, const ply_file *file, double **columns,
                      strew_result *result) {
  static const char *const names[3][4] = {{"red", "green", "blue", "alpha"},
                                          {"diffuse_red", "diffuse_green", "diffuse_blue", "alpha"},
                                          {"r", "g", "b", "a"}};
  const ply_property *channels[4] = {0};
  for (size_t set = 0; set < 3 && !(channels[0] && channels[1] && channels[2]); set++)
    for (size_t channel = 0; channel < 4; channel++)
      channels[channel] = strew_ply_property(file->vertices, names[set][channel], false);
  if (!channels[0] || !channels[1] || !channels[2])
    return;
  const size_t count = file->vertices->count;
  const double *values[4];
  double brightest = 0;
  for (size_t channel = 0; channel < 4; channel++) {
    values[channel] = take(file, columns, channels[channel]);
    for (size_t vertex = 0; channel < 3 && values[channel] && vertex < count; vertex++)
      brightest = fmax(brightest, values[channel][vertex]);
  }
  /* Floats go from 0 to 1, or in some programs to 255. */
  const strew_type type = channels[0]->type.size == 2 ? STREW_U16 : STREW_U8;
  const double top = type == STREW_U16 ? UINT16_MAX : UINT8_MAX;
  strew_buffer *buffer = strew_job_buffer(job, count, 4 * strew_type_size(type));
  void *levels = strew_job_fill(job, buffer);
  for (size_t index = 0; levels && index < 4 * count; index++) {
    const double *own = values[index % 4];
    const bool is_share = own && channels[index % 4]->type.kind == PLY_FLOAT && brightest <= 2;
    const double level = own ? own[index / 4] * (is_share ? top : 1) : top;
    strew_value_store(levels, type, index, fmin(fmax(level, 0), top) + 0.5);
  }
  strew_job_set_attribute(job, result, (strew_attribute){"color", type, 4}, buffer);
}

static strew_type type_for(ply_type type) {
  if (type.kind == PLY_UNSIGNED && type.size < 8)
    return type.size == 1 ? STREW_U8 : type.size == 2 ? STREW_U16 : STREW_U32;
  return type.kind == PLY_FLOAT && type.size == 4 ? STREW_F32 : STREW_F64;
}

/* The second half of a 64-bit number, which is written as NAME_low and then NAME_high. */
static bool is_high_half(const ply_property *property, const char *low_name, size_t length) {
  return length > 4 && !strcmp(low_name + length - 4, "_low") &&
         property->name.length == length + 1 &&
         !strncmp(property->name.text, low_name, length - 4) &&
         !strncmp(property->name.text + length - 4, "_high", 5) &&
         type_for(property->type) == STREW_U32 && type_for(property[-1].type) == STREW_U32;
}

static bool has_huge_value(const double *values, size_t count) {
  bool has_any = false;
  for (size_t index = 0; index < count; index++)
    has_any |= fabs(values[index]) >= 0x1p53;
  return has_any;
}

static void add_attribute(strew_job *job, const ply_file *file, double **columns, size_t index,
                          strew_result *result) {
  const ply_property *property = &file->vertices->properties[index];
  const size_t count = file->vertices->count;
  /* There is room for an underscore to get past each other name. */
  char name[NAME_SIZE + PLY_MAX_PROPERTIES + 8];
  const char *known = strew_known_attribute(property->name.text, property->name.length);
  (void)snprintf(name, NAME_SIZE, "%.*s", (int)property->name.length,
                 known ? known : property->name.text);
  const size_t length = strlen(name);
  const double *values = take(file, columns, property);
  const double *highs =
      index + 1 < file->vertices->property_count && is_high_half(property + 1, name, length)
          ? take(file, columns, property + 1)
          : NULL;
  if (highs)
    name[length - 4] = '\0';
  /* These names mean something else to other steps. */
  while (!strcmp(name, "color") || strew_result_attribute(result, name))
    (void)snprintf(name + strlen(name), sizeof name - strlen(name), "_");
  const strew_type type = highs ? STREW_U64 : type_for(property->type);
  strew_buffer *buffer = strew_job_buffer(job, count, strew_type_size(type));
  void *to = strew_job_fill(job, buffer);
  for (size_t vertex = 0; to && vertex < count; vertex++) {
    if (highs)
      ((uint64_t *)to)[vertex] = (uint64_t)highs[vertex] << 32 | (uint64_t)values[vertex];
    else if (type == STREW_U32)
      ((uint32_t *)to)[vertex] = (uint32_t)values[vertex];
    else
      strew_value_store(to, type, vertex, values[vertex]);
  }
  if (property->type.kind != PLY_FLOAT && property->type.size == 8 && has_huge_value(values, count))
    strew_log(file->scanner.source->context, STREW_LOG_WARNING,
              "%s: %s has numbers beyond 2^53, which are rounded", file->scanner.source->path,
              name);
  strew_job_set_attribute(job, result, (strew_attribute){name, type, 1}, buffer);
}

void strew_ply_add_attributes(strew_job *job, const ply_file *file, double **columns,
                              strew_result *result) {
  /* Normals would no longer fit a model that has been turned. */
  for (size_t axis = 0; file->scanner.source->params->up == STREW_UP_Y && axis < 3; axis++)
    take(file, columns,
         strew_ply_property(file->vertices, (const char *[]){"nx", "ny", "nz"}[axis], false));
  add_color(job, file, columns, result);
  for (size_t index = 0; index < file->vertices->property_count && strew_job_ok(job); index++)
    if (columns[index])
      add_attribute(job, file, columns, index, result);
}
