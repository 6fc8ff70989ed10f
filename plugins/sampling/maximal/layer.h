/* One class's points, from the general sampler. */
#ifndef STREW_LAYER_H
#define STREW_LAYER_H

#include "task.h"

typedef struct strew_layer_order {
  size_t count;    /* Exactly this many; 0 for as many as fit. */
  bool may_widen;  /* The spacing grows as far as that count allows, */
  bool may_narrow; /* and is only a first guess. */
  bool has_outline;
  const char *subject; /* Such as "class 'trees'", for messages. */
  const char *param;   /* Where errors are laid. */
} strew_layer_order;

typedef struct strew_layer {
  size_t count;
  strew_buffer *positions;
} strew_layer;

/* Leaves the widening that it settled on in the task. */
strew_layer strew_make_layer(strew_job *job, strew_spheres_task *task,
                             const strew_layer_order *order);

#endif
