/* Noise against Perlin's formula in doubles, and its promises far out, on grids and at a wrap. */
#include <math.h>

#include "dialect/hash.h"
#include "support.h"

enum { COUNT = 2000 };

static double fade(double t) { return t * t * t * (t * (t * 6 - 15) + 10); }

/* The gradients of "Improving Noise", in its order. */
static const int edges[16][3] = {
    {1, 1, 0}, {-1, 1, 0}, {1, -1, 0}, {-1, -1, 0}, {1, 0, 1}, {-1, 0, 1}, {1, 0, -1}, {-1, 0, -1},
    {0, 1, 1}, {0, -1, 1}, {0, 1, -1}, {0, -1, -1}, {1, 1, 0}, {0, -1, 1}, {-1, 1, 0}, {0, -1, -1}};

/* Only the choice of gradients and shifts follows the library; the rest is the textbook's. */
typedef struct oracle {
  strew_noise_params params;
  int dimensions;
  u32 table[256];
} oracle;

static oracle oracle_for(strew_noise_params params, int dimensions) {
  oracle made = {params, dimensions, {0}};
  for (u32 index = 0; index < 256; index++) {
    const u64 other = hash_with(key_for(params.seed, PURPOSE_NOISE_TABLE), index) % (index + 1);
    made.table[index] = made.table[other];
    made.table[other] = index;
  }
  return made;
}

static u64 random_of(const oracle *noise, int octave, int axis) {
  return hash_with(key_for(noise->params.seed, PURPOSE_NOISE), 3 * (u64)octave + (u64)axis);
}

static double ramp_at(const oracle *noise, int octave, const i64 *corner, const double *offset) {
  static const u32 multipliers[3] = {GOLDEN_32, 0x85EBCA6BU, 0xC2B2AE35U};
  const u32 *table = noise->table;
  u32 hash = 0;
  for (int axis = 0; axis < noise->dimensions; axis++) {
    const u32 key = (u32)corner[axis] * multipliers[axis] + (u32)random_of(noise, octave, axis);
    hash ^= key ^ key >> 15;
  }
  hash *= 0x7FEB352DU;
  if (noise->params.kind == STREW_NOISE_PERLIN_CLASSIC)
    hash = table[(table[(table[corner[0] & 255] + corner[1]) & 255] + corner[2]) & 255] << 28;
  else if (noise->dimensions == 2)
    return ((hash >> 31 ? -1 : 1) * (hash >> 29 & 1 ? 1 : 0.5) * offset[0] +
            (hash >> 30 & 1 ? -1 : 1) * (hash >> 29 & 1 ? 0.5 : 1) * offset[1]) /
           0.7556;
  const int *edge = edges[hash >> 28];
  return (edge[0] * offset[0] + edge[1] * offset[1] + edge[2] * offset[2]) /
         (noise->dimensions == 3 ? 1.0364 : 1);
}

static double octave_at(const oracle *noise, int octave, const double *place) {
  double sum = 0;
  for (int corner = 0; corner < 1 << noise->dimensions; corner++) {
    i64 cell[3] = {0};
    double offset[3] = {0};
    double weight = 1;
    for (int axis = 0; axis < noise->dimensions; axis++) {
      cell[axis] = (i64)floor(place[axis]) + (corner >> axis & 1);
      offset[axis] = place[axis] - (double)cell[axis];
      weight *= fade(1 - fabs(offset[axis]));
    }
    sum += weight * ramp_at(noise, octave, cell, offset);
  }
  return sum;
}

static double height_at(const oracle *noise, const double *position) {
  const strew_noise_params *params = &noise->params;
  double shifts[3] = {0};
  double sum = 0;
  double total = 0;
  for (int octave = 0; octave < params->octaves; octave++) {
    double place[3] = {0};
    for (int axis = 0; axis < noise->dimensions; axis++) {
      /* With a lacunarity of 2, runs of eight octaves double the shifts before them. */
      shifts[axis] *= params->lacunarity == 2 && octave % 8 ? 2 : 0;
      if (params->kind == STREW_NOISE_PERLIN)
        shifts[axis] += ldexp((double)(random_of(noise, octave, axis) >> 34), -30);
      place[axis] =
          position[axis] / params->wavelength * pow(params->lacunarity, octave) + shifts[axis];
    }
    sum += pow(params->gain, octave) * octave_at(noise, octave, place);
    total += pow(params->gain, octave);
  }
  return params->amplitude * sum / total;
}

static strew_noise_params params_of(double wavelength, int octaves) {
  strew_noise_params params = strew_noise_defaults();
  params.wavelength = wavelength;
  params.octaves = octaves;
  return params;
}

static void raise_points(strew_context *context, const strew_domain *domain,
                         strew_noise_params params, int dimensions, size_t count,
                         const double *positions, float *heights) {
  strew_points *points = NULL;
  strew_points *raised = NULL;
  assert_ok(context, strew_points_create(context, dimensions, count, positions, &points));
  assert_ok(context, strew_noise(context, domain, points, &params, &raised));
  memcpy(heights, strew_result_values(context, raised, "height"), count * sizeof *heights);
  strew_result_free(points);
  strew_result_free(raised);
}

static double positions[3 * COUNT];
static float heights[COUNT];

static void scatter(double origin, double side, uint64_t seed) {
  for (size_t index = 0; index < COUNT_OF(positions); index++)
    positions[index] = origin + side * next_random(&seed);
}

