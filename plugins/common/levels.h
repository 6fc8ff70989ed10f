/* A grid's heights or colours as levels from 0 to 65535. */
#ifndef STREW_LEVELS_H
#define STREW_LEVELS_H

#include "common/values.h"

typedef struct strew_levels {
  strew_values values; /* Colours, or else heights. */
  strew_values alpha;  /* Of a grey image. */
  bool is_scaled;      /* Heights run from `black` to `white`, and are not levels already. */
  bool has_holes;
  double black, white;
} strew_levels;

/* Settles black and white, and reports them if heights are scaled. */
strew_levels strew_height_levels(strew_job *job, const strew_grid *grid,
                                 const strew_numbers *range);

/* Channel 1 of heights is their opacity. */
uint16_t strew_level_of(const strew_levels *levels, size_t element, size_t channel);

/* Refuses a range that is given, but is not two different heights. */
strew_status strew_check_level_range(strew_context *context, const strew_numbers *range);

#endif
