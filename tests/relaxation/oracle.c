/* A cell is an intersection of half-spaces. One hull, of their poles, gives its corners; a second,
 * of the corners, gives simplices to add up. */
#include <libqhull_r/qhull_ra.h>

#include "common.h"

/* Beyond this many of the spacing, even points cannot matter. */
enum { EVEN_REACH = 6, EVEN_FROM = 1000 };

static void make_hull(qhT *qh, int dimensions, double *points, size_t count) {
  char options[] = "qhull Qt Q12 Pp";
  qh_zero(qh, stderr);
  assert_int_equal(qh_new_qhull(qh, dimensions, (int)count, points, False, options, NULL, stderr),
                   0);
}

static void free_hull(qhT *qh) {
  int blocks;
  int bytes;
  qh_freeqhull(qh, !qh_ALL);
  qh_memfreeshort(qh, &blocks, &bytes);
}

/* The offsets of every image of every other point that is near enough. */
static size_t list_offsets(const strew_domain *domain, cloud *points, size_t own, double *offsets) {
  const int dimensions = points->dimensions;
  const int images = !domain->periodic ? 1 : dimensions == 2 ? 9 : 27;
  const double reach =
      points->count < EVEN_FROM ? INFINITY : EVEN_REACH * spacing_of(domain, points->count);
  size_t count = 0;
  for (size_t other = 0; other < points->count; other++) {
    if (other == own ||
        distance_between(domain, point_in(points, own), point_in(points, other)) > reach)
      continue;
    for (int image = 0; image < images; image++) {
      double squared = 0;
      for (int axis = 0, digits = image; axis < dimensions; axis++, digits /= 3) {
        offsets[axis] = point_in(points, other)[axis] - point_in(points, own)[axis] +
                        ((digits + 1) % 3 - 1) * domain->size.values[axis];
        squared += offsets[axis] * offsets[axis];
      }
      if (squared < reach * reach) {
        offsets += dimensions;
        count++;
      }
    }
  }
  return count;
}

static double dot(const double *a, const double *b, size_t dimensions) {
  return a[0] * b[0] + a[1] * b[1] + (dimensions == 3 ? a[2] * b[2] : 0);
}

/* Turns offsets into poles around `inner_ratio`, a spot that it picks, and adds those of the walls.
 */
static size_t make_poles(const strew_domain *domain, const double *own, double *poles, size_t count,
                         double *inner) {
  const size_t dimensions = (size_t)domain->size.count;
  double nearest = INFINITY;
  for (size_t index = 0; index < count; index++)
    nearest =
        fmin(nearest, dot(poles + index * dimensions, poles + index * dimensions, dimensions));
  double *wall = poles + count * dimensions;
  for (size_t axis = 0; axis < dimensions; axis++) {
    const double size = domain->size.values[axis];
    const double low = domain->periodic ? -size / 2 : domain->origin.values[axis] - own[axis];
    inner[axis] = copysign(fmin(sqrt(nearest), size) / 8, low + size / 2);
    for (int side = 0; side < 2; side++, wall += dimensions)
      for (size_t other = 0; other < dimensions; other++)
        wall[other] = other == axis ? 1 / (low + side * size - inner[axis]) : 0;
  }
  for (double *pole = poles; pole < poles + count * dimensions; pole += dimensions) {
    const double height = dot(pole, pole, dimensions) / 2 - dot(pole, inner, dimensions);
    for (size_t axis = 0; axis < dimensions; axis++)
      pole[axis] /= height;
  }
  return count + 2 * dimensions;
}

/* The origin is inside the corners' hull. */
static void centroid_of(double *corners, size_t count, int dimensions, double *centroid) {
  qhT state;
  qhT *qh = &state;
  make_hull(qh, dimensions, corners, count);
  double mass = 0;
  double moment[3] = {0};
  facetT *facet;
  FORALLfacets {
    double rows[3][3] = {{0}, {0}, {0, 0, 1}};
    for (int corner = 0; corner < dimensions; corner++)
      for (int axis = 0; axis < dimensions; axis++)
        rows[corner][axis] = SETelemt_(facet->vertices, corner, vertexT)->point[axis];
    double volume = 0;
    for (int axis = 0; axis < 3; axis++)
      volume += rows[0][axis] * (rows[1][(axis + 1) % 3] * rows[2][(axis + 2) % 3] -
                                 rows[1][(axis + 2) % 3] * rows[2][(axis + 1) % 3]);
    mass += fabs(volume);
    for (int axis = 0; axis < dimensions; axis++)
      moment[axis] += fabs(volume) * (rows[0][axis] + rows[1][axis] + rows[2][axis]);
  }
  for (int axis = 0; axis < dimensions; axis++)
    centroid[axis] = moment[axis] / mass / (dimensions + 1);
  free_hull(qh);
}

void oracle_shift(const strew_domain *domain, cloud *points, size_t index, double *shift) {
  static double poles[3 * 27 * EVEN_FROM];
  static double corners[3 * 4 * EVEN_FROM];
  const int dimensions = points->dimensions;
  double inner[3] = {0};
  const size_t count = make_poles(domain, point_in(points, index), poles,
                                  list_offsets(domain, points, index, poles), inner);
  qhT state;
  qhT *qh = &state;
  make_hull(qh, dimensions, poles, count);
  double *corner = corners;
  facetT *facet;
  FORALLfacets {
    for (int axis = 0; axis < dimensions; axis++)
      *corner++ = facet->normal[axis] / -facet->offset;
  }
  free_hull(qh);
  centroid_of(corners, (size_t)((corner - corners) / dimensions), dimensions, shift);
  for (int axis = 0; axis < 3 && axis < dimensions; axis++)
    shift[axis] += inner[axis];
}
