/* A constrained Delaunay mesh of sites that grows one vertex at a time. All tests are exact. */
#ifndef STREW_SIMPLIFY_MESH_H
#define STREW_SIMPLIFY_MESH_H

#include <strew/step.h>

#include "simplify/args.h"

#define NO_EDGE 0xFFFFFFFFU

/* The error of a triangle that is on the list of changed ones. */
#define UNSEARCHED (-1.0F)

/* Edge 4 t + i runs from corner i of triangle t to the next, with that triangle on its left. */
typedef struct tin_triangle {
  u32 corners[3];
  u32 worst;    /* The site with the largest error. */
  u32 twins[3]; /* The same edges the other way; NO_EDGE on the outline. */
  float bound;  /* No error is larger. */
} tin_triangle;

typedef struct tin_list {
  u32 *items;
  size_t count, capacity;
} tin_list;

/* An edge around a cavity, and its twin outside. */
typedef struct tin_rim {
  u32 from, to, twin;
} tin_rim;

/* The triangles that a site would replace, and their rim, anticlockwise. */
typedef struct tin_cavity {
  u32 site;
  u32 triangle_count, rim_count, capacity;
  u32 *triangles, *pending;
  tin_rim *rim;
} tin_cavity;

/* "Triangulated irregular network" is the usual name for such a terrain. */
typedef struct strew_tin {
  strew_job *job;
  i64 metric[2]; /* The squares of a cell's sides, in any unit, up to 2^24. */
  tin_triangle *triangles;
  float *errors; /* Per triangle: its largest, or 0 if that is small enough, or UNSEARCHED. */
  u32 count, capacity, vertex_count;
  tin_list changed;
  tin_cavity cavity;
  /* A band is a copy of this struct for one thread. It has no job, so nothing grows. It changes
   * only triangles that lie wholly from x = `west` on and before `east`, and takes new ones from
   * `vacant`. Digging and filling return false, with nothing changed, where that does not do. */
  i32 west, east;
  tin_list vacant;
} strew_tin;

static inline bool tin_owns_site(const strew_tin *tin, u32 site) {
  return tin->job || (u32)(site_x(site) - tin->west) < (u32)(tin->east - tin->west);
}

static inline bool tin_owns(const strew_tin *tin, u32 triangle) {
  const u32 *corners = tin->triangles[triangle].corners;
  return tin_owns_site(tin, corners[0]) && tin_owns_site(tin, corners[1]) &&
         tin_owns_site(tin, corners[2]);
}

static inline u32 tin_next(u32 edge) { return edge + (edge % 4 == 2 ? -2U : 1); }
static inline u32 tin_previous(u32 edge) { return edge + (edge % 4 ? -1U : 2); }
static inline u32 tin_start(const strew_tin *tin, u32 edge) {
  return tin->triangles[edge / 4].corners[edge % 4];
}
static inline u32 tin_end(const strew_tin *tin, u32 edge) { return tin_start(tin, tin_next(edge)); }
static inline u32 tin_twin(const strew_tin *tin, u32 edge) {
  return tin->triangles[edge / 4].twins[edge % 4];
}

/* `twin` may be NO_EDGE. */
static inline void tin_join(strew_tin *tin, u32 edge, u32 twin) {
  tin->triangles[edge / 4].twins[edge % 4] = twin;
  if (twin != NO_EDGE)
    tin->triangles[twin / 4].twins[twin % 4] = edge;
}

/* Twice the area of a, b, c in cells: positive if they turn left. */
static inline i64 tin_turn(u32 a, u32 b, u32 c) {
  return (i64)(site_x(b) - site_x(a)) * (site_y(c) - site_y(a)) -
         (i64)(site_y(b) - site_y(a)) * (site_x(c) - site_x(a));
}

