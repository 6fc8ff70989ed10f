/* Ten times the input takes about ten times the time and memory, not a hundred. */
#include "common.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

#define STEPS "domain: {size: [9, 9]}\nsteps:\n- sample: {min_distance: 1, as: first}\n"
#define TIMES "\"cold_seconds\": 1, \"warm\": {\"median\": 1, \"min\": 1, \"max\": 1}"
#define RESULT(job, machine)                                                                      \
  "{\"job\": \"" job "\", \"machine\": \"" machine "\", \"device\": {\"selector\": \"scalar\"}, " \
  "\"total\": {" TIMES "}, \"steps\": [{\"step\": \"a\", \"digest\": \"0\", " TIMES "}]}"
#define REPORT "{\"format\": \"strew-compare\", \"version\": 1, \"results\": [" RESULT("", "")

typedef struct cost {
  double seconds, kilobytes;
} cost;

static double children_seconds(void) {
  struct rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static cost cost_of(const char *path) {
  const double before = children_seconds();
  const long kilobytes = expect(command_for(path), 0, "")->peak_kilobytes;
  return (cost){children_seconds() - before, (double)kilobytes};
}

static void assert_linear(const char *what, cost small, cost large) {
  if (large.seconds > 20 * small.seconds + 0.1 || large.kilobytes > 11 * small.kilobytes)
    fail_msg("%s: from %.3f s and %.0f kB to %.3f s and %.0f kB", what, small.seconds,
             small.kilobytes, large.seconds, large.kilobytes);
}

static void long_files_cost_no_more_than_their_length(void **state) {
  (void)state;
  static const struct {
    size_t count;
    pattern file;
  } cases[] = {
      {9990, {"names.yaml", {STEPS, "- noise: {as: layer_number_%zu, from: first}\n"}}},
      {4990, {"files.yaml", {STEPS, "- write: out/file_%zu.csv\n- read: out/file_%zu.csv\n"}}},
      {1000,
       {"keys.yaml",
        {STEPS "x-a: &a {", "key_number_%zu: 1, ",
         "}\nx-b: {<<: [*a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, "
         "*a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, "
         "*a]}"}}},
      {20000, {"parts.yaml", {STEPS "- write: {path: a.glb, with: [", "first, ", "]}"}}},
      {3000,
       {"outline.yaml",
        {"domain: {region: {polygon: [", "[%zu, 0], ", "[0, 9]]}}\nsteps:\n- sample: {count: 1}\n",
         "- noise\n"}}},
      {300000, {"line.yaml", {STEPS "x-a: ", "word%zu "}}},
      {300000, {"rows.csv", {"x,y,note\n", "%zu,2.5,\"a\n"}}},
      {300000, {"line.csv", {"x,y,note\n1,2,", "word %zu"}}},
      {100000, {"mesh.obj", {"v 0 0 0\nv 0 1 0\n", "v %zu 1 2\n", "", "f 1 2 -1\n"}}},
      {50000,
       {"mesh.stl",
        {"solid\n", "facet normal\nvertex %zu 0 0 vertex 0 %zu 0 vertex 0 0 1\nendfacet\n",
         "endsolid"}}},
      {1000, {"jobs.json", {REPORT, "," RESULT("%zu", ""), "]}"}}},
      {1000, {"machines.json", {REPORT, "," RESULT("", "%zu"), "]}"}}},
  };
  if (IS_SANITIZED)
    skip();
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    const pattern *file = &cases[index].file;
    save_pattern(file, cases[index].count / 10);
    const cost small = cost_of(file->path);
    save_pattern(file, cases[index].count);
    assert_linear(file->path, small, cost_of(file->path));
  }
}

/* A jagged flower. Returns its area. */
static double save_face(size_t count) {
  FILE *file = fopen("face.obj", "we");
  double area = 0, last[2] = {0, 0};
  for (size_t corner = 0; corner <= count; corner++) {
    const double angle = 2 * M_PI * (double)(corner % count) / (double)count;
    const double radius = 1000 + 300 * sin(8 * angle) + (angle < 3 ? (double)(corner % 2) : 0);
    const double at[2] = {radius * cos(angle), radius * sin(angle)};
    area += (last[0] * at[1] - last[1] * at[0]) / 2;
    last[0] = at[0], last[1] = at[1];
    if (corner < count)
      fprintf(file, "v %.17g 0 %.17g\n", at[0], -at[1]);
  }
  for (size_t corner = 0; corner < count; corner++)
    fprintf(file, corner ? " %zu" : "f %zu", corner + 1);
  assert_int_equal(fclose(file), 0);
  return area;
}

static void a_face_of_many_corners_is_cut_quickly_and_well(void **state) {
  const double area = save_face(4000);
  strew_read_params params = strew_read_defaults();
  params.path = "face.obj";
  strew_mesh *mesh = NULL;
  assert_ok(*state, strew_read(*state, &params, &mesh));
  assert_int_equal(strew_result_triangle_count(mesh), 3998);
  const double(*at)[3] = (const double(*)[3])strew_result_positions(*state, mesh);
  const uint32_t *corners = strew_result_triangles(*state, mesh);
  double covered = 0;
  for (size_t triangle = 0; triangle < 3998; triangle++, corners += 3) {
    const double *a = at[corners[0]], *b = at[corners[1]], *c = at[corners[2]];
    covered += fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }
  assert_between(covered, area * (1 - 1e-12), area * (1 + 1e-12));
  strew_result_free(mesh);
  const cost small = cost_of("face.obj");
  save_face(40000);
  assert_linear("face.obj", small, cost_of("face.obj"));
}

int run_growth_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(long_files_cost_no_more_than_their_length),
      cmocka_unit_test(a_face_of_many_corners_is_cut_quickly_and_well)};
  return cmocka_run_group_tests(tests, set_up_program, tear_down_context);
}
