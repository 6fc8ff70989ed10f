/* Discs that are placed one by one, on the host. */
#ifndef STREW_SAMPLE_CROWD_H
#define STREW_SAMPLE_CROWD_H

#include "sampling/layers/scene.h"

/* Bins that can grow, as chains of blocks. */
typedef struct strew_chains {
  bin_map map;
  u32 *heads; /* Block 0 ends a chain. */
  struct strew_chain_block *blocks;
  size_t block_count, block_capacity;
} strew_chains;

typedef struct strew_crowd {
  strew_job *job;
  strew_discs *placed;
  thin_args rules;
  strew_chains own, others;
} strew_crowd;

/* Starts a zeroed crowd with the layer's others and with `placed`, which it will add to.
 * Call it again after a change of the layer's stretch. */
bool strew_crowd_gather(strew_crowd *crowd, const strew_scene *scene, const strew_layer *layer,
                        strew_discs *placed);

/* Whether a disc would still clash with one of the crowd if it were smaller by `allowance`. */
bool strew_crowd_blocks(const strew_crowd *crowd, const thin_disc *disc, double allowance);

bool strew_crowd_add(strew_crowd *crowd, const thin_disc *disc);

enum { STREW_HUDDLE_SIZE = 128 };

/* Some of the discs around one, as offsets in spacings. It is padded to a multiple of four. */
typedef struct strew_huddle {
  _Alignas(16) float at[3][STREW_HUDDLE_SIZE];
  size_t count;
} strew_huddle;

/* Those of the layer's own within three spacings, where the spacing is constant. */
void strew_crowd_huddle(const strew_crowd *crowd, const thin_disc *centre, strew_huddle *huddle);

/* The distance between the closest two of `discs`, which are about as dense as the layer. */
double strew_closest_pair(const strew_scene *scene, const strew_layer *layer,
                          const strew_discs *discs);

#endif
