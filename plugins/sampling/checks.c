#include "checks.h"

#include <math.h>

#include "common/fields.h"

strew_status strew_sample_check_domain(strew_context *context, const strew_domain *domain) {
  if (!domain->size.count)
    return strew_fail_param(context, "size", "sample needs a domain with a size or a mask");
  if (domain->size.count < 2)
    return strew_fail_param(context, "size", "sample needs a size of two or three numbers, not 1");
  return STREW_OK;
}

static strew_status check_class(strew_context *context, const strew_domain *domain,
                                const strew_sample_class *kind, size_t index) {
  if (kind->struct_size != sizeof *kind)
    return strew_fail_param(context, "classes",
                            "class %zu does not come from strew_sample_class_defaults()", index);
  if (!(kind->min_distance >= 0 && kind->min_distance < INFINITY) ||
      !(kind->radius >= 0 && kind->radius < INFINITY) || kind->count < 0)
    return strew_fail_param(context, "classes",
                            "class %zu has a min_distance, radius or count that is below 0 or not "
                            "finite",
                            index);
  if (kind->min_distance == 0 && !kind->min_distance_field.grid)
    return strew_fail_param(context, "classes", "class %zu needs a min_distance", index);
  return strew_field_check(context, "classes", &kind->min_distance_field, domain, false);
}

static strew_status check_classes(strew_context *context, const strew_domain *domain,
                                  const strew_sample_params *params) {
  if (!params->classes)
    return strew_fail_param(context, "classes", "class_count is %zu, but classes is NULL",
                            params->class_count);
  if (strew_sample_has_spacing(params) || params->count || params->relative_radius > 0)
    return strew_fail_param(context, "classes",
                            "with classes, each class has its own min_distance and count, and the "
                            "step has none");
  strew_status status = STREW_OK;
  for (size_t index = 0; index < params->class_count && status == STREW_OK; index++)
    status = check_class(context, domain, &params->classes[index], index);
  return status;
}

strew_status strew_sample_check_amounts(strew_context *context, const strew_domain *domain,
                                        const strew_sample_params *params) {
  if (params->class_count)
    return check_classes(context, domain, params);
  if (params->relative_radius > 0 && strew_sample_has_spacing(params))
    return strew_fail_param(context, "relative_radius",
                            "relative_radius and min_distance both set the spacing: give one");
  if (params->relative_radius > 0 && !params->count)
    return strew_fail_param(context, "relative_radius", "relative_radius needs a count");
  if (!strew_sample_has_spacing(params) && !params->count)
    return strew_fail_param(context, "min_distance",
                            "sample needs a min_distance above 0, a count or classes");
  return strew_field_check(context, "min_distance", &params->min_distance_field, domain, false);
}

strew_status strew_sample_check_fixed(strew_context *context, const strew_points *fixed,
                                      int dimensions) {
  if (!fixed)
    return STREW_OK;
  if (strew_result_kind(fixed) == STREW_KIND_GRID)
    return strew_fail_param(context, "fixed", "fixed needs points, not a grid");
  if (strew_result_dimensions(fixed) != dimensions)
    return strew_fail_param(context, "fixed", "the fixed points are %dD, but the sample is %dD",
                            strew_result_dimensions(fixed), dimensions);
  const strew_attribute *radius = strew_result_attribute(fixed, "radius");
  if (radius && radius->components != 1)
    return strew_fail_param(context, "fixed", "a fixed point's radius must be one number, not %d",
                            radius->components);
  return STREW_OK;
}
