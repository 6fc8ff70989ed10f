#include "space.h"

#include <float.h>
#include <math.h>

#include "built_in.h"
#include "common/frames.h"

/* Squares of distances stay finite. */
#define FARTHEST 1e100

strew_status strew_space_check(strew_context *context, const strew_domain *domain, int dimensions) {
  const int axes = domain->size.count;
  if (axes == 1)
    return strew_fail_param(context, "size", "analyze needs a size of two or three numbers");
  if (axes && dimensions && axes != dimensions)
    return strew_fail_param(
        context, "size", "the points are %dD, but the domain is %dD; give it a size of %d numbers",
        dimensions, axes, dimensions);
  return STREW_OK;
}

static strew_box bounds_of(const double *positions, size_t count, size_t dimensions) {
  strew_box box = {0};
  for (size_t index = 0; index < count; index++) {
    for (size_t axis = 0; axis < dimensions; axis++) {
      const double value = positions[index * dimensions + axis];
      box.low[axis] = index == 0 || value < box.low[axis] ? value : box.low[axis];
      box.high[axis] = index == 0 || value > box.high[axis] ? value : box.high[axis];
    }
  }
  return box;
}

bool strew_space_for(strew_job *job, const strew_domain *domain, const strew_points *points,
                     strew_space *space) {
  const int dimensions = strew_result_dimensions(points);
  const double *positions = strew_job_view(job, strew_result_position_buffer(points));
  if (!positions)
    return false;
  const strew_sampling *sampling = strew_result_sampling(points);
  const bool is_periodic = domain->periodic;
  if (!domain->size.count && sampling && sampling->domain.size.count == dimensions)
    domain = &sampling->domain;
  if (is_periodic && !domain->size.count)
    return strew_job_check(job, strew_fail_param(strew_job_context(job), "periodic",
                                                 "a periodic domain needs a size"));
  *space =
      (strew_space){.dimensions = dimensions,
                    .box = bounds_of(positions, strew_result_count(points), (size_t)dimensions),
                    .measure = 1,
                    .is_periodic = is_periodic || domain->periodic,
                    .is_shaped = domain->mask || domain->region};
  for (int axis = 0; axis < dimensions; axis++) {
    if (space->box.low[axis] < -FARTHEST || space->box.high[axis] > FARTHEST)
      return strew_job_fail(job, STREW_ERROR_INPUT, "analyze takes no coordinate beyond %g",
                            FARTHEST);
    space->size[axis] = space->box.high[axis] - space->box.low[axis];
    if (domain->size.count) {
      space->size[axis] = domain->size.values[axis];
      space->box.low[axis] = domain->origin.values[axis];
      space->box.high[axis] = space->box.low[axis] + space->size[axis];
    }
    space->measure *= space->size[axis];
  }
  if (space->is_shaped) {
    strew_mask mask;
    strew_buffer *words = NULL;
    space->land = strew_job_land(job, domain, &mask);
    space->land_bits = strew_job_view(job, mask.bits);
    space->region = strew_job_region(job, domain, &words);
    space->region_words = strew_job_view(job, words);
    space->measure = strew_job_domain_measure(job, domain);
  }
  return strew_job_ok(job);
}

u32 strew_space_survey(const strew_space *space, const strew_box *part) {
  if (!space->is_shaped)
    return SOME_LAND;
  const land_map *land = &space->land;
  const u32 in_mask =
      land->size[0]
          ? survey(land, space->land_bits, pixel_holding(land, 0, part->low[0]),
                   pixel_holding(land, 1, part->low[1]), pixel_holding(land, 0, part->high[0]),
                   pixel_holding(land, 1, part->high[1]), SOME_LAND | SOME_WATER)
          : SOME_LAND;
  if (!(in_mask & SOME_LAND))
    return SOME_WATER;
  return region_survey(&space->region, space->region_words, part->low, part->high) |
         (in_mask & SOME_WATER);
}

bool strew_space_holds(const strew_space *space, const double where[3]) {
  const land_map *land = &space->land;
  if (land->size[0] && !is_land(land, space->land_bits, pixel_holding(land, 0, where[0]),
                                pixel_holding(land, 1, where[1])))
    return false;
  return region_holds(&space->region, space->region_words, where);
}

bool strew_space_place(const strew_space *space, const double *position, double where[3]) {
  /* A point on the boundary is inside, even if its last digits fall on the other side. */
  strew_box around = {0};
  bool is_in_box = true;
  where[2] = 0;
  for (int axis = 0; axis < space->dimensions; axis++) {
    const double low = space->box.low[axis], high = space->box.high[axis];
    double value = position[axis];
    if (space->is_periodic && (value < low || value >= high)) {
      const double rest = fmod(value - low, space->size[axis]);
      value = rest < 0 ? high + rest : low + rest;
    }
    const double slack = 1e-9 * space->size[axis] + 4 * DBL_EPSILON * fabs(value);
    where[axis] = value;
    around.low[axis] = value - slack;
    around.high[axis] = value + slack;
    is_in_box &= around.high[axis] >= low && around.low[axis] <= high;
  }
  return is_in_box && (!space->is_shaped || strew_space_holds(space, where) ||
                       strew_space_survey(space, &around) & SOME_LAND);
}
