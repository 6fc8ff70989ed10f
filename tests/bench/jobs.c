#include "jobs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "fill.h"
#include "halftones.h"
#include "lloyd.h"
#include "peers.h"
#include "tiles.h"
#include "worlds.h"

enum { SIDE = 2048, WAVELENGTH = 512, OCTAVES = 8, TERRAIN_DISTANCE = 4, CLOUD_SIZE = 1 << 21 };
#define FINE_DISTANCE 0.0008
#define SPACE_DISTANCE 0.014
#define GRID_Z (0.37 * WAVELENGTH)

/* Keeps a peer's result in use. */
static volatile double checksum;

void must(strew_context *context, strew_status status) {
  if (status != STREW_OK) {
    fprintf(stderr, "bench: %s\n", strew_error_message(context));
    exit(1);
  }
}

double bench_now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double count_and_free(strew_result *result) {
  const size_t count = strew_result_count(result);
  strew_result_free(result);
  return (double)count;
}

static strew_points *sample(strew_context *context, double side, double distance) {
  const strew_domain domain = strew_rectangle(side, side);
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = distance;
  strew_points *points;
  must(context, strew_sample(context, &domain, &params, &points));
  return points;
}

static strew_result *noise(strew_context *context, const strew_result *input) {
  strew_domain domain = strew_domain_defaults();
  strew_noise_params params = strew_noise_defaults();
  params.wavelength = WAVELENGTH;
  params.octaves = OCTAVES;
  if (!input) {
    domain.size = params.resolution = (strew_numbers){3, {SIDE, SIDE, 1}};
    domain.origin = (strew_numbers){3, {0, 0, GRID_Z}};
  }
  strew_result *output;
  must(context, strew_noise(context, &domain, input, &params, &output));
  return output;
}

static strew_mesh *triangulate(strew_context *context, const strew_points *points) {
  const strew_triangulate_params params = strew_triangulate_defaults();
  strew_mesh *mesh;
  must(context, strew_triangulate(context, NULL, points, &params, &mesh));
  return mesh;
}

static strew_mesh *terrain(strew_context *context, double side) {
  strew_points *points = sample(context, side, TERRAIN_DISTANCE);
  strew_points *raised = noise(context, points);
  strew_mesh *mesh = triangulate(context, raised);
  strew_result_free(points);
  strew_result_free(raised);
  return mesh;
}

static strew_result *fine_sample(strew_context *context) {
  return sample(context, 1, FINE_DISTANCE);
}

static strew_result *random_cloud(strew_context *context) {
  static double positions[3 * CLOUD_SIZE];
  unsigned short state[3] = {1, 2, 3};
  for (size_t index = 0; index < sizeof positions / sizeof *positions; index++)
    positions[index] = SIDE * erand48(state);
  strew_points *points;
  must(context, strew_points_create(context, 3, CLOUD_SIZE, positions, &points));
  return points;
}

static strew_result *small_cloud(strew_context *context) {
  strew_points *cloud = random_cloud(context), *points;
  must(context, strew_points_create(context, 3, CLOUD_SIZE / 8,
                                    strew_result_positions(context, cloud), &points));
  strew_result_free(cloud);
  return points;
}

static double our_sample(strew_context *context, const strew_result *input) {
  (void)input;
  return count_and_free(fine_sample(context));
}

static double fine_sample_by(strew_context *context, strew_sample_method method,
                             strew_sample_order order) {
  const strew_domain domain = strew_rectangle(1, 1);
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = FINE_DISTANCE;
  params.method = method;
  params.order = order;
  strew_points *points;
  must(context, strew_sample(context, &domain, &params, &points));
  return count_and_free(points);
}

static double our_bridson(strew_context *context, const strew_result *input) {
  (void)input;
  return fine_sample_by(context, STREW_SAMPLE_BRIDSON, STREW_ORDER_NATURAL);
}

static double our_priority(strew_context *context, const strew_result *input) {
  (void)input;
  return fine_sample_by(context, STREW_SAMPLE_PRIORITY, STREW_ORDER_NATURAL);
}