/* Whether `site` is strictly inside the circle through a, b and c, which turn left. */
static inline bool tin_is_in_circle(const strew_tin *tin, u32 a, u32 b, u32 c, u32 site) {
  __extension__ typedef __int128 wide;
  const i64 x[3] = {site_x(a) - site_x(site), site_x(b) - site_x(site), site_x(c) - site_x(site)};
  const i64 y[3] = {site_y(a) - site_y(site), site_y(b) - site_y(site), site_y(c) - site_y(site)};
  /* With square cells and corners this near, 64 bits hold the sum. */
  const u64 offsets = (u64)((x[0] + 0x4000) | (x[1] + 0x4000) | (x[2] + 0x4000) | (y[0] + 0x4000) |
                            (y[1] + 0x4000) | (y[2] + 0x4000));
  if (tin->metric[0] == tin->metric[1] && offsets < 0x8000)
    return (x[0] * x[0] + y[0] * y[0]) * (x[1] * y[2] - y[1] * x[2]) +
               (x[1] * x[1] + y[1] * y[1]) * (x[2] * y[0] - y[2] * x[0]) +
               (x[2] * x[2] + y[2] * y[2]) * (x[0] * y[1] - y[0] * x[1]) >
           0;
  wide sum = 0;
  UNROLL
  for (int i = 0; i < 3; i++)
    sum += (wide)(tin->metric[0] * x[i] * x[i] + tin->metric[1] * y[i] * y[i]) *
           (x[(i + 1) % 3] * y[(i + 2) % 3] - y[(i + 1) % 3] * x[(i + 2) % 3]);
  return sum > 0;
}

/* Makes room for `more` items. */
bool strew_tin_list_grow(strew_job *job, tin_list *list, size_t more);

static inline bool tin_list_reserve(strew_job *job, tin_list *list, size_t more) {
  return list->count + more <= list->capacity || strew_tin_list_grow(job, list, more);
}

static inline void tin_list_add(strew_job *job, tin_list *list, u32 item) {
  if (tin_list_reserve(job, list, 1))
    list->items[list->count++] = item;
}

static inline void tin_fetch_around(const strew_tin *tin, u32 triangle) {
  for (u32 side = 0; side < 3; side++) {
    const u32 twin = tin->triangles[triangle].twins[side];
    __builtin_prefetch(&tin->triangles[twin == NO_EDGE ? 0 : twin / 4]);
    __builtin_prefetch(&tin->errors[twin == NO_EDGE ? 0 : twin / 4]);
  }
}

/* Asks the CPU for a list's later triangles, for the ring around nearer ones, and for two rings. */
enum { TIN_LOOK_AHEAD = 24 };
static inline void tin_fetch_ahead(const strew_tin *tin, const u32 *list) {
  __builtin_prefetch(&tin->triangles[list[TIN_LOOK_AHEAD]]);
  __builtin_prefetch(&tin->errors[list[TIN_LOOK_AHEAD]]);
  if (tin_owns(tin, list[TIN_LOOK_AHEAD / 2]))
    tin_fetch_around(tin, list[TIN_LOOK_AHEAD / 2]);
  const u32 near = list[TIN_LOOK_AHEAD / 6];
  if (tin->errors[near] < 0 || !tin_owns(tin, near))
    return;
  for (u32 side = 0; side < 3; side++) {
    const u32 twin = tin->triangles[near].twins[side];
    if (twin != NO_EDGE && tin_owns(tin, twin / 4))
      tin_fetch_around(tin, twin / 4);
  }
}

/* Makes room for `more` triangles. */
bool strew_tin_reserve(strew_tin *tin, u32 more);

/* Two triangles from site 0 to `far`. */
bool strew_tin_begin(strew_tin *tin, u32 far);

/* Finds the cavity of a site that is no vertex, and lies in `triangle` or on its edge. */
bool strew_tin_dig(strew_tin *tin, u32 triangle, u32 site);

/* Makes the cavity's site a vertex. The cavity then lists the triangles around it. */
bool strew_tin_fill(strew_tin *tin);

/* Goes straight from the centre of `*triangle` to the one that holds `site`, and returns NO_EDGE.
 * If an edge of the outline is in the way, it stops there and returns that edge. */
u32 strew_tin_walk(const strew_tin *tin, u32 *triangle, u32 site);

#endif
