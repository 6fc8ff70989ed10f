#include "dots.h"

#include <math.h>
#include <stdlib.h>

static const strew_pixel ink = {0.008F, 0.014F, 0.03F, 1};
static const strew_pixel mist = {0.72F, 0.78F, 0.86F, 1};

/* The first is also that of plain spheres. */
static const strew_pixel class_colors[] = {
    {0.045F, 0.230F, 0.600F, 1}, {0.870F, 0.260F, 0.020F, 1}, {0.030F, 0.380F, 0.110F, 1},
    {0.600F, 0.025F, 0.060F, 1}, {0.260F, 0.110F, 0.520F, 1}, {0.800F, 0.560F, 0.020F, 1},
    {0.030F, 0.480F, 0.560F, 1}, {0.800F, 0.200F, 0.480F, 1}, {0.240F, 0.100F, 0.040F, 1},
    {0.200F, 0.210F, 0.230F, 1},
};

enum { CLASS_COLORS = sizeof class_colors / sizeof *class_colors, PROBES = 31, RANK = 3 };

/* The distance to the third nearest other place. Unlike that to the nearest, it is about the same
 * for even and for random points. Infinite if there is no other place. */
static double spacing_at(const strew_scene *scene, size_t probe) {
  const strew_surface *surface = &scene->surface;
  double centre[3], nearest[RANK] = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
  strew_surface_position(surface, probe, centre);
  for (size_t vertex = 0; vertex < surface->vertex_count; vertex++) {
    double point[3];
    strew_surface_position(surface, vertex, point);
    const double x = point[0] - centre[0], y = point[1] - centre[1];
    const double z = scene->is_oblique ? point[2] - centre[2] : 0;
    const double square = x * x + y * y + z * z;
    if (square >= nearest[RANK - 1] || square == 0)
      continue;
    int place = RANK - 1;
    for (; place > 0 && square < nearest[place - 1]; place--)
      nearest[place] = nearest[place - 1];
    nearest[place] = square;
  }
  return sqrt(nearest[RANK - 1]);
}

/* The median over a few points. */
static double usual_spacing(strew_job *job, const strew_scene *scene) {
  const size_t count = scene->surface.vertex_count;
  double spacings[PROBES] = {0};
  for (size_t probe = 0; probe < PROBES && count && strew_job_progress(job, 0); probe++) {
    const double spacing = spacing_at(scene, (2 * probe + 1) * count / (2 * PROBES));
    size_t place = probe;
    for (; place > 0 && spacing < spacings[place - 1]; place--)
      spacings[place] = spacings[place - 1];
    spacings[place] = spacing;
  }
  return spacings[PROBES / 2];
}

void strew_choose_dots(strew_job *job, const strew_result *result, const strew_write_params *params,
                       strew_scene *scene) {
  scene->classes = strew_values_of(job, result, "class");
  scene->radius = params->dot_radius;
  if (!(scene->radius > 0))
    scene->radii = strew_values_of(job, result, "radius");
  scene->is_radius_chosen = !(scene->radius > 0) && !scene->radii.data;
  if (!scene->is_radius_chosen)
    return;
  /* Colours need more ink than black does to be told apart. */
  const bool is_colored = scene->surface.colors.data || scene->classes.data;
  const double share = scene->is_oblique ? 0.36 : is_colored ? 0.33 : 0.2;
  double extent = 0;
  for (int axis = 0; axis < 2 + scene->is_oblique; axis++)
    extent = fmax(extent, scene->box[1][axis] - scene->box[0][axis]);
  scene->radius = fmin(share * usual_spacing(job, scene), extent / (scene->is_oblique ? 16 : 95));
}

double strew_dot_radius(const strew_scene *scene, size_t vertex) {
  if (!scene->radii.data)
    return scene->radius;
  const double radius =
      strew_value_at(&scene->radii, strew_surface_element(&scene->surface, vertex), 0);
  return radius > 0 && isfinite(radius) ? radius : 0;
}

static int from_back_to_front(const void *first, const void *second) {
  const strew_dot *a = first;
  const strew_dot *b = second;
  if (a->depth != b->depth)
    return a->depth < b->depth ? -1 : 1;
  return a->vertex < b->vertex ? -1 : 1;
}

