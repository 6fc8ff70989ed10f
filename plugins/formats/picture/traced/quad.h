/* Four floats at once. The portable forms give the same bits as the x86 ones. */
#ifndef STREW_FORMATS_TRACED_QUAD_H
#define STREW_FORMATS_TRACED_QUAD_H

#ifdef __SSE__
#include <xmmintrin.h>
#endif

typedef float strew_quad __attribute__((vector_size(16)));

static inline strew_quad strew_quad_of(float value) {
  return (strew_quad){value, value, value, value};
}

static inline strew_quad strew_quad_least(strew_quad one, strew_quad other) {
#ifdef __SSE__
  return _mm_min_ps(one, other);
#else
  for (int lane = 0; lane < 4; lane++)
    one[lane] = one[lane] < other[lane] ? one[lane] : other[lane];
  return one;
#endif
}

static inline strew_quad strew_quad_greatest(strew_quad one, strew_quad other) {
#ifdef __SSE__
  return _mm_max_ps(one, other);
#else
  for (int lane = 0; lane < 4; lane++)
    one[lane] = one[lane] > other[lane] ? one[lane] : other[lane];
  return one;
#endif
}

/* A bit for each lane in which `one` is at most `other`. */
static inline unsigned strew_quad_at_most(strew_quad one, strew_quad other) {
#ifdef __SSE__
  return (unsigned)_mm_movemask_ps(_mm_cmple_ps(one, other));
#else
  unsigned lanes = 0;
  for (int lane = 0; lane < 4; lane++)
    lanes |= (unsigned)(one[lane] <= other[lane]) << lane;
  return lanes;
#endif
}

#endif
