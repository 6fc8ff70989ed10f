/* Building small meshes from a few kinds of part. Colours have red in the lowest byte. */
#ifndef STREW_CLAY_H
#define STREW_CLAY_H

#include "common/instances.h"

/* Starts as zeros, but for the job. Once that has failed, nothing more is added. */
typedef struct strew_clay {
  strew_job *job;
  uint64_t key; /* Of the next random number. */
  strew_vector *positions;
  uint32_t *colors, *triangles;
  size_t vertex_count, triangle_count;
} strew_clay;

/* From `low` up to `high`. */
double strew_clay_random(strew_clay *clay, double low, double high);

/* A direction, all being as likely. */
strew_vector strew_clay_direction(strew_clay *clay);

/* Returns its index. */
uint32_t strew_clay_vertex(strew_clay *clay, strew_vector position, uint32_t color);
void strew_clay_triangle(strew_clay *clay, uint32_t a, uint32_t b, uint32_t c);

/* A ball of radius 1 around the origin, for the caller to shape and colour: an icosahedron with
 * each edge cut in `cuts`. Returns its first vertex. */
size_t strew_clay_ball(strew_clay *clay, int cuts);

/* A radius of 0 is a tip. */
typedef struct strew_hoop {
  strew_vector middle;
  double radius;
  uint32_t color;
} strew_hoop;

/* A skin over level hoops, from the bottom up. Every other side is drawn in by `ripple`. */
void strew_clay_turn(strew_clay *clay, const strew_hoop *hoops, size_t count, int sides,
                     double ripple);

/* Multiplies the red, green and blue. */
uint32_t strew_shaded(uint32_t color, double factor);

/* It shares the clay's arrays. */
strew_surface strew_clay_surface(const strew_clay *clay, bool has_colors);

#endif
