#include "wedges.h"

#include <math.h>

#include "common/values.h"

enum { MEASURING_DARTS = 1 << 14, TRIANGLES_PER_REPORT = 1 << 16 };

typedef struct mesh_view {
  const double *positions;
  const u32 *triangles;
  size_t width, triangle_count;
  strew_values heights; /* The z of a 2D mesh. */
} mesh_view;

static strew_status view_mesh(strew_context *context, const strew_mesh *mesh, mesh_view *view) {
  *view = (mesh_view){0};
  if (strew_result_kind(mesh) != STREW_KIND_MESH)
    return strew_fail_param(context, "surface", "a surface must be a mesh, not %s",
                            strew_result_kind(mesh) == STREW_KIND_GRID ? "a grid" : "points");
  view->width = (size_t)strew_result_dimensions(mesh);
  view->triangle_count = strew_result_triangle_count(mesh);
  if (!view->triangle_count)
    return strew_fail_param(context, "surface", "the surface has no triangles");
  view->positions = strew_result_positions(context, mesh);
  view->triangles = strew_result_triangles(context, mesh);
  const strew_attribute *height = view->width == 2 ? strew_result_attribute(mesh, "height") : NULL;
  if (height)
    view->heights = (strew_values){strew_result_values(context, mesh, "height"), height->type, 1};
  return view->positions && view->triangles && (!height || view->heights.data) ? STREW_OK
                                                                               : STREW_ERROR_MEMORY;
}

static double dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Cuts a triangle along the height over its longest side. Returns how many of the halves have an
 * area. `low` and `high` are set to its bounds. */
static size_t cut_triangle(const mesh_view *view, size_t triangle, surface_wedge wedges[2],
                           double low[3], double high[3]) {
  double corners[3][3] = {{0}};
  for (size_t corner = 0; corner < 3; corner++) {
    const size_t vertex = view->triangles[3 * triangle + corner];
    for (size_t axis = 0; axis < view->width; axis++)
      corners[corner][axis] = view->positions[vertex * view->width + axis];
    if (view->heights.data)
      corners[corner][2] = strew_value_at(&view->heights, vertex, 0);
  }
  double sides[3][3];
  int base = 0;
  for (int side = 0; side < 3; side++) {
    for (int axis = 0; axis < 3; axis++) {
      const double value = corners[side][axis];
      sides[side][axis] = corners[(side + 1) % 3][axis] - value;
      low[axis] = side && low[axis] < value ? low[axis] : value;
      high[axis] = side && high[axis] > value ? high[axis] : value;
    }
    base = dot(sides[side], sides[side]) > dot(sides[base], sides[base]) ? side : base;
  }
  const int top = (base + 2) % 3;
  const double squared = dot(sides[base], sides[base]);
  const double foot = -dot(sides[top], sides[base]) / squared;
  size_t count = 0;
  for (int end = 0; end < 2; end++) {
    double flat[3];
    double rise[3];
    for (int axis = 0; axis < 3; axis++) {
      flat[axis] = (foot - end) * sides[base][axis];
      rise[axis] = -sides[top][axis] - foot * sides[base][axis];
    }
    const double flat_length = sqrt(dot(flat, flat));
    const double rise_length = sqrt(dot(rise, rise));
    /* Below this, a leg is only rounding. NaN, from a hole in terrain, fails the test too. */
    const double least = sqrt(squared) * 0x1p-48;
    if (!(flat_length > least && rise_length > least))
      continue;
    const bool is_steep = rise_length > flat_length;
    surface_wedge *wedge = &wedges[count++];
    *wedge = (surface_wedge){.length = is_steep ? rise_length : flat_length,
                             .width = is_steep ? flat_length : rise_length,
                             .triangle = (u32)triangle,
                             .is_mirrored = end != is_steep};
    for (int axis = 0; axis < 3; axis++) {
      wedge->tip[axis] = corners[is_steep ? top : (base + end) % 3][axis];
      wedge->along[axis] = is_steep ? -rise[axis] : flat[axis];
      wedge->across[axis] = is_steep ? -flat[axis] : rise[axis];
    }
  }
  return count;
}

