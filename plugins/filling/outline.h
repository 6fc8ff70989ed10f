/* A shape's geometry, about its centre of mass and with a radius of 1.
 *
 * The paper asks four functions of a shape: its size, its radius for a size, and tests against the
 * border and against other shapes. Here all four follow from an outline, so a new shape is one
 * function in outline.c that lists its corners. */
#ifndef STREW_FILLING_OUTLINE_H
#define STREW_FILLING_OUTLINE_H

#include <strew/fill.h>
#include <strew/step.h>

#include "common/vectors.h"

typedef enum strew_outline_type {
  STREW_OUTLINE_ROUND,
  STREW_OUTLINE_SEGMENT,
  STREW_OUTLINE_POLYGON,
  STREW_OUTLINE_HULL,
  STREW_OUTLINE_TORUS
} strew_outline_type;

enum { STREW_OUTLINE_NAME_SIZE = 64, STREW_OUTLINE_MOST_CORNERS = 2048 };

/* What is not an array. It has no padding. */
typedef struct strew_outline_head {
  char name[STREW_OUTLINE_NAME_SIZE];
  uint32_t type;
  uint32_t color; /* Red in the lowest byte; 0 if it has none. */
  uint32_t corner_count, link_count;
  double inner; /* The radius of the hole in a ring or a torus. */
  double size;  /* Length, area or volume. */
  /* A point as deep inside as any, and that depth. */
  strew_vector anchor;
  double core;
} strew_outline_head;

typedef struct strew_fill_outline {
  strew_outline_head head;
  const strew_vector *corners;
  /* Of a polygon, each corner's next, with the inside on the left; a loop's corners are side by
   * side. Of a hull, triangles that are anticlockwise from outside. */
  const uint32_t *links;
} strew_fill_outline;

extern const char *const strew_fill_kind_names[];

/* What STREW_FILL_AUTO stands for. */
strew_fill_kind strew_fill_kind_of(const strew_fill_shape *shape);

/* The shape has passed the step's checks. */
strew_fill_outline strew_job_outline(strew_job *job, const strew_fill_shape *shape, int axes);

/* Sets the corners, links, size, anchor and core from the convex hull of the points. */
void strew_job_wrap(strew_job *job, const strew_vector *points, size_t count,
                    strew_fill_outline *outline);

/* How deep a point of the plane lies inside a flat shape; below 0 outside. */
double strew_outline_depth(const strew_fill_outline *outline, double x, double y);

#endif
