/* Users' text stays text, in whatever it reaches. */
#include "common.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const texts[] = {"<q>&amp;\"'</title>]]>",
                                    "=1+1",
                                    "a#b",
                                    "+a",
                                    "-a",
                                    "@a",
                                    "a\nend_header\nv 1 2 3",
                                    "\033[2J\t\r\a\x7F",
                                    "%s%n\\u0041\\",
                                    "\xC3\xA9\xE6\xA3\xAE",
                                    "\xE9\xFF\xC3",
                                    "\xEF\xBF\xBF\xED\xA0\x80"};

static char contents[1 << 18];

static size_t load(const char *path) {
  FILE *file = fopen(path, "re");
  assert_non_null(file);
  const size_t size = fread(contents, 1, sizeof contents - 1, file);
  contents[size] = '\0';
  assert_true(feof(file));
  fclose(file);
  return size;
}

static bool is_utf8(const char *text) {
  json_t *string = json_string(text);
  json_decref(string);
  return string != NULL;
}

static void assert_printable(const char *text) {
  for (const char *at = text; *at; at++)
    if ((unsigned char)*at < ' ' && *at != '\n')
      fail_msg("character %d in:\n%.300s", *at, text);
}

/* With its numbered entities resolved, the page has a text that XML can hold. */
static void assert_page_has(const char *path, const char *text) {
  load(path);
  assert_true(is_utf8(contents));
  assert_printable(contents);
  assert_null(strstr(contents, "<q"));
  assert_null(strstr(contents, "]]>"));
  assert_false(strstr(path, ".svg") && strstr(contents, "\xEF\xBF\xBF"));
  char *to = contents;
  for (char *from = contents; *from; from++) {
    assert_true(from[0] != '&' || from[1] == '#');
    *to++ = (char)(*from == '&' ? strtol(from + 2, &from, 10) : *from);
  }
  *to = '\0';
  if (is_utf8(text) && !strpbrk(text, "\n\033"))
    assert_non_null(strstr(contents, text));
}

static void pages_and_reports_keep_text(void **state) {
  (void)state;
  save_text("a.csv", "x,y\n0,0\n1,0\n0,1\n1,2\n");
  save_text("a.yaml", "steps: [read: a.csv]");
  for (size_t index = 0; index < COUNT_OF(texts); index++) {
    const char *text = texts[index];
    setenv("TEXT", text, 1);
    expect("strew analyze a.csv --title=\"$TEXT\" -o a.svg --spectrum gridded --max-frequency 2 && "
           "strew analyze a.csv --title=\"$TEXT\" -o a.html --spectrum gridded --max-frequency 2",
           0, "");
    assert_page_has("a.svg", text);
    assert_page_has("a.html", text);
    json_t *report =
        json_from("OCL_ICD_VENDORS=none strew compare a.yaml --backend scalar --runs 1 "
                  "--machine=\"$TEXT\" --json --report r.html");
    const char *machine = json_string_value(
        json_object_get(json_array_get(json_object_get(report, "results"), 0), "machine"));
    assert_true(is_utf8(text) ? !strcmp(machine, text) : strstr(machine, "\xEF\xBF\xBD") != NULL);
    json_decref(report);
    assert_page_has("r.html", text);
    json_decref(json_from("strew read a.csv -o \"./$TEXT.csv\" --json"));
  }
}

static void messages_steer_no_terminal(void **state) {
  (void)state;
  static const char *const commands[] = {"strew \"$TEXT\"",
                                         "strew run \"$TEXT\"",
                                         "strew read a.csv --\"$TEXT\"",
                                         "strew help \"$TEXT\"",
                                         "strew read a.csv -o \"$TEXT.npy\"",
                                         "strew check a.yaml --set \"write.path=$TEXT.csv\"",
                                         "strew run a.yaml --set \"write.path=$TEXT.csv\"",
                                         "strew run a.yaml --set \"$TEXT=1\""};
  setenv("TEXT", "a\033[2J\a", 1);
  save_text("a.yaml", "steps: [read: {path: a.csv}, write: b.csv]");
  for (size_t index = 0; index < COUNT_OF(commands); index++) {
    const outcome *got = run_command(commands[index]);
    assert_true(strstr(got->out, "?[2J") || strstr(got->err, "?[2J"));
    assert_printable(got->out);
    assert_printable(got->err);
  }
}

