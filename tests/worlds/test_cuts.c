/* One region, cut in many ways and made in any order, is always the same. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common.h"

/* Hashes of elements, with any repeats, and of triangles. */
typedef struct heap {
  uint64_t *list[2];
  size_t counts[2];
} heap;

static void add_result(strew_context *context, const strew_result *result, bool with_normal,
                       heap *all) {
  const size_t added[2] = {strew_result_count(result), strew_result_triangle_count(result)};
  for (int kind = 0; kind < 2; kind++) {
    uint64_t *list = realloc(all->list[kind], (all->counts[kind] + added[kind] + 1) * sizeof *list);
    assert_non_null(list);
    all->list[kind] = list;
  }
  uint64_t *own = all->list[0] + all->counts[0];
  for (size_t element = 0; element < added[0]; element++)
    own[element] = element_hash(context, result, element, with_normal);
  const uint32_t *corners = added[1] ? strew_result_triangles(context, result) : NULL;
  for (size_t triangle = 0; triangle < added[1]; triangle++, corners += 3)
    all->list[1][all->counts[1]++] = own[corners[0]] + 3 * own[corners[1]] + 5 * own[corners[2]];
  all->counts[0] += added[0];
}

static int compare_hashes(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) -
         (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Meshes and grids share their borders. Nothing else may come twice. */
static void tidy(heap *all, bool shares_borders) {
  for (int kind = 0; kind < 2; kind++)
    if (all->list[kind])
      qsort(all->list[kind], all->counts[kind], sizeof(uint64_t), compare_hashes);
  size_t kept = 0;
  for (size_t index = 0; all->list[0] && index < all->counts[0]; index++)
    if (!shares_borders || !kept || all->list[0][kept - 1] != all->list[0][index])
      all->list[0][kept++] = all->list[0][index];
  all->counts[0] = kept;
}

static void assert_same(const heap *whole, heap pieces) {
  for (int kind = 0; kind < 2; kind++) {
    assert_int_equal(pieces.counts[kind], whole->counts[kind]);
    assert_true(
        pieces.list[kind] && whole->list[kind] &&
        !memcmp(pieces.list[kind], whole->list[kind], whole->counts[kind] * sizeof(uint64_t)));
    free(pieces.list[kind]);
  }
}

typedef struct cut_case {
  const char *domain, *steps;
  double side;
  int cuts;
} cut_case;

/* The pieces of an unbounded window divide it evenly. Those of another domain need not. */
static heap cut(strew_context *context, const cut_case *test, int most, uint64_t *seed,
                bool with_normal) {
  const int axes = strstr(test->domain, "#3") ? 3 : 2;
  int64_t counts[3] = {1, 1, 1};
  char sizes[96] = "";
  for (int axis = 0; axis < axes; axis++) {
    const double share = next_random(seed);
    const double pieces = most == 1                           ? 1
                          : strstr(test->domain, "unbounded") ? 1 << (int)(share * log2(2 * most))
                                                              : 1 + share * (most - 1);
    counts[axis] = (int64_t)ceil(pieces);
    snprintf(sizes + strlen(sizes), sizeof sizes - strlen(sizes), "%.17g, ", test->side / pieces);
  }
  strew_pipeline *pipeline = pipeline_of(context, "seed: 3\nchunks: [%s]\ndomain: %s\nsteps: [%s]",
                                         sizes, test->domain, test->steps);
  const int64_t total = counts[0] * counts[1] * counts[2];
  const int64_t start = (int64_t)(next_random(seed) * (double)total);
  heap all = {0};
  bool shares_borders = false;
  for (int64_t turn = 0; turn < total; turn++) {
    const int64_t number = (start + turn * 1009) % total;
    const int64_t index[3] = {number % counts[0], number / counts[0] % counts[1],
                              number / counts[0] / counts[1]};
    strew_result *piece = NULL;
    assert_ok(context, strew_pipeline_make_chunk(context, pipeline, index, 1, NULL, &piece));
    add_result(context, piece, with_normal, &all);
    shares_borders |= strew_result_kind(piece) != STREW_KIND_POINTS;
    strew_result_free(piece);
  }
  strew_pipeline_free(pipeline);
  tidy(&all, shares_borders);
  return all;
}

static void check_cases(strew_context *context, const cut_case *cases, size_t count) {
  uint64_t seed = 1;
  for (const cut_case *test = cases; test < cases + count; test++) {
    print_message("%s: %.60s\n", test->domain, test->steps);
    strew_result *result =
        result_of(context, pipeline_of(context, "seed: 3\ndomain: %s\nsteps: [%s]", test->domain,
                                       test->steps));
    /* Only a surface that was cut has its normals as an attribute. */
    const bool has_normal =
        strew_result_kind(result) == STREW_KIND_POINTS || strew_result_attribute(result, "normal");
    heap whole = {0};
    add_result(context, result, has_normal, &whole);
    tidy(&whole, false);
    assert_true(whole.counts[0] > 30);
    strew_result_free(result);
    for (int turn = 0; turn < test->cuts; turn++)
      assert_same(&whole,
                  cut(context, test, strstr(test->domain, "#3") ? 2 : 4, &seed, has_normal));
    free(whole.list[0]);
    free(whole.list[1]);
    if (has_normal)
      continue;
    whole = cut(context, test, 1, &seed, true);
    assert_same(&whole, cut(context, test, 4, &seed, true));
    free(whole.list[0]);
    free(whole.list[1]);
  }
}

#define HILLS "noise: {wavelength: 9, octaves: 3, amplitude: 4}"
#define FIELD "noise: {wavelength: 14, resolution: 8, as: f}"
#define FOREST(outline)                                   \
  "sample: {min_distance: 1" outline "}, " HILLS          \
  ", triangulate: {as: g}, sample: {min_distance: 1.7}, " \
  "drape: {on: g}, select: {slope: {max: 30}}, instance: {models: [pine, rock]}"

static void unbounded_chunks_make_up_their_window(void **state) {
  static const char near[] = "{size: [48, 48], origin: [-20, -30], unbounded: true}";
  static const char far[] = "{size: [32, 32], origin: [-3e9, 5e10], unbounded: true}";
  static const cut_case cases[] = {
      {near, "sample: {min_distance: 1}", 48, 12},
      {near, "sample: {min_distance: 1}, " HILLS ", triangulate, color", 48, 6},
      {far, "sample: {min_distance: 1}, " HILLS ", triangulate, select: {slope: [10, 40]}", 32, 2},
      {near, FOREST(""), 48, 3},
      {near, "sample: {min_distance: 9}, triangulate", 48, 4},
      {far, FIELD ", sample: {min_distance: {grid: f, range: [1.5, 3]}}, triangulate", 32, 2},
      {near,
       FIELD ", sample: {classes: [{min_distance: 2, radius: 0.4}, {min_distance: {grid: f, range: "
             "[4, 6]}, radius: 1}]}, triangulate",
       48, 2},
      {near, FIELD ", tile: {min_distance: 1}, select: {share: {grid: f, range: [0, 1]}}, instance",
       48, 2},
      {near, "tile: {tile_size: 8}, triangulate", 48, 1},
      {near, "sample: {min_distance: 2, fixed: [[0, 0], [4, -6]]}", 48, 1},
      {"{size: [6, 6, 6], origin: [-3, 1e9, -4e10], unbounded: true} #3",
       "sample: {min_distance: 1}", 6, 1},
  };
  check_cases(*state, cases, COUNT_OF(cases));
}

static void bounded_chunks_are_the_whole(void **state) {
  static const char box[] = "{size: [150, 150], origin: [-70.3, 12]}";
  static const char ring[] = "{size: [150, 150], region: ring}";
  static const char land[] = "{size: [128, 128], mask: m}";
  static const char grid[] = "{size: [32, 32], origin: [-7, 1e9]}";
  static const cut_case cases[] = {
      {box, "sample: {min_distance: 1}", 150, 4},
      {box, "sample: {min_distance: 1.5, outline: true}, " HILLS ", triangulate, color", 150, 4},
      {box, FOREST(", outline: true"), 150, 1},
      {box, "sample: {min_distance: 2.5}, " HILLS ", triangulate", 150, 2},
      {ring, "sample: {min_distance: 1.5, outline: true}, triangulate", 150, 2},
      {"{size: [150, 150], region: {center: [20, 20], radius: 18}}", FOREST(", outline: true"), 150,
       1},
      {land,
       "noise: {resolution: 50, wavelength: 60, as: m}, sample: {min_distance: 1.3, outline: "
       "true}, " HILLS ", triangulate",
       128, 2},
      {box,
       FIELD ", sample: {min_distance: {grid: f, range: [1.4, 2]}, outline: true}, triangulate",
       150, 1},
      {ring, "sample: {classes: [1.5, {min_distance: 2.5, radius: 0.3}]}", 150, 1},
      {"{size: [70, 70, 2.5]} #2", "sample: {min_distance: 1}", 70, 1},
      {ring, "tile: {min_distance: 2}, objects: {min_distance: 5}", 150, 2},
      {grid, "noise: {resolution: 64, wavelength: 9, amplitude: 3}, color", 32, 3},
      {grid,
       "noise: {resolution: 64, wavelength: 9, kind: diamond_square, island: true}, select: "
       "{slope: {max: 9}}",
       32, 2},
      {grid,
       "noise: {resolution: 16, wavelength: 9, as: g}, sample: {min_distance: 1}, drape: {on: g, "
       "fallback: 0}",
       32, 2},
      {"{size: [8, 8, 8]} #3", "objects: {resolution: 8}", 8, 1},
  };
  check_cases(*state, cases, COUNT_OF(cases));
}

static void what_cannot_be_local_says_so_at_check(void **state) {
  static const char *const cases[][3] = {
      {"unbounded: true", "sample: {min_distance: 1}, relax",
       "relax cannot work in an unbounded domain"},
      {"", "sample: {min_distance: 1}, relax", "relax cannot work chunk by chunk"},
      {"", "sample: {count: 9}", "a count belongs"},
      {"", "sample: {min_distance: 1, method: bridson}", "only method: maximal"},
      {"", "sample: {min_distance: 1, order: progressive}", "progressive"},
      {"periodic: true", "sample: {min_distance: 1}", "periodic"},
      {"", "sample: {min_distance: 1, outline: true}, select: {share: 0.5}, triangulate",
       "any size"},
      {"", "sample: {min_distance: 1}, color: {by: x}", "needs a range"},
      {"", "noise: {resolution: 7}", "would round"},
      {"", "noise: {resolution: 10}, write: '{chunk}.r16'", "need a range"},
      {"", "sample: {min_distance: 1}, noise, triangulate, write: '{chunk}.r16'", "would not meet"},
      {"", "sample: {min_distance: 1}, write: all.csv", "put {chunk} into"},
      {"unbounded: true", "sample: {min_distance: 1}, noise", "needs a wavelength"},
      {"unbounded: true", "sample: {min_distance: 1}, noise: {wavelength: 3, island: true}",
       "island_center"},
      {"unbounded: true", "sample: {min_distance: 1, outline: true}", "no border"},
      {"unbounded: true", "sample: {min_distance: 1}, select: {region: ball}", "needs a center"},
      {"unbounded: true", "sample: {min_distance: 2, as: a}, sample: {min_distance: 1, fixed: a}",
       "ends at the window"},
      {"unbounded: true",
       "noise: {resolution: 4, domain: {size: [1, 1]}, as: f}, sample: {min_distance: {grid: f, "
       "range: [1, 2]}}",
       "would stretch"},
      {"unbounded: true, region: ball", "sample: {min_distance: 1}", "takes no region"},
  };
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    strew_pipeline *pipeline =
        pipeline_of(*state, "chunks: 5\ndomain: {size: [10, 10], %s}\nsteps: [%s]", cases[index][0],
                    cases[index][1]);
    assert_fails(*state, strew_pipeline_check(*state, pipeline), STREW_ERROR_INPUT,
                 cases[index][2]);
    strew_pipeline_free(pipeline);
  }
}

