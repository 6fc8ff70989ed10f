/* A parameter that varies over space. */
#ifndef STREW_FIELD_H
#define STREW_FIELD_H

#include <strew/result.h>

/* A grid stretched over the domain. Each pixel's value holds for its whole area, so steps stay
 * hard. In a 3D domain a 2D grid is the same at every z.
 * An image goes from black to white. A grid of floats goes from its least value to its greatest;
 * noise goes over its usual range, and is clipped to it.
 * In a domain with a mask, NaN counts as the greatest value; in any other it is an error. */
typedef struct strew_field {
  const strew_grid *grid; /* NULL for no field. */
  double range[2];        /* At black and at white. Both 0 takes a grid's floats as they are. */
  uint64_t reserved[2];
} strew_field;

#endif