strew_status strew_surface_area(strew_context *context, const strew_mesh *mesh,
                                const strew_domain *domain, double *area) {
  mesh_view view;
  const strew_status status = view_mesh(context, mesh, &view);
  *area = 0;
  for (size_t triangle = 0; status == STREW_OK && triangle < view.triangle_count; triangle++) {
    surface_wedge wedges[2];
    double low[3];
    double high[3];
    double part = 0;
    for (size_t count = cut_triangle(&view, triangle, wedges, low, high); count--;)
      part += wedges[count].length * wedges[count].width / 2;
    for (int axis = 0; axis < domain->size.count && part > 0; axis++) {
      const double from = domain->origin.values[axis];
      const double within =
          fmin(high[axis], from + domain->size.values[axis]) - fmax(low[axis], from);
      part *= within < 0 ? 0 : high[axis] > low[axis] ? within / (high[axis] - low[axis]) : 1;
    }
    *area += part;
  }
  return status;
}

/* The share of the wedges' area that is on the ground, and never quite 0. */
static double share_on_ground(const strew_scene *scene) {
  strew_scene unbounded = *scene;
  unbounded.ground.map = (ground_map){0};
  u64 stream = 0;
  int hits = 0;
  thin_disc disc = {0};
  for (int dart = 0; dart < MEASURING_DARTS && strew_draw_spot(&unbounded, &stream, &disc); dart++)
    hits += strew_ground_holds(&scene->ground, disc.at);
  if (hits)
    return (double)hits / MEASURING_DARTS;
  const double *size = scene->domain.size.values;
  return fmin(0.5 / MEASURING_DARTS, fmax(size[0], size[2]) * fmax(size[1], size[2]) /
                                         scene->areas[scene->wedge_count - 1]);
}

void strew_set_surface(strew_scene *scene) {
  strew_job *job = scene->job;
  mesh_view view;
  scene->dimensions = 3;
  scene->measure_dimensions = 2;
  if (!strew_job_check(job, view_mesh(strew_job_context(job), scene->source, &view)))
    return;
  scene->wedge_buffer = strew_job_buffer(job, 2 * view.triangle_count, sizeof(surface_wedge));
  surface_wedge *wedges = strew_job_fill(job, scene->wedge_buffer);
  double *areas = strew_job_allocate(job, 2 * view.triangle_count, sizeof *areas);
  size_t count = 0;
  bool has_water = false;
  for (size_t triangle = 0; areas && triangle < view.triangle_count; triangle++) {
    if (triangle % TRIANGLES_PER_REPORT == 0 && !strew_job_progress(job, 0))
      return;
    double low[3];
    double high[3];
    const size_t end = count + cut_triangle(&view, triangle, wedges + count, low, high);
    const u32 found = end > count ? strew_ground_survey(&scene->ground, low, high) : 0;
    if (!(found & SOME_LAND))
      continue;
    has_water |= (found & SOME_WATER) != 0;
    for (int axis = 0; axis < 3; axis++) {
      scene->low[axis] = count && scene->low[axis] < low[axis] ? scene->low[axis] : low[axis];
      scene->high[axis] = count && scene->high[axis] > high[axis] ? scene->high[axis] : high[axis];
    }
    for (; count < end; count++)
      areas[count] =
          (count ? areas[count - 1] : 0) + wedges[count].length * wedges[count].width / 2;
  }
  if (!areas)
    return;
  if (!count) {
    strew_job_check(job, strew_fail_param(strew_job_context(job), "surface",
                                          "the surface has no triangle with an area%s",
                                          scene->ground.map.axes ? " inside the domain" : ""));
    return;
  }
  scene->wedges = wedges;
  scene->wedge_count = count;
  scene->areas = areas;
  scene->measure = areas[count - 1] * (has_water ? share_on_ground(scene) : 1);
}

void strew_add_normals(const strew_scene *scene, const thin_disc *discs, strew_points *points) {
  if (!strew_job_ok(scene->job))
    return;
  const size_t count = strew_result_count(points);
  strew_buffer *buffer = strew_job_buffer(scene->job, count, 3 * sizeof(float));
  float *normals = strew_job_fill(scene->job, buffer);
  const surface_wedge *wedges = strew_job_view(scene->job, scene->wedge_buffer);
  for (size_t index = 0; wedges && index < count; index++) {
    const surface_wedge *wedge = &wedges[discs[index].source];
    double cross[3];
    for (int axis = 0; axis < 3; axis++)
      cross[axis] = wedge->along[(axis + 1) % 3] / wedge->length * wedge->across[(axis + 2) % 3] -
                    wedge->along[(axis + 2) % 3] / wedge->length * wedge->across[(axis + 1) % 3];
    const double scale = (wedge->is_mirrored ? -1 : 1) / sqrt(dot(cross, cross));
    for (size_t axis = 0; axis < 3; axis++)
      normals[3 * index + axis] = (float)(cross[axis] * scale) + 0.0F;
  }
  strew_job_set_attribute(scene->job, points, (strew_attribute){"normal", STREW_F32, 3}, buffer);
}
