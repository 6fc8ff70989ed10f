/* The step `subdivide`. */
#include <strew/subdivide.h>

#include "net.h"

/* So that the sides of triangles can be numbered in 32 bits. */
#define MOST_TRIANGLES 1e9

/* Enough for any edge that doubles can halve, and that memory can hold the pieces of. */
enum { MOST_ROUNDS = 64 };

static const char *const methods[] = {"flat", "loop", NULL};

static const strew_param param_table[] = {
    {.name = "method",
     .help = "flat keeps the shape. loop rounds it, and first joins vertices at the same position.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_subdivide_params, method),
     .choices = methods},
    {.name = "levels",
     .help = "Each level makes four triangles of one. By default 1.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_subdivide_params, levels),
     .minimum = 1,
     .maximum = 14},
    {.name = "max_edge",
     .help = "In place of levels: goes on until no edge is longer. flat splits only the edges that "
             "are, and loop takes whole levels.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_subdivide_params, max_edge),
     .maximum = INFINITY},
    {0},
};

static const strew_subdivide_params defaults = {.struct_size = sizeof defaults};

static int levels_of(const strew_subdivide_params *params) {
  return params->levels ? params->levels : 1;
}

/* Scales a mesh's plan to so many triangles, and refuses too many. */
static strew_status plan_growth(strew_context *context, const strew_request *request,
                                double triangles, strew_plan *plan) {
  const char *param =
      ((const strew_subdivide_params *)request->params)->max_edge > 0 ? "max_edge" : "levels";
  if (!(triangles <= MOST_TRIANGLES))
    return strew_fail_param(context, param,
                            "%s would make about %.3g triangles, and the most is %.0g", param,
                            triangles, MOST_TRIANGLES);
  const double width = request->input ? (double)strew_net_width(request->input) : 3;
  plan->result_bytes *= triangles / fmax(1, plan->triangle_count);
  plan->count += (triangles - plan->triangle_count) / 2;
  plan->triangle_count = triangles;
  plan->tetrahedron_count = 0;
  plan->scratch_bytes = plan->result_bytes + plan->count * width * sizeof(double) + triangles * 16;
  return strew_plan_check_size(context, plan, param);
}

static strew_status plan_subdivide(strew_context *context, const strew_request *request,
                                   strew_plan *plan) {
  const strew_subdivide_params *params = request->params;
  if (plan->kind != STREW_KIND_MESH)
    return strew_fail(context, STREW_ERROR_INPUT, "subdivide needs a mesh, but gets %s%s",
                      plan->kind == STREW_KIND_GRID ? "a " : "", strew_kind_name(plan->kind));
  if (params->levels && params->max_edge > 0)
    return strew_fail_param(context, "max_edge", "give levels or max_edge, not both");
  plan->is_on_host = true;
  plan->is_sampled = false;
  /* What a max_edge makes depends on the mesh's lengths, so the run checks that. */
  const int levels = params->max_edge > 0 ? 0 : levels_of(params);
  return plan_growth(context, request, ldexp(plan->triangle_count, 2 * levels), plan);
}

/* About how many triangles remain once no edge is longer than `max_edge`; 0 if none is now. */
static double final_triangles(const strew_net *net, double max_edge) {
  double total = 0;
  bool is_fine = true;
  for (const uint32_t *at = net->triangles; at < net->triangles + 3 * net->triangle_count;
       at += 3) {
    strew_vector sides[3];
    double longest = 0;
    for (int side = 0; side < 3; side++) {
      sides[side] = strew_minus(strew_vector_at(strew_net_row(net, at[side])),
                                strew_vector_at(strew_net_row(net, at[(side + 1) % 3])));
      longest = fmax(longest, strew_length(sides[side]));
    }
    const double area = strew_length(strew_cross_product(sides[0], sides[1])) / 2;
    is_fine &= longest <= max_edge;
    /* Edges end between half the limit and the limit. Each halving makes three of a sliver. */
    const double steps = longest / max_edge;
    total += steps > 1 ? fmax(7 * area / max_edge / max_edge, 2 * steps * sqrt(steps)) : 1;
  }
  return is_fine ? 0 : total;
}

static bool split(strew_job *job, const strew_subdivide_params *params, strew_net *net) {
  return params->method == STREW_SUBDIVIDE_LOOP
             ? strew_net_split_smoothly(job, net)
             : strew_net_split_flat(job, net, params->max_edge > 0 ? params->max_edge : -1);
}

static void split_to_length(strew_job *job, const strew_request *request, strew_net *net) {
  const strew_subdivide_params *params = request->params;
  strew_context *context = strew_job_context(job);
  for (int round = 0; round < MOST_ROUNDS; round++) {
    const double now = (double)net->triangle_count;
    const double wanted = final_triangles(net, params->max_edge);
    if (wanted == 0)
      return;
    const double coming = params->method == STREW_SUBDIVIDE_LOOP ? fmax(wanted, 4 * now) : wanted;
    strew_plan plan = strew_plan_of(request->input);
    if (!strew_job_check(job, plan_growth(context, request, coming, &plan)) ||
        !strew_job_progress(job, now / coming) || !split(job, params, net))
      return;
  }
  strew_job_check(job, strew_fail_param(context, "max_edge",
                                        "the mesh is too far from the origin for edges of %g",
                                        params->max_edge));
}

static strew_result *run_subdivide(strew_job *job, const strew_request *request) {
  const strew_subdivide_params *params = request->params;
  strew_net net;
  if (!strew_net_of(job, request->input, params->method == STREW_SUBDIVIDE_LOOP, &net))
    return NULL;
  if (!net.triangle_count)
    strew_job_fail(job, STREW_ERROR_INPUT, "the mesh has no triangle to subdivide");
  else if (params->max_edge > 0)
    split_to_length(job, request, &net);
  else
    for (int left = levels_of(params); left && strew_job_progress(job, ldexp(1, -2 * left)); left--)
      split(job, params, &net);
  return strew_job_ok(job) ? strew_net_mesh(job, &net, request->input) : NULL;
}

const strew_step strew_subdivide_step = {
    .table = {"subdivide", "Splits a mesh's triangles, flat or smoothly, with their attributes.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_subdivide,
    .run = run_subdivide,
};

void strew_subdivide_init(strew_subdivide_params *params, size_t struct_size) {
  strew_params_init(&strew_subdivide_step.table, params, struct_size);
}

strew_status strew_subdivide(strew_context *context, const strew_mesh *mesh,
                             const strew_subdivide_params *params, strew_mesh **output) {
  return strew_step_call(context, &strew_subdivide_step, NULL, mesh, params, output);
}
