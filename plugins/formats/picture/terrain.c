/* A mesh seen from straight above: smooth normals and vertex colours, under the lighting.
 * A flat mesh has no shape to show, so it shows its edges. */
#include "lighting.h"
#include "scene.h"

#include <math.h>

/* Heights are scaled so that the mean slope is in this range, whatever their unit. */
#define GENTLEST_SLOPE 0.5
#define STEEPEST_SLOPE 0.8

typedef struct terrain {
  const strew_scene *scene;
  strew_corner *corners;
  const float *normals;
  strew_raster raster;
  strew_lighting *lighting; /* NULL for a flat mesh. */
} terrain;

/* What the pixels of one triangle share. */
typedef struct face {
  uint32_t number;
  strew_slopes slopes;
  const float *normals[3];
  strew_pixel colors[3];
} face;

/* Returns the factor on heights, or 0 for a flat mesh. */
static double choose_exaggeration(const strew_scene *scene) {
  const strew_surface *surface = &scene->surface;
  double relief = surface->high[2] - surface->low[2];
  double side =
      fmax((double)scene->width / scene->scale[0], (double)scene->height / scene->scale[1]);
  if (!(relief > 0) || !isfinite(side / relief))
    return 0;
  /* Measured in a box of side 1. A few tens of thousands of triangles tell enough. */
  const double scale[3] = {1 / side, 1 / side, 1 / relief};
  double rise = 0;
  double area = 0;
  size_t stride = surface->triangle_count / 65536 * 2 + 1;
  for (size_t i = 0; i < surface->triangle_count; i += stride) {
    double cross[3];
    strew_surface_cross(surface, i, scale, cross);
    rise += sqrt(cross[0] * cross[0] + cross[1] * cross[1]);
    area += fabs(cross[2]);
  }
  /* Of the relief, in sides. A lone peak on a plain must not become a needle. */
  double height = relief / side;
  if (rise > 0 && area > 0)
    height = fmin(fmax(height, GENTLEST_SLOPE * area / rise), STEEPEST_SLOPE * area / rise);
  return fmin(height, fmin(fmax(relief / side, 0.2), 1)) * side / relief;
}

static face face_of(const terrain *layer, uint32_t number) {
  const uint32_t *indices = layer->scene->surface.triangles + 3 * (size_t)number;
  const strew_pixel plain = layer->lighting ? (strew_pixel){{0.56F, 0.53F, 0.48F}, 1}
                                            : (strew_pixel){{0.8F, 0.84F, 0.9F}, 1};
  face triangle = {.number = number, .slopes = strew_slopes_of(layer->corners, indices)};
  for (int corner = 0; corner < 3; corner++) {
    triangle.normals[corner] = layer->normals + 3 * (size_t)indices[corner];
    triangle.colors[corner] = strew_scene_color(layer->scene, indices[corner], plain);
  }
  return triangle;
}

static void draw_edges(const face *triangle, const float weights[3], float color[3]) {
  const strew_slopes *slopes = &triangle->slopes;
  const float across[3] = {slopes->across[0] + slopes->across[1], slopes->across[0],
                           slopes->across[1]};
  const float down[3] = {slopes->down[0] + slopes->down[1], slopes->down[0], slopes->down[1]};
  float ink = 0;
  for (int corner = 0; corner < 3; corner++) {
    float steepness = sqrtf(across[corner] * across[corner] + down[corner] * down[corner]);
    /* Lines fade as triangles get too small to hold them. */
    float strength = strew_clamp(0.15F / steepness, 0, 0.95F);
    ink = fmaxf(ink, strength * strew_clamp(1.3F - weights[corner] / steepness, 0, 1));
  }
  for (int channel = 0; channel < 3; channel++)
    color[channel] *= 1 - ink;
}

static void paint(void *state, size_t row, strew_pixel *pixels) {
  const terrain *layer = state;
  const strew_raster *raster = &layer->raster;
  if (layer->lighting)
    strew_lighting_advance(layer->lighting, row);
  face triangle = face_of(layer, 0);
  for (size_t x = 0; x < raster->width; x++) {
    size_t pixel = row * raster->width + x;
    if (!raster->samples[pixel])
      continue;
    if (raster->triangles[pixel] != triangle.number)
      triangle = face_of(layer, raster->triangles[pixel]);
    float weights[3];
    strew_weights_at(&triangle.slopes, (int)x, (int)row, weights);
    float normal[3] = {0};
    strew_pixel shown = {0};
    for (int corner = 0; corner < 3; corner++) {
      for (int i = 0; i < 3; i++) {
        normal[i] += weights[corner] * triangle.normals[corner][i];
        shown.color[i] += weights[corner] * triangle.colors[corner].color[i];
      }
      shown.alpha += weights[corner] * triangle.colors[corner].alpha;
    }
    if (layer->lighting)
      strew_lighting_shade(layer->lighting, x, normal, shown.color);
    else
      draw_edges(&triangle, weights, shown.color);
    strew_pixel_cover(&pixels[x], shown.color,
                      strew_clamp(shown.alpha * strew_raster_cover(raster, pixel), 0, 1));
  }
}

strew_layer strew_terrain_layer(strew_job *job, const strew_scene *scene,
                                const strew_raster **raster) {
  const strew_surface *surface = &scene->surface;
  double exaggeration = choose_exaggeration(scene);
  terrain *layer = strew_job_allocate(job, 1, sizeof *layer);
  strew_corner *corners = strew_job_allocate(job, surface->vertex_count, sizeof *corners);
  if (!corners)
    return (strew_layer){0};
  for (size_t vertex = 0; vertex < surface->vertex_count; vertex++) {
    double point[3];
    strew_scene_project(scene, vertex, point);
    double z = exaggeration > 0 ? (point[2] - surface->low[2]) * exaggeration : 0;
    corners[vertex] =
        (strew_corner){(float)point[0], (float)point[1], (float)(z * scene->scale[0])};
  }

  *layer = (terrain){.scene = scene,
                     .corners = corners,
                     .normals = strew_surface_normals(job, surface, exaggeration),
                     .raster = {.width = scene->width, .height = scene->height}};
  *raster = &layer->raster;
  if (strew_rasterise(job, corners, surface->triangles, surface->triangle_count, 0.3,
                      &layer->raster) &&
      exaggeration > 0)
    layer->lighting = strew_lighting_of(job, &layer->raster);
  return (strew_layer){paint, layer};
}
