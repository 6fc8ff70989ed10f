#include "common/ranking.h"

#include "dialect/dialect.h"
#include "values.h"

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

uint32_t *strew_job_order(strew_job *job, const uint32_t *keys, size_t count) {
  u64 *from = strew_job_allocate(job, count, sizeof *from);
  u64 *to = strew_job_allocate(job, count, sizeof *to);
  if (!from || !to)
    return NULL;
  for (size_t index = 0; index < count; index++)
    from[index] = (u64)keys[index] << 32 | index;
  for (int shift = 32; shift < 64; shift += DIGIT_BITS) {
    u32 starts[DIGITS + 1] = {0};
    for (size_t index = 0; index < count; index++)
      starts[(from[index] >> shift) % DIGITS + 1]++;
    for (size_t digit = 0; digit < DIGITS; digit++)
      starts[digit + 1] += starts[digit];
    for (size_t index = 0; index < count; index++)
      to[starts[(from[index] >> shift) % DIGITS]++] = from[index];
    u64 *const sorted = to;
    to = from;
    from = sorted;
  }
  strew_job_free(job, to);
  u32 *order = strew_job_allocate(job, count, sizeof *order);
  for (size_t index = 0; order && index < count; index++)
    order[index] = (u32)from[index];
  strew_job_free(job, from);
  return order;
}

float *strew_job_equalize(strew_job *job, const strew_grid *grid, size_t first, size_t count) {
  const strew_values values =
      strew_values_of(job, grid, strew_result_attribute(grid, "height") ? "height" : "color");
  u32 *keys = strew_job_allocate(job, count, sizeof *keys);
  if (!keys || !values.data)
    return NULL;
  for (size_t index = 0; index < count; index++) {
    const u32 bits = bits_of_float((float)strew_value_at(&values, first + index, 0) + 0.0F);
    keys[index] = bits >> 31 ? ~bits : bits | 0x80000000U;
  }
  u32 *order = strew_job_order(job, keys, count);
  float *shares = strew_job_allocate(job, count, sizeof *shares);
  for (size_t start = 0, end = 0; order && shares && start < count; start = end) {
    while (end < count && keys[order[end]] == keys[order[start]])
      end++;
    for (size_t at = start; at < end; at++)
      shares[order[at]] = (float)((double)(start + end) / (double)(2 * count));
  }
  strew_job_free(job, order);
  strew_job_free(job, keys);
  return shares;
}
