#include "rivals.h"

#include <math.h>
#include <stdlib.h>

#include "common/charts/chart.h"
#include "jobs.h"

enum { SIZES = 3, ROUNDS = 5, DISTANCE = 4, OCTAVES = 8 };
enum { POINTS, MESH, DIAMOND_SQUARE, CELLULAR, METHODS };

static const double sides[SIZES] = {512, 1024, 2048};
static const char *const names[METHODS] = {"Poisson + Perlin", "with triangles", "diamond-square",
                                           "automaton"};

/* The paper's counts: vertices, then triangles. */
static const long their_mesh[SIZES][2] = {{12185, 24368}, {46074, 92146}, {173200, 346398}};
static const long their_grid[SIZES][2] = {{262144, 524286}, {1048576, 2097150}, {4194304, 8388606}};

typedef struct findings {
  double milliseconds[METHODS][SIZES];
  size_t vertices[METHODS][SIZES], triangles[METHODS][SIZES];
} findings;

/* The steps' reports count the time until the device has finished. */
static double spent(strew_context *context, strew_status status) {
  must(context, status);
  return 1000 * strew_last_report(context)->seconds;
}

static void record(findings *found, int method, int size, double time, strew_result *result) {
  double *best = &found->milliseconds[method][size];
  *best = *best > 0 ? fmin(*best, time) : time;
  const strew_grid_shape *grid = strew_result_grid_shape(result);
  found->vertices[method][size] = strew_result_count(result);
  found->triangles[method][size] =
      grid ? 2 * (grid->columns - 1) * (grid->rows - 1) : strew_result_triangle_count(result);
  strew_result_free(result);
}

static void run_proposal(strew_context *context, int size, findings *found) {
  const strew_domain domain = strew_rectangle(sides[size], sides[size]);
  strew_sample_params sample = strew_sample_defaults();
  sample.min_distance = DISTANCE;
  strew_noise_params noise = strew_noise_defaults();
  noise.octaves = OCTAVES;
  const strew_triangulate_params triangulate = strew_triangulate_defaults();
  strew_result *points, *raised, *mesh;
  double time = spent(context, strew_sample(context, &domain, &sample, &points));
  time += spent(context, strew_noise(context, &domain, points, &noise, &raised));
  const double meshing =
      spent(context, strew_triangulate(context, &domain, raised, &triangulate, &mesh));
  strew_result_free(points);
  record(found, POINTS, size, time, raised);
  record(found, MESH, size, time + meshing, mesh);
}

/* Both have a node of their own on every sample. */
static void run_rivals(strew_context *context, int size, findings *found) {
  for (int method = DIAMOND_SQUARE; method <= CELLULAR; method++) {
    strew_noise_params noise = strew_noise_defaults();
    noise.resolution = (strew_numbers){1, {sides[size]}};
    noise.kind = method == CELLULAR ? STREW_NOISE_CELLULAR : STREW_NOISE_DIAMOND_SQUARE;
    noise.wavelength = method == CELLULAR ? 8 : sides[size] / 4;
    noise.octaves = method == CELLULAR ? 1 : 1 + ilogb(noise.wavelength);
    strew_grid *grid;
    const double time = spent(context, strew_noise(context, NULL, NULL, &noise, &grid));
    record(found, method, size, time, grid);
  }
}

static void print_times(const char *title, const findings *found) {
  printf("\n%s, in ms\n%-10s", title, "Side");
  for (int method = 0; method < METHODS; method++)
    printf(" %17s", names[method]);
  for (int size = 0; size < SIZES; size++) {
    printf("\n%-10.0f", sides[size]);
    for (int method = 0; method < METHODS; method++)
      printf(" %17.2f", found->milliseconds[method][size]);
  }
  putchar('\n');
}

static void print_table(const char *title, const findings *found, int method,
                        const long theirs[SIZES][2]) {
  printf("\n%s\n%-10s %10s %10s %7s %17s %17s\n", title, "Samples", "Vertices", "Triangles",
         "Share", "Paper's vertices", "Paper's triangles");
  for (int size = 0; size < SIZES; size++) {
    const double samples = sides[size] * sides[size];
    const size_t vertices = found->vertices[method][size];
    printf("%-10.0f %10zu %10zu %6.1f%% %17ld %17ld\n", samples, vertices,
           found->triangles[method][size], 100 * (double)vertices / samples, theirs[size][0],
           theirs[size][1]);
  }
}

enum { WIDTH = 760, PANEL = 380, HEADING = 30, LINE = 13 };

