/* The buffers of one relaxation, and the launches that work on them. */
#ifndef STREW_RELAX_ENGINE_H
#define STREW_RELAX_ENGINE_H

#include "relax/args.h"
#include "relaxation.h"

typedef struct relax_engine {
  strew_job *job;
  relax_args args;
  float cell_reach; /* How far cells look for neighbours, which follows how even the points are. */
  strew_buffer *land, *region, *weights;
  strew_buffer *positions, *moved, *shifts; /* By index. */
  strew_buffer *order, *spare_order, *digit_counts, *tree;
  strew_buffer *marks, *summaries;
} relax_engine;

/* Describes the domain to the kernels. Returns the fixed points that can matter, and counts them
 * into args.count. */
strew_buffer *strew_relax_frame(relax_engine *engine, const strew_relaxation *task);

/* Makes the buffers of the tree, and sorts the points into it. */
void strew_relax_make_index(relax_engine *engine);
void strew_relax_index(relax_engine *engine);

/* Starts with the points inside the domain. Ends by giving up all but the moving points. */
void strew_relax_begin(relax_engine *engine, const strew_relaxation *task);
strew_buffer *strew_relax_end(relax_engine *engine);

/* Of the first `count` marks. */
marks_summary strew_relax_summary(relax_engine *engine, size_t count);

/* These two need a fresh index, and prepare the shifts for strew_relax_move(). */
void strew_relax_find_centroids(relax_engine *engine, double done_before, double done_after);

typedef struct relax_pressure {
  double closest; /* At most the distance asked for. */
  double overlap; /* By what share of it the nearest neighbours are too near, summed. */
} relax_pressure;

relax_pressure strew_relax_find_pushes(relax_engine *engine, double distance, bool has_momentum);

void strew_relax_move(relax_engine *engine);

#endif