/* Across, up and towards a lamp that is high on the left, in pixels. Each is within `side` of 0. */
static void seen_from_lamp(const strew_dot *dot, float thickness, float place[3]) {
  const float near = dot->depth * thickness;
  place[0] = 0.707F * dot->x + 0.707F * near;
  place[1] = 0.566F * dot->x - 0.6F * dot->y - 0.566F * near;
  place[2] = 0.424F * near - 0.424F * dot->x - 0.8F * dot->y;
}

/* Dims each sphere by how far it lies behind the first in its ray from the lamp. That shows the
 * shape of the whole cloud, which the spheres' own shading does not. */
static void cast_shadows(strew_job *job, const strew_scene *scene, strew_dot *dots, size_t count) {
  const float thickness = (float)((scene->front - scene->back) * scene->scale[0]);
  const float side = (float)(scene->width + scene->height) + thickness;
  double radii = 0;
  for (size_t i = 0; i < count; i++)
    radii += dots[i].radius;
  const float ray = strew_greatest((float)(2.5 * radii / (double)count), side / 512);
  const size_t rays = (size_t)(2 * side / ray) + 1;
  float *firsts = strew_job_allocate(job, rays * rays, sizeof *firsts);
  for (size_t turn = 0; firsts && turn < 2 * count; turn++) {
    strew_dot *dot = &dots[turn < count ? turn : turn - count];
    float place[3];
    seen_from_lamp(dot, thickness, place);
    float *first = firsts + (size_t)strew_clamp((place[0] + side) / ray, 0, (float)rays - 1) +
                   (size_t)strew_clamp((place[1] + side) / ray, 0, (float)rays - 1) * rays;
    *first = strew_greatest(*first, place[2] + side);
    const float gap = (*first - place[2] - side) / (4 * ray);
    dot->light = 0.42F + 0.88F / (1 + gap * gap);
  }
}

strew_dot *strew_dots_of(strew_job *job, const strew_scene *scene) {
  const size_t count = scene->surface.vertex_count;
  strew_dot *dots = strew_job_allocate(job, count + 1, sizeof *dots);
  if (!dots)
    return NULL;
  const double side = (double)(scene->width > scene->height ? scene->width : scene->height);
  for (size_t vertex = 0; vertex < count; vertex++) {
    double point[3];
    strew_scene_project(scene, vertex, point);
    double radius = fmin(strew_dot_radius(scene, vertex) * scene->scale[0], 2 * side);
    if (scene->is_radius_chosen && !(radius > 0))
      radius = fmax(side / 100, 1);
    /* Spheres that do not overlap hide each other in the order of their centres. On a map, small
     * dots lie on large ones. */
    const double depth = scene->is_oblique ? (point[2] - scene->back) / (scene->front - scene->back)
                                           : 1 / (1 + radius);
    dots[vertex] = (strew_dot){.x = (float)point[0],
                               .y = (float)point[1],
                               .radius = (float)radius,
                               .depth = strew_clamp((float)depth, 0, 1),
                               .light = 1,
                               .vertex = (uint32_t)vertex};
  }
  if (scene->is_oblique || scene->radii.data)
    qsort(dots, count, sizeof *dots, from_back_to_front);
  if (scene->is_oblique && count > 1 && scene->front - scene->back < 1e6 / scene->scale[0])
    cast_shadows(job, scene, dots, count);
  return dots;
}

strew_pixel strew_dot_color(const strew_scene *scene, const strew_dot *dot) {
  strew_pixel color = scene->is_oblique ? class_colors[0] : ink;
  if (scene->classes.data) {
    const double number = fabs(
        strew_value_at(&scene->classes, strew_surface_element(&scene->surface, dot->vertex), 0));
    color = class_colors[number < 0x1p63 ? (uint64_t)number % CLASS_COLORS : CLASS_COLORS - 1];
  }
  color = strew_scene_color(scene, dot->vertex, color);
  const float distance = scene->is_oblique ? 1 - dot->depth : 0;
  return color + (mist - color) * (strew_pixel){1, 1, 1, 0} * (0.5F * distance * distance);
}
