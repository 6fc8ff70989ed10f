#include "files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void save_array(int version, const char *type, const char *order, const char *shape,
                       const void *values, size_t size) {
  uint8_t bytes[512] = {0x93, 'N', 'U', 'M', 'P', 'Y', (uint8_t)version};
  size_t start = version == 1 ? 10 : 12;
  bytes[8] = (uint8_t)snprintf((char *)bytes + start, 200,
                               "{'descr': %s, 'fortran_order': %s, 'shape': %s, }  \n", type, order,
                               shape);
  memcpy(bytes + start + bytes[8], values, size);
  save_file("in.npy", bytes, start + bytes[8] + size);
}

static void every_plain_type_reads_in_either_byte_order(void **state) {
  static const struct {
    const char *type;
    uint64_t bits;
    double value;
  } cases[] = {
      {"f2", 0xC100, -2.5},
      {"f2", 1, 0x1p-24},
      {"f4", 0xC0200000, -2.5},
      {"f8", 0xC004000000000000, -2.5},
      {"i1", 0x80, -128},
      {"i2", 0xFFFE, -2},
      {"i4", 0x01020304, 16909060},
      {"i8", UINT64_MAX, -1},
      {"u1", 200, 200},
      {"u2", 0xFFFE, 65534},
      {"u4", 0xFFFFFFFE, 4294967294},
      {"u8", UINT64_C(1) << 63, 0x1p63},
      {"b1", 1, 1},
  };
  for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
    size_t size = (size_t)(cases[i / 2].type[1] - '0');
    uint8_t bytes[16] = {0};
    for (size_t byte = 0; byte < size; byte++)
      bytes[i % 2 ? size - 1 - byte : byte] = (uint8_t)(cases[i / 2].bits >> 8 * byte);
    char type[8];
    snprintf(type, sizeof type, "'%c%s'", i % 2 ? '>' : '<', cases[i / 2].type);
    save_array((int)(i % 3) + 1, type, "False", "(1, 2)", bytes, 2 * size);
    assert_same_result(*state, read_file(*state, "in.npy"),
                       make_points(*state, 2, 1, (double[]){cases[i / 2].value, 0}));
  }
}

static void fortran_order_is_turned(void **state) {
  save_array(1, "'|u1'", "True", "(2, 3)", (uint8_t[]){1, 4, 2, 5, 3, 6}, 6);
  assert_same_result(*state, read_file(*state, "in.npy"),
                     make_points(*state, 3, 2, (double[]){1, 2, 3, 4, 5, 6}));
  save_array(1, "'|u1'", "True", "(2, 3, 2)", (uint8_t[]){0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11},
             12);
  strew_grid *grid = read_file(*state, "in.npy");
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  assert_true(shape->layers == 2 && shape->rows == 3 && shape->columns == 2);
  const uint8_t *heights = strew_result_values(*state, grid, "height");
  for (int i = 0; i < 12; i++)
    assert_int_equal(heights[i], i);
  strew_result_free(grid);
}

static void three_bytes_a_pixel_are_colours(void **state) {
  save_array(1, "'|u1'", "False", "(1, 2, 3)", (uint8_t[]){1, 2, 3, 1, 2, 3}, 6);
  strew_grid *expected = make_grid(*state, 2, 1, NULL);
  add_color(*state, &expected, 1, 2, 3);
  assert_same_result(*state, read_file(*state, "in.npy"), expected);
}

static void kind_settles_a_narrow_array(void **state) {
  const float values[] = {1, 2, 3, 4, 5, 6};
  strew_read_params params = strew_read_defaults();
  params.path = "in.npy";
  params.kind = STREW_READ_GRID;
  strew_result *result;
  save_array(1, "'<f4'", "False", "(3, 2)", values, sizeof values);
  assert_ok(*state, strew_read(*state, &params, &result));
  assert_same_result(*state, result, make_grid(*state, 2, 3, values));
  params.kind = STREW_READ_POINTS;
  save_array(1, "'<f4'", "False", "(1, 6)", values, sizeof values);
  assert_fails(*state, strew_read(*state, &params, &result), STREW_ERROR_INPUT, "not (1, 6)");
}

static void points_are_written_as_numpy_does(void **state) {
  const double positions[] = {0.1, 0.2, 0.3, 0.4};
  strew_points *points = make_points(*state, 2, 2, positions);
  add_color(*state, &points, 1, 2, 3);
  assert_ok(*state, try_write(*state, points, "out.npy"));
  strew_result_free(points);
  static const char start[] =
      "\x93NUMPY\1\0\x76\0{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2), } ";
  file_bytes file = load_file("out.npy");
  assert_int_equal(file.size, 128 + sizeof positions);
  assert_memory_equal(file.bytes, start, sizeof start - 1);
  assert_int_equal(file.bytes[127], '\n');
  assert_memory_equal(file.bytes + 128, positions, sizeof positions);
  free(file.bytes);
}

static void what_is_written_reads_back_as_the_same_kind(void **state) {
  static float values[6000];
  for (size_t i = 0; i < COUNT_OF(values); i++)
    values[i] = i == 7 ? NAN : (float)i / 7;
  strew_grid *volume;
  assert_ok(*state,
            strew_grid_create(*state, &(strew_grid_shape){3, 3, 5, 4, {0}, {1, 1, 1}}, &volume));
  add_attribute(*state, &volume, "height", STREW_F32, 1, values);
  strew_result *results[] = {make_grid(*state, 2, 9, values),
                             make_grid(*state, 3, 9, values),
                             make_grid(*state, 100, 60, values),
                             volume,
                             make_points(*state, 3, 1, (double[]){1, 2, 3}),
                             make_points(*state, 2, 0, (double[]){0}),
                             NULL};
  for (size_t i = 0; results[i]; i++) {
    assert_ok(*state, try_write(*state, results[i], "out.npy"));
    assert_same_result(*state, results[i], read_file(*state, "out.npy"));
  }
}

static void faults_are_named(void **state) {
  static const char *const cases[][3] = {
      {"'<f8'", "(2, 2)", "[1, 0] is not finite"},
      {"'<f8'", "(3, 2)", "cut short"},
      {"'<f8'", "(4294967296, 4294967296)", "cut short"},
      {"'<f8'", "(4,)", "is 1D"},
      {"'<f8'", "(0, 5)", "empty"},
      {"'<f8'", "(-1, 2)", "damaged"},
      {"'<c8'", "(2, 2)", "dtype"},
      {"'|O'", "(2, 2)", "dtype"},
      {"[('x', '<f8')]", "(2, 2)", "dtype"},
  };
  const double values[] = {1, 2, INFINITY, 4};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    save_array(1, cases[i][0], "False", cases[i][1], values, sizeof values);
    assert_unreadable(*state, "in.npy", cases[i][2]);
  }
  save_file("in.npy", "x,y\n1,2\n3,4\n", 12);
  assert_unreadable(*state, "in.npy", "in.npy: this is not an NPY file");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_plain_type_reads_in_either_byte_order),
      cmocka_unit_test(fortran_order_is_turned),
      cmocka_unit_test(three_bytes_a_pixel_are_colours),
      cmocka_unit_test(kind_settles_a_narrow_array),
      cmocka_unit_test(points_are_written_as_numpy_does),
      cmocka_unit_test(what_is_written_reads_back_as_the_same_kind),
      cmocka_unit_test(faults_are_named),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
