#include "common/clay.h"

#include "common/angles.h"
#include "dialect/hash.h"

_Static_assert(sizeof(strew_vector) == 3 * sizeof(double), "positions lie side by side");

double strew_clay_random(strew_clay *clay, double low, double high) {
  clay->key = hash_with(clay->key, 0);
  return low + (high - low) * (double)(clay->key >> 11) * 0x1p-53;
}

strew_vector strew_clay_direction(strew_clay *clay) {
  const double z = strew_clay_random(clay, -1, 1);
  const strew_turn turn = strew_turn_by(strew_clay_random(clay, 0, 360));
  return (strew_vector){turn.cosine * sqrt(1 - z * z), turn.sine * sqrt(1 - z * z), z};
}

/* Doubles an array whenever its count reaches a power of two. */
static void *with_room(strew_job *job, void *array, size_t count, size_t size) {
  return count & (count - 1) ? array : strew_job_reallocate(job, array, 2 * count + 1, size);
}

uint32_t strew_clay_vertex(strew_clay *clay, strew_vector position, uint32_t color) {
  const size_t index = clay->vertex_count;
  strew_vector *positions = with_room(clay->job, clay->positions, index, sizeof position);
  clay->positions = positions ? positions : clay->positions;
  uint32_t *colors = with_room(clay->job, clay->colors, index, sizeof color);
  clay->colors = colors ? colors : clay->colors;
  if (!positions || !colors)
    return 0;
  positions[index] = position;
  colors[index] = color;
  return (uint32_t)clay->vertex_count++;
}

void strew_clay_triangle(strew_clay *clay, uint32_t a, uint32_t b, uint32_t c) {
  clay->triangles = with_room(clay->job, clay->triangles, clay->triangle_count, 3 * sizeof a);
  if (clay->triangles && a != b && b != c && c != a)
    memcpy(clay->triangles + 3 * clay->triangle_count++, (uint32_t[]){a, b, c}, 3 * sizeof a);
}

/* The poles, and between them a zigzag of ten. */
static strew_vector icosahedron_corner(int corner) {
  if (corner >= 10)
    return (strew_vector){0, 0, corner == 10 ? 1 : -1};
  const strew_turn turn = strew_turn_by(36 * corner);
  return strew_unit((strew_vector){2 * turn.cosine, 2 * turn.sine, corner % 2 ? -1 : 1});
}

/* Faces share the vertices of their edges. */
static uint32_t ball_vertex(strew_clay *clay, size_t first, const strew_vector corners[3], int cuts,
                            int i, int j) {
  const strew_vector at = strew_unit(strew_along_axes(corners, (strew_vector){cuts - i - j, i, j}));
  for (size_t vertex = first; vertex < clay->vertex_count; vertex++)
    if (strew_dot_product(clay->positions[vertex], at) > 1 - 1e-9)
      return (uint32_t)vertex;
  return strew_clay_vertex(clay, at, 0);
}

size_t strew_clay_ball(strew_clay *clay, int cuts) {
  const size_t first = clay->vertex_count;
  for (int face = 0; face < 20; face++) {
    const int start = face / 2, is_low = start % 2;
    const int apex = face % 2 ? (start + 1) % 10 : 10 + is_low;
    const bool is_mirrored = face % 2 != is_low;
    const strew_vector corners[3] = {icosahedron_corner(is_mirrored ? (start + 2) % 10 : start),
                                     icosahedron_corner(is_mirrored ? start : (start + 2) % 10),
                                     icosahedron_corner(apex)};
    for (int i = 0; i < cuts; i++)
      for (int j = 0; i + j < cuts; j++) {
        const uint32_t own = ball_vertex(clay, first, corners, cuts, i, j);
        const uint32_t right = ball_vertex(clay, first, corners, cuts, i + 1, j);
        const uint32_t above = ball_vertex(clay, first, corners, cuts, i, j + 1);
        strew_clay_triangle(clay, own, right, above);
        if (i + j + 1 < cuts)
          strew_clay_triangle(clay, right, ball_vertex(clay, first, corners, cuts, i + 1, j + 1),
                              above);
      }
  }
  return first;
}

void strew_clay_turn(strew_clay *clay, const strew_hoop *hoops, size_t count, int sides,
                     double ripple) {
  const double start = strew_clay_random(clay, 0, 360);
  uint32_t below = 0;
  for (const strew_hoop *hoop = hoops; hoop < hoops + count; hoop++) {
    const uint32_t first = (uint32_t)clay->vertex_count;
    const uint32_t around = hoop->radius > 0 ? (uint32_t)sides : 1;
    for (uint32_t side = 0; side < around; side++) {
      const strew_turn turn = strew_turn_by(start + 360.0 * side / sides);
      const double inset = side % 2 * ripple * strew_clay_random(clay, 0.6, 1.4);
      const strew_vector out = {turn.cosine * (1 - inset), turn.sine * (1 - inset), inset / 2};
      strew_clay_vertex(clay, strew_plus(hoop->middle, strew_times(out, hoop->radius)),
                        strew_shaded(hoop->color, 1 - inset));
    }
    for (uint32_t side = 0; hoop > hoops && side < (uint32_t)sides; side++) {
      const uint32_t lower = hoop[-1].radius > 0 ? (uint32_t)sides : 1;
      strew_clay_triangle(clay, below + side % lower, below + (side + 1) % lower,
                          first + (side + 1) % around);
      strew_clay_triangle(clay, below + side % lower, first + (side + 1) % around,
                          first + side % around);
    }
    below = first;
  }
}

uint32_t strew_shaded(uint32_t color, double factor) {
  uint32_t shaded = color & 0xFF000000U;
  for (int shift = 0; shift < 24; shift += 8)
    shaded |= (uint32_t)fmin((color >> shift & 0xFF) * fmax(factor, 0) + 0.5, 255) << shift;
  return shaded;
}

strew_surface strew_clay_surface(const strew_clay *clay, bool has_colors) {
  if (!strew_job_ok(clay->job))
    return (strew_surface){0};
  strew_surface surface = {.vertex_count = clay->vertex_count,
                           .triangle_count = clay->triangle_count,
                           .triangles = clay->triangles,
                           .places = {3, (const double *)clay->positions, NULL},
                           .colors = {has_colors ? clay->colors : NULL, STREW_U8, 4}};
  strew_surface_measure(&surface);
  return surface;
}
