/* A region's checks and defaults. */
#include <math.h>
#include <string.h>

#include "built_in.h"
#include "regions/regions.h"
#include "results/result.h"
#include "steps/steps.h"

static const char *const *const shapes = strew_region_shapes;

static strew_region_shape implied_shape(const strew_region *region) {
  return region->mesh                       ? STREW_REGION_MESH
         : region->polygon || region->holes ? STREW_REGION_POLYGON
         : region->tube_radius > 0          ? STREW_REGION_TORUS
         : region->inner_radius > 0         ? STREW_REGION_RING
                                            : STREW_REGION_BALL;
}

static strew_status check_members(strew_context *context, const strew_region *region) {
  const strew_region_shape shape = region->shape;
  const bool is_round = shape < STREW_REGION_POLYGON;
  const char *stray = region->center.count && !is_round                        ? "center"
                      : region->radius > 0 && !is_round                        ? "radius"
                      : region->inner_radius > 0 && shape != STREW_REGION_RING ? "inner_radius"
                      : region->tube_radius > 0 && shape != STREW_REGION_TORUS ? "tube_radius"
                      : region->thickness > 0 && shape > STREW_REGION_RING     ? "thickness"
                      : region->polygon && shape != STREW_REGION_POLYGON       ? "polygon"
                      : region->holes && shape != STREW_REGION_POLYGON         ? "holes"
                      : region->mesh && shape != STREW_REGION_MESH             ? "mesh"
                                                                               : NULL;
  if (stray)
    return strew_fail_param(context, stray, "a %s has no %s%s", shapes[shape], stray,
                            shape == STREW_REGION_TORUS ? "; it takes radius and tube_radius" : "");
  if (!is_round && !region->polygon && !region->mesh)
    return strew_fail_param(context, "shape", "the region needs its %s", shapes[shape]);
  return STREW_OK;
}

static strew_status check_axes(strew_context *context, const strew_region *region, int axes) {
  if (axes < 2)
    return strew_fail_param(context, "size", "with a region, size needs a width and a height");
  if (axes == 2 && region->shape == STREW_REGION_TORUS)
    return strew_fail_param(context, "shape", "a torus needs a 3D domain; in 2D, use a ring");
  if (axes == 2 && region->mesh)
    return strew_fail_param(context, "mesh", "a mesh needs a 3D domain; in 2D, use a polygon");
  if (axes == 2 && region->thickness > 0)
    return strew_fail_param(context, "thickness", "thickness needs a 3D domain");
  if (region->center.count > 1 && region->center.count != axes)
    return strew_fail_param(context, "center", "center has %d numbers, but the domain is %dD",
                            region->center.count, axes);
  return STREW_OK;
}

/* The largest reach that rounding does not carry past a wall. */
static double room_between(double low, double centre, double high) {
  double room = fmin(centre - low, high - centre);
  if (centre - room < low || centre + room > high)
    room = nextafter(room, 0);
  return room;
}

static strew_status complete_round(strew_context *context, strew_region *region,
                                   const strew_domain *domain, int axes) {
  const strew_numbers given = region->center;
  double room[3] = {INFINITY, INFINITY, INFINITY};
  region->center = (strew_numbers){.count = axes};
  for (int axis = 0; axis < axes; axis++) {
    const double low = domain->origin.values[axis];
    const double size = domain->size.values[axis];
    double *centre = &region->center.values[axis];
    *centre = given.count ? given.values[given.count > 1 ? axis : 0] : low + size / 2;
    if (size > 0)
      room[axis] = room_between(low, *centre, low + size);
  }
  const bool is_torus = region->shape == STREW_REGION_TORUS;
  const bool is_flat = is_torus || region->thickness > 0;
  if (region->radius == 0) {
    const double outer = fmin(fmin(room[0], room[1]), is_flat ? INFINITY : room[2]);
    if (isinf(outer))
      return strew_fail_param(context, "radius", "the %s needs a radius, or the domain a size",
                              shapes[region->shape]);
    if (outer <= 0 || (is_torus && room[2] <= 0))
      return strew_fail_param(context, "center",
                              "center is not inside the domain, so the %s needs a radius",
                              shapes[region->shape]);
    if (is_torus && region->tube_radius == 0)
      region->tube_radius = fmin(outer / 4, room[2]);
    region->radius = outer - region->tube_radius;
  }
  if (is_torus && region->tube_radius == 0)
    region->tube_radius = fmin(region->radius / 3, room[2] > 0 ? room[2] : INFINITY);
  if (region->shape == STREW_REGION_RING && region->inner_radius == 0)
    region->inner_radius = region->radius / 2;
  if (region->inner_radius > 0 && region->inner_radius >= region->radius)
    return strew_fail_param(context, "inner_radius",
                            "inner_radius must be under the radius, %.15g, not %.15g",
                            region->radius, region->inner_radius);
  if (region->tube_radius > region->radius)
    return strew_fail_param(context, "tube_radius",
                            "tube_radius must be at most the radius, %.15g, not %.15g",
                            region->radius, region->tube_radius);
  const double *centre = region->center.values;
  const double farthest = fmax(fmax(fabs(centre[0]), fabs(centre[1])), fabs(centre[2]));
  const double narrowest =
      fmin(is_torus ? region->tube_radius : region->radius - region->inner_radius,
           region->thickness > 0 ? region->thickness : INFINITY);
  const double least = fmax(0x1p-44 * (farthest + region->radius + region->thickness), 1e-100);
  if (narrowest < least)
    return strew_fail_param(context, "radius",
                            "the %s is too thin for doubles where it lies: it must be at least "
                            "%.2g across",
                            shapes[region->shape], 2.1 * least);
  return STREW_OK;
}

