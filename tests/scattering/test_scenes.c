/* Instances and scenes in GLB, OBJ, PLY and STL. */
#include "../formats/glb.h"
#include "clouds.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 1000 };

/* No turn or mirror takes it to itself. */
static const double flag[3][3] = {{0, 0, 0}, {2, 0, 1}, {0, 1, 3}};

static strew_points *make_flags(strew_context *context, double middle) {
  strew_points *corners = make_points(context, 3, 3, flag[0]), *flags = NULL;
  strew_mesh *mesh = NULL;
  assert_ok(context, strew_mesh_create(context, corners, 1, (uint32_t[]){0, 1, 2}, &mesh));
  strew_points *cloud = random_cloud(context, 3, COUNT, middle);
  strew_instance_model model = strew_instance_model_defaults();
  model.mesh = mesh;
  model.name = "<flag> & \"=pole\"";
  strew_instance_params params = strew_instance_defaults();
  params.models = &model;
  params.model_count = 1;
  params.scale = NUMBERS(0.5, 2);
  assert_ok(context, strew_instance(context, cloud, &params, &flags));
  strew_result_free(corners);
  strew_result_free(mesh);
  strew_result_free(cloud);
  return flags;
}

static void assert_placed(strew_context *context, const strew_points *flags, size_t index,
                          size_t corner, const double found[3]) {
  double expected[3];
  place_vertex(context, flags, index, flag[corner], expected);
  for (int axis = 0; axis < 3; axis++)
    assert_between(found[axis] - expected[axis], -2e-5, 2e-5);
}

static double number_of(const json_t *node, const char *key, size_t index) {
  return json_number_value(item(node, key, index));
}

static const char *name_of(const json_t *object) {
  return json_string_value(json_object_get(object, "name"));
}

/* The translation, rotation and scale of one instance, from either way of storing them. */
static void read_pose(glb model, size_t index, bool is_packed, double pose[3][4]) {
  static const char *const keys[3][2] = {
      {"translation", "TRANSLATION"}, {"rotation", "ROTATION"}, {"scale", "SCALE"}};
  const json_t *child = item(item(model.root, "nodes", 0), "children", is_packed ? 0 : index);
  const json_t *node = item(model.root, "nodes", (size_t)json_integer_value(child));
  const json_t *packed = json_object_get(
      json_object_get(json_object_get(node, "extensions"), "EXT_mesh_gpu_instancing"),
      "attributes");
  assert_int_equal(whole(node, "mesh"), 0);
  for (size_t key = 0; key < 3; key++) {
    const size_t width = key == 1 ? 4 : 3;
    const float *values = is_packed ? glb_array(model, whole(packed, keys[key][1])) : NULL;
    for (size_t part = 0; part < width; part++)
      pose[key][part] = values ? values[width * index + part] : number_of(node, keys[key][0], part);
  }
}

static void a_thousand_instances_share_one_mesh(void **state) {
  strew_points *flags = make_flags(*state, 3e9);
  for (int is_packed = 0; is_packed < 2; is_packed++) {
    strew_write_params params = strew_write_defaults();
    params.path = "flags.glb";
    params.gpu_instancing = is_packed;
    assert_ok(*state, strew_write(*state, flags, &params));
    glb model = load_glb(params.path);
    assert_int_equal(json_array_size(json_object_get(model.root, "meshes")), 1);
    assert_string_equal(name_of(item(model.root, "meshes", 0)), "<flag> & \"=pole\"");
    assert_int_equal(json_array_size(json_object_get(model.root, "nodes")),
                     is_packed ? 2 : COUNT + 1);
    assert_int_equal(json_array_size(json_object_get(model.root, "extensionsUsed")), is_packed);
    const float *vertices =
        glb_array(model, whole(json_object_get(model.primitive, "attributes"), "POSITION"));
    for (size_t index = 0; index < 3 * COUNT; index++) {
      double pose[3][4], at[3];
      read_pose(model, index / 3, is_packed, pose);
      for (size_t axis = 0; axis < 3; axis++)
        at[axis] = vertices[index % 3 * 3 + axis] * pose[2][axis];
      turn_vector(pose[1], at);
      for (size_t axis = 0; axis < 3; axis++)
        at[axis] += pose[0][axis] + number_of(item(model.root, "nodes", 0), "translation", axis);
      assert_placed(*state, flags, index / 3, index % 3, (double[]){at[0], -at[2], at[1]});
    }
    free_glb(model);
  }
  strew_result_free(flags);
}

