/* One class's points, from the general sampler. */
#ifndef STREW_LAYER_H
#define STREW_LAYER_H

#include "task.h"

typedef struct strew_layer_order {
  size_t count;    /* Exactly this many; 0 for as many as fit. */
  bool may_widen;  /* The spacing grows as far as that count allows, */
  bool may_narrow; /* and is only a first guess. */
  bool has_outline;
  double relative_radius; /* What set the spacing, or 0. */
  const char *subject;    /* "count", or such as "the class 'trees'", for messages. */
  const char *param;      /* Where errors are laid. */
} strew_layer_order;

typedef struct strew_layer {
  size_t count;
  strew_buffer *positions;
} strew_layer;

/* Says that only `fitting` points fit at the spacing: exactly, or about. */
strew_status strew_refuse_count(strew_context *context, const strew_layer_order *order,
                                int dimensions, double fitting, bool is_exact, double spacing);

/* Leaves the widening that it settled on in the task. */
strew_layer strew_make_layer(strew_job *job, strew_spheres_task *task,
                             const strew_layer_order *order);

#endif
