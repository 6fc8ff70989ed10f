#include "gaps.h"

#include <libqhull_r/qhull_ra.h>

/* Returns whether the image is near the box. `side` is 0 for the point itself. */
static bool find_image(const strew_domain *domain, int axis, int side, double reach,
                       double *along) {
  const double size = domain->size.values[axis];
  *along -= domain->origin.values[axis];
  if (side && domain->periodic)
    *along += side * size;
  else if (side)
    *along = side < 0 ? -*along : 2 * size - *along;
  return *along >= -reach && *along <= size + reach;
}

static int list_images(const point_view *view, const strew_domain *domain, double reach,
                       double *images) {
  int count = 0;
  for (size_t index = 0; index < view->count; index++) {
    for (int image = 0; image < (view->dimensions == 3 ? 27 : 9); image++) {
      double *to = images + count * view->dimensions;
      bool is_near = true;
      for (int axis = 0, rest = image; axis < view->dimensions; axis++, rest /= 3) {
        to[axis] = point_at(view, index)[axis];
        is_near &= find_image(domain, axis, rest % 3 - 1, reach, &to[axis]);
      }
      count += is_near;
    }
  }
  return count;
}

double largest_gap(const point_view *view, const strew_domain *domain, double reach) {
  double *images = test_malloc((view->count * 27 + 1) * 3 * sizeof *images);
  const int count = list_images(view, domain, reach, images);
  qhT state;
  qhT *qh = &state;
  qh_zero(qh, stderr);
  assert_int_equal(qh_new_qhull(qh, view->dimensions, count, images, False,
                                (char[]){"qhull v Qbb Qc Qz"}, NULL, stderr),
                   0);
  qh_setvoronoi_all(qh);
  double largest = 0;
  for (facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
    if (facet->upperdelaunay)
      continue;
    const double *corner = SETfirstt_(facet->vertices, vertexT)->point;
    double squared = 0;
    bool is_inside = true;
    for (int axis = 0; axis < view->dimensions; axis++) {
      const double along = facet->center[axis];
      is_inside &= along > -1e-6 * reach && along < domain->size.values[axis] + 1e-6 * reach;
      squared += (along - corner[axis]) * (along - corner[axis]);
    }
    largest = is_inside ? fmax(largest, sqrt(squared)) : largest;
  }
  int unfreed[2];
  qh_freeqhull(qh, !qh_ALL);
  qh_memfreeshort(qh, unfreed, unfreed + 1);
  test_free(images);
  return largest;
}

typedef struct room_search {
  const point_view *view;
  radius_fn *radius_at;
  double finest;
} room_search;

/* At those of a box's middle and corners that are inside. */
static double least_radius(const room_search *search, const double *middle, const double *half) {
  double least = INFINITY;
  for (int corner = 0; corner <= 8; corner++) {
    double spot[3];
    for (int axis = 0; axis < 3; axis++)
      spot[axis] = middle[axis] + (corner == 8          ? 0
                                   : corner >> axis & 1 ? 0.999
                                                        : -0.999) *
                                      half[axis];
    const double radius = search->radius_at(spot);
    least = radius > 0 && radius < least ? radius : least;
  }
  return least;
}

/* NOLINTNEXTLINE(misc-no-recursion): a box and then its halves. */
static void search_box(const room_search *search, const double *middle, const double *half,
                       const uint32_t *near, size_t near_count, double greatest) {
  const point_view *view = search->view;
  const double diagonal = sqrt(half[0] * half[0] + half[1] * half[1] + half[2] * half[2]);
  const double least = diagonal < search->finest ? least_radius(search, middle, half) : 0;
  if (isinf(least))
    return;
  const double own = search->radius_at(middle);
  uint32_t *nearer = malloc((near_count + 1) * sizeof *nearer);
  size_t count = 0;
  bool is_covered = diagonal < 2e-4 * least;
  bool is_clear = own > 0;
  for (size_t index = 0; nearer && index < near_count && !is_covered; index++) {
    const double distance = distance_in(view, middle, point_at(view, near[index]));
    const double *radius = view->radii ? view->radii + near[index] : NULL;
    is_covered = distance + diagonal < 1.001 * (least + (radius ? *radius : least));
    is_clear &= distance > 1.001 * (own + (radius ? *radius : own));
    if (distance - diagonal < 1.001 * (greatest + (radius ? *radius : greatest)))
      nearer[count++] = near[index];
  }
  const int axis = half[0] >= half[1] && half[0] >= half[2] ? 0 : half[1] >= half[2] ? 1 : 2;
  for (int side = -1; side <= 1 && !is_covered && !is_clear; side += 2) {
    double next_middle[3] = {middle[0], middle[1], middle[2]};
    double next_half[3] = {half[0], half[1], half[2]};
    next_half[axis] /= 2;
    next_middle[axis] += side * next_half[axis];
    search_box(search, next_middle, next_half, nearer, count, greatest);
  }
  free(nearer);
  if (is_clear && !is_covered)
    fail_msg("a point fits at %.9g, %.9g, %.9g", middle[0], middle[1], middle[2]);
}

void assert_no_room(const point_view *view, const strew_domain *domain, radius_fn *radius_at,
                    double finest) {
  double middle[3] = {0};
  double half[3] = {0};
  for (int axis = 0; axis < view->dimensions; axis++) {
    half[axis] = domain->size.values[axis] / 2;
    middle[axis] = domain->origin.values[axis] + half[axis];
  }
  uint32_t *all = test_malloc((view->count + 1) * sizeof *all);
  double greatest = 0;
  for (uint32_t index = 0; index < view->count; index++) {
    all[index] = index;
    greatest = fmax(greatest, radius_at(point_at(view, index)));
  }
  search_box(&(room_search){view, radius_at, finest}, middle, half, all, view->count, greatest);
  test_free(all);
}

double half_a_unit(const double spot[3]) {
  (void)spot;
  return 0.5;
}
