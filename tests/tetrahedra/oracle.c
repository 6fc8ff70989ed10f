#include "oracle.h"

#include <stdlib.h>
#include <string.h>

__extension__ typedef __int128 whole;

typedef struct face {
  uint32_t corners[3]; /* In rising order. */
  int turn;            /* 1 or -1. */
} face;

static face face_of(uint32_t a, uint32_t b, uint32_t c) {
  const uint32_t low = a < b ? (a < c ? a : c) : (b < c ? b : c);
  const uint32_t high = a > b ? (a > c ? a : c) : (b > c ? b : c);
  return (face){{low, a ^ b ^ c ^ low ^ high, high}, ((a > b) + (a > c) + (b > c)) % 2 ? -1 : 1};
}

static int compare_corners(const uint32_t *a, const uint32_t *b) {
  for (int corner = 0; corner < 3; corner++)
    if (a[corner] != b[corner])
      return a[corner] < b[corner] ? -1 : 1;
  return 0;
}

static int compare_faces(const void *a, const void *b) { return compare_corners(a, b); }

static double volume_of(const double *positions, const uint32_t corners[4]) {
  double edges[3][3], sum = 0;
  for (size_t index = 0; index < 9; index++)
    edges[index / 3][index % 3] =
        positions[3 * corners[index / 3 + 1] + index % 3] - positions[3 * corners[0] + index % 3];
  for (int axis = 0; axis < 3; axis++)
    sum += edges[0][axis] * (edges[1][(axis + 1) % 3] * edges[2][(axis + 2) % 3] -
                             edges[1][(axis + 2) % 3] * edges[2][(axis + 1) % 3]);
  return sum / 6;
}

double check_solid(strew_context *context, const strew_mesh *mesh) {
  const size_t count = strew_result_tetrahedron_count(mesh);
  const size_t face_count = 4 * count + strew_result_triangle_count(mesh);
  const uint32_t *cells = strew_result_tetrahedra(context, mesh);
  const uint32_t *triangle = strew_result_triangles(context, mesh);
  face *faces = calloc(face_count + 1, sizeof *faces), *next = faces;
  double volume = 0;
  for (const uint32_t *cell = cells; cell < cells + 4 * count; cell += 4) {
    assert_true(cell[0] < cell[1] && cell[1] < cell[2] && cell[1] < cell[3]);
    assert_true(cell == cells || compare_corners(cell - 4, cell) < 0);
    volume += volume_of(strew_result_positions(context, mesh), cell);
    *next++ = face_of(cell[0], cell[2], cell[1]);
    *next++ = face_of(cell[0], cell[1], cell[3]);
    *next++ = face_of(cell[1], cell[2], cell[3]);
    *next++ = face_of(cell[2], cell[0], cell[3]);
  }
  /* Turned inwards, a triangle cancels the face that it lies on. */
  for (; next < faces + face_count; triangle += 3) {
    assert_true(triangle[0] < triangle[1] && triangle[0] < triangle[2]);
    *next++ = face_of(triangle[0], triangle[2], triangle[1]);
  }
  qsort(faces, face_count, sizeof *faces, compare_faces);
  for (size_t index = 0; index < face_count; index += 2) {
    assert_int_equal(compare_faces(&faces[index], &faces[index + 1]), 0);
    assert_int_equal(faces[index].turn + faces[index + 1].turn, 0);
    assert_true(index == 0 || compare_faces(&faces[index - 1], &faces[index]) != 0);
  }
  free(faces);
  return volume;
}

typedef struct vector {
  whole x, y, z;
} vector;

static vector between(const double *positions, size_t from, size_t to) {
  const double *a = positions + 3 * from, *b = positions + 3 * to;
  return (vector){(int64_t)(b[0] - a[0]), (int64_t)(b[1] - a[1]), (int64_t)(b[2] - a[2])};
}

static whole dot(vector a, vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

static vector cross(vector a, vector b) {
  return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static void check_sphere(const double *positions, size_t count, const uint32_t corners[4]) {
  vector edges[3], centre = {0, 0, 0};
  for (int edge = 0; edge < 3; edge++)
    edges[edge] = between(positions, corners[0], corners[edge + 1]);
  const whole volume = dot(edges[0], cross(edges[1], edges[2]));
  assert_true(volume > 0);
  /* The circumcentre, from the first corner, times twice that volume. */
  for (int edge = 0; edge < 3; edge++) {
    const vector normal = cross(edges[(edge + 1) % 3], edges[(edge + 2) % 3]);
    const whole square = dot(edges[edge], edges[edge]);
    centre = (vector){centre.x + square * normal.x, centre.y + square * normal.y,
                      centre.z + square * normal.z};
  }
  for (size_t point = 0; point < count; point++) {
    const vector way = between(positions, corners[0], point);
    if (dot(way, way) * volume < dot(way, centre))
      fail_msg("point %zu is inside a sphere", point);
  }
}

void check_delaunay(strew_context *context, const strew_mesh *mesh) {
  const size_t count = strew_result_count(mesh);
  const double *positions = strew_result_positions(context, mesh);
  const uint32_t *cells = strew_result_tetrahedra(context, mesh);
  bool *is_vertex = calloc(count, sizeof *is_vertex);
  for (size_t index = 0; index < 4 * strew_result_tetrahedron_count(mesh); index++) {
    is_vertex[cells[index]] = true;
    if (index % 4 == 0)
      check_sphere(positions, count, cells + index);
  }
  for (size_t point = 0; point < count; point++) {
    size_t first = 0;
    while (dot(between(positions, first, point), between(positions, first, point)) != 0)
      first++;
    assert_int_equal(is_vertex[point], first == point);
  }
  free(is_vertex);
  const uint32_t *corners = strew_result_triangles(context, mesh);
  for (size_t left = strew_result_triangle_count(mesh); left > 0; left--, corners += 3) {
    const vector normal = cross(between(positions, corners[0], corners[1]),
                                between(positions, corners[0], corners[2]));
    for (size_t point = 0; point < count; point++)
      assert_true(dot(normal, between(positions, corners[0], point)) <= 0);
  }
}
