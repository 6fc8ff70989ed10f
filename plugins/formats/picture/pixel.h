/* Colours in linear light, and a little arithmetic. */
#ifndef STREW_FORMATS_PICTURE_PIXEL_H
#define STREW_FORMATS_PICTURE_PIXEL_H

/* Red, green, blue and alpha, which GCC and Clang add and multiply all at once. */
typedef float strew_pixel __attribute__((vector_size(16)));

/* Lays `color` over `under`, whose channels are multiplied by its alpha. */
static inline strew_pixel strew_pixel_over(strew_pixel under, strew_pixel color, float share) {
  share *= color[3];
  color[3] = 1;
  return under * (1 - share) + color * share;
}

/* Unlike fminf() and fmaxf(), these take one instruction. */
static inline float strew_least(float one, float other) { return one < other ? one : other; }
static inline float strew_greatest(float one, float other) { return one > other ? one : other; }

/* NaN gives `low`. */
static inline float strew_clamp(float value, float low, float high) {
  return strew_least(strew_greatest(value, low), high);
}

/* Rises from 0 to 1 over that span, and is level at both ends. */
static inline float strew_ease(float value) {
  value = strew_clamp(value, 0, 1);
  return value * value * (3 - 2 * value);
}

#endif
