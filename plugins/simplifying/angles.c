/* Delaunay refinement on the grid's samples: a sliver goes when a site in its circle is added.
 * It always ends, since halves of cells are no slivers and any other triangle has such a site. */
#include <math.h>

#include "stages.h"

/* Over the least sine: how far from a sliver's short side its new site may lie, in lengths of that
 * side. At 1 the new triangle would be barely good, and rounding to a sample would spoil it. */
#define REACH 0.7

enum { RECORD = sizeof(tin_triangle) / sizeof(u32), VERTICES_PER_REPORT = 1 << 14 };

/* In widths of a cell. */
static double length_squared(const tin_mender *mender, u32 from, u32 to) {
  const double x = site_x(to) - site_x(from);
  const double y = (site_y(to) - site_y(from)) * mender->goal->cell_height;
  return x * x + y * y;
}

/* Whether the angle at `apex` is under the least. It is not obtuse. */
static bool is_sharp(const tin_mender *mender, u32 from, u32 to, u32 apex) {
  const double area = (double)tin_turn(from, to, apex) * mender->goal->cell_height;
  const double sine = mender->goal->least_sine;
  return area * area <
         sine * sine * length_squared(mender, apex, from) * length_squared(mender, apex, to);
}

static u32 shortest_side(const tin_mender *mender, const u32 corners[3]) {
  const double first = length_squared(mender, corners[0], corners[1]);
  const double second = length_squared(mender, corners[1], corners[2]);
  const double third = length_squared(mender, corners[2], corners[0]);
  return first <= second && first <= third ? 0 : second <= third ? 1 : 2;
}

/* The sample nearest to the centre of the sliver's circle or, if that is far off, to the spot on
 * the way there that makes a good triangle with the short side. It may lie outside the grid. */
static u32 site_against(const tin_mender *mender, u32 from, u32 to, u32 apex) {
  const double height = mender->goal->cell_height;
  const double dot = (length_squared(mender, apex, from) + length_squared(mender, apex, to) -
                      length_squared(mender, from, to)) /
                     2;
  /* In lengths of the short side, from its middle. */
  const double away =
      fmin(dot / (2 * (double)tin_turn(from, to, apex) * height), REACH / mender->goal->least_sine);
  const double x = (site_x(from) + site_x(to)) / 2.0 - away * (site_y(to) - site_y(from)) * height;
  const double y = (site_y(from) + site_y(to)) / 2.0 + away * (site_x(to) - site_x(from)) / height;
  return site_at((i32)fmax(0, fmin(x + 0.5, 0xFFFF)), (i32)fmax(0, fmin(y + 0.5, 0xFFFF)));
}

/* One of the samples around the triangle's centre is in its circle, with nothing in between. */
static u32 site_near_centre(const tin_mender *mender, const u32 corners[3]) {
  const i32 left = (site_x(corners[0]) + site_x(corners[1]) + site_x(corners[2])) / 3;
  const i32 bottom = (site_y(corners[0]) + site_y(corners[1]) + site_y(corners[2])) / 3;
  for (i32 y = bottom; y <= bottom + 1; y++)
    for (i32 x = left; x <= left + 1; x++)
      if (strew_ground_has(mender->ground, x, y) &&
          tin_is_in_circle(mender->tin, corners[0], corners[1], corners[2], site_at(x, y)))
        return site_at(x, y);
  return 0;
}

/* Digs at the middle of an edge of the outline, unless it has no sample between its ends. */
static bool dig_on_edge(strew_tin *tin, u32 edge) {
  const u32 from = tin_start(tin, edge);
  const i32 x = site_x(tin_end(tin, edge)) - site_x(from);
  const i32 y = site_y(tin_end(tin, edge)) - site_y(from);
  const u32 middle = site_at(site_x(from) + x / 2, site_y(from) + y / 2);
  return middle != from && strew_tin_dig(tin, edge / 4, middle);
}

/* An edge of the outline that the cavity's site is too close to, or NO_EDGE. */
static u32 crowded_edge(const tin_mender *mender) {
  const strew_tin *tin = mender->tin;
  const u32 site = tin->cavity.site;
  for (u32 at = 0; at < tin->cavity.triangle_count; at++) {
    for (u32 edge = 4 * tin->cavity.triangles[at], side = 0; side < 3; side++, edge++) {
      if (tin_twin(tin, edge) != NO_EDGE)
        continue;
      const u32 from = tin_start(tin, edge);
      const u32 to = tin_end(tin, edge);
      const bool is_obtuse = length_squared(mender, from, to) >
                             length_squared(mender, from, site) + length_squared(mender, to, site);
      if (is_obtuse && tin_turn(from, to, site) &&
          (is_sharp(mender, to, site, from) || is_sharp(mender, site, from, to)))
        return edge;
    }
  }
  return NO_EDGE;
}