/* Writes each time beside its point, and moves down those that would cover the one above. */
static void label_points(FILE *file, strew_area plot, const strew_chart *chart, int size) {
  const double x =
      plot.x + plot.width * (sides[size] - chart->x.low) / (chart->x.high - chart->x.low);
  bool is_done[METHODS] = {false};
  double last = -INFINITY;
  for (int turn = 0; turn < METHODS; turn++) {
    int top = -1;
    for (int method = 0; method < METHODS; method++)
      if (!is_done[method] &&
          (top < 0 || chart->series[method].y[size] > chart->series[top].y[size]))
        top = method;
    is_done[top] = true;
    const double power = chart->series[top].y[size];
    const double y =
        plot.y + plot.height * (chart->y.high - power) / (chart->y.high - chart->y.low);
    fprintf(file, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" fill=\"#333\"/>\n", x, y);
    char text[32];
    snprintf(text, sizeof text, power < 2 ? "%.1f ms" : "%.0f ms", pow(10, power));
    last = fmax(y + 4, last + LINE);
    strew_page_text(file, size ? STREW_TEXT_PLAIN : STREW_TEXT_ENDING, x + (size ? 8 : -8), last,
                    text);
  }
}

static void draw_panel(FILE *file, int panel, const char *title, const findings *found,
                       strew_axis time) {
  double powers[METHODS][SIZES];
  strew_series series[METHODS];
  for (int method = 0; method < METHODS; method++) {
    for (int size = 0; size < SIZES; size++)
      powers[method][size] = log10(found->milliseconds[method][size]);
    series[method] = (strew_series){names[method], SIZES, sides, powers[method], 0};
  }
  const strew_chart chart = {.x = {"Side of the terrain, in samples", 300, 2250, false},
                             .y = time,
                             .series = series,
                             .series_count = METHODS};
  strew_page_text(file, STREW_TEXT_TITLE, 16, panel * PANEL + HEADING - 6, title);
  const strew_area plot = strew_chart_draw(
      file, (strew_area){0, panel * PANEL + HEADING, WIDTH, PANEL - HEADING}, &chart);
  label_points(file, plot, &chart, 0);
  label_points(file, plot, &chart, SIZES - 1);
}

static void draw_figure(const char *path, char titles[2][128], const findings found[2]) {
  strew_axis time = {"log10 of milliseconds", INFINITY, -INFINITY, false};
  for (int index = 0; index < 2 * METHODS * SIZES; index++) {
    const double power =
        log10(found[index % 2].milliseconds[index / 2 % METHODS][index / 2 / METHODS]);
    time.low = fmin(time.low, power - 0.3);
    time.high = fmax(time.high, power + 0.2);
  }
  FILE *file = fopen(path, "w");
  if (file) {
    strew_page_begin(file, STREW_PAGE_SVG, "Time to make a terrain", WIDTH, 2 * PANEL);
    for (int panel = 0; panel < 2; panel++)
      draw_panel(file, panel, titles[panel], &found[panel], time);
    strew_page_end(file, STREW_PAGE_SVG);
  }
  if (!file || fclose(file)) {
    perror(path);
    exit(1);
  }
  printf("\nFigure 11: %s\n\n", path);
}

void bench_rivals(const char *backend, const char *path) {
  strew_context *context = strew_context_create();
  if (!context)
    exit(1);
  /* In the paper the rivals are sequential, so the second set times them on scalar. */
  findings found[2] = {0};
  for (int size = 0; size < SIZES; size++)
    for (int round = 0; round < ROUNDS; round++) {
      must(context, strew_set_backend(context, backend));
      run_proposal(context, size, &found[0]);
      run_rivals(context, size, &found[0]);
      must(context, strew_set_backend(context, "scalar"));
      run_rivals(context, size, &found[1]);
      for (int method = POINTS; method <= MESH; method++)
        found[1].milliseconds[method][size] = found[0].milliseconds[method][size];
    }
  strew_context_free(context);
  char titles[2][128];
  snprintf(titles[0], sizeof titles[0], "All on %s", backend);
  snprintf(titles[1], sizeof titles[1],
           "The rivals on one scalar thread, sequential as in the paper");
  for (int panel = 0; panel < 2; panel++)
    print_times(titles[panel], &found[panel]);
  print_table("Table III: the Poisson mesh, with a spacing of 4", &found[0], MESH, their_mesh);
  print_table("Table IV: the rivals' grid, with two triangles a square", &found[0], CELLULAR,
              their_grid);
  draw_figure(path, titles, found);
}
