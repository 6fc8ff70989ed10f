#include "shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct visit_params {
  size_t struct_size;
  void (*visit)(strew_job *job, const strew_domain *domain, void *user);
  void *user;
} visit_params;

static strew_status plan_visit(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  (void)context, (void)request;
  plan->is_on_host = true;
  return STREW_OK;
}

static strew_result *run_visit(strew_job *job, const strew_request *request) {
  const visit_params *params = request->params;
  params->visit(job, request->domain, params->user);
  return strew_job_points(job, 2, 0, strew_job_buffer(job, 0, 1));
}

strew_status in_step(strew_context *context, const strew_domain *domain,
                     void (*visit)(strew_job *job, const strew_domain *domain, void *user),
                     void *user) {
  static const strew_param none[] = {{0}};
  const visit_params params = {sizeof params, visit, user};
  const strew_step step = {
      .table = {"visit", "", none, &params, sizeof params}, .plan = plan_visit, .run = run_visit};
  return strew_step_call(context, &step, domain, NULL, &params, NULL);
}

static void look(strew_job *job, const strew_domain *domain, void *user) {
  seen_domain *seen = user;
  *seen = (seen_domain){.domain = *domain};
  if (domain->region) {
    seen->region = *domain->region;
    seen->domain.region = &seen->region;
  }
  strew_job_check(job, strew_host_region(strew_job_context(job), domain, &seen->map, &seen->words));
}

static void look_and_measure(strew_job *job, const strew_domain *domain, void *user) {
  seen_domain *seen = user;
  look(job, domain, user);
  strew_job_check(job, strew_domain_share(strew_job_context(job), domain, &seen->share));
  seen->measure = strew_job_domain_measure(job, domain);
}

strew_status see(strew_context *context, const strew_domain *domain, seen_domain *seen) {
  return in_step(context, domain, look, seen);
}

strew_status see_and_measure(strew_context *context, const strew_domain *domain,
                             seen_domain *seen) {
  return in_step(context, domain, look_and_measure, seen);
}

strew_domain domain_with(const strew_region *region, int axes, double x, double y, double z) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){axes, {x, y, z}};
  domain.region = region;
  return domain;
}

strew_points *points_of(strew_context *context, int axes, size_t count, const double *positions) {
  strew_points *points = NULL;
  assert_ok(context, strew_points_create(context, axes, count, positions, &points));
  return points;
}

static strew_mesh *mesh_of(strew_context *context, size_t count, const double *positions,
                           size_t triangle_count, uint32_t *triangles) {
  strew_points *points = points_of(context, 3, count, positions);
  strew_mesh *mesh = NULL;
  assert_ok(context, strew_mesh_create(context, points, triangle_count, triangles, &mesh));
  strew_result_free(points);
  free(triangles);
  return mesh;
}

strew_mesh *soup_of(strew_context *context, size_t triangle_count, const double *corners) {
  uint32_t *triangles = calloc(triangle_count, 3 * sizeof *triangles);
  for (uint32_t index = 0; index < 3 * triangle_count; index++)
    triangles[index] = index;
  return mesh_of(context, 3 * triangle_count, corners, triangle_count, triangles);
}

double *add_box(double *corners, const double low[3], const double high[3]) {
  static const int quad[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
  for (int face = 0; face < 6; face++) {
    for (int corner = 0; corner < 6; corner++, corners += 3) {
      const int *at = quad[face % 2 ? corner : 5 - corner];
      const int ends[3] = {face % 2, at[0], at[1]};
      for (int turn = 0; turn < 3; turn++)
        corners[(face / 2 + turn) % 3] = (ends[turn] ? high : low)[(face / 2 + turn) % 3];
    }
  }
  return corners;
}

strew_mesh *torus_mesh(strew_context *context, uint32_t around, uint32_t across) {
  const uint32_t count = around * across;
  double *positions = calloc(count, 3 * sizeof *positions);
  uint32_t *triangles = calloc(count, 6 * sizeof *triangles);
  for (uint32_t index = 0; index < count; index++) {
    const uint32_t ring = index / across;
    const double u = 2 * M_PI * ring / around;
    const double v = 2 * M_PI * (index % across) / across;
    memcpy(positions + 3 * index, (double[]){(3 + cos(v)) * cos(u), (3 + cos(v)) * sin(u), sin(v)},
           3 * sizeof(double));
    const uint32_t up = ring * across + (index + 1) % across;
    const uint32_t on = (index + across) % count;
    const uint32_t both = (up + across) % count;
    memcpy(triangles + 6 * index, (uint32_t[]){index, on, both, index, both, up},
           6 * sizeof(uint32_t));
  }
  strew_mesh *mesh = mesh_of(context, count, positions, 2 * (size_t)count, triangles);
  free(positions);
  return mesh;
}

strew_points *spiky_polygon(strew_context *context, size_t count, double inner, uint64_t seed) {
  double *corners = calloc(count, 2 * sizeof *corners);
  for (size_t corner = 0; corner < count; corner++) {
    const double radius = inner + (1 - inner) * next_random(&seed);
    corners[2 * corner] = radius * cos(2 * M_PI * (double)corner / (double)count);
    corners[2 * corner + 1] = radius * sin(2 * M_PI * (double)corner / (double)count);
  }
  strew_points *polygon = points_of(context, 2, count, corners);
  free(corners);
  return polygon;
}

bool polygon_contains(const double *corners, size_t count, double x, double y) {
  bool is_inside = false;
  for (size_t corner = 0; corner < count; corner++) {
    const double *a = corners + 2 * corner;
    const double *b = corners + 2 * ((corner + 1) % count);
    if ((a[1] > y) != (b[1] > y))
      is_inside ^= x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
  }
  return is_inside;
}