static void a_caller_names_the_results_of_a_chunk(void **state) {
  strew_pipeline *pipeline =
      pipeline_of(*state, "chunks: 5\ndomain: {size: [10, 10]}\nsteps: [sample: {min_distance: 1, "
                          "outline: true, as: dots}, triangulate, write: 'never/{chunk}.ply']");
  strew_result *results[2];
  assert_ok(*state, strew_pipeline_make_chunk(*state, pipeline, (const int64_t[]){1, 0}, 2,
                                              (const char *[]){"dots", NULL}, results));
  assert_true(strew_result_count(results[0]) < strew_result_count(results[1]));
  assert_int_equal(strew_result_kind(results[1]), STREW_KIND_MESH);
  assert_int_not_equal(remove("never/1_0.ply"), 0);
  strew_result_free(results[0]);
  strew_result_free(results[1]);
  assert_fails(
      *state,
      strew_pipeline_make_chunk(*state, pipeline, (const int64_t[]){0, 2}, 1, NULL, results),
      STREW_ERROR_INPUT, "0 to 1 along y");
  assert_fails(*state,
               strew_pipeline_make_chunk(*state, pipeline, (const int64_t[]){0, 0}, 1,
                                         (const char *[]){"trees"}, results),
               STREW_ERROR_INPUT, "trees");
  strew_pipeline_free(pipeline);
}

static void a_crop_keeps_its_low_walls_and_not_its_high_ones(void **state) {
  const double positions[] = {0, 0, 2, 1, 1, 3, -1, 1, 1, 2};
  const strew_domain box = strew_rectangle(2, 3);
  const strew_crop_params params = strew_crop_defaults();
  strew_points *points, *kept;
  assert_ok(*state, strew_points_create(*state, 2, 5, positions, &points));
  assert_ok(*state, strew_crop(*state, &box, points, &params, &kept));
  const double expected[] = {0, 0, 1, 2};
  assert_int_equal(strew_result_count(kept), 2);
  assert_memory_equal(strew_result_positions(*state, kept), expected, sizeof expected);
  strew_result_free(kept);
  strew_result_free(points);
}

int run_cut_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(unbounded_chunks_make_up_their_window),
      cmocka_unit_test(bounded_chunks_are_the_whole),
      cmocka_unit_test(what_cannot_be_local_says_so_at_check),
      cmocka_unit_test(a_crop_keeps_its_low_walls_and_not_its_high_ones),
      cmocka_unit_test(a_caller_names_the_results_of_a_chunk),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
