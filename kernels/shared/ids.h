/* A point's id comes from its box in a grid too fine for two points to share one. */
#ifndef STREW_IDS_H
#define STREW_IDS_H

#include "dialect/hash.h"

/* With these factors no two boxes within 2,395,123 of each other along every axis have one id, nor
 * within 3,911,732,529 in the plane. */
HELPER u64 id_of_box(u64 key, u64 x, u64 y, u64 z) {
  return hash_with(key, x + y * 0x91B7584A2265B1F5UL + z * 0xACC66A576518093DUL);
}

#endif
