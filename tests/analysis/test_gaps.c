/* The largest gap, against every Voronoi vertex and every place where Voronoi faces meet walls. */
#include <math.h>
#include <string.h>

#include "sets.h"

/* A plane: normal . x = offset. */
typedef double plane[4];

typedef struct oracle {
  const point_set *set;
  double low[3], high[3];
  plane planes[MOST_POINTS + 6];
  size_t plane_count;
  double best;
} oracle;

static double distance_to_set(const point_set *set, const double x[3]) {
  double least = INFINITY;
  for (size_t index = 0; index < set->count; index++) {
    const double *at = set->at[index];
    const double apart[3] = {at[0] - x[0], at[1] - x[1], at[2] - x[2]};
    least = fmin(least, apart[0] * apart[0] + apart[1] * apart[1] + apart[2] * apart[2]);
  }
  return sqrt(least);
}

static double determinant(const double *a, const double *b, const double *c, int i, int j, int k) {
  return a[i] * (b[j] * c[k] - b[k] * c[j]) - a[j] * (b[i] * c[k] - b[k] * c[i]) +
         a[k] * (b[i] * c[j] - b[j] * c[i]);
}

static void try_crossing(oracle *search, const double *a, const double *b, const double *c) {
  const double scale = determinant(a, b, c, 0, 1, 2);
  if (scale == 0)
    return;
  const double offset[3] = {determinant(a, b, c, 3, 1, 2) / scale,
                            determinant(a, b, c, 0, 3, 2) / scale,
                            determinant(a, b, c, 0, 1, 3) / scale};
  if (offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2] <=
      search->best * search->best)
    return;
  for (const double *side = *search->planes; side < search->planes[search->plane_count]; side += 4)
    if (side[0] * offset[0] + side[1] * offset[1] + side[2] * offset[2] > side[3] + 1e-11)
      return;
  search->best = sqrt(offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]);
}

/* Bisectors farther out than `reach` are left out, which can only make a cell larger. */
static void search_cell(oracle *search, const double *own, double reach) {
  const point_set *set = search->set;
  size_t count = 0;
  for (int axis = 0; axis < set->dimensions; axis++) {
    for (int side = -1; side <= 1; side += 2) {
      double *wall = memset(search->planes[count++], 0, sizeof(plane));
      wall[axis] = side;
      wall[3] = side * ((side < 0 ? search->low : search->high)[axis] - own[axis]);
    }
  }
  for (size_t index = 0; index < set->count; index++) {
    double *bisector = memset(search->planes[count], 0, sizeof(plane));
    for (int axis = 0; axis < 3; axis++) {
      bisector[axis] = set->at[index][axis] - own[axis];
      bisector[3] += bisector[axis] * bisector[axis] / 2;
    }
    count += bisector[3] > 0 && bisector[3] < 2 * reach * reach;
  }
  search->plane_count = count;
  for (size_t a = 0; a < count; a++) {
    for (size_t b = 0; b < a; b++) {
      if (set->dimensions == 2)
        try_crossing(search, search->planes[a], search->planes[b], (plane){0, 0, 1, 0});
      for (size_t c = 0; set->dimensions == 3 && c < b; c++)
        try_crossing(search, search->planes[a], search->planes[b], search->planes[c]);
    }
  }
}

/* Exact if the gap is under `reach`, and else at least that. The first `owners` points' cells. */
static double true_gap(const point_set *set, size_t owners, const double low[3],
                       const double high[3], double reach) {
  static oracle search;
  search.set = set;
  search.best = 0;
  memcpy(search.low, low, sizeof search.low);
  memcpy(search.high, high, sizeof search.high);
  for (size_t index = 0; index < owners; index++)
    search_cell(&search, set->at[index], reach);
  return search.best;
}

static void assert_gap(strew_analysis *analysis, const point_set *set, double expected) {
  assert_between(analysis->largest_gap, expected / 1.0001, expected * (1 + 1e-9));
  assert_between(distance_to_set(set, analysis->gap_position), expected / 1.0001,
                 expected * 1.0001);
  assert_true(analysis->gap_tolerance == 1e-4);
  strew_analysis_free(analysis);
}

static void add_periodic_images(point_set *set, const strew_domain *domain) {
  for (int axis = 0; axis < set->dimensions; axis++) {
    const size_t count = set->count;
    for (size_t index = 0; index < 2 * count; index++) {
      double *image = memcpy(set->at[set->count++], set->at[index / 2], sizeof *set->at);
      image[axis] += (index % 2 ? 1 : -1) * domain->size.values[axis];
    }
  }
}

