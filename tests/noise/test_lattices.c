/* Diamond-square and the automaton against the textbook's loops over one array of doubles. */
#include <stdlib.h>

#include "common.h"

enum { LEVELS = 5, WAVELENGTH = 16, COUNT = 1500, MOST_NODES = 128 };

/* An array whose sides meet. Away from them it is also a piece of the endless lattice. */
typedef struct torus {
  int sides[2];
  double nodes[MOST_NODES][MOST_NODES];
} torus;

static torus ground;
static double positions[2 * COUNT];
static float heights[COUNT];

static double *node(torus *array, int x, int y) {
  return &array->nodes[(y + array->sides[1]) % array->sides[1]]
                      [(x + array->sides[0]) % array->sides[0]];
}

/* Only this follows the library. */
static double random_at(u64 key, int octave, i64 x, i64 y) {
  const u32 column = (u32)x * GOLDEN_32 + (u32)hash_with(key, 3 * (u64)octave);
  const u32 row = scramble((u32)y + (u32)hash_with(key, 3 * (u64)octave + 1));
  return ldexp((i32)scramble(column ^ row), -31);
}

/* `first` numbers the first corner. */
static void diamond_square(const strew_noise_params *params, i64 first) {
  const u64 key = key_for(params->seed, PURPOSE_DIAMOND_SQUARE);
  double bound = 1;
  for (int level = 1; level < LEVELS; level++) {
    const double lift = pow(params->gain, level - 0.5);
    bound += fmax(lift, lift / 2 + pow(params->gain, level));
  }
  for (int level = 0, step = WAVELENGTH; level < LEVELS; level++, step /= 2)
    for (int odd_axes = level ? 2 : 0; odd_axes >= (level > 0); odd_axes--)
      for (int y = 0; y < ground.sides[1]; y += step)
        for (int x = 0; x < ground.sides[0]; x += step) {
          if (level && x / step % 2 + y / step % 2 != odd_axes)
            continue;
          double sum = 0;
          for (int turn = 0, dx = step, dy = odd_axes == 2 ? step : 0; level && turn < 4; turn++) {
            sum += *node(&ground, x + dx, y + dy);
            const int was = dx;
            dx = -dy, dy = was;
          }
          const i64 start = first * (1 << level);
          *node(&ground, x, y) =
              sum / 4 + pow(params->gain, odd_axes == 2 ? level - 0.5 : level) / bound *
                            random_at(key, level, start + x / step, start + y / step);
        }
}

