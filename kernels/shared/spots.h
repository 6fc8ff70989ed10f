/* Where each point, vertex or grid sample is, and which one it is. */
#ifndef STREW_KERNEL_SPOTS_H
#define STREW_KERNEL_SPOTS_H

#include "dialect/hash.h"
#include "shared/values.h"

typedef struct spot_map {
  value_map axes[3]; /* x and y share a buffer. */
  value_map id;
  u32 has_id, dimensions;
} spot_map;

HELPER void spot_position(const spot_map *map, GLOBAL const void *positions,
                          GLOBAL const void *heights, u32 element, f64 *position) {
  for (u32 axis = 0; axis < 3; axis++)
    position[axis] = value_at(&map->axes[axis], axis < 2 ? positions : heights, element);
}

/* The bits of a double, with one zero. */
HELPER u64 spot_bits(f64 value) {
  return bits_of_double(value) == DOUBLE_SIGN ? 0 : bits_of_double(value);
}

/* Its id, whatever the type that holds it, or else a hash of its position. A height is left out, so
 * that a point stays the same on other ground. */
HELPER u64 spot_identity(const spot_map *map, GLOBAL const void *ids, u32 element,
                         const f64 *position) {
  if (!map->has_id) {
    u64 hash = 0;
    for (u32 axis = 0; axis < map->dimensions; axis++)
      hash = hash_with(hash, spot_bits(position[axis]));
    return hash;
  }
  if (map->id.type == VALUES_U64)
    return ((GLOBAL const u64 *)ids)[(u64)element * map->id.stride];
  const u64 bits = spot_bits(value_at(&map->id, ids, element));
  const i32 fraction_bits = 1075 - soft_exponent(bits);
  if (bits >> 63 || fraction_bits < 0 || fraction_bits > 52)
    return bits;
  const u64 whole = soft_significand(bits) >> fraction_bits;
  return whole << fraction_bits == soft_significand(bits) ? whole : bits;
}

#endif
