/* Vectors in space, for host code. */
#ifndef STREW_VECTORS_H
#define STREW_VECTORS_H

#include <math.h>

typedef struct strew_vector {
  double x, y, z;
} strew_vector;

static inline strew_vector strew_vector_at(const double values[3]) {
  return (strew_vector){values[0], values[1], values[2]};
}

static inline strew_vector strew_widened(const float values[3]) {
  return (strew_vector){values[0], values[1], values[2]};
}

static inline void strew_vector_store(strew_vector vector, double values[3]) {
  values[0] = vector.x;
  values[1] = vector.y;
  values[2] = vector.z;
}

static inline strew_vector strew_plus(strew_vector a, strew_vector b) {
  return (strew_vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline strew_vector strew_minus(strew_vector a, strew_vector b) {
  return (strew_vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline strew_vector strew_times(strew_vector vector, double factor) {
  return (strew_vector){vector.x * factor, vector.y * factor, vector.z * factor};
}

static inline double strew_dot_product(strew_vector a, strew_vector b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline strew_vector strew_cross_product(strew_vector a, strew_vector b) {
  return (strew_vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double strew_length(strew_vector vector) {
  return sqrt(strew_dot_product(vector, vector));
}

/* Of length 1, or 0 if it has no direction. */
static inline strew_vector strew_unit(strew_vector vector) {
  const double length = strew_length(vector);
  return length > 0 && isfinite(length)
             ? (strew_vector){vector.x / length, vector.y / length, vector.z / length}
             : (strew_vector){0, 0, 0};
}

#endif