static int by_value(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void automaton(const strew_noise_params *params, int octave, i64 first) {
  static torus before;
  for (int y = 0; y < ground.sides[1]; y++)
    for (int x = 0; x < ground.sides[0]; x++)
      *node(&ground, x, y) =
          random_at(key_for(params->seed, PURPOSE_CELLULAR), octave, first + x, first + y);
  for (int generation = 0; generation < params->generations; generation++) {
    before = ground;
    for (int y = 0; y < ground.sides[1]; y++)
      for (int x = 0; x < ground.sides[0]; x++) {
        double nine[9];
        for (int near = 0; near < 9; near++)
          nine[near] = *node(&before, x + near % 3 - 1, y + near / 3 - 1);
        qsort(nine, 9, sizeof *nine, by_value);
        *node(&ground, x, y) = nine[4];
      }
  }
}

static double between_nodes(double x, double y) {
  double sum = 0;
  for (int j = (int)y; j <= (int)y + 1; j++)
    for (int i = (int)x; i <= (int)x + 1; i++)
      sum += (1 - fabs(x - i)) * (1 - fabs(y - j)) * *node(&ground, i, j);
  return sum;
}

/* Many points share a table of nodes. A single one works out its own. */
static void assert_heights(strew_context *context, const strew_domain *domain,
                           strew_noise_params params, const double *expected) {
  raise_points(context, domain, params, 2, COUNT, positions, heights);
  for (int index = 0; index < COUNT; index++)
    assert_between(heights[index] - params.amplitude * expected[index], -2e-6, 2e-6);
  for (int index = 0; index < 40; index += 2) {
    float pair[2];
    raise_points(context, domain, params, 2, 2, positions + 2 * index, pair);
    assert_memory_equal(pair, heights + index, sizeof pair);
  }
}

/* The third has more than 2^32 nodes before it, and the last serves a periodic domain. */
static const double starts[] = {-64, 1e7, -3.2e10, 0};

static void diamond_square_is_the_textbooks(void **state) {
  for (uint64_t round = 0; round < 8; round++) {
    const double start = starts[round % 4];
    strew_domain domain = strew_rectangle(round < 4 ? 128 : WAVELENGTH, 96);
    domain.periodic = start == 0;
    strew_noise_params params = params_of(WAVELENGTH, LEVELS);
    params.kind = STREW_NOISE_DIAMOND_SQUARE;
    params.seed = round;
    params.gain = round < 4 ? 0.55 : 0.2;
    params.amplitude = 3;
    ground.sides[0] = domain.periodic ? (int)domain.size.values[0] : 128;
    ground.sides[1] = 96;
    diamond_square(&params, (i64)start / WAVELENGTH);
    static double expected[COUNT];
    uint64_t random = round;
    for (int index = 0; index < COUNT; index++) {
      double *at = positions + 2 * index;
      for (int axis = 0; axis < 2; axis++)
        at[axis] = domain.periodic ? 200 * next_random(&random)
                                   : start + 32 + (ground.sides[axis] - 66) * next_random(&random);
      expected[index] = between_nodes(at[0] - start, at[1] - start);
    }
    assert_heights(*state, &domain, params, expected);
  }
}

static void the_automaton_takes_medians(void **state) {
  for (uint64_t round = 0; round < 8; round++) {
    const double start = starts[round % 4];
    strew_domain domain = strew_rectangle(round < 4 ? 50 : 3, 40);
    domain.periodic = start == 0;
    strew_noise_params params = params_of(8, 2);
    params.kind = STREW_NOISE_CELLULAR;
    params.seed = round;
    params.generations = (int)round;
    uint64_t random = round;
    for (int index = 0; index < 2 * COUNT; index++)
      positions[index] =
          domain.periodic ? 90 * next_random(&random) : start + 8 + 23 * next_random(&random);
    double expected[COUNT] = {0};
    for (int octave = 0, cells = 1; octave < 2; octave++, cells *= 2) {
      ground.sides[0] = cells * (domain.periodic ? (int)domain.size.values[0] : 40);
      ground.sides[1] = cells * 40;
      automaton(&params, octave, (i64)start * cells);
      for (int index = 0; index < COUNT; index++)
        expected[index] += between_nodes((positions[2 * index] - start) * cells,
                                         (positions[2 * index + 1] - start) * cells) /
                           cells / 1.5;
    }
    assert_heights(*state, &domain, params, expected);
  }
}

static void cells_above_zero_follow_the_cave_rule(void **state) {
  enum { SIDE = 48 };
  strew_domain domain = strew_rectangle(SIDE, SIDE);
  domain.periodic = true;
  strew_noise_params params = params_of(8, 1);
  params.kind = STREW_NOISE_CELLULAR;
  params.resolution = (strew_numbers){1, {SIDE}};
  strew_grid *grids[2];
  for (int age = 0; age < 2; age++) {
    params.generations = 2 + age;
    assert_ok(*state, strew_noise(*state, &domain, NULL, &params, &grids[age]));
  }
  const float *before = strew_result_values(*state, grids[0], "height");
  const float *after = strew_result_values(*state, grids[1], "height");
  int rock = 0;
  for (int cell = 0; cell < SIDE * SIDE; cell++) {
    int votes = 0;
    for (int near = 0; near < 9; near++)
      votes += before[(cell / SIDE + near / 3 + SIDE - 1) % SIDE * SIDE +
                      (cell + near % 3 + SIDE - 1) % SIDE] > 0;
    assert_int_equal(after[cell] > 0, votes >= 5);
    rock += after[cell] > 0;
  }
  assert_between(rock, 0.35 * SIDE * SIDE, 0.65 * SIDE * SIDE);
  strew_result_free(grids[0]);
  strew_result_free(grids[1]);
}

/* Finer and finer lattices go from one table, through strips, to none. */
static void a_grid_has_the_bits_of_its_points_at_any_density(void **state) {
  static const double spacings[] = {40, 1, 0.2, 1e-3};
  for (int round = 0; round < 16; round++) {
    strew_domain domain = strew_rectangle(301.5, 230);
    domain.origin = (strew_numbers){2, {-111.3, round % 3 ? 3e9 : 7}};
    domain.periodic = round & 2;
    strew_noise_params params = params_of(8 * spacings[round / 4], round & 1 ? 4 : 1);
    params.kind = round & 1 ? STREW_NOISE_DIAMOND_SQUARE : STREW_NOISE_CELLULAR;
    params.resolution = (strew_numbers){2, {259, 215}};
    assert_grid_has_the_bits_of_points(*state, &domain, params, round / 4 == 2 ? 97 : 1);
  }
}

static void what_a_kind_cannot_do_is_refused(void **state) {
  static const char *const causes[] = {"is 2D",          "lacunarity must be 2", "warp is for",
                                       "fractal is for", "generations is for",   "fewer octaves"};
  for (size_t fault = 0; fault < COUNT_OF(causes); fault++) {
    strew_noise_params params = params_of(fault == 5 ? 1e-14 : 1, 0);
    params.kind = STREW_NOISE_DIAMOND_SQUARE;
    params.resolution = (strew_numbers){fault == 0 ? 3 : 2, {4, 4, 4}};
    params.lacunarity += fault == 1;
    params.warp = fault == 2;
    params.fractal = fault == 3 ? STREW_FRACTAL_RIDGED : STREW_FRACTAL_PLAIN;
    params.generations += fault == 4;
    assert_fails(*state, strew_noise(*state, NULL, NULL, &params, NULL), STREW_ERROR_INPUT,
                 causes[fault]);
  }
}

int test_lattices(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(diamond_square_is_the_textbooks),
      cmocka_unit_test(the_automaton_takes_medians),
      cmocka_unit_test(cells_above_zero_follow_the_cave_rule),
      cmocka_unit_test(a_grid_has_the_bits_of_its_points_at_any_density),
      cmocka_unit_test(what_a_kind_cannot_do_is_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