static void heights_are_perlins_at_any_distance(void **state) {
  static const double origins[] = {-40, 1e4, 1e7, 3e9};
  for (int kind = 0; kind < 32; kind++) {
    const int dimensions = 2 + kind % 2;
    strew_noise_params params = params_of(16, 10);
    params.seed = (uint64_t)kind;
    params.kind = kind & 2 ? STREW_NOISE_PERLIN_CLASSIC : STREW_NOISE_PERLIN;
    params.lacunarity = kind & 4 ? 1.5 : 2;
    params.gain = 0.6;
    params.amplitude = 3;
    const oracle noise = oracle_for(params, dimensions);
    scatter(origins[kind / 8], 300, params.seed);
    raise_points(*state, NULL, params, dimensions, 300, positions, heights);
    for (int index = 0; index < 300; index++)
      assert_between(heights[index] - height_at(&noise, positions + dimensions * index), -1e-5,
                     1e-5);
  }
}

static void a_grid_has_the_bits_of_its_points(void **state) {
  for (int kind = 0; kind < 16; kind++) {
    strew_domain domain = strew_domain_defaults();
    const int dimensions = 2 + kind % 2;
    domain.size = (strew_numbers){dimensions, {30, 41.5, 7}};
    domain.origin = (strew_numbers){1, {kind & 8 ? 3e9 : -11.3}};
    domain.periodic = kind & 4;
    strew_noise_params params = params_of(9, 9);
    params.kind = kind & 2 ? STREW_NOISE_PERLIN_CLASSIC : STREW_NOISE_PERLIN;
    params.resolution = (strew_numbers){dimensions, {17, 37, 3}};
    strew_grid *grid = NULL;
    assert_ok(*state, strew_noise(*state, &domain, NULL, &params, &grid));
    const strew_grid_shape *shape = strew_result_grid_shape(grid);
    const size_t count = strew_result_count(grid);
    for (size_t index = 0; index < count; index++) {
      const size_t steps[3] = {index % 17, 36 - index / 17 % 37, index / (17 * 37)};
      for (int axis = 0; axis < dimensions; axis++)
        positions[index * (size_t)dimensions + (size_t)axis] =
            shape->origin[axis] + (double)steps[axis] * shape->spacing[axis];
    }
    params.resolution.count = 0;
    raise_points(*state, &domain, params, dimensions, count, positions, heights);
    assert_memory_equal(heights, strew_result_values(*state, grid, "height"),
                        count * sizeof *heights);
    strew_result_free(grid);
  }
}

static double deviation(void) {
  double sum = 0;
  for (int index = 0; index < COUNT; index++)
    sum += (double)heights[index] * heights[index];
  return sqrt(sum / COUNT);
}

static void whole_numbers_are_flat_only_in_classic_noise(void **state) {
  for (int index = 0; index < 2 * COUNT; index++)
    positions[index] = index % 2 ? index / 2 % 50 : index / 100;
  strew_noise_params params = params_of(1, 1);
  for (params.seed = 0; params.seed < 10; params.seed++) {
    raise_points(*state, NULL, params, 2, COUNT, positions, heights);
    assert_between(deviation(), 0.05, 0.6);
    assert_true(heights[0] != 0);
  }
  params.kind = STREW_NOISE_PERLIN_CLASSIC;
  raise_points(*state, NULL, params, 2, COUNT, positions, heights);
  assert_true(deviation() == 0);
}

static void heights_stay_within_the_amplitude_and_are_not_rescaled(void **state) {
  scatter(0, 1000, 1);
  for (int octaves = 1; octaves <= 32; octaves += octaves < 3 ? 1 : 29) {
    strew_noise_params params = params_of(7, octaves);
    params.amplitude = 0.1;
    raise_points(*state, NULL, params, 2, COUNT, positions, heights);
    for (int index = 0; index < COUNT; index++)
      assert_between(heights[index], -0.1, 0.1);
    assert_between(deviation(), 0.015, 0.04);
    float alone = 0;
    raise_points(*state, NULL, params, 2, 1, positions, &alone);
    assert_true(alone == heights[0]);
  }
}

static void values_and_slopes_meet_at_a_periodic_wall(void **state) {
  strew_domain domain = strew_rectangle(30, 20);
  domain.periodic = true;
  strew_noise_params params = params_of(7, 4);
  params.lacunarity = 1.67;
  for (int index = 0; index < 200; index++) {
    const int axis = index % 2;
    const double size = domain.size.values[axis];
    const double along[] = {size - 0.002, size, 0, 0.002};
    for (int point = 0; point < 4; point++) {
      positions[2 * point + axis] = along[point];
      positions[2 * point + 1 - axis] = index * 0.1;
    }
    raise_points(*state, &domain, params, 2, 4, positions, heights);
    assert_between(heights[1] - heights[2], -1e-6, 1e-6);
    assert_between(((heights[1] - heights[0]) - (heights[3] - heights[2])) / 0.002, -0.003, 0.003);
  }
}

static void octaves_finer_than_the_positions_are_refused(void **state) {
  strew_domain domain = strew_rectangle(1, 1);
  domain.origin = (strew_numbers){1, {1e12}};
  strew_noise_params params = params_of(1, 20);
  params.resolution = (strew_numbers){1, {4}};
  strew_grid *grid = NULL;
  assert_fails(*state, strew_noise(*state, &domain, NULL, &params, &grid), STREW_ERROR_INPUT,
               "fewer octaves");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(heights_are_perlins_at_any_distance),
      cmocka_unit_test(a_grid_has_the_bits_of_its_points),
      cmocka_unit_test(whole_numbers_are_flat_only_in_classic_noise),
      cmocka_unit_test(heights_stay_within_the_amplitude_and_are_not_rescaled),
      cmocka_unit_test(values_and_slopes_meet_at_a_periodic_wall),
      cmocka_unit_test(octaves_finer_than_the_positions_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
