#include "space.h"

#include <math.h>
#include <string.h>

enum { LIMBS = 5 };

/* In two's complement, lowest limb first. */
typedef struct long_integer {
  uint64_t limbs[LIMBS];
} long_integer;

__extension__ typedef unsigned __int128 two_limbs;

static void add_product(long_integer *sum, const long_integer *value, int64_t factor) {
  /* Adding 1 to the inverted limbs negates them. */
  const uint64_t inversion = factor < 0 ? UINT64_MAX : 0;
  const uint64_t size = (uint64_t)(factor < 0 ? -factor : factor);
  two_limbs carry = size & inversion;
  for (int limb = 0; limb < LIMBS; limb++) {
    carry += (two_limbs)(value->limbs[limb] ^ inversion) * size + sum->limbs[limb];
    sum->limbs[limb] = (uint64_t)carry;
    carry >>= 64;
  }
}

static int sign_of(const long_integer *value) {
  if (value->limbs[LIMBS - 1] >> 63)
    return -1;
  return memcmp(value, &(long_integer){{0}}, sizeof *value) != 0;
}

static long_integer exact_determinant(const int64_t a[3], const int64_t b[3], const int64_t c[3]) {
  long_integer sum = {{0}};
  for (int axis = 0; axis < 3; axis++) {
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    const two_limbs cross =
        (two_limbs)b[next] * (two_limbs)c[last] - (two_limbs)b[last] * (two_limbs)c[next];
    const uint64_t top = cross >> 127 ? UINT64_MAX : 0;
    add_product(&sum, &(long_integer){{(uint64_t)cross, (uint64_t)(cross >> 64), top, top, top}},
                a[axis]);
  }
  return sum;
}

/* The way from one site to another. */
typedef struct offset {
  double x, y, z, square;
} offset;

static inline offset offset_between(const strew_site *from, const strew_site *to) {
  const double x = (double)(to->at[0] - from->at[0]), y = (double)(to->at[1] - from->at[1]),
               z = (double)(to->at[2] - from->at[2]);
  return (offset){x, y, z, x * x + y * y + z * z};
}

static inline double minor_of(offset a, offset b) { return a.x * b.y - a.y * b.x; }

static void exact_offsets(const strew_site *from, const strew_site *const to[4],
                          int64_t way[4][3]) {
  for (int site = 0; site < 4; site++)
    for (int axis = 0; axis < 3; axis++)
      way[site][axis] = to[site]->at[axis] - from->at[axis];
}

int strew_volume_sign(const strew_site *const corners[4]) {
  const offset a = offset_between(corners[0], corners[1]),
               b = offset_between(corners[0], corners[2]),
               c = offset_between(corners[0], corners[3]);
  const double volume = a.z * minor_of(b, c) - b.z * minor_of(a, c) + c.z * minor_of(a, b);
  /* Its six terms pass through eight roundings each, and none exceeds the product of the lengths.
   */
  if (volume * volume > 1e-28 * a.square * b.square * c.square)
    return volume > 0 ? 1 : -1;
  int64_t way[4][3];
  exact_offsets(corners[0], corners, way);
  const long_integer exact = exact_determinant(way[1], way[2], way[3]);
  return sign_of(&exact);
}

/* The offsets to these corners span the tetrahedron that has the site in place of the fourth. */
static const int others[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};

static bool is_exactly_in_sphere(const strew_site *const corners[4], const strew_site *site) {
  int64_t way[4][3];
  exact_offsets(site, corners, way);
  long_integer power = {{0}};
  uint32_t highest = site->index;
  bool wins_tie = false;
  for (int corner = 0; corner < 4; corner++) {
    const int *rest = others[corner];
    const long_integer weight = exact_determinant(way[rest[0]], way[rest[1]], way[rest[2]]);
    for (int axis = 0; axis < 3; axis++) {
      long_integer part = {{0}};
      add_product(&part, &weight, way[corner][axis]);
      add_product(&power, &part, way[corner][axis]);
    }
    if (sign_of(&weight) != 0 && corners[corner]->index > highest) {
      highest = corners[corner]->index;
      wins_tie = sign_of(&weight) > 0;
    }
  }
  return sign_of(&power) != 0 ? sign_of(&power) > 0 : wins_tie;
}

/* The site is inside if the corners' squared distances from it, weighted by its barycentric
 * coordinates, have a positive sum. */
bool strew_is_in_sphere(const strew_site *const corners[4], const strew_site *site) {
  const offset a = offset_between(site, corners[0]), b = offset_between(site, corners[1]),
               c = offset_between(site, corners[2]), d = offset_between(site, corners[3]);
  const double ab = minor_of(a, b), ac = minor_of(a, c), ad = minor_of(a, d), bc = minor_of(b, c),
               bd = minor_of(b, d), cd = minor_of(c, d);
  const double power =
      (a.square * (b.z * cd - c.z * bd + d.z * bc) - b.square * (a.z * cd - c.z * ad + d.z * ac)) +
      (c.square * (a.z * bd - b.z * ad + d.z * ab) - d.square * (a.z * bc - b.z * ac + c.z * ab));
  /* A corner's six terms pass through under twenty roundings each. None exceeds the product of all
   * four lengths times its own, and those sum to at most twice the root of the squares' sum. */
  const double squares = a.square + b.square + c.square + d.square;
  if (power * power > 1e-27 * (a.square * b.square) * (c.square * d.square) * squares)
    return power > 0;
  return is_exactly_in_sphere(corners, site);
}
