#include "solids.h"

enum { MOST_CUTS = 8 };

/* The vertices of a polygon's triangles, when each of their sides is cut in `cuts`. */
typedef struct cap {
  strew_clay *clay;
  const strew_fill_outline *outline;
  strew_raise_profile profile;
  bool is_floor;
  int cuts;
  uint32_t first; /* Corners come first, and then the inner vertices of each side. */
  uint32_t (*sides)[2];
  uint32_t side_count;
} cap;

static uint32_t add_cap_vertex(const cap *own, strew_vector at) {
  const double height = strew_raised_height(own->outline, false, own->profile, at.x, at.y);
  at.z = own->is_floor ? 0 : own->profile == STREW_PROFILE_PRISM ? 1 : height > 1e-4 ? height : 0;
  return strew_clay_vertex(own->clay, at, 0);
}

/* Returns the side's number, and adds its vertices if it is new. */
static uint32_t find_side(cap *own, uint32_t low, uint32_t high) {
  for (uint32_t side = 0; side < own->side_count; side++)
    if (own->sides[side][0] == low && own->sides[side][1] == high)
      return side;
  const strew_vector *corners = own->outline->corners;
  for (int step = 1; step < own->cuts; step++)
    add_cap_vertex(own,
                   strew_plus(corners[low], strew_times(strew_minus(corners[high], corners[low]),
                                                        (double)step / own->cuts)));
  own->sides[own->side_count][0] = low;
  own->sides[own->side_count][1] = high;
  return own->side_count++;
}

static uint32_t vertex_on_side(cap *own, uint32_t from, uint32_t to, int step) {
  if (step == 0 || step == own->cuts)
    return own->first + (step ? to : from);
  const uint32_t side = from < to ? find_side(own, from, to) : find_side(own, to, from);
  return own->first + own->outline->head.corner_count + side * (uint32_t)(own->cuts - 1) +
         (uint32_t)(from < to ? step : own->cuts - step) - 1;
}

static void add_top(cap *own, const uint32_t *corners) {
  const int cuts = own->cuts;
  const strew_vector axes[3] = {own->outline->corners[corners[0]],
                                own->outline->corners[corners[1]],
                                own->outline->corners[corners[2]]};
  uint32_t at[MOST_CUTS + 1][MOST_CUTS + 1];
  for (int i = 0; i <= cuts; i++)
    for (int j = 0; i + j <= cuts; j++)
      at[i][j] =
          !j   ? vertex_on_side(own, corners[0], corners[1], i)
          : !i ? vertex_on_side(own, corners[0], corners[2], j)
          : i + j == cuts
              ? vertex_on_side(own, corners[1], corners[2], j)
              : add_cap_vertex(
                    own, strew_times(strew_along_axes(axes, (strew_vector){cuts - i - j, i, j}),
                                     1.0 / cuts));
  for (int i = 0; i < cuts; i++)
    for (int j = 0; i + j < cuts; j++) {
      strew_clay_triangle(own->clay, at[i][j], at[i + 1][j], at[i][j + 1]);
      if (i + j + 1 < cuts)
        strew_clay_triangle(own->clay, at[i + 1][j], at[i + 1][j + 1], at[i][j + 1]);
    }
}

/* A fan, which shares no edge with the top but the polygon's own. */
static void add_floor(cap *own, const uint32_t *corners) {
  if (own->cuts == 1) {
    strew_clay_triangle(own->clay, own->first + corners[0], own->first + corners[2],
                        own->first + corners[1]);
    return;
  }
  const strew_vector *at = own->outline->corners;
  const uint32_t middle = add_cap_vertex(
      own,
      strew_times(strew_plus(strew_plus(at[corners[0]], at[corners[1]]), at[corners[2]]), 1.0 / 3));
  for (int side = 0; side < 3; side++)
    for (int step = 0; step < own->cuts; step++)
      strew_clay_triangle(own->clay, middle,
                          vertex_on_side(own, corners[side], corners[(side + 1) % 3], step + 1),
                          vertex_on_side(own, corners[side], corners[(side + 1) % 3], step));
}

void strew_clay_caps(strew_clay *clay, const strew_fill_outline *outline,
                     strew_raise_profile profile, int detail) {
  size_t count = 0;
  const uint32_t *triangles = strew_job_cut_polygon(clay->job, outline, &count);
  cap own = {.clay = clay,
             .outline = outline,
             .profile = profile,
             .cuts = profile == STREW_PROFILE_PRISM ? 1 : (int[]){MOST_CUTS, 4, 2, 2}[detail],
             .sides = strew_job_allocate(clay->job, 3 * count, sizeof *own.sides)};
  for (int is_floor = 0; own.sides && is_floor < 2; is_floor++) {
    own.is_floor = is_floor;
    own.first = (uint32_t)clay->vertex_count;
    own.side_count = 0;
    for (size_t corner = 0; corner < outline->head.corner_count; corner++)
      add_cap_vertex(&own, outline->corners[corner]);
    for (size_t link = 0; link < 3 * count; link++)
      vertex_on_side(&own, triangles[link], triangles[link - link % 3 + (link + 1) % 3], 1);
    for (size_t triangle = 0; triangle < count; triangle++)
      (is_floor ? add_floor : add_top)(&own, triangles + 3 * triangle);
  }
}
