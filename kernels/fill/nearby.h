/* A hash table from bins to the bodies that have landed near them since they were last sifted.
 * The first words are heads of chains. A link is the place of two words, a body and the next link,
 * or 0. A chain may hold bodies that are far away. */
#ifndef STREW_FILL_NEARBY_H
#define STREW_FILL_NEARBY_H

#include "dialect/dialect.h"

/* Four by four bins have their heads side by side. */
HELPER u32 fill_head_of(u64 column, u64 row, u64 layer, u32 mask) {
  u64 mixed = (column >> 2) * 0x9E3779B97F4A7C15UL + (row >> 2) * 0xBF58476D1CE4E5B9UL +
              layer * 0x94D049BB133111EBUL;
  mixed = (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15UL;
  return ((u32)(mixed >> 32) + (u32)(column & 3) + 4 * (u32)(row & 3)) & mask;
}

#endif
