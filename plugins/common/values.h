/* A result's arrays on the host, whatever their types. */
#ifndef STREW_VALUES_H
#define STREW_VALUES_H

#include <strew/step.h>

typedef struct strew_values {
  const void *data; /* NULL if the result has no such attribute. */
  strew_type type;
  size_t components;
} strew_values;

strew_values strew_values_of(strew_job *job, const strew_result *result, const char *name);

static inline double strew_value_at(const strew_values *values, size_t element, size_t component) {
  size_t index = element * values->components + component;
  switch (values->type) {
  case STREW_U8:
    return ((const uint8_t *)values->data)[index];
  case STREW_U16:
    return ((const uint16_t *)values->data)[index];
  case STREW_U32:
    return ((const uint32_t *)values->data)[index];
  case STREW_U64:
    return (double)((const uint64_t *)values->data)[index];
  case STREW_F32:
    return ((const float *)values->data)[index];
  default:
    return ((const double *)values->data)[index];
  }
}

/* For any type but the wide integers. The value fits it. */
static inline void strew_value_store(void *values, strew_type type, size_t index, double value) {
  if (type == STREW_U8)
    ((uint8_t *)values)[index] = (uint8_t)value;
  else if (type == STREW_U16)
    ((uint16_t *)values)[index] = (uint16_t)value;
  else if (type == STREW_F32)
    ((float *)values)[index] = (float)value;
  else
    ((double *)values)[index] = value;
}

/* The attribute "color". The job fails if it is not four STREW_U8 or STREW_U16. */
strew_values strew_colors_of(strew_job *job, const strew_result *result);

/* A threshold map's channels. None once a later step has given the grid other heights. */
strew_values strew_thresholds_of(strew_job *job, const strew_result *result);

/* Whether any of `count` colours lets light through. False if there are none. */
bool strew_colors_have_alpha(const strew_values *colors, size_t count);

/* A component of an image or a colour, from 0 to 65535. */
static inline uint16_t strew_level_at(const strew_values *values, size_t element,
                                      size_t component) {
  size_t index = element * values->components + component;
  return values->type == STREW_U8 ? (uint16_t)(((const uint8_t *)values->data)[index] * 257)
                                  : ((const uint16_t *)values->data)[index];
}

/* The alpha that a grey image has beside its heights, or no data. */
strew_values strew_height_alpha_of(strew_job *job, const strew_result *result);

/* Whether that alpha makes a hole. */
static inline bool strew_is_clear(const strew_values *alpha, size_t element) {
  return alpha->data && strew_level_at(alpha, element, 0) < 0x8000;
}

/* The nearest level from 0 to 255. */
static inline uint8_t strew_level_to_byte(uint16_t level) { return (uint8_t)((level + 128) / 257); }

/* Where the points, vertices or grid samples are. */
typedef struct strew_places {
  size_t dimensions;
  const double *positions;      /* NULL for a grid, */
  const strew_grid_shape *grid; /* and this for all else. */
} strew_places;

strew_places strew_places_of(strew_job *job, const strew_result *result);

/* z is 0 in 2D. */
static inline void strew_place_at(const strew_places *places, size_t element, double position[3]) {
  const strew_grid_shape *grid = places->grid;
  if (grid) {
    size_t line = element / grid->columns;
    size_t steps[3] = {element % grid->columns, grid->rows - 1 - line % grid->rows,
                       line / grid->rows};
    for (size_t axis = 0; axis < 3; axis++)
      position[axis] = axis < places->dimensions
                           ? grid->origin[axis] + (double)steps[axis] * grid->spacing[axis]
                           : 0;
    return;
  }
  const double *from = places->positions + element * places->dimensions;
  position[0] = from[0];
  position[1] = from[1];
  position[2] = places->dimensions == 3 ? from[2] : 0;
}

#endif