static double our_progressive(strew_context *context, const strew_result *input) {
  (void)input;
  return fine_sample_by(context, STREW_SAMPLE_MAXIMAL, STREW_ORDER_PROGRESSIVE);
}

static double our_noise(strew_context *context, const strew_result *input) {
  return OCTAVES * count_and_free(noise(context, input));
}

static double our_ridges(strew_context *context, const strew_result *input) {
  strew_noise_params params = strew_noise_defaults();
  params.wavelength = WAVELENGTH;
  params.octaves = OCTAVES;
  params.fractal = STREW_FRACTAL_RIDGED;
  strew_result *output;
  must(context, strew_noise(context, NULL, input, &params, &output));
  return OCTAVES * count_and_free(output);
}

static double our_mesh(strew_context *context, const strew_result *input) {
  return count_and_free(triangulate(context, input));
}

static double our_terrain(strew_context *context, const strew_result *input) {
  (void)input;
  return count_and_free(terrain(context, SIDE));
}

static double our_analysis(strew_context *context, const strew_result *input) {
  must(context, strew_analyze(context, NULL, input, NULL, NULL));
  return (double)strew_result_count(input);
}

double bench_sample_in_space(strew_context *context) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){3, {1, 1, 1}};
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = SPACE_DISTANCE;
  strew_points *points;
  must(context, strew_sample(context, &domain, &params, &points));
  return count_and_free(points);
}

static double our_space(strew_context *context, const strew_result *input) {
  (void)input;
  return bench_sample_in_space(context);
}

/* A spacing that grows `ratio` times from west to east, with about 350,000 points. */
static double sample_on_ramp(strew_context *context, double ratio) {
  enum { PIXELS = 1024 };
  static float ramp[PIXELS];
  for (int pixel = 0; pixel < PIXELS; pixel++)
    ramp[pixel] = (float)pixel;
  strew_grid *bare;
  strew_grid *grid;
  must(context, strew_grid_create(
                    context, &(strew_grid_shape){2, PIXELS, 1, 1, .spacing = {1, 1, 1}}, &bare));
  must(context, strew_result_with_attribute(
                    context, bare, (strew_attribute){"height", STREW_F32, 1}, ramp, &grid));
  const double side = 700 * sqrt(ratio);
  const strew_domain domain = strew_rectangle(side, side);
  strew_sample_params params = strew_sample_defaults();
  params.min_distance_field = (strew_field){.grid = grid, .range = {1, ratio}};
  strew_points *points;
  must(context, strew_sample(context, &domain, &params, &points));
  strew_result_free(bare);
  strew_result_free(grid);
  return count_and_free(points);
}

static double our_flat_field(strew_context *context, const strew_result *input) {
  (void)input;
  return sample_on_ramp(context, 1);
}

static double our_tenfold_field(strew_context *context, const strew_result *input) {
  (void)input;
  return sample_on_ramp(context, 10);
}

static double their_space(const double *positions, size_t count) {
  (void)positions, (void)count;
  return (double)peer_bridson_in_space(1, SPACE_DISTANCE);
}

static double their_sample(const double *positions, size_t count) {
  (void)positions, (void)count;
  return (double)peer_bridson(1, FINE_DISTANCE);
}

static double their_noise(const double *positions, size_t count) {
  checksum = positions ? peer_perlin_points(positions, count, WAVELENGTH)
                       : peer_perlin_grid(SIDE, GRID_Z, WAVELENGTH);
  return OCTAVES * (double)(positions ? count : SIDE * SIDE);
}

static double their_mesh(const double *positions, size_t count) {
  checksum = (double)peer_delaunay(positions, count);
  return (double)count;
}

static double their_tetrahedra(const double *positions, size_t count) {
  checksum = (double)peer_tetrahedra(positions, count);
  return (double)count;
}

static double their_terrain(const double *positions, size_t count) {
  (void)positions, (void)count;
  return (double)peer_terrain(SIDE, TERRAIN_DISTANCE, WAVELENGTH);
}

