/* Lists, for each bucket, the placed points that reach it. */
#ifndef STREW_OBSTACLES_H
#define STREW_OBSTACLES_H

#include "buckets.h"

typedef struct strew_obstacles {
  strew_buffer *starts, *list;
} strew_obstacles;

strew_obstacles strew_list_obstacles(strew_job *job, const strew_spheres_task *task,
                                     const strew_buckets *grid);

#endif
