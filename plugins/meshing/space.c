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

static inline double determinant(const double a[3], const double b[3], const double c[3]) {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
         a[2] * (b[0] * c[1] - b[1] * c[0]);
}

/* The way from one site to some others. */
typedef struct offsets {
  int64_t exact[4][3];
  double rounded[4][3];
} offsets;

/* Returns the product of the longest offsets on each axis, which bounds a determinant's terms. */
static inline double measure(const strew_site *from, const strew_site *const *to, int count,
                             offsets *way) {
  double bound = 1;
  for (int axis = 0; axis < 3; axis++) {
    double longest = 0;
    for (int site = 0; site < count; site++) {
      way->exact[site][axis] = to[site]->at[axis] - from->at[axis];
      const double offset = way->rounded[site][axis] = (double)way->exact[site][axis];
      longest = fabs(offset) > longest ? fabs(offset) : longest;
    }
    bound *= longest;
  }
  return bound;
}

int strew_volume_sign(const strew_site *const corners[4]) {
  offsets way;
  /* Six terms pass through eight roundings each. */
  const double error = 1e-14 * measure(corners[0], corners + 1, 3, &way);
  const double volume = determinant(way.rounded[0], way.rounded[1], way.rounded[2]);
  if (fabs(volume) > error)
    return volume > 0 ? 1 : -1;
  const long_integer exact = exact_determinant(way.exact[0], way.exact[1], way.exact[2]);
  return sign_of(&exact);
}

/* The offsets to these corners span the tetrahedron that has the site in place of the fourth. */
static const int others[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};

static bool is_exactly_in_sphere(const strew_site *const corners[4], const strew_site *site,
                                 const offsets *way) {
  long_integer power = {{0}};
  uint32_t highest = site->index;
  bool wins_tie = false;
  for (int corner = 0; corner < 4; corner++) {
    const int *rest = others[corner];
    const long_integer weight =
        exact_determinant(way->exact[rest[0]], way->exact[rest[1]], way->exact[rest[2]]);
    for (int axis = 0; axis < 3; axis++) {
      long_integer part = {{0}};
      add_product(&part, &weight, way->exact[corner][axis]);
      add_product(&power, &part, way->exact[corner][axis]);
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
  offsets way;
  const double bound = measure(site, corners, 4, &way);
  double power = 0, squares = 0;
  for (int corner = 0; corner < 4; corner++) {
    const double *own = way.rounded[corner];
    const int *rest = others[corner];
    const double square = own[0] * own[0] + own[1] * own[1] + own[2] * own[2];
    power += square * determinant(way.rounded[rest[0]], way.rounded[rest[1]], way.rounded[rest[2]]);
    squares += square;
  }
  /* Each corner has six terms, which pass through seventeen roundings. */
  if (fabs(power) > 2e-14 * bound * squares)
    return power > 0;
  return is_exactly_in_sphere(corners, site, &way);
}