const bench_job bench_jobs[] = {
    {"sample", "2D sample, 1.09 M points", "Bridson", NULL, our_sample, their_sample},
    {"space", "3D sample, 274 k points", "Bridson", NULL, our_space, their_space},
    {"flat", "2D sample, flat field", "Bridson", NULL, our_flat_field, their_sample},
    {"field", "2D sample, tenfold field", "Bridson", NULL, our_tenfold_field, their_sample},
    {"bridson", "method: bridson, 0.96 M points", "Bridson", NULL, our_bridson, their_sample},
    {"priority", "method: priority, 28 M pixels", "Bridson", NULL, our_priority, their_sample},
    {"progressive", "2D sample in progressive order", "Bridson", NULL, our_progressive,
     their_sample},
    {"noise", "3D noise, 8 octaves, 2 M points", "stb_perlin", random_cloud, our_noise,
     their_noise},
    {"grid", "3D noise, 8 octaves, 2048x2048", "stb_perlin", NULL, our_noise, their_noise},
    {"ridged", "3D ridges, 8 octaves, 2 M points", "stb_perlin", random_cloud, our_ridges,
     their_noise},
    {"triangulate", "Delaunay, 1.09 M points", "CGAL", fine_sample, our_mesh, their_mesh},
    {"tetrahedra", "3D Delaunay, 262 k points", "CGAL", small_cloud, our_mesh, their_tetrahedra},
    {"terrain", "Terrain, 2048x2048, d = 4", "all three", NULL, our_terrain, their_terrain},
    {"analyze", "Spacing and gap, 1.09 M points", "Bridson", fine_sample, our_analysis,
     their_sample},
    {"map", "Void and cluster, 256x256", "Bridson", NULL, our_small_map, their_map},
    {"map1024", "The same, 1024x1024, by pixel", "Bridson", NULL, our_large_map, their_map},
    {"dither", "Dithering, 24 M pixels", "decoding", large_photo, our_dither, their_decoding},
    {"palette", "The same, to 7 colours", "decoding", large_photo, our_palette, their_decoding},
    {"lloyd2", "Lloyd, 2D, 100 k points", "CGAL", lloyd_square, our_lloyd, their_mesh},
    {"lloyd3", "Lloyd, 3D periodic, 50 k points", "voro++", lloyd_cube, our_lloyd, their_lloyd},
    {"cubes", "256 cubes, as 1 M points", "Bridson", NULL, our_cubes, their_space},
    {"tile2", "Tile lookup, 2D, 1.08 M points", "Bridson", NULL, our_tiles_in_plane, their_sample},
    {"tile3", "Tile lookup, 3D, 1.02 M points", "Bridson", NULL, our_tiles_in_space, their_space},
    {"objects", "Objects, 3D, 2 M points", "stb_perlin", random_cloud, our_objects, their_noise},
    {"slice", "Objects, 3D, 2048x2048", "stb_perlin", NULL, our_objects, their_noise},
    {"object_at", "Objects, 3D, a call per point", "stb_perlin", random_cloud, our_object_calls,
     their_noise},
    {"fill", "Filling, 20 k discs", "all pairs", NULL, our_fill, their_fill},
    {"fill10k", "Filling, 10 k discs", "none", NULL, our_fill_10k, NULL},
    {"fill100k", "Filling, 100 k discs", "none", NULL, our_fill_100k, NULL},
    {"fill1m", "Filling, 1 M discs", "none", NULL, our_fill_1m, NULL},
    {"chunks", "2D sample in chunks 256 d wide", "strew whole", NULL, our_chunks, our_whole},
    {0},
};

double bench_sample_alone(strew_context *context) { return our_sample(context, NULL); }

double bench_whole_terrain(strew_context *context) {
  strew_mesh *mesh = terrain(context, SIDE);
  const strew_color_params color = strew_color_defaults();
  strew_mesh *colored;
  must(context, strew_color(context, mesh, &color, &colored));
  strew_result_free(mesh);
  char path[] = "/tmp/strew-bench-XXXXXX.glb";
  close(mkstemps(path, 4));
  strew_write_params output = strew_write_defaults();
  output.path = path;
  must(context, strew_write(context, colored, &output));
  unlink(path);
  return count_and_free(colored);
}
