/* Cuts a face into triangles by clipping ears, as seen along the axis that it faces most. */
#include "model.h"

#include <math.h>

enum { FEW_CORNERS = 16, DENTS_PER_BOX = 8, MOST_ROUNDS = 32 };

typedef struct face_corner {
  double x, y;
  uint32_t before, after;
  uint32_t tickets; /* How often it is in the queue. Only the last counts. */
  bool is_clipped;
} face_corner;

typedef struct face_box {
  double west, south, east, north;
} face_box;

typedef struct face {
  const uint32_t *vertices;
  uint32_t *triangles; /* The next to write. */
  face_corner *ring;
  size_t count, left;
  uint32_t *dents; /* The corners that are not convex at first, in order. */
  size_t dent_count;
  face_box *boxes; /* A heap around runs of dents, or NULL for a small face. */
} face;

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
    ring[corner] = (face_corner){at[u] - first[u],
                                 at[v] - first[v],
                                 (uint32_t)((corner + count - 1) % count),
                                 (uint32_t)((corner + 1) % count),
                                 0,
                                 false};
  }
}

static bool is_same_spot(const face_corner *a, const face_corner *b) {
  return a->x == b->x && a->y == b->y;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the logarithm of their count. */
static void box_dents(const face *own, size_t node, size_t first, size_t end) {
  face_box box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
  for (size_t index = first; index < end; index++) {
    const face_corner *dent = &own->ring[own->dents[index]];
    box = (face_box){fmin(box.west, dent->x), fmin(box.south, dent->y), fmax(box.east, dent->x),
                     fmax(box.north, dent->y)};
  }
  own->boxes[node] = box;
  if (end - first > DENTS_PER_BOX) {
    box_dents(own, 2 * node, first, (first + end) / 2);
    box_dents(own, 2 * node + 1, (first + end) / 2, end);
  }
}

static bool is_right_of(const face_corner *a, const face_corner *b, const face_box *box) {
  const face_corner leftmost = {.x = b->y > a->y ? box->west : box->east,
                                .y = b->x > a->x ? box->north : box->south};
  return turn(a, b, &leftmost) < 0;
}

static bool misses(const face_corner *a, const face_corner *b, const face_corner *c,
                   const face_box *box) {
  return (a->x < box->west && b->x < box->west && c->x < box->west) ||
         (a->x > box->east && b->x > box->east && c->x > box->east) ||
         (a->y < box->south && b->y < box->south && c->y < box->south) ||
         (a->y > box->north && b->y > box->north && c->y > box->north) || is_right_of(c, a, box) ||
         is_right_of(a, b, box) || is_right_of(b, c, box);
}

/* Where a slit leads to a hole, corners come twice. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool holds_dent(const face *own, const face_corner *b, size_t node, size_t first,
                       size_t end) {
  const face_corner *a = &own->ring[b->before], *c = &own->ring[b->after];
  if (own->boxes && misses(a, b, c, &own->boxes[node]))
    return false;
  if (own->boxes && end - first > DENTS_PER_BOX)
    return holds_dent(own, b, 2 * node, first, (first + end) / 2) ||
           holds_dent(own, b, 2 * node + 1, (first + end) / 2, end);
  for (size_t index = first; index < end; index++) {
    const face_corner *dent = &own->ring[own->dents[index]];
    if (!dent->is_clipped && turn(c, a, dent) >= 0 && turn(a, b, dent) >= 0 &&
        turn(b, c, dent) >= 0 && !is_same_spot(dent, a) && !is_same_spot(dent, b) &&
        !is_same_spot(dent, c))
      return true;
  }
  return false;
}

/* Only a dent can lie in an ear. */
static bool is_ear(const face *own, uint32_t corner) {
  return turn_at(own->ring, corner) > 0 &&
         !holds_dent(own, &own->ring[corner], 1, 0, own->dent_count);
}

static void clip(face *own, uint32_t corner) {
  face_corner *tip = &own->ring[corner];
  *own->triangles++ = own->vertices[tip->before];
  *own->triangles++ = own->vertices[corner];
  *own->triangles++ = own->vertices[tip->after];
  own->ring[tip->before].after = tip->after;
  own->ring[tip->after].before = tip->before;
  tip->is_clipped = true;
  own->left--;
}

static void find_dents(face *own) {
  for (uint32_t corner = 0; corner < own->count; corner++)
    if (!(turn_at(own->ring, corner) > 0))
      own->dents[own->dent_count++] = corner;
}

/* Tries each corner, and again when a neighbour has gone. It then waits behind the others, which
 * keeps the face from becoming a fan of slivers. `queue` has room for three times the corners. */
static void clip_round(strew_job *job, face *own, uint32_t *queue) {
  size_t end = 0;
  for (uint32_t corner = 0; corner < own->count; corner++)
    if ((own->ring[corner].tickets = !own->ring[corner].is_clipped))
      queue[end++] = corner;
  for (size_t at = 0;
       at < end && own->left > 3 && (at % 1024 != 1023 || strew_job_progress(job, 0)); at++) {
    face_corner *tip = &own->ring[queue[at]];
    if (--tip->tickets > 0 || !is_ear(own, queue[at]))
      continue;
    clip(own, queue[at]);
    own->ring[queue[end++] = tip->before].tickets++;
    own->ring[queue[end++] = tip->after].tickets++;
  }
}

/* A face that crosses itself may have no ear. The rest of it becomes a fan. */
static void clip_rest(face *own, bool seeks_ears) {
  uint32_t corner = 1;
  while (own->ring[corner].is_clipped)
    corner = own->ring[corner].after;
  for (size_t tried = 0; own->left >= 3; corner = own->ring[corner].after) {
    seeks_ears &= own->left > 3 && tried++ < own->left;
    if (!seeks_ears || is_ear(own, corner)) {
      clip(own, corner);
      tried = 0;
    }
  }
}

static void cut_large_face(const strew_model *model, face *own) {
  strew_job *job = model->job;
  own->ring = strew_job_allocate(job, own->count, sizeof *own->ring);
  own->dents = strew_job_allocate(job, 4 * own->count, sizeof *own->dents);
  own->boxes = strew_job_allocate(job, 4 * own->count / DENTS_PER_BOX, sizeof *own->boxes);
  if (!own->ring || !own->dents || !own->boxes)
    return;
  flatten(model->positions, own->vertices, own->count, own->ring);
  find_dents(own);
  box_dents(own, 1, 0, own->dent_count);
  for (size_t round = 0, before = 0; round < MOST_ROUNDS && own->left > 3 && own->left != before;
       round++) {
    before = own->left;
    clip_round(job, own, own->dents + own->count);
  }
  clip_rest(own, false);
  strew_job_free(job, own->boxes);
  strew_job_free(job, own->dents);
  strew_job_free(job, own->ring);
}

void strew_model_cut_face(strew_model *model, const uint32_t *corners, size_t count,
                          uint32_t *triangles) {
  if (count == 3) {
    memcpy(triangles, corners, 3 * sizeof *corners);
    return;
  }
  face_corner ring[FEW_CORNERS] = {{0}};
  uint32_t dents[FEW_CORNERS];
  face own = {corners, triangles, ring, count, count, dents, 0, NULL};
  if (count > FEW_CORNERS) {
    cut_large_face(model, &own);
    return;
  }
  flatten(model->positions, corners, count, ring);
  find_dents(&own);
  clip_rest(&own, true);
}
