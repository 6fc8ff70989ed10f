/* Cuts a face into triangles by clipping ears, as seen along the axis that it faces most. */
#include "model.h"

#include <math.h>
#include <stdlib.h>

enum { FEW_CORNERS = 16 };

typedef struct face_corner {
  double x, y;
  uint32_t before, after;
  bool is_clipped;
} face_corner;

static double turn(const face_corner *a, const face_corner *b, const face_corner *c) {
  return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static double turn_at(const face_corner *ring, uint32_t corner) {
  return turn(&ring[ring[corner].before], &ring[corner], &ring[ring[corner].after]);
}

/* Lays the face out so that it runs anticlockwise. */
static void flatten(const double *positions, const uint32_t *corners, size_t count,
                    face_corner *ring) {
  const double *first = positions + 3 * (size_t)corners[0];
  double normal[3] = {0, 0, 0};
  for (size_t corner = 1; corner + 1 < count; corner++) {
    const double *a = positions + 3 * (size_t)corners[corner];
    const double *b = positions + 3 * (size_t)corners[corner + 1];
    for (int axis = 0; axis < 3; axis++) {
      const int u = (axis + 1) % 3;
      const int v = (axis + 2) % 3;
      normal[axis] += (a[u] - first[u]) * (b[v] - first[v]) - (a[v] - first[v]) * (b[u] - first[u]);
    }
  }
  int facing = fabs(normal[1]) > fabs(normal[0]);
  facing = fabs(normal[2]) > fabs(normal[facing]) ? 2 : facing;
  const int u = (facing + 1 + (normal[facing] < 0)) % 3;
  const int v = 3 - facing - u;
  for (size_t corner = 0; corner < count; corner++) {
    const double *at = positions + 3 * (size_t)corners[corner];
    ring[corner] =
        (face_corner){at[u] - first[u], at[v] - first[v], (uint32_t)((corner + count - 1) % count),
                      (uint32_t)((corner + 1) % count), false};
  }
}

static bool is_same_spot(const face_corner *a, const face_corner *b) {
  return a->x == b->x && a->y == b->y;
}

/* Only a dent can lie in an ear. Where a slit leads to a hole, corners come twice. */
static bool is_ear(const face_corner *ring, uint32_t corner, const uint32_t *dents,
                   size_t dent_count) {
  const face_corner *b = &ring[corner];
  const face_corner *a = &ring[b->before];
  const face_corner *c = &ring[b->after];
  if (!(turn(a, b, c) > 0))
    return false;
  for (size_t index = 0; index < dent_count; index++) {
    const face_corner *dent = &ring[dents[index]];
    if (!dent->is_clipped && turn(c, a, dent) >= 0 && turn(a, b, dent) >= 0 &&
        turn(b, c, dent) >= 0 && !is_same_spot(dent, a) && !is_same_spot(dent, b) &&
        !is_same_spot(dent, c))
      return false;
  }
  return true;
}

static void clip_ears(strew_job *job, face_corner *ring, uint32_t *dents, const uint32_t *corners,
                      size_t count, uint32_t *triangles) {
  size_t dent_count = 0;
  for (uint32_t corner = 0; corner < count; corner++)
    if (!(turn_at(ring, corner) > 0))
      dents[dent_count++] = corner;
  uint32_t corner = 1;
  for (size_t left = count, misses = 0, tries = 1; left >= 3; tries++) {
    if (tries % 1024 == 0 && !strew_job_progress(job, 0))
      return;
    face_corner *own = &ring[corner];
    /* A face that crosses itself may have no ear. The rest of it becomes a fan. */
    if (left > 3 && misses < left && !is_ear(ring, corner, dents, dent_count)) {
      misses++;
      corner = own->after;
      continue;
    }
    *triangles++ = corners[own->before];
    *triangles++ = corners[corner];
    *triangles++ = corners[own->after];
    ring[own->before].after = own->after;
    ring[own->after].before = own->before;
    own->is_clipped = true;
    misses = misses < left ? 0 : misses;
    left--;
    /* Passing over a corner keeps a large face from becoming a fan of slivers. */
    corner = left > FEW_CORNERS ? ring[own->after].after : own->after;
  }
}

void strew_model_cut_face(strew_model *model, const uint32_t *corners, size_t count,
                          uint32_t *triangles) {
  if (count == 3) {
    for (size_t corner = 0; corner < 3; corner++)
      triangles[corner] = corners[corner];
    return;
  }
  face_corner few[FEW_CORNERS] = {{0}};
  uint32_t few_dents[FEW_CORNERS];
  face_corner *ring = count <= FEW_CORNERS ? few : calloc(count, sizeof *ring);
  uint32_t *dents = count <= FEW_CORNERS ? few_dents : calloc(count, sizeof *dents);
  if (ring && dents) {
    flatten(model->positions, corners, count, ring);
    clip_ears(model->job, ring, dents, corners, count, triangles);
  } else {
    strew_job_fail(model->job, STREW_ERROR_MEMORY, "out of memory");
  }
  if (count > FEW_CORNERS) {
    free(ring);
    free(dents);
  }
}
