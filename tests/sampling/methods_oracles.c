#include "methods_oracles.h"

#include <math.h>
#include <string.h>

point_view view_points(strew_context *context, const strew_points *points,
                       const strew_domain *domain) {
  point_view view = {.count = strew_result_count(points),
                     .dimensions = strew_result_dimensions(points),
                     .positions = strew_result_positions(context, points)};
  if (strew_result_attribute(points, "radius"))
    view.radii = strew_result_values(context, points, "radius");
  if (strew_result_attribute(points, "class"))
    view.classes = strew_result_values(context, points, "class");
  for (int axis = 0; domain && domain->periodic && axis < domain->size.count; axis++)
    view.period[axis] = domain->size.values[axis];
  return view;
}

double distance_in(const point_view *view, const double *a, const double *b) {
  double sum = 0;
  for (int axis = 0; axis < view->dimensions; axis++) {
    double apart = fabs(a[axis] - b[axis]);
    if (view->period[axis] > 0 && apart > view->period[axis] / 2)
      apart = view->period[axis] - apart;
    sum += apart * apart;
  }
  return sqrt(sum);
}

double nearest_to(const point_view *view, size_t count, const double *spot) {
  double nearest = INFINITY;
  for (size_t index = 0; index < count; index++) {
    const double distance = distance_in(view, spot, point_at(view, index));
    nearest = distance < nearest ? distance : nearest;
  }
  return nearest;
}

double closest_pair_of(const point_view *view, size_t count) {
  double closest = INFINITY;
  for (size_t index = 1; index < count; index++)
    closest = fmin(closest, nearest_to(view, index, point_at(view, index)));
  return closest;
}

double least_clearance(const point_view *view) {
  double least = INFINITY;
  assert_non_null(view->radii);
  for (size_t a = 0; view->radii && a < view->count; a++)
    for (size_t b = 0; b < a; b++) {
      const double clearance = distance_in(view, point_at(view, a), point_at(view, b)) /
                               (view->radii[a] + view->radii[b]);
      least = clearance < least ? clearance : least;
    }
  return least;
}

void assert_in_box(const point_view *view, const strew_domain *domain) {
  for (size_t index = 0; index < view->count; index++)
    for (int axis = 0; axis < domain->size.count; axis++) {
      const double size = domain->size.values[axis];
      assert_between(point_at(view, index)[axis] - domain->origin.values[axis], 0,
                     domain->periodic ? nextafter(size, 0) : size);
    }
}

strew_domain box_domain(double width, double height, double depth) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){depth > 0 ? 3 : 2, {width, height, depth}};
  domain.origin.count = domain.size.count;
  return domain;
}

strew_grid *float_image(strew_context *context, size_t columns, size_t rows, const float *values) {
  const strew_grid_shape shape = {2, columns, rows, 1, .spacing = {1, 1, 1}};
  strew_grid *bare = NULL;
  strew_grid *image = NULL;
  assert_ok(context, strew_grid_create(context, &shape, &bare));
  assert_ok(context, strew_result_with_attribute(
                         context, bare, (strew_attribute){"height", STREW_F32, 1}, values, &image));
  strew_result_free(bare);
  return image;
}

strew_sample_params method_params(strew_sample_method method, double min_distance, int count) {
  strew_sample_params params = strew_sample_defaults();
  params.method = method;
  params.min_distance = min_distance;
  params.count = count;
  /* The default is slow, and only the paper's figures need it. */
  params.attempts = method == STREW_SAMPLE_RELAXATION ? 150
                    : method == STREW_SAMPLE_DART     ? 2000
                                                      : 0;
  return params;
}

strew_points *sample_or_fail(strew_context *context, const strew_domain *domain,
                             const strew_result *input, const strew_sample_params *params) {
  strew_points *points = NULL;
  assert_ok(context, strew_sample_from(context, domain, input, params, &points));
  return points;
}

double reported_spacing(strew_context *context) {
  const strew_step_report *report = strew_last_report(context);
  for (size_t index = 0; index < report->figure_count; index++)
    if (!strcmp(report->figures[index].name, "min_distance"))
      return report->figures[index].value;
  return NAN;
}
