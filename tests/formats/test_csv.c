#include "files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void save_text(const char *text) { save_file("in.csv", text, strlen(text)); }

/* Checks what in.csv holds by writing it out again. */
static void assert_holds(strew_context *context, const char *clean) {
  strew_points *points = read_file(context, "in.csv");
  assert_ok(context, try_write(context, points, "out.csv"));
  assert_file_text("out.csv", clean);
  strew_result_free(points);
}

static const char two_points[] = "x,y\n1.5,-2\n3000.25,4\n";

static void files_as_people_save_them_read_like_the_clean_one(void **state) {
  static const char *const texts[] = {
      two_points,
      "\xEF\xBB\xBFx,y\r\n1.5,-2\r\n3000.25,4\r\n\x1A",
      "x,y\r1.5,-2\r3000.25,4",
      "x;y\n1,5;-2\n3000,25;4\n",
      "sep=;\nx;y\n1,5;-2\n3.000,25;4\n",
      "x\ty\n1,5\t-2\n3 000,25\t4\n",
      "```csv\nx,y\n1.5,-2\n3000.25,4\n```\n",
      "```\n1.5,-2\n3000.25,4\n```",
      "x|y\n1.5|-2\n3000.25|4\n",
      "  x    y\n  1.5 \t -2 \n3000.25  4\n",
      "Survey of x and y, 2024\n\nX,Y\n1.5,-2\n3000.25,4\n",
      "Survey of 2024\n1.5,-2\n3000.25,4\n",
      "1,5 -2\n3000,25 4\n",
      "1.5, -2\n3000.25, 4\n",
      "oak,1.5,-2\nash,3000.25,4,tall\n",
      "\"x\",\"y\"\n\"1.5\",\"-2\"\n\"3,000.25\",\"4\"\n",
      "\nx,y,\n\n1.5,-2,\n,,\n3000.25,4,\n\n",
      "name,y,x\n\"oak, \"\"old\"\"\ntree\",-2,1.5\n5\" pine,4,3000.25\n",
      "x,y,name\n1.5,-2,M\xFCller\n3000.25,4\n",
      "# x y\n1.500000000000000000e+00 -2.0e0\n# a note\n3.00025E3 +4.\n",
      ",X (m),Y [m]\n0,1.5,\342\210\2222\n1,3000.25\xC2\xA0,4\n",
      "x,y\n[m],[m]\n1.5,-2\n3000.25,4\n",
  };
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    save_text(texts[i]);
    assert_holds(*state, two_points);
  }
}

static void wide_encodings_read_with_or_without_a_mark(void **state) {
  for (unsigned form = 0; form < 8; form++) {
    size_t unit = form & 1 ? 4 : 2;
    uint8_t bytes[4 * sizeof two_points] = {0};
    size_t size = 0;
    for (int i = form & 2 ? -1 : 0; i < (int)strlen(two_points); i++, size += unit) {
      unsigned letter = i < 0 ? 0xFEFF : (unsigned)two_points[i];
      bytes[size + (form & 4 ? unit - 1 : 0)] = (uint8_t)letter;
      bytes[size + (form & 4 ? unit - 2 : 1)] = (uint8_t)(letter >> 8);
    }
    save_file("in.csv", bytes, size);
    assert_holds(*state, two_points);
  }
}

static void other_columns_of_numbers_become_attributes(void **state) {
  save_text(
      "Z,x,y,H\xF6he,Height,mixed,Red,Green,Blue\n3,1,2,,7,1,0,128,255\n6,4,5,0.5,8,a,1,2,3\n");
  assert_holds(*state, "x,y,z,H\xC3\xB6he,height,red,green,blue,alpha\n"
                       "1,2,3,,7,0,128,255,255\n4,5,6,0.5,8,1,2,3,255\n");
  save_text("X,Y,RADIUS,Class,Age\n1,2,3,4,5\n");
  assert_holds(*state, "x,y,radius,class,Age\n1,2,3,4,5\n");
  save_text("x,y,red,green,blue\n1,2,0.5,1,0\n");
  assert_holds(*state, "x,y,red,green,blue\n1,2,0.5,1,0\n");
}