/* A vertex close to the outline would need a cascade of others, so that edge is split instead. */
static bool dig_clear_of_outline(const tin_mender *mender, u32 triangle, u32 site) {
  const u32 crowded = strew_tin_dig(mender->tin, triangle, site) ? crowded_edge(mender) : NO_EDGE;
  if (crowded != NO_EDGE)
    dig_on_edge(mender->tin, crowded);
  return strew_job_ok(mender->tin->job);
}

static bool dig_for_sliver(const tin_mender *mender, u32 sliver, u32 from, u32 to, u32 apex) {
  strew_tin *tin = mender->tin;
  u32 holder = sliver;
  u32 site = site_against(mender, from, to, apex);
  if (tin_is_in_circle(tin, from, to, apex, site)) {
    const u32 wall = strew_tin_walk(tin, &holder, site);
    const u32 *corners = tin->triangles[holder].corners;
    if (wall != NO_EDGE && dig_on_edge(tin, wall))
      return true;
    if (wall == NO_EDGE && site != corners[0] && site != corners[1] && site != corners[2])
      return dig_clear_of_outline(mender, holder, site);
  }
  holder = sliver;
  site = site_near_centre(mender, tin->triangles[sliver].corners);
  return strew_job_ok(tin->job) && strew_tin_walk(tin, &holder, site) == NO_EDGE &&
         strew_tin_dig(tin, holder, site);
}

static bool fill_and_suspect(tin_mender *mender, bool may_undo) {
  strew_tin *tin = mender->tin;
  const tin_cavity *cavity = &tin->cavity;
  tin_list *journal = &mender->journal;
  if (may_undo && !tin_list_reserve(tin->job, journal, (RECORD + 1) * cavity->triangle_count))
    return false;
  for (u32 at = 0; may_undo && at < cavity->triangle_count; at++) {
    journal->items[journal->count] = cavity->triangles[at];
    memcpy(journal->items + journal->count + 1, &tin->triangles[cavity->triangles[at]],
           sizeof(tin_triangle));
    journal->count += RECORD + 1;
  }
  if (!strew_tin_fill(tin))
    return false;
  for (u32 at = 0; at < cavity->triangle_count; at++)
    tin_list_add(tin->job, &mender->suspects, cavity->triangles[at]);
  return tin->vertex_count % VERTICES_PER_REPORT || strew_job_progress(tin->job, 0);
}

static bool mend_suspects(tin_mender *mender, bool may_undo) {
  tin_list *suspects = &mender->suspects;
  for (size_t next = 0; next < suspects->count;) {
    const u32 triangle = suspects->items[next];
    const u32 *corners = mender->tin->triangles[triangle].corners;
    const u32 side = shortest_side(mender, corners);
    const u32 from = corners[side];
    const u32 to = corners[(side + 1) % 3];
    const u32 apex = corners[(side + 2) % 3];
    if (!is_sharp(mender, from, to, apex))
      next++;
    else if (!dig_for_sliver(mender, triangle, from, to, apex) ||
             !fill_and_suspect(mender, may_undo))
      return strew_job_fail(mender->tin->job, STREW_ERROR_RUN, "a sliver could not be mended");
  }
  suspects->count = 0;
  return strew_job_ok(mender->tin->job);
}

bool strew_tin_mend_all(tin_mender *mender) {
  for (u32 triangle = 0; triangle < mender->tin->count; triangle++)
    tin_list_add(mender->tin->job, &mender->suspects, triangle);
  return mend_suspects(mender, false);
}

/* The triangles that come back stay on the list of changed ones, and are searched again. */
static void undo(tin_mender *mender, u32 triangle_count, u32 vertex_count) {
  strew_tin *tin = mender->tin;
  for (size_t end = mender->journal.count; end; end -= RECORD + 1) {
    const u32 *entry = mender->journal.items + end - (RECORD + 1);
    memcpy(&tin->triangles[*entry], entry + 1, sizeof(tin_triangle));
    for (u32 edge = 4 * *entry; edge < 4 * *entry + 3; edge++)
      tin_join(tin, edge, tin_twin(tin, edge));
  }
  size_t kept = 0;
  for (size_t index = 0; index < tin->changed.count; index++)
    if (tin->changed.items[index] < triangle_count)
      tin->changed.items[kept++] = tin->changed.items[index];
  tin->changed.count = kept;
  tin->count = triangle_count;
  tin->vertex_count = vertex_count;
}

bool strew_tin_add_neatly(tin_mender *mender, u32 triangle) {
  strew_tin *tin = mender->tin;
  const u32 triangle_count = tin->count;
  const u32 vertex_count = tin->vertex_count;
  const bool may_undo = mender->goal->most_vertices != ~0U;
  mender->journal.count = 0;
  if (!dig_clear_of_outline(mender, triangle, tin->triangles[triangle].worst) ||
      !fill_and_suspect(mender, may_undo) || !mend_suspects(mender, may_undo))
    return false;
  if (tin->vertex_count <= mender->goal->most_vertices)
    return true;
  undo(mender, triangle_count, vertex_count);
  return false;
}
