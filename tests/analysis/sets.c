#include "sets.h"

#include <string.h>

static point_set shared_set;

point_set *random_set(const strew_domain *domain, size_t count, uint64_t seed) {
  point_set *set = memset(&shared_set, 0, sizeof shared_set);
  set->dimensions = domain->size.count;
  set->count = count;
  for (size_t index = 0; index < count; index++)
    for (int axis = 0; axis < set->dimensions; axis++)
      set->at[index][axis] =
          domain->origin.values[axis] + domain->size.values[axis] * next_random(&seed);
  return set;
}

point_set *lattice_set(int dimensions, size_t side) {
  point_set *set = memset(&shared_set, 0, sizeof shared_set);
  set->dimensions = dimensions;
  set->count = side * side * (dimensions == 3 ? side : 1);
  for (size_t index = 0; index < set->count; index++)
    for (size_t axis = 0, rest = index; axis < (size_t)dimensions; axis++, rest /= side)
      set->at[index][axis] = ((double)(rest % side) + 0.5) / (double)side;
  return set;
}

strew_domain odd_box(int dimensions, bool is_periodic) {
  strew_domain domain = unit_box(dimensions, is_periodic);
  domain.size = (strew_numbers){dimensions, {3, 2, dimensions == 3 ? 2.5 : 0}};
  domain.origin = (strew_numbers){dimensions, {-5, 7, dimensions == 3 ? 100 : 0}};
  return domain;
}

strew_domain unit_box(int dimensions, bool is_periodic) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){dimensions, {1, 1, dimensions == 3}};
  domain.periodic = is_periodic;
  return domain;
}

strew_grid *corner_mask(strew_context *context) {
  static const uint8_t pixels[] = {255, 0, 255, 255};
  strew_grid *bare, *mask;
  assert_ok(context,
            strew_grid_create(context, &(strew_grid_shape){2, 2, 2, 1, {0}, {1, 1, 1}}, &bare));
  assert_ok(context, strew_result_with_attribute(
                         context, bare, (strew_attribute){"height", STREW_U8, 1}, pixels, &mask));
  strew_result_free(bare);
  return mask;
}

strew_points *points_of(strew_context *context, const point_set *set) {
  static double packed[3 * MOST_POINTS];
  const size_t axes = (size_t)set->dimensions;
  for (size_t index = 0; index < set->count; index++)
    memcpy(packed + index * axes, set->at[index], axes * sizeof *packed);
  strew_points *points;
  assert_ok(context, strew_points_create(context, set->dimensions, set->count, packed, &points));
  return points;
}

strew_analysis *analyze_set(strew_context *context, const strew_domain *domain,
                            const point_set *set, const strew_analyze_params *params) {
  strew_points *points = points_of(context, set);
  strew_analysis *analysis;
  assert_ok(context, strew_analyze(context, domain, points, params, &analysis));
  strew_result_free(points);
  return analysis;
}