static void doubtful_marks_follow_the_file_or_the_parameter(void **state) {
  static const char *const cases[][2] = {
      {"x;y\n1,234;5\n", "x,y\n1.234,5\n"},
      {"x\ty\n1,234\t0,5\n", "x,y\n1.234,0.5\n"},
      {"x;y\n1.234;0.5\n", "x,y\n1.234,0.5\n"},
      {"x;y\n1.234;2.000,5\n", "x,y\n1234,2000.5\n"},
      {"x,y\n\"-1,234\",\"1,000,000\"\n", "x,y\n-1234,1000000\n"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    save_text(cases[i][0]);
    assert_holds(*state, cases[i][1]);
  }
  save_text("x\ty\n1,234\t5\n");
  strew_read_params params = strew_read_defaults();
  params.path = "in.csv";
  for (int is_comma = 0; is_comma < 2; is_comma++) {
    params.decimal = is_comma ? STREW_DECIMAL_COMMA : STREW_DECIMAL_POINT;
    strew_points *points;
    assert_ok(*state, strew_read(*state, &params, &points));
    assert_true(strew_result_positions(*state, points)[0] == (is_comma ? 1.234 : 1234));
    strew_result_free(points);
  }
}

static void faults_are_named_with_their_line(void **state) {
  static const char *const cases[][2] = {
      {"x,y\n1,2\nnan,3\n", "in.csv:3: x is \"nan\""},
      {"x,y\r\n\r\n1,1e999\r\n", "in.csv:3: y is \"1e999\""},
      {"x,y,t\n1,2,\"a\nb\"\n3,,c\n", "in.csv:4: y is missing"},
      {"x,y\n#N/A,2\n", "in.csv:2: x is \"#N/A\""},
      {"x,y\n1.2.3,2\n", "in.csv:2: x is \"1.2.3\""},
      {"x;y\n1,234,5;2\n", "in.csv:2: x is \"1,234,5\""},
      {"x,y,a\n1,2,inf\n", "in.csv:2: a is \"inf\""},
      {"x,y,height\n1,2,3\n4,5,n/a\n", "in.csv:3: height is \"n/a\""},
      {"x,y\n1,5,2,5\n", "in.csv:2: this row has 4 cells"},
      {"x y a\n1 2 3\n4 5\n", "in.csv:3: this row has 2 cells"},
      {"1,5,2,5\n", "in.csv:1: which of these 4 numbers"},
      {"1,2,n/a\n4,5,6\n", "in.csv:1: column 3 is \"n/a\", but line 2 has a number there"},
      {"1,2\n4,5,6\n", "in.csv:2: column 3 has a number"},
      {"1.5\n2,3\n4,5\n", "in.csv:1: a point needs"},
      {"lat,lon\n1,2\n", "in.csv:1: this is neither a point nor a header"},
      {"x,y,X\n1,2,3\n", "in.csv:1: columns 1 and 3 are both named x"},
      {"x,y,a,a\n1,2,3,4\n", "in.csv:1: two columns are named a"},
      {"x\ty\n1,234\t5\n", "in.csv:2: \"1,234\" could have decimals or thousands"},
      {"x;y\n1.234;0,5\n", "in.csv:2: \"1.234\" could have decimals or thousands"},
      {"x;y\n0.5;1\n2;0,5\n", "in.csv:3: \"0,5\" has a decimal comma"},
      {"hello\n", "in.csv:1: there is no header"},
      {"PK\3\4", "workbook"},
      {"", "empty"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    save_text(cases[i][0]);
    assert_unreadable(*state, "in.csv", cases[i][1]);
  }
}

static void what_is_written_reads_back_whole(void **state) {
  for (int is_deep = 0; is_deep < 2; is_deep++) {
    strew_points *points =
        make_points(*state, 3, 2, (double[]){0.1, -0.0, 1.234, 5e-324, 7, 1e300});
    if (is_deep)
      add_attribute(*state, &points, "color", STREW_U16, 4,
                    (uint16_t[]){0, 1, 2, 3, 4, 5, 6, 65535});
    else
      add_color(*state, &points, 1, 128, 255);
    add_attribute(*state, &points, "id", STREW_U64, 1, (uint64_t[]){UINT64_MAX - 1, 3});
    add_attribute(*state, &points, "=1+2, \"<b>\"", STREW_F64, 1, (double[]){NAN, 1.0 / 3});
    assert_ok(*state, try_write(*state, points, "all.csv"));
    assert_same_result(*state, points, read_file(*state, "all.csv"));
  }
}

static void names_stay_text_and_apart(void **state) {
  strew_points *points = make_points(*state, 2, 1, (double[]){1, 2});
  add_attribute(*state, &points, "=SUM(A1)", STREW_F32, 1, (float[]){0.1F});
  add_attribute(*state, &points, "alpha", STREW_U8, 1, (uint8_t[]){9});
  add_attribute(*state, &points, "z", STREW_U32, 1, (uint32_t[]){4});
  add_attribute(*state, &points, "turn", STREW_U16, 2, (uint16_t[]){5, 6});
  add_color(*state, &points, 1, 2, 3);
  assert_ok(*state, try_write(*state, points, "names.csv"));
  assert_file_text("names.csv", "x,y,'=SUM(A1),alpha_,z_,turn_0,turn_1,red,green,blue,alpha\n"
                                "1,2,0.10000000149011612,9,4,5,6,1,2,3,255\n");
  strew_result_free(points);
}

static int significant_digits(const char *text) {
  const char *first = text + strcspn(text, "123456789");
  int count = 0;
  int kept = 0;
  for (; *first && strchr("0123456789.", *first); first++) {
    count += *first != '.';
    kept = *first > '0' ? count : kept;
  }
  return kept;
}

static void numbers_are_shortest_and_exact(void **state) {
  enum { COUNT = 60000 };
  static double values[COUNT];
  uint64_t seed = 1;
  for (int i = 0; i < COUNT; i++) {
    double random = next_random(&seed);
    const double kinds[] = {
        ldexp(random + 1, i / 6 % 100 - 40), -ldexp(random, i / 6 % 2000 - 1000),
        floor(random * 1e7) / 1000,          (float)random,
        ldexp(1, i / 6 % 79 - 29),           nextafter(ldexp(1, i / 6 % 90 - 35), 0)};
    values[i] = kinds[i % 6];
  }
  strew_points *points = make_points(*state, 2, COUNT / 2, values);
  assert_ok(*state, try_write(*state, points, "numbers.csv"));
  file_bytes file = load_file("numbers.csv");
  char *at = (char *)file.bytes + strlen("x,y\n");
  for (int i = 0; i < COUNT; i++, at++) {
    char shorter[40];
    int digits = significant_digits(at);
    snprintf(shorter, sizeof shorter, "%.*g", digits - 1, values[i]);
    assert_true(digits == 1 || strtod(shorter, NULL) != values[i]);
    assert_true(strtod(at, &at) == values[i]);
  }
  free(file.bytes);
  assert_same_result(*state, points, read_file(*state, "numbers.csv"));
}

static void long_numbers_round_as_the_c_library_does(void **state) {
  enum { COUNT = 20000 };
  static double expected[COUNT];
  FILE *file = fopen("long.csv", "w");
  uint64_t seed = 2;
  for (int i = 0; i < COUNT; i++) {
    /* Every third lies half way between two doubles. */
    char text[48];
    unsigned long long digits = (unsigned long long)(next_random(&seed) * 0x1p53);
    if (i % 3 == 0)
      snprintf(text, sizeof text, "%llu.5", digits | 1ULL << 52);
    else
      snprintf(text, sizeof text, "%llu%de-%d", digits, i % 9973, i % 31);
    expected[i] = strtod(text, NULL);
    fprintf(file, "%s%c", text, i % 2 ? '\n' : ',');
  }
  assert_int_equal(fclose(file), 0);
  assert_same_result(*state, make_points(*state, 2, COUNT / 2, expected),
                     read_file(*state, "long.csv"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(files_as_people_save_them_read_like_the_clean_one),
      cmocka_unit_test(wide_encodings_read_with_or_without_a_mark),
      cmocka_unit_test(other_columns_of_numbers_become_attributes),
      cmocka_unit_test(doubtful_marks_follow_the_file_or_the_parameter),
      cmocka_unit_test(faults_are_named_with_their_line),
      cmocka_unit_test(what_is_written_reads_back_whole),
      cmocka_unit_test(names_stay_text_and_apart),
      cmocka_unit_test(numbers_are_shortest_and_exact),
      cmocka_unit_test(long_numbers_round_as_the_c_library_does),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
