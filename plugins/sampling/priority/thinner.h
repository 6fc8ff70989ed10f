/* Drives kernels/thin/: candidates are offered in stages, each with later turns than the last. */
#ifndef STREW_SAMPLE_THINNER_H
#define STREW_SAMPLE_THINNER_H

#include "sampling/layers/scene.h"

/* Discs sorted by bin. */
typedef struct strew_disc_table {
  strew_buffer *starts, *discs;
} strew_disc_table;

typedef struct strew_thinner {
  strew_job *job;
  thin_args args;
  strew_disc_table own, others;
  strew_discs *placed;
  size_t tabled;       /* How many of those are in `own`. */
  strew_discs waiting; /* This stage's candidates that clash with nothing placed. */
} strew_thinner;

strew_thinner strew_thinner_begin(const strew_scene *scene, const strew_layer *layer,
                                  strew_discs *placed);

/* Brings `own` and `args` up to date with the placed discs. */
void strew_thinner_refresh(strew_thinner *thinner);

/* Adds `count` discs to the stage. */
void strew_thinner_offer(strew_thinner *thinner, strew_buffer *candidates, size_t count);

/* Ends the stage: places those of its discs that dart throwing in the order of turns would. */
void strew_thinner_settle(strew_thinner *thinner);

void strew_thinner_end(strew_thinner *thinner);

#endif
