/* Files that could be misread give the right values, or say why not. */
#include "common.h"

#include <stdio.h>
#include <string.h>

typedef struct reading {
  const char *text;
  const char *rows;    /* As CSV, or NULL if it is refused. */
  const char *message; /* NULL for silence. */
} reading;

static void check(const char *path, const reading *cases, size_t count) {
  char command[100];
  snprintf(command, sizeof command, "strew read %s -q -o -", path);
  for (const reading *own = cases; own < cases + count; own++) {
    save_text(path, own->text);
    const outcome *got = run_command(command);
    if (got->status != (own->rows ? 0 : 2) || strcmp(got->out, own->rows ? own->rows : "") != 0 ||
        (own->message ? !strstr(got->err, own->message) : *got->err))
      fail_msg("%s\ngave status %d and:\n%s%s", own->text, got->status, got->out, got->err);
  }
}

static void tables_are_not_misread(void **state) {
  (void)state;
  static const char two[] = "x,y\n1.5,2.5\n3.5,400.5\n";
  static const reading cases[] = {
      {"1,5 2,5\n3,5 400,5\n", two, NULL},
      {"x,y\n1.5,2.5\n\xEF\xBB\xBFx,y\n3.5,400.5\n", two, NULL},
      {"| x | y |\n|--:|:--|\n| 1.5 | 2.5 |\n| 3.5 | 400.5 |\n", two, NULL},
      {"Northing (m);Easting (m)\n2,5;1,5\n400,5;3,5\n", two, NULL},
      {"POINT_X,POINT_Y\n1.5,2.5\n3.5,400.5\n", two, NULL},
      {"P[0],P[1]\n1.5,2.5\n3.5,400.5\n", two, NULL},
      {"Points:0,Points:1,Points:2\n1,2,3\n", "x,y,z\n1,2,3\n", NULL},
      {"px,py,x,y\n1,2,3,4\n", "x,y,px,py\n3,4,1,2\n", NULL},
      {"x,y,Height (m)\n1,2,3\n", "x,y,height\n1,2,3\n", NULL},
      {"tree,x,y\noak,1.5,2.5\nSum,3.5,400.5\nTotal:,5,403\n", "x,y\n1.5,2.5\n",
       ":3: this row sums"},
      {"tree,x,y\nTotal,1.5,2.5\noak,3.5,400.5\n", two, NULL},
      {"0,1\n1.5,2.5\n", "x,y\n0,1\n1.5,2.5\n", "if it numbers the columns"},
      {"x,y,radius\n1,2,3 m\n", "x,y\n1,2\n", "the column radius is left out"},
      {"x,y,loop\n1,2,outer\n", "x,y\n1,2\n", "the column loop is left out"},
      {"x,y,id\n1,2,P1\n", "x,y\n1,2\n", NULL},
      {"1.5,2.5\n3.5;4.5\n5.5;6.5\n", NULL, ":1: a point needs two or three numbers, set apart"},
      {"lat,lon,name\n1,2,\n", NULL, ":1: this is neither a point nor a header"},
      {"id,lat,lon\nsurveyed\n1,2,3\n", NULL, ":1: this is neither a point nor a header"},
      {"\"x,y\"\n\"1,2\"\n", NULL, "one cell in quotes"}};
  check("a.csv", cases, COUNT_OF(cases));
}

#define PLACE "xllcenter 0\nyllcenter 0\ncellsize 1\n"
#define SQUARE "ncols 2\nnrows 2\n" PLACE

static void ascii_grids_are_not_misread(void **state) {
  (void)state;
  static const char four[] = "x,y,height\n0,1,1\n1,1,2\n0,0,3\n1,0,4\n";
  static const reading cases[] = {
      {"```\nncols = 2\nnrows: 2\n" PLACE "1 2\n3 4\n```\n", four, NULL},
      {SQUARE "1\n2\n3\n4\n", four, NULL},
      {SQUARE "1 2 3\n4\n", four, ":7: this line is not as long as the first"},
      {"ncols 3\nnrows 2\n" PLACE "1 2\n3 4\n5 6\n",
       "x,y,height\n0,1,1\n1,1,2\n2,1,3\n0,0,4\n1,0,5\n2,0,6\n", "swapped"},
      {SQUARE "nodata_value -9999.9\n1 2\n3 -9999.900390625\n",
       "x,y,height\n0,1,1\n1,1,2\n0,0,3\n1,0,\n", NULL},
      {SQUARE "1,000 2.5\n3 4\n", NULL, "no mark between thousands"},
      {SQUARE "1,2\n3,4\n", NULL, "with spaces, not commas"}};
  check("a.asc", cases, COUNT_OF(cases));
}

#define PLY "ply\nformat ascii 1.0\nelement vertex 1\nproperty int x\nproperty int y\n"

static void models_are_not_misread(void **state) {
  (void)state;
  static const char two[] = "x,y,z\n1,0,2\n3,0,4\n";
  static const reading objs[] = {{"v 1 2 0\n\xEF\xBB\xBFv 3 4 0\n", two, NULL},
                                 {"\xE2\x80\x8Bv 1 2 0\nv\xE2\x80\x83 3 4 0\n", two, NULL},
                                 {"\n#\xC2\xA0 2D,\twith any height as the upward axis\nv 1 2 0\n",
                                  "x,y,height\n1,0,2\n", NULL},
                                 {"V1 2 0\nv 3 4 0\n", NULL, "a space must follow"}};
  check("a.obj", objs, COUNT_OF(objs));
  static const reading plys[] = {{PLY "property int a\nproperty int a\nproperty int a\nproperty "
                                      "int Radius\nend_header\n1 2 3 4 5 6\n",
                                  "x,y,a,a_,a__,radius\n1,2,3,4,5,6\n", NULL},
                                 {PLY "property uint64 id\nend_header\n1 2 9007199254740993\n",
                                  "x,y,id\n1,2,9007199254740992\n", "which are rounded"},
                                 {"\xEF\xBB\xBFply\nformat binary_big_endian 1.0\nelement vertex "
                                  "1\nproperty uchar x\nproperty uchar y\nend_header\n\xE9\xE9",
                                  NULL, "saved as text"}};
  check("a.ply", plys, COUNT_OF(plys));
}

static void configs_are_not_misread(void **state) {
  (void)state;
  save_text("a.yaml", "steps: [sample: {count: 2.000}]");
  expect("strew check a.yaml", 2, "a.yaml:1:25: count: '2.000' could be 2 or 2000");
  save_text("a.yaml", "steps: [write: \"out\\trees\\new.csv\"]");
  expect("strew check a.yaml", 2, "put text with backslashes in single quotes");
}

static void a_setting_may_be_a_list_with_spaces(void **state) {
  (void)state;
  save_text("a.yaml", "steps: [sample: {min_distance: 9, outline: true}, write: '-']");
  assert_non_null(
      strstr(expect("strew run a.yaml -q --set 'domain.size=[30, 40]'", 0, "")->out, "\n30,40\n"));
}

int run_saved_file_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(tables_are_not_misread), cmocka_unit_test(ascii_grids_are_not_misread),
      cmocka_unit_test(models_are_not_misread), cmocka_unit_test(configs_are_not_misread),
      cmocka_unit_test(a_setting_may_be_a_list_with_spaces)};
  return cmocka_run_group_tests(tests, set_up_program, tear_down_context);
}
