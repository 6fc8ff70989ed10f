/* A domain's parameters, and what follows from them. */
#include <math.h>

#include "built_in.h"
#include "results/result.h"
#include "steps/steps.h"

static const strew_param params[] = {
    {.name = "size",
     .help = "The extent along each axis. With a mask and no size, one unit per pixel.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_domain, size),
     .maximum = LARGEST_COORDINATE},
    {.name = "origin",
     .help = "The lowest corner; 0 if not given.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_domain, origin),
     .minimum = -LARGEST_COORDINATE,
     .maximum = LARGEST_COORDINATE},
    {.name = "like",
     .help = "In place of size and origin: a file or a named result, whose extent and georeference "
             "the domain takes. Without a mask, a grid's no-data is outside.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_domain, like)},
    {.name = "mask",
     .help = "An image or a named grid, stretched over the domain. White is inside; where an image "
             "has transparency, opaque is; in a grid of floats, values above 0 are.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_domain, mask)},
    {.name = "invert",
     .help = "Swaps the mask's inside and outside.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_domain, invert)},
    {.name = "region",
     .help = "A shape to stay inside. With no size or mask, the domain is its bounding box.",
     .type = STREW_PARAM_GROUP,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_domain, region),
     .group = &strew_region_group},
    {.name = "periodic",
     .help = "Opposite sides meet.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_domain, periodic)},
    {.name = "unbounded",
     .help = "The box is a window on one endless result, which depends on the seed and not on the "
             "window.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_domain, unbounded)},
    {0},
};

static const strew_domain defaults = {.struct_size = sizeof defaults};

static const strew_param_table table = {"domain", "Where a step works.", params, &defaults,
                                        sizeof defaults};

const strew_param_table *strew_domain_table(void) { return &table; }

void strew_domain_init(strew_domain *domain, size_t struct_size) {
  strew_params_init(&table, domain, struct_size);
}

static strew_status adopt_mask(strew_context *context, strew_domain *domain) {
  const strew_grid *mask = domain->mask;
  if (mask->kind != STREW_KIND_GRID || mask->dimensions != 2 || !mask->column_count)
    return strew_fail_param(context, "mask", "a mask must be an image or a 2D grid with values");
  if (!domain->size.count)
    domain->size = (strew_numbers){2, {(double)mask->shape.columns, (double)mask->shape.rows}};
  if (domain->size.count < 2)
    return strew_fail_param(context, "size", "with a mask, size needs a width and a height");
  return STREW_OK;
}

static strew_status adopt_region(strew_context *context, strew_domain *domain, bool has_origin) {
  strew_region *region = (strew_region *)domain->region; /* The pool's copy. */
  const strew_region given = *region;
  strew_status status = strew_region_complete(context, &given, domain, 0, region);
  if (status == STREW_OK && strew_region_is_awaited(region)) {
    domain->region = NULL;
    return STREW_OK;
  }
  if (status != STREW_OK || domain->size.count)
    return status;
  if (has_origin)
    return strew_fail_param(context, "origin",
                            "origin needs a size; without one, the region places the domain");
  double high[3];
  status = strew_region_bounds(context, region, domain->origin.values, high);
  if (status != STREW_OK)
    return status;
  domain->size.count = domain->origin.count = isinf(high[2]) ? 2 : 3;
  for (int axis = 0; axis < 3; axis++) {
    const double low = axis < domain->size.count ? domain->origin.values[axis] + 0.0 : 0;
    const double size = axis < domain->size.count ? high[axis] - low : 0;
    domain->origin.values[axis] = low;
    domain->size.values[axis] =
        size > 0 && low + size < high[axis] ? nextafter(size, INFINITY) : size;
  }
  return STREW_OK;
}

strew_part strew_domain_part(const strew_domain *domain) {
  strew_part part = domain->part;
  for (int axis = 0; !domain->part.is_set && axis < 3; axis++) {
    const bool has_axis = axis < domain->size.count;
    const double origin = domain->origin.values[domain->origin.count > 1 ? axis : 0];
    part.low[axis] = !has_axis ? -INFINITY : domain->origin.count ? origin + 0.0 : 0;
    part.high[axis] = has_axis ? part.low[axis] + domain->size.values[axis] : INFINITY;
  }
  part.is_set = true;
  return part;
}

strew_part strew_part_grown(strew_part part, double margin) {
  for (int axis = 0; axis < 3; axis++) {
    part.low[axis] -= margin;
    part.high[axis] += margin;
  }
  return part;
}

static strew_status check_unbounded(strew_context *context, const strew_domain *domain) {
  if (domain->periodic)
    return strew_fail_param(context, "periodic", "a domain cannot be both unbounded and periodic");
  const char *bound = domain->like     ? "like"
                      : domain->mask   ? "mask"
                      : domain->region ? "region"
                                       : "";
  if (*bound)
    return strew_fail_param(context, bound,
                            "an unbounded domain takes no %s; select picks from its points", bound);
  return domain->size.count ? STREW_OK
                            : strew_fail_param(context, "unbounded",
                                               "an unbounded domain needs a size, for its window");
}

static strew_status adopt_part(strew_context *context, strew_domain *domain) {
  for (int axis = 0; domain->part.is_set && axis < domain->size.count; axis++) {
    const double size = domain->part.high[axis] - domain->part.low[axis];
    if (!(size >= 0) || (domain->unbounded && !(size <= LARGEST_COORDINATE)))
      return strew_fail(context, STREW_ERROR_INPUT, "the domain's part cannot go from %g to %g",
                        domain->part.low[axis], domain->part.high[axis]);
  }
  if (domain->unbounded)
    domain->part = strew_domain_part(domain);
  for (int axis = domain->size.count; axis && axis < 3; axis++) {
    domain->part.low[axis] = -INFINITY;
    domain->part.high[axis] = INFINITY;
  }
  return STREW_OK;
}

strew_status strew_domain_adopt(strew_context *context, strew_pool *pool, const strew_domain *given,
                                strew_domain *whole) {
  strew_status status = strew_params_adopt(context, pool, &table, given, whole);
  if (status == STREW_OK && whole->unbounded)
    status = check_unbounded(context, whole);
  if (status == STREW_OK && whole->like)
    status = strew_domain_follow(context, whole);
  if (status == STREW_OK && whole->mask)
    status = adopt_mask(context, whole);
  if (status != STREW_OK)
    return status;
  const int axes = whole->size.count;
  const strew_numbers origin = whole->origin;
  if (origin.count && !axes && !whole->region)
    return strew_fail_param(
        context, "origin",
        "origin needs a size or a mask: it places the domain, and moves no input");
  if (origin.count > 1 && axes && origin.count != axes)
    return strew_fail_param(context, "origin", "origin has %d numbers, but size has %d",
                            origin.count, axes);
  whole->origin = (strew_numbers){.count = axes};
  for (int axis = 0; axis < 3; axis++) {
    if (axis >= axes)
      whole->size.values[axis] = 0;
    else if (origin.count)
      whole->origin.values[axis] = origin.values[origin.count > 1 ? axis : 0] + 0.0; /* No -0. */
  }
  status = whole->region ? adopt_region(context, whole, origin.count > 0) : STREW_OK;
  return status == STREW_OK ? adopt_part(context, whole) : status;
}
