#include "part.h"

#include "built_in.h"
#include "catalog.h"
#include "common/parts.h"
#include "dialect/hash.h"
#include "sample/args.h"

/* Along an outline, triangles are up to this much wider than elsewhere. */
#define GAP_ALLOWANCE 1.3

double strew_least_spacing(double spacing, const strew_field *field) {
  return field->grid ? fmin(field->range[0], field->range[1]) : spacing;
}

double strew_greatest_spacing(double spacing, const strew_field *field) {
  return field->grid ? fmax(field->range[0], field->range[1]) : spacing;
}

static double least_spacing(const strew_sample_params *params) {
  double least = params->class_count
                     ? INFINITY
                     : strew_least_spacing(params->min_distance, &params->min_distance_field);
  for (size_t index = 0; index < params->class_count; index++)
    least = fmin(least, strew_least_spacing(params->classes[index].min_distance,
                                            &params->classes[index].min_distance_field));
  return least;
}

/* Every spot is blocked, by a point of the last class or by the radii of two. 0 if not known. */
static double widest_gap(const strew_sample_params *params) {
  double widest = strew_greatest_spacing(params->min_distance, &params->min_distance_field);
  for (size_t index = 0; index < params->class_count; index++) {
    const strew_sample_class *kind = &params->classes[index];
    const double greatest = strew_greatest_spacing(kind->min_distance, &kind->min_distance_field);
    if (greatest == 0)
      return 0;
    widest = fmax(widest, fmax(greatest, 2 * kind->radius));
  }
  return GAP_ALLOWANCE * widest;
}

static const char *why_not_local(const strew_domain *domain, const strew_sample_params *params) {
  bool has_count = params->count;
  for (size_t index = 0; index < params->class_count; index++)
    has_count |= params->classes[index].count != 0;
  if (has_count)
    return "a count belongs to a whole domain; give a min_distance alone";
  if (params->order == STREW_ORDER_PROGRESSIVE)
    return "a progressive order belongs to a whole domain";
  if (domain->periodic)
    return "the sides of a periodic domain depend on each other";
  return domain->unbounded && params->outline ? "there is no border for an outline" : NULL;
}

void strew_plan_part(const strew_domain *domain, const strew_sample_params *params,
                     strew_plan *plan) {
  strew_plan_local_unless(plan, why_not_local(domain, params));
  plan->has_spacing = true;
  /* Only the plane's sampler can add the rim that a hull needs. Other points are also trimmed to a
   * mask by measures of the whole. */
  const bool has_small_triangles = domain->unbounded || plan->is_sampled ||
                                   (params->outline && !domain->mask && !domain->region);
  plan->widest_gap = has_small_triangles && !params->fixed ? widest_gap(params) : 0;
  if (domain->unbounded)
    strew_plan_add_ranged(plan, "id", sizeof(u64));
}

u32 strew_part_rounds(const strew_domain *domain, const strew_sample_params *params) {
  const strew_domain window = strew_domain_window(domain);
  const double side = fmin(window.size.values[0], window.size.values[1]) / least_spacing(params);
  /* More points take more rounds, and their margin is a smaller share. */
  return (u32)fmin(STREW_PART_MOST_ROUNDS,
                   domain->size.count == 3 ? 10 + sqrt(side) / 4 : 9 + sqrt(side) / 8);
}

double strew_part_reach(const strew_domain *domain, double greatest, u32 rounds) {
  /* Buckets that divide a box evenly are up to twice the spacing wide. */
  double side = greatest * STREW_SPHERES_SLACK * STREW_SPHERES_SLACK;
  double widest = side;
  for (int axis = 0; !domain->unbounded && axis < domain->size.count; axis++)
    widest = fmax(widest, side * (1 + fmin(1, 2 * side / domain->size.values[axis])));
  return (2 * rounds + 2) * (domain->region ? 2 * side : widest);
}

static void name_points(strew_job *job, const strew_sample_params *params, strew_points *points) {
  strew_buffer *positions = strew_result_position_buffer(points);
  strew_buffer *classes = strew_result_attribute_buffer(points, "class");
  const name_args args = {2 / least_spacing(params),
                          hash_with(key_for(params->seed, PURPOSE_SAMPLE), UINT64_MAX),
                          (u32)strew_result_dimensions(points), classes != NULL};
  strew_buffer *ids = strew_job_buffer(job, strew_result_count(points), sizeof(u64));
  strew_job_share_by_items(job, STREW_BUFFERS(positions, classes ? classes : positions, ids));
  strew_job_launch(job, &strew_kernel_sample_name, &args, strew_result_count(points), 1,
                   STREW_BUFFERS(positions, classes ? classes : positions, ids));
  strew_job_set_attribute(job, points, (strew_attribute){"id", STREW_U64, 1}, ids);
  strew_result_set_usual_range(points, "id", 0, 0x1p64);
}

strew_points *strew_finish_part(strew_job *job, const strew_domain *domain,
                                const strew_sample_params *params, const strew_points *points) {
  strew_points *kept = strew_job_keep_part(job, points, &domain->part);
  if (kept && strew_result_sampling(points))
    strew_job_set_sampling(job, kept, strew_result_sampling(points));
  if (kept && domain->unbounded)
    name_points(job, params, kept);
  return kept;
}
