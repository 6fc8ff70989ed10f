#ifndef STREW_SELECT_ARGS_H
#define STREW_SELECT_ARGS_H

#include "shared/field.h"
#include "shared/frustum.h"
#include "shared/region/map.h"
#include "shared/spots.h"

typedef struct select_range_args {
  value_map values;
  i64 least, greatest; /* Ranks. */
  u32 is_first;        /* The flags hold nothing yet. */
  u32 has_table;       /* The value also picks an entry of the table, which must not be 0. */
} select_range_args;

typedef struct select_place_args {
  spot_map spots;
  region_map region;
  frustum_map frustum;
  field_map field;
  f64 draws_per_unit; /* From the field's values to the 32-bit draws that pass. */
  u64 key;
  u32 is_first, is_inverted;
  u32 place_axes; /* The most that the region or the frustum looks at; 0 without either. */
  u32 has_share;
} select_place_args;

#endif