static strew_status check_overlap(strew_context *context, const strew_region *region,
                                  const strew_domain *domain) {
  double low[3];
  double high[3];
  const strew_status status = strew_region_bounds(context, region, low, high);
  for (int axis = 0; status == STREW_OK && axis < domain->size.count; axis++) {
    const double from = domain->origin.values[axis];
    const double to = from + domain->size.values[axis];
    if (high[axis] <= from || low[axis] >= to)
      return strew_fail_param(context, "region",
                              "the %s lies outside the domain: its %c goes from %.9g to %.9g, and "
                              "the domain's from %.9g to %.9g",
                              shapes[region->shape], "xyz"[axis], low[axis], high[axis], from, to);
  }
  return status;
}

bool strew_region_is_awaited(const strew_region *region) {
  return strew_result_stands_in_for(region->polygon) || strew_result_stands_in_for(region->holes) ||
         strew_result_stands_in_for(region->mesh);
}

static strew_status complete(strew_context *context, const strew_region *given,
                             const strew_domain *domain, int axes, strew_region *whole) {
  strew_status status = strew_params_adopt(context, NULL, &strew_region_group.table, given, whole);
  if (status != STREW_OK)
    return status;
  if (whole->shape == STREW_REGION_AUTO)
    whole->shape = implied_shape(whole);
  const bool is_solid = whole->shape == STREW_REGION_TORUS || whole->mesh || whole->thickness > 0;
  if (!axes)
    axes = domain->size.count ? domain->size.count : is_solid || whole->center.count == 3 ? 3 : 2;
  status = check_members(context, whole);
  if (status == STREW_OK)
    status = check_axes(context, whole, axes);
  if (status == STREW_OK && whole->shape < STREW_REGION_POLYGON)
    status = complete_round(context, whole, domain, axes);
  return status == STREW_OK && !strew_region_is_awaited(whole)
             ? check_overlap(context, whole, domain)
             : status;
}

strew_status strew_region_complete(strew_context *context, const strew_region *given,
                                   const strew_domain *domain, int axes, strew_region *whole) {
  return strew_fail_within(context, complete(context, given, domain, axes, whole), "region", 0);
}

strew_status strew_region_bounds(strew_context *context, const strew_region *region, double low[3],
                                 double high[3]) {
  if (region->shape >= STREW_REGION_POLYGON) {
    const strew_region_index *index = NULL;
    const strew_status status = strew_region_index_of(context, region, &index);
    if (status == STREW_OK) {
      memcpy(low, index->low, sizeof index->low);
      memcpy(high, index->high, sizeof index->high);
    }
    return status;
  }
  const double wide = region->radius + region->tube_radius;
  const double tall = region->center.count < 3  ? INFINITY
                      : region->tube_radius > 0 ? region->tube_radius
                      : region->thickness > 0   ? region->thickness / 2
                                                : wide;
  for (int axis = 0; axis < 3; axis++) {
    low[axis] = region->center.values[axis] - (axis < 2 ? wide : tall);
    high[axis] = region->center.values[axis] + (axis < 2 ? wide : tall);
  }
  return STREW_OK;
}
