/* A mesh in an oblique view: flat facets, with their edges where those are far enough apart. */
#include "facets.h"
#include "layers.h"

typedef struct solid {
  const strew_scene *scene;
  const strew_corner *corners;
  strew_raster raster;
} solid;

strew_corner *strew_facet_corners(strew_job *job, const strew_scene *scene) {
  strew_corner *corners = strew_job_allocate(job, scene->surface.vertex_count, sizeof *corners);
  for (size_t vertex = 0; corners && vertex < scene->surface.vertex_count; vertex++) {
    double point[3];
    strew_scene_project(scene, vertex, point);
    const float z = (float)((point[2] - scene->back) * scene->scale[0]);
    corners[vertex] = (strew_corner){(float)point[0], (float)point[1], strew_clamp(z, 0, 1e8F)};
  }
  return corners;
}

strew_pixel strew_facet_light(const strew_corner *corners, const uint32_t indices[3]) {
  const strew_corner a = corners[indices[0]], b = corners[indices[1]], c = corners[indices[2]];
  const float right = (b.y - a.y) * (c.z - a.z) - (b.z - a.z) * (c.y - a.y);
  const float down = (b.z - a.z) * (c.x - a.x) - (b.x - a.x) * (c.z - a.z);
  const float near = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  /* The back of a facet is lit like its front. */
  const float scale =
      copysignf(1, near) / sqrtf(right * right + down * down + near * near + 1e-30F);
  const float facing = strew_greatest(0, (0.66F * near - 0.45F * right - 0.6F * down) * scale);
  const float level = 0.16F + 0.18F * near * scale + facing;
  return (strew_pixel){level, level, level, 1};
}

static void paint(void *state, size_t row, strew_pixel *pixels) {
  const solid *layer = state;
  const strew_raster *raster = &layer->raster;
  for (size_t x = 0, pixel = row * raster->width; x < raster->width; x++, pixel++) {
    if (!raster->samples[pixel])
      continue;
    const uint32_t *indices =
        layer->scene->surface.triangles + 3 * (size_t)(raster->marks[pixel] - 1);
    const strew_slopes slopes = strew_slopes_of(
        &layer->corners[indices[0]], &layer->corners[indices[1]], &layer->corners[indices[2]]);
    float weights[3];
    strew_weights_at(&slopes, (int)x, (int)row, weights);
    strew_pixel color = {0};
    for (int corner = 0; corner < 3; corner++)
      color +=
          strew_scene_color(layer->scene, indices[corner], STREW_PLAIN_FACET) * weights[corner];
    color *= strew_facet_light(layer->corners, indices);
    const float ink = layer->scene->surface.colors.data ? 0.3F : 0.8F;
    color -= color * (strew_pixel){ink, ink, ink, 0} * strew_edge_ink(&slopes, weights);
    pixels[x] = strew_pixel_over(pixels[x], color, strew_raster_cover(raster, pixel));
  }
}

strew_layer strew_solid_layer(strew_job *job, const strew_scene *scene) {
  const strew_corner *corners = strew_facet_corners(job, scene);
  solid *layer = strew_job_allocate(job, 1, sizeof *layer);
  if (!layer)
    return (strew_layer){0};
  *layer = (solid){scene, corners, {.width = scene->width, .height = scene->height}};
  strew_rasterise(job, corners, scene->surface.triangles, scene->surface.triangle_count, 0.3,
                  &layer->raster);
  return (strew_layer){paint, layer};
}
