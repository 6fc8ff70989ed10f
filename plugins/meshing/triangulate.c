/* The step `triangulate`. */
#include <math.h>
#include <strew/triangulate.h>
#include <string.h>

#include "built_in.h"
#include "engines.h"

/* The host's mesh numbers six edges per point in 32 bits. */
#define MOST_QHULL_POINTS 7e8

/* Qhull cannot be interrupted, and is the slower way to the same tetrahedra. */
enum { MOST_AUTO_QHULL_POINTS_IN_SPACE = 20000 };

/* Of evenly spread points. */
#define TETRAHEDRA_PER_POINT 6.6
#define MOST_POINTS_IN_SPACE 7e7

static const char *const engines[] = {"auto", "kernel", "qhull", NULL};

static const strew_param param_table[] = {
    {.name = "engine",
     .help =
         "kernel runs on the device, for 2D points from sample. qhull runs on the host, for any. "
         "Both give the same triangles.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_triangulate_params, engine),
     .choices = engines},
    {0},
};

static const strew_triangulate_params defaults = {.struct_size = sizeof defaults};

static bool uses_kernel(const strew_request *request, bool is_sampled) {
  const strew_triangulate_params *params = request->params;
  return is_sampled && params->engine != STREW_TRIANGULATE_QHULL;
}

static bool asks_qhull_in_space(const strew_triangulate_params *params, double count) {
  return params->engine == STREW_TRIANGULATE_QHULL || count <= MOST_AUTO_QHULL_POINTS_IN_SPACE;
}

static strew_status plan_tetrahedra(strew_context *context, const strew_triangulate_params *params,
                                    strew_plan *plan) {
  if (params->engine == STREW_TRIANGULATE_KERNEL)
    return strew_fail_param(context, "engine",
                            "the kernel engine takes 2D points only; use auto or qhull");
  if (plan->count > MOST_POINTS_IN_SPACE)
    return strew_fail(context, STREW_ERROR_INPUT,
                      "triangulate takes at most %.0f points in 3D, not %.0f", MOST_POINTS_IN_SPACE,
                      plan->count);
  plan->kind = STREW_KIND_MESH;
  plan->tetrahedron_count = TETRAHEDRA_PER_POINT * plan->count;
  plan->triangle_count = 4 * sqrt(plan->count);
  plan->why_not_local = "only triangles can be cut into parts, and not tetrahedra";
  plan->result_bytes += plan->tetrahedron_count * 4 * sizeof(uint32_t);
  plan->scratch_bytes = plan->count * (asks_qhull_in_space(params, plan->count) ? 2400 : 330);
  plan->is_on_host = true;
  return STREW_OK;
}

static const char *why_not_local(const strew_domain *domain, const strew_plan *input) {
  if (input->widest_gap > 0)
    return NULL;
  return domain->unbounded
             ? "its triangles could be of any size; it needs all the points of a sample, and "
               "select "
               "can follow"
             : "its triangles could be of any size; it needs all the points of a sample, and "
               "with a field or classes a plain box and outline: true";
}

static strew_status plan_triangulate(strew_context *context, const strew_request *request,
                                     strew_plan *plan) {
  const strew_triangulate_params *params = request->params;
  if (plan->kind != STREW_KIND_POINTS && plan->kind != STREW_KIND_MESH)
    return strew_fail(context, STREW_ERROR_INPUT, "triangulate needs points, but gets %s%s",
                      plan->kind == STREW_KIND_NONE ? "" : "a ", strew_kind_name(plan->kind));
  if (plan->dimensions == 3)
    return plan_tetrahedra(context, params, plan);
  if (params->engine == STREW_TRIANGULATE_KERNEL && !plan->is_sampled)
    return strew_fail_param(context, "engine",
                            "the kernel engine takes points from sample only; use auto or qhull");
  const bool is_kernel = uses_kernel(request, plan->is_sampled);
  if (!is_kernel && plan->count > MOST_QHULL_POINTS)
    return strew_fail_param(context, "engine", "Qhull takes at most %.0f points",
                            MOST_QHULL_POINTS);
  const strew_sampling *sampling = request->input ? strew_result_sampling(request->input) : NULL;
  plan->kind = STREW_KIND_MESH;
  plan->triangle_count = 2 * plan->count;
  plan->reach = 2 * plan->widest_gap;
  strew_plan_local_unless(plan, why_not_local(request->domain, plan));
  plan->result_bytes += plan->triangle_count * 3 * sizeof(uint32_t);
  plan->scratch_bytes = plan->count * (is_kernel ? 40 : 750);
  plan->scalar_seconds = plan->count * (is_kernel ? 6e-7 : 1e-7);
  plan->is_on_host = !is_kernel && !strew_is_trimming(request->domain) &&
                     !(sampling && strew_is_trimming(&sampling->domain));
  return STREW_OK;
}