static void check_box(strew_context *context, const strew_domain *domain, point_set *set) {
  strew_analysis *analysis = analyze_set(context, domain, set, NULL);
  const size_t owners = set->count;
  double low[3] = {0}, high[3] = {0};
  for (int axis = 0; axis < set->dimensions; axis++) {
    const double margin = domain->periodic ? domain->size.values[axis] : 0;
    low[axis] = domain->origin.values[axis] - margin;
    high[axis] = domain->origin.values[axis] + domain->size.values[axis] + margin;
  }
  if (domain->periodic)
    add_periodic_images(set, domain);
  assert_gap(analysis, set, true_gap(set, owners, low, high, 1.01 * analysis->largest_gap));
}

static void gaps_in_boxes_are_exact(void **state) {
  static const size_t counts[2][5] = {{1, 2, 5, 60, 700}, {1, 2, 5, 12, 40}};
  for (int kind = 0; kind < 4; kind++) {
    const strew_domain domain = odd_box(2 + kind / 2, kind % 2);
    for (size_t index = 0; index < 3 * COUNT_OF(*counts); index++)
      check_box(*state, &domain, random_set(&domain, counts[kind / 2][index / 3], index));
  }
}

/* Nearly equal holes leave the bounds the least room for error. */
static void gaps_in_shaken_lattices_are_exact(void **state) {
  uint64_t seed = 3;
  for (int trial = 0; trial < 24; trial++) {
    const strew_domain domain = unit_box(2 + trial % 2, trial / 2 % 2);
    point_set *set = lattice_set(domain.size.count, trial % 2 ? 5 : 17);
    const double shake = trial < 4 ? 0 : ldexp(1, -2 - trial / 2);
    for (size_t index = 0; index < set->count; index++)
      for (int axis = 0; axis < set->dimensions; axis++)
        set->at[index][axis] += shake * (next_random(&seed) - 0.5);
    check_box(*state, &domain, set);
  }
}

static void a_gap_stays_inside_a_mask(void **state) {
  strew_grid *mask = corner_mask(*state);
  for (uint64_t seed = 0; seed < 6; seed++) {
    strew_domain domain = unit_box(2, false);
    point_set *set = random_set(&domain, 10 + 15 * seed, seed);
    for (size_t index = 0; index < set->count; index++)
      if (set->at[index][0] > 0.4 && set->at[index][1] > 0.4)
        set->at[index][index % 2] /= 2.5;
    domain.mask = mask;
    const double corner[3] = {0};
    const double gap = fmax(true_gap(set, set->count, corner, (double[3]){1, 0.5}, 0.6),
                            true_gap(set, set->count, corner, (double[3]){0.5, 1}, 0.6));
    assert_gap(analyze_set(*state, &domain, set, NULL), set, gap);
  }
  strew_result_free(mask);
}

static void a_gap_reaches_the_wall_of_a_ball(void **state) {
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    const strew_region ball = strew_region_defaults();
    strew_domain domain = unit_box(dimensions, false);
    domain.region = &ball;
    point_set *set = lattice_set(dimensions, 1);
    set->at[0][0] += 0.12, set->at[0][1] -= 0.16;
    assert_gap(analyze_set(*state, &domain, set, NULL), set, 0.7);
  }
}

static void a_whole_sphere_of_ties_ends_with_its_tolerance(void **state) {
  const strew_region ball = strew_region_defaults();
  strew_domain domain = unit_box(3, false);
  domain.region = &ball;
  strew_analysis *analysis = analyze_set(*state, &domain, lattice_set(3, 1), NULL);
  assert_between(analysis->gap_tolerance, 2e-4, 0.03);
  assert_between(analysis->largest_gap, 0.5 / (1 + analysis->gap_tolerance), 0.5 + 1e-9);
  strew_analysis_free(analysis);
}

static void points_on_a_circle_leave_its_radius(void **state) {
  point_set *set = lattice_set(2, 90);
  for (size_t index = 0; index < set->count; index++) {
    set->at[index][0] = 5e5 + cos((double)index);
    set->at[index][1] = 5e6 + sin((double)index);
  }
  assert_gap(analyze_set(*state, NULL, set, NULL), set, 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(gaps_in_boxes_are_exact),
      cmocka_unit_test(gaps_in_shaken_lattices_are_exact),
      cmocka_unit_test(a_gap_stays_inside_a_mask),
      cmocka_unit_test(a_gap_reaches_the_wall_of_a_ball),
      cmocka_unit_test(a_whole_sphere_of_ties_ends_with_its_tolerance),
      cmocka_unit_test(points_on_a_circle_leave_its_radius),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
