/* A domain's box, mask and region together, for kernels and for the host. */
#ifndef STREW_COMMON_GROUND_H
#define STREW_COMMON_GROUND_H

#include <strew/step.h>

#include "shared/ground.h"

typedef struct strew_ground {
  ground_map map;
  strew_buffer *bit_buffer, *word_buffer;
  const u32 *bits, *words;
  double origin[3], period[3]; /* A period is 0 on an axis that does not wrap. */
} strew_ground;

/* A domain with no size holds everything. */
strew_ground strew_job_ground(strew_job *job, const strew_domain *domain);

static inline bool strew_ground_holds(const strew_ground *ground, const double at[3]) {
  return ground_holds(&ground->map, ground->bits, ground->words, at);
}

static inline u32 strew_ground_survey(const strew_ground *ground, const double low[3],
                                      const double high[3]) {
  return ground_survey(&ground->map, ground->bits, ground->words, low, high);
}

/* Moves a spot by whole periods into a periodic domain's box. */
void strew_ground_wrap(const strew_ground *ground, double at[3]);

#endif