static void assert_copies(strew_context *context, const strew_points *flags, const char *path) {
  strew_mesh *mesh = read_file(context, path);
  assert_int_equal(strew_result_triangle_count(mesh), COUNT);
  const double *positions = strew_result_positions(context, mesh);
  const uint32_t *corners = strew_result_triangles(context, mesh);
  for (size_t index = 0; index < 3 * COUNT; index++)
    assert_placed(context, flags, index / 3, index % 3, positions + 3 * (size_t)corners[index]);
  strew_result_free(mesh);
}

static void other_formats_get_a_copy_for_each_instance(void **state) {
  static const char *const paths[] = {"flags.ply", "flags.obj", "flags.stl"};
  strew_points *flags = make_flags(*state, 0);
  for (size_t index = 0; index < COUNT_OF(paths); index++) {
    assert_ok(*state, try_write(*state, flags, paths[index]));
    assert_copies(*state, flags, paths[index]);
  }
  strew_result_free(flags);
}

static void assimp_puts_each_instance_in_its_place(void **state) {
  if (system("assimp version >/dev/null 2>&1") != 0)
    skip();
  strew_points *flags = make_flags(*state, 0);
  assert_ok(*state, try_write(*state, flags, "flags.glb"));
  assert_int_equal(system("assimp export flags.glb seen.obj >/dev/null"), 0);
  assert_copies(*state, flags, "seen.obj");
  strew_result_free(flags);
}

#define GROUND_AND_CUBES                                                                      \
  "steps: [noise: {resolution: [3, 2], amplitude: 0, domain: {size: [30, 20]}, as: ground}, " \
  "color: {by: x, ramp: ['#808080', '#808080', '#ff0000']}, "                                 \
  "instance: {models: cube, scale: 1, rotate: false, as: cubes}, "

static void a_scene_has_a_named_node_for_each_part(void **state) {
  strew_result_free(result_of(*state, GROUND_AND_CUBES
                              "select: {share: 0, as: none}, "
                              "write: {from: cubes, path: a.ply, with: ground, water: 0.5}, "
                              "write: {path: a.glb, with: [ground, cubes, {nothing: none}], "
                              "water: 0.5, uv: true}]"));
  glb model = load_glb("a.glb");
  static const char *const names[] = {"ground", "cubes", "nothing", "water"};
  assert_int_equal(json_array_size(json_object_get(item(model.root, "scenes", 0), "nodes")), 4);
  for (size_t index = 0; index < COUNT_OF(names); index++)
    assert_string_equal(name_of(item(model.root, "nodes", index)), names[index]);
  assert_non_null(json_object_get(json_object_get(model.primitive, "attributes"), "TEXCOORD_0"));

  /* The cubes take their points' two colours, and share their vertices. */
  const json_t *primitives[3];
  double reds = 0;
  for (size_t index = 0; index < 3; index++) {
    primitives[index] = item(item(model.root, "meshes", 1 + index), "primitives", 0);
    const json_t *material = item(model.root, "materials", whole(primitives[index], "material"));
    const json_t *paint = json_object_get(material, "pbrMetallicRoughness");
    reds += index < 2 ? number_of(paint, "baseColorFactor", 0) : 0;
    assert_int_equal(number_of(paint, "baseColorFactor", 3) < 1, index == 2);
  }
  assert_between(reds, 1.215, 1.217);
  assert_int_equal(whole(primitives[0], "indices"), whole(primitives[1], "indices"));
  const float *water =
      glb_array(model, whole(json_object_get(primitives[2], "attributes"), "POSITION"));
  assert_memory_equal(water, ((float[]){-1, 0.5F, 1, 21, 0.5F, 1, -1, 0.5F, -11}), 36);

  strew_mesh *joined = read_file(*state, "a.ply");
  const size_t cubes = json_array_size(json_object_get(item(model.root, "nodes", 1), "children"));
  const size_t ground =
      whole(item(model.root, "accessors", whole(model.primitive, "indices")), "count");
  assert_true(cubes >= 6 && strew_result_attribute(joined, "color"));
  assert_int_equal(strew_result_triangle_count(joined), ground / 3 + 12 * cubes + 2);
  strew_result_free(joined);
  free_glb(model);
}

