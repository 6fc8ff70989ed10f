#include <math.h>
#include <string.h>

#include "common/portable_math.h"
#include "halftones.h"

enum { REACH_IN_SIGMAS = 4, MOST_REACH = 32, CHUNK = 4096 };

static void add_scaled(float *restrict to, const float *restrict from, size_t count, float weight) {
  for (size_t index = 0; index < count; index++)
    to[index] += weight * from[index];
}

/* Along an axis, a signal is loops of `length` samples in which neighbours are `stride` apart. */
static void blur_along(const float *from, float *to, size_t count, size_t length, size_t stride,
                       double sigma) {
  const int reach = (int)fmin(REACH_IN_SIGMAS * sigma + 0.5, MOST_REACH);
  double weights[MOST_REACH + 1], sum = 0;
  for (int step = 0; step <= reach; step++) {
    weights[step] = strew_gaussian(step * step / (sigma * sigma));
    sum += (step ? 2 : 1) * weights[step];
  }
  memset(to, 0, count * sizeof *to);
  for (size_t loop = 0; loop < count; loop += length, from += length, to += length) {
    for (size_t first = 0; first < length; first += CHUNK) {
      const size_t size = length - first < CHUNK ? length - first : CHUNK;
      for (int step = -reach; step <= reach; step++) {
        const float weight = (float)(weights[step < 0 ? -step : step] / sum);
        const size_t start =
            (first + (size_t)(step + reach) * stride + (size_t)reach * (length - stride)) % length;
        const size_t straight = length - start < size ? length - start : size;
        add_scaled(to + first, from + start, straight, weight);
        add_scaled(to + first + straight, from, size - straight, weight);
      }
    }
  }
}

double strew_blurred_rms(const strew_signal *signal, const double sigmas[3], float *spare) {
  const size_t count = strew_signal_count(signal);
  const float *blurred = signal->values;
  for (size_t axis = 0, stride = 1; axis < 3; stride *= signal->size[axis++]) {
    if (sigmas[axis] == 0)
      continue;
    float *to = blurred == spare ? spare + count : spare;
    blur_along(blurred, to, count, stride * signal->size[axis], stride, sigmas[axis]);
    blurred = to;
  }
  double squares = 0;
  for (size_t index = 0; index < count; index++)
    squares += (double)blurred[index] * blurred[index];
  return sqrt(squares / (double)count);
}
