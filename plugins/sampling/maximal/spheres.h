#ifndef STREW_SPHERES_H
#define STREW_SPHERES_H

#include "task.h"

typedef struct strew_spheres {
  size_t count;
  strew_buffer *positions;
  strew_buffer *times; /* A u32 each. The earliest n are a sample that was stopped at n. */
} strew_spheres;

strew_spheres strew_throw_spheres(strew_job *job, const strew_spheres_task *task);

#endif