static void a_name_in_a_legacy_code_page_keeps_its_letters(void **state) {
  strew_points *points = random_cloud(*state, 2, 3, 0);
  const strew_write_item part = strew_write_item_of(points, "for\xEAt");
  strew_write_params params = strew_write_defaults();
  params.path = "a.glb";
  params.with = &part;
  params.with_count = 1;
  assert_ok(*state, strew_write(*state, points, &params));
  glb model = load_glb("a.glb");
  assert_int_equal(json_array_size(json_object_get(model.root, "nodes")), 1);
  assert_string_equal(name_of(item(model.root, "nodes", 0)), "for_t");
  free_glb(model);
  strew_result_free(points);
}

static void mistakes_are_named(void **state) {
  static const char *const cases[][2] = {
      {"path: a.csv, with: ground", "a scene needs .glb"},
      {"path: a.glb, with: grund", "did you mean 'ground'"},
      {"path: a.glb, water: [1, 2]", "water needs a number"},
      {"path: a.svg, background: space", "needs a .png"},
      {"path: a.png, sun: 30", "sun takes two numbers"},
      {"path: a.png, camera: {eye: [0, 0], target: [1, 1]}", "needs x, y and z"},
      {"path: a.png, camera: {eye: [0, 0, 1], target: [0, 0, 1]}", "another spot"},
      {"path: a.png, view: [0, 9], camera: {eye: [0, 0, 1], target: [0, 0, 0]}", "not both"}};
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    char text[512];
    snprintf(text, sizeof text, GROUND_AND_CUBES "write: {%s}]", cases[index][0]);
    assert_fails(*state, run_text(*state, text, NULL), STREW_ERROR_INPUT, cases[index][1]);
  }
}

static void a_node_has_its_points_id(void **state) {
  strew_points *cubes = result_of(*state, "steps: [tile: {domain: {size: [1, 1]}}, "
                                          "instance: {models: cube}, write: ids.glb]");
  const uint64_t *ids = strew_result_values(*state, cubes, "id");
  glb model = load_glb("ids.glb");
  assert_int_equal(strew_result_count(cubes), 128);
  for (size_t index = 0; index < 128; index++) {
    const json_t *extras = json_object_get(item(model.root, "nodes", 1 + index), "extras");
    const char *text = json_string_value(json_object_get(extras, "id"));
    assert_non_null(text);
    assert_true(strtoull(text, NULL, 10) == ids[index]);
  }
  free_glb(model);
  strew_result_free(cubes);
}

static void draped_points_keep_their_normals_through_a_file(void **state) {
  static const char *const paths[] = {"spots.csv", "spots.ply"};
  const char *lean = "instance: {models: pine, align: normal, scale: 1}";
  strew_points *direct = result_of(
      *state,
      "{domain: {size: [9, 9]}, steps: [noise: {resolution: 9, wavelength: 9, amplitude: 4, as: "
      "land}, sample: {min_distance: 2}, drape: {on: land}, write: %s, write: %s, %s]}",
      paths[0], paths[1], lean);
  for (size_t index = 0; index < COUNT_OF(paths); index++) {
    strew_points *read = result_of(*state, "steps: [read: %s, %s]", paths[index], lean);
    assert_null(strew_result_attribute(read, "nx"));
    const float *found = strew_result_values(*state, read, "rotation");
    const float *expected = strew_result_values(*state, direct, "rotation");
    assert_memory_equal(found, expected, 4 * strew_result_count(direct) * sizeof *found);
    strew_result_free(read);
  }
  strew_result_free(direct);

  FILE *file = fopen("counts.csv", "w");
  assert_true(file && fputs("x,y,nx,ny,nz\n0,0,0,0,1\n1,1,64,64,8\n", file) >= 0 && !fclose(file));
  strew_points *counts = result_of(*state, "steps: [read: %s]", "counts.csv");
  assert_non_null(strew_result_attribute(counts, "nx"));
  assert_null(strew_result_attribute(counts, "normal"));
  strew_result_free(counts);
}

int run_scene_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_thousand_instances_share_one_mesh),
      cmocka_unit_test(other_formats_get_a_copy_for_each_instance),
      cmocka_unit_test(assimp_puts_each_instance_in_its_place),
      cmocka_unit_test(a_scene_has_a_named_node_for_each_part),
      cmocka_unit_test(a_name_in_a_legacy_code_page_keeps_its_letters),
      cmocka_unit_test(a_node_has_its_points_id),
      cmocka_unit_test(draped_points_keep_their_normals_through_a_file),
      cmocka_unit_test(mistakes_are_named),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
