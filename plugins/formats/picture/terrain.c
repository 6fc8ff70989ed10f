/* A mesh seen from straight above: smooth normals and vertex colours, under the lighting.
 * A flat mesh has no shape to show, so it shows its edges. */
#include "layers.h"
#include "lighting.h"

#include <math.h>
#include <string.h>

/* Heights are scaled so that the mean slope is in this range, whatever their unit. */
#define GENTLEST_SLOPE 0.5
#define STEEPEST_SLOPE 0.8

/* Smooth normals blur the finest relief. Triangles too small to be seen as facets give it back, by
 * lending this share of their own normal. */
#define CRISPNESS 0.6F
#define LARGEST_CRISP_AREA 60.0F

/* Black edges would hide the shading. */
#define INK_ON_RELIEF 0.7F

typedef struct terrain {
  const strew_scene *scene;
  /* By vertex. */
  strew_corner *corners;
  const float *normals;
  strew_pixel *colors;
  strew_raster raster;
  strew_lighting *lighting; /* NULL for a flat mesh. */
  /* By pixel of the current row. */
  float *row_normals[3];
  strew_pixel *row_colors;
} terrain;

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

static void interpolate(const terrain *layer, size_t column, size_t row, size_t triangle) {
  const uint32_t *indices = layer->scene->surface.triangles + 3 * triangle;
  const strew_corner *a = &layer->corners[indices[0]], *b = &layer->corners[indices[1]],
                     *c = &layer->corners[indices[2]];
  strew_slopes slopes = strew_slopes_of(a, b, c);
  float weights[3];
  strew_weights_at(&slopes, (int)column, (int)row, weights);
  strew_pixel color = {0};
  strew_pixel normal = {0};
  for (int corner = 0; corner < 3; corner++) {
    /* The normals have room past the last, so that four floats can be taken at once. */
    strew_pixel own;
    memcpy(&own, layer->normals + 3 * (size_t)indices[corner], sizeof own);
    normal += own * weights[corner];
    color += layer->colors[indices[corner]] * weights[corner];
  }
  const float ink = layer->lighting ? INK_ON_RELIEF : 1;
  if (!layer->lighting || layer->scene->has_edges)
    color -= color * (strew_pixel){ink, ink, ink, 0} * strew_edge_ink(&slopes, weights);
  layer->row_colors[column] = color;
  if (!layer->lighting)
    return;
  strew_pixel facet = {slopes.across[0] * (a->z - b->z) + slopes.across[1] * (a->z - c->z),
                       slopes.down[0] * (b->z - a->z) + slopes.down[1] * (c->z - a->z), 1, 0};
  float area = fabsf((b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x)) / 2;
  float share = CRISPNESS * strew_greatest(0, 1 - area * (1 / LARGEST_CRISP_AREA));
  normal += (facet * normal[2] - normal) * share;
  for (int axis = 0; axis < 3; axis++)
    layer->row_normals[axis][column] = normal[axis];
}

static void paint(void *state, size_t row, strew_pixel *pixels) {
  const terrain *layer = state;
  const strew_raster *raster = &layer->raster;
  size_t first = row * raster->width;
  for (size_t x = 0; x < raster->width; x++)
    if (raster->samples[first + x])
      interpolate(layer, x, row, raster->marks[first + x] - 1);
  if (layer->lighting)
    strew_lighting_shade(layer->lighting, row, layer->row_normals, layer->row_colors);
  for (size_t x = 0; x < raster->width; x++)
    if (raster->samples[first + x])
      pixels[x] =
          strew_pixel_over(pixels[x], layer->row_colors[x], strew_raster_cover(raster, first + x));
}

strew_layer strew_terrain_layer(strew_job *job, const strew_scene *scene,
                                const strew_raster **raster) {
  const strew_surface *surface = &scene->surface;
  double exaggeration = choose_exaggeration(scene);
  terrain *layer = strew_job_allocate(job, 1, sizeof *layer);
  strew_corner *corners = strew_job_allocate(job, surface->vertex_count, sizeof *corners);
  strew_pixel *colors =
      strew_job_allocate(job, surface->vertex_count + scene->width, sizeof *colors);
  float *rows = strew_job_allocate(job, 3 * scene->width, sizeof *rows);
  if (!rows)
    return (strew_layer){0};
  const strew_pixel plain = exaggeration > 0 ? (strew_pixel){0.56F, 0.53F, 0.48F, 1}
                                             : (strew_pixel){0.8F, 0.84F, 0.9F, 1};
  for (size_t vertex = 0; vertex < surface->vertex_count; vertex++) {
    double point[3];
    strew_scene_project(scene, vertex, point);
    double z = exaggeration > 0 ? (point[2] - surface->low[2]) * exaggeration : 0;
    corners[vertex] =
        (strew_corner){(float)point[0], (float)point[1], (float)(z * scene->scale[0])};
    colors[vertex] = strew_scene_color(scene, vertex, plain);
  }

  *layer = (terrain){.scene = scene,
                     .corners = corners,
                     .normals = strew_surface_normals(job, surface, exaggeration),
                     .colors = colors,
                     .raster = {.width = scene->width, .height = scene->height},
                     .row_normals = {rows, rows + scene->width, rows + 2 * scene->width},
                     .row_colors = colors + surface->vertex_count};
  *raster = &layer->raster;
  if (strew_rasterise(job, corners, surface->triangles, surface->triangle_count, 0.3,
                      &layer->raster) &&
      exaggeration > 0)
    layer->lighting = strew_lighting_of(job, &layer->raster);
  return (strew_layer){paint, layer};
}