static bool is_same_region(const strew_region *a, const strew_region *b) {
  return a && b ? a->shape == b->shape && a->center.values[0] == b->center.values[0] &&
                      a->center.values[1] == b->center.values[1] && a->radius == b->radius &&
                      a->inner_radius == b->inner_radius && a->polygon == b->polygon &&
                      a->holes == b->holes
                : a == b;
}

static bool is_same_domain(const strew_domain *a, const strew_domain *b) {
  bool is_same =
      a->mask == b->mask && a->invert == b->invert && is_same_region(a->region, b->region);
  for (int axis = 0; axis < 2; axis++)
    is_same &= a->size.values[axis] == b->size.values[axis] &&
               a->origin.values[axis] == b->origin.values[axis];
  return is_same;
}

static void refuse_empty_mesh(strew_job *job, const strew_points *points, bool is_masked) {
  const size_t count = strew_result_count(points);
  if (is_masked)
    strew_job_fail(
        job, STREW_ERROR_INPUT,
        "no triangle of the %zu points lies inside the mask or region; sample more finely", count);
  else if (count < 3)
    strew_job_fail(job, STREW_ERROR_INPUT, "a triangle needs three points, but there %s %zu",
                   count == 1 ? "is" : "are", count);
  else
    strew_job_fail(job, STREW_ERROR_INPUT,
                   "all %zu points lie on one line, so they make no triangle", count);
}

static strew_result *run_in_space(strew_job *job, const strew_request *request) {
  const double count = (double)strew_result_count(request->input);
  strew_mesh *mesh = strew_job_derive(job, request->input);
  if (mesh)
    strew_fill_with_tetrahedra(job, mesh, request->domain,
                               asks_qhull_in_space(request->params, count));
  return mesh;
}

static strew_result *run_triangulate(strew_job *job, const strew_request *request) {
  const strew_points *points = request->input;
  if (strew_result_dimensions(points) == 3)
    return run_in_space(job, request);
  const strew_sampling *sampling = strew_result_sampling(points);
  const bool has_own_shape = sampling && strew_is_trimming(&sampling->domain);
  const bool has_other_shape = strew_is_trimming(request->domain) &&
                               !(sampling && is_same_domain(&sampling->domain, request->domain));
  const bool is_too_few = request->domain->part.is_set && strew_result_count(points) < 3;
  strew_triangle_list list =
      is_too_few ? (strew_triangle_list){.corners = strew_job_buffer(job, 0, 1)}
      : uses_kernel(request, sampling != NULL) ? strew_triangulate_sample(job, points)
                                               : strew_triangulate_any(job, points);
  const bool is_masked = has_own_shape || (has_other_shape && list.count);
  if (has_own_shape)
    list = strew_trim_to_domain(job, points, list, &sampling->domain, sampling->min_distance);
  if (has_other_shape)
    list = strew_trim_to_domain(job, points, list, request->domain, 0);
  if (!list.count && !request->domain->part.is_set)
    refuse_empty_mesh(job, points, is_masked);
  strew_mesh *mesh = strew_job_derive(job, points);
  strew_job_set_triangles(job, mesh, list.count, list.corners);
  return mesh;
}

const strew_step strew_triangulate_step = {
    .table =
        {"triangulate",
         "Joins points into a Delaunay mesh: triangles or, in 3D, tetrahedra, inside the domain.",
         param_table, &defaults, sizeof defaults},
    .plan = plan_triangulate,
    .run = run_triangulate,
};

void strew_triangulate_init(strew_triangulate_params *params, size_t struct_size) {
  strew_params_init(&strew_triangulate_step.table, params, struct_size);
}

strew_status strew_triangulate(strew_context *context, const strew_domain *domain,
                               const strew_points *points, const strew_triangulate_params *params,
                               strew_mesh **mesh) {
  return strew_step_call(context, &strew_triangulate_step, domain, points, params, mesh);
}
