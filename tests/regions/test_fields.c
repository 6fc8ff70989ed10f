/* Fields, as a step sees them. */
#include "common/fields.h"

#include <math.h>

#include "shapes.h"

/* A grid of 2 by 2, over a box from (10, 20) to (14, 22). */
typedef struct field_case {
  strew_attribute attribute;
  const void *values;
  double range[2];
  double expected[4]; /* In the order of the values: the top row first. */
  const char *fault;
  strew_field field;
} field_case;

static void check_field(strew_job *job, const strew_domain *domain, void *user) {
  const field_case *own = user;
  strew_context *context = strew_job_context(job);
  if (!strew_job_check(job, strew_field_check(context, "gap", &own->field, domain, false)))
    return;
  const strew_field_values field = strew_job_field(job, "gap", &own->field, 0, domain, false);
  double mean = 0;
  if (!strew_job_ok(job) ||
      !strew_job_check(job, strew_field_estimate(context, &own->field, -2, &mean)))
    return;
  for (int pixel = 0; pixel < 4; pixel++) {
    const double expected = own->expected[pixel];
    /* Beside the middle, and beyond the box. */
    for (int is_far = 0; is_far < 2; is_far++) {
      const double off = is_far ? 50 : 1e-9;
      const double at[3] = {12 + (pixel % 2 ? off : -off), 21 + (pixel < 2 ? off : -off), 0.5};
      assert_between(strew_field_value(&field, at) / expected, 1 - 1e-15, 1 + 2e-7);
    }
    assert_between(expected, field.least * (1 - 1e-15), field.greatest * (1 + 1e-15));
    mean -= 0.25 / (expected * expected);
  }
  assert_between(mean * field.least * field.least, -1e-12, 1e-12);
}

static void grids_map_onto_their_range(void **state) {
  const strew_attribute floats = {"height", STREW_F32, 1};
  field_case cases[] = {
      {{"height", STREW_U8, 1}, (uint8_t[]){0, 51, 102, 255}, {1, 6}, .expected = {1, 2, 3, 6}},
      {{"height", STREW_U16, 1},
       (uint16_t[]){0, 13107, 26214, 39321},
       {6e-60, 1e-60},
       .expected = {6e-60, 5e-60, 4e-60, 3e-60}},
      {{"color", STREW_U8, 4},
       (uint8_t[]){255, 0, 0, 9, 0, 255, 0, 9, 0, 0, 255, 9, 0, 0, 0, 9},
       {1, 2},
       .expected = {1.299, 1.587, 1.114, 1}},
      {floats, (float[]){-4, 0, 4, 6}, {0.1, 1.1}, .expected = {0.1, 0.5, 0.9, 1.1}},
      {floats, (float[]){3, 0.5F, 4, 6}, .expected = {3, 0.5, 4, 6}},
      {floats, (float[]){1, 1, -2, 1},
       .fault = "gap must be above 0, but is -2 in column 0, row 1"},
      {floats, (float[]){1, NAN, 2, 1}, {1, 2}, .fault = "column 1, row 0"},
      {floats, (float[]){1, 1, 2, 1}, {0, 2}, .fault = "the range of gap must be above 0"},
      {{"height", STREW_U8, 1}, (uint8_t[]){1, 2, 3, 4}, .fault = "it needs range"},
  };
  strew_grid *bare = NULL;
  assert_ok(*state, strew_grid_create(*state, &(strew_grid_shape){2, 2, 2, 1, {0}, {1, 1}}, &bare));
  for (size_t trial = 0; trial < 2 * COUNT_OF(cases); trial++) {
    field_case *own = &cases[trial / 2];
    strew_grid *grid = NULL;
    assert_ok(*state,
              strew_result_with_attribute(*state, bare, own->attribute, own->values, &grid));
    own->field = (strew_field){.grid = grid, .range = {own->range[0], own->range[1]}};
    strew_domain domain = domain_with(NULL, trial % 2 ? 3 : 2, 4, 2, 1);
    domain.origin = (strew_numbers){domain.size.count, {10, 20, 0}};
    assert_fails(*state, in_step(*state, &domain, check_field, own),
                 own->fault ? STREW_ERROR_INPUT : STREW_OK, own->fault ? own->fault : "");
    strew_result_free(grid);
  }
  strew_result_free(bare);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(grids_map_onto_their_range)};
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