static void write_as(strew_context *context, const strew_result *result, const char *path,
                     const char *name) {
  const strew_write_item part = strew_write_item_of(result, name);
  strew_write_params params = strew_write_defaults();
  params.path = path;
  params.with = &part;
  params.with_count = name != NULL;
  assert_ok(context, strew_write(context, result, &params));
}

/* The file has the one point, and its one attribute. Returns that attribute's name. */
static const char *name_read_back(strew_context *context, const char *path) {
  static char name[100];
  strew_read_params params = strew_read_defaults();
  params.path = path;
  strew_points *points = NULL;
  assert_ok(context, strew_read(context, &params, &points));
  assert_int_equal(strew_result_count(points), 1);
  assert_non_null(strew_result_attribute_at(points, 0));
  assert_null(strew_result_attribute_at(points, 1));
  snprintf(name, sizeof name, "%s", strew_result_attribute_at(points, 0)->name);
  assert_true(*(const double *)strew_result_values(context, points, name) == 7);
  strew_result_free(points);
  return name;
}

static void names_break_no_data_file(void **state) {
  strew_points *bare = NULL;
  assert_ok(*state, strew_points_create(*state, 2, 1, (double[]){1, 2}, &bare));
  for (size_t index = 0; index < COUNT_OF(texts); index++) {
    const char *text = texts[index];
    strew_points *points = NULL;
    assert_ok(*state,
              strew_result_with_attribute(*state, bare, (strew_attribute){text, STREW_F64, 1},
                                          &(double){7}, &points));
    write_as(*state, points, "b.csv", NULL);
    load("b.csv");
    assert_true(is_utf8(contents));
    assert_null(strchr("=+-@", contents[strlen("x,y,") + (contents[strlen("x,y,")] == '"')]));
    if (is_utf8(text))
      assert_string_equal(name_read_back(*state, "b.csv"), text);

    write_as(*state, points, "b.ply", NULL);
    assert_int_equal(strlen(name_read_back(*state, "b.ply")), strlen(text));

    write_as(*state, points, "b.vtk", NULL);
    const char *line = memmem(contents, load("b.vtk"), "POINT_DATA", 10);
    assert_non_null(line);
    char type[8] = "";
    assert_int_equal(sscanf(line, "POINT_DATA 1 FIELD %*s 1 %*s 1 1 %7s", type), 1);
    assert_string_equal(type, "double");

    write_as(*state, points, "b.obj", text);
    load("b.obj");
    assert_null(strstr(contents, "v 1 2 3"));

    write_as(*state, points, "b.glb", text);
    load("b.glb");
    json_t *gltf = json_loads(contents + 20, JSON_DISABLE_EOF_CHECK, NULL);
    const char *name = json_string_value(
        json_object_get(json_array_get(json_object_get(gltf, "nodes"), 0), "name"));
    assert_true(name && (!is_utf8(text) || !strcmp(name, text)));
    json_decref(gltf);
    strew_result_free(points);
  }
  strew_result_free(bare);
}

static void a_manifest_lists_any_name_that_json_can_hold(void **state) {
  (void)state;
  save_text("w.yaml", "{domain: {size: [1, 1]}, chunks: {size: 1, manifest: m.json}, steps: "
                      "[sample: {min_distance: 1}, write: \"\\\"\\\\{chunk}.csv\"]}");
  expect("strew run w.yaml && strew run w.yaml", 0, "made 0 chunks and kept 1");
  expect("rm m.json && strew run w.yaml --set \"write.path=$(printf '\\351'){chunk}.csv\"", 2,
         "only list names in UTF-8");
}

int run_text_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(pages_and_reports_keep_text), cmocka_unit_test(messages_steer_no_terminal),
      cmocka_unit_test(names_break_no_data_file),
      cmocka_unit_test(a_manifest_lists_any_name_that_json_can_hold)};
  return cmocka_run_group_tests(tests, set_up_program, tear_down_context);
}
