/* How much of a domain's box is inside its mask and its region. Where no formula tells, boxes on
 * the boundary are halved until they are many, and then probed at hashed spots. */
#include <math.h>
#include <stdlib.h>

#include "built_in.h"
#include "common/frames.h"
#include "common/regions.h"
#include "dialect/hash.h"

#define PI 3.14159265358979323846

/* The standard error to reach, as a share of the result, and the limits to the work. */
typedef struct measure_effort {
  double error;
  size_t boxes, probes;
} measure_effort;

static const measure_effort quick = {0.01, 1 << 12, 1 << 16};
static const measure_effort thorough = {0.0002, 1 << 20, 1 << 25};

typedef struct box_place {
  u32 at[3];
} box_place;

/* Shares are of the box from `low` to `high`. */
typedef struct measuring {
  strew_job *job; /* May be NULL. */
  region_map region;
  const u32 *words, *bits;
  land_map land;
  int axes;
  double low[3], high[3];
  u32 halvings[3];
  box_place *boxes; /* Those that may hold both land and water. */
  size_t box_count;
  double box_share, land_share; /* Of one of those boxes, and of all that are wholly land. */
} measuring;

static void locate(const measuring *work, box_place box, const double within[3], double at[3]) {
  for (int axis = 0; axis < 3; axis++)
    at[axis] = work->low[axis] + (work->high[axis] - work->low[axis]) *
                                     (box.at[axis] + within[axis]) /
                                     (double)((u64)1 << work->halvings[axis]);
}

/* Stays a hair off the walls, so that a boundary along one of them makes no box doubtful. */
static u32 survey_box(const measuring *work, box_place box) {
  double low[3];
  double high[3];
  locate(work, box, (double[]){1e-7, 1e-7, 1e-7}, low);
  locate(work, box, (double[]){1 - 1e-7, 1 - 1e-7, 1 - 1e-7}, high);
  const u32 found = region_survey(&work->region, work->words, low, high);
  if (!work->bits || found == SOME_WATER)
    return found;
  const land_map *land = &work->land;
  const u32 masked = survey(land, work->bits, pixel_holding(land, 0, low[0]),
                            pixel_holding(land, 1, low[1]), pixel_holding(land, 0, high[0]),
                            pixel_holding(land, 1, high[1]), SOME_LAND | SOME_WATER);
  return masked == SOME_WATER ? masked : found | masked;
}

static bool halve_boxes(measuring *work, int axis) {
  box_place *halves = malloc(2 * work->box_count * sizeof *halves);
  if (!halves)
    return false;
  work->halvings[axis]++;
  work->box_share /= 2;
  size_t count = 0;
  for (size_t index = 0; index < 2 * work->box_count; index++) {
    box_place half = work->boxes[index / 2];
    half.at[axis] = 2 * half.at[axis] + index % 2;
    const u32 found = survey_box(work, half);
    work->land_share += found == SOME_LAND ? work->box_share : 0;
    if (found == (SOME_LAND | SOME_WATER))
      halves[count++] = half;
  }
  free(work->boxes);
  work->boxes = halves;
  work->box_count = count;
  return true;
}

static size_t probe_boxes(const measuring *work, u64 round) {
  size_t hits = 0;
  for (size_t index = 0; index < work->box_count; index++) {
    const u64 hash = hash_with(hash_with(0, round), index);
    double within[3];
    double at[3];
    for (int axis = 0; axis < 3; axis++)
      within[axis] = ((double)(hash >> 21 * axis & 0x1FFFFF) + 0.5) * 0x1p-21;
    locate(work, work->boxes[index], within, at);
    hits += (!work->bits || is_land(&work->land, work->bits, pixel_holding(&work->land, 0, at[0]),
                                    pixel_holding(&work->land, 1, at[1]))) &&
            region_holds(&work->region, work->words, at);
  }
  return hits;
}

static bool goes_on(const measuring *work) {
  return work->box_count && (!work->job || strew_job_progress(work->job, 0));
}

/* Returns a negative share when memory is short. `error` is at least its standard error. */
static double estimate_share(measuring *work, measure_effort effort, double *error) {
  work->boxes = calloc(1, sizeof *work->boxes);
  work->box_count = 1;
  work->box_share = 1;
  bool has_memory = work->boxes != NULL;
  for (int level = 0; has_memory && level < 30 * work->axes && goes_on(work); level++) {
    const double doubt = work->box_share * sqrt((double)work->box_count) / 2;
    if (work->box_count > effort.boxes / 2 || doubt < 2 * effort.error * work->land_share)
      break;
    has_memory = halve_boxes(work, level % work->axes);
  }
  double share = work->land_share;
  *error = 0;
  for (size_t round = 1, hits = 0; has_memory && goes_on(work); round++) {
    hits += probe_boxes(work, round);
    const double probes = (double)(round * work->box_count);
    const double weight = work->box_share / (double)round;
    share = work->land_share + weight * (double)hits;
    *error = weight * sqrt(((double)hits + 1) * (probes - (double)hits + 1) / probes);
    if (*error < effort.error * share || probes >= (double)effort.probes)
      break;
  }
  free(work->boxes);
  return has_memory ? share : -1;
}

/* The region's own area or volume. `height` is that of a prism. */
static double formula(strew_context *context, const strew_region *region, double height) {
  const strew_region_index *index = NULL;
  if (region->shape >= STREW_REGION_POLYGON)
    return strew_region_index_of(context, region, &index) != STREW_OK
               ? 0
               : index->measure * (region->polygon ? height : 1);
  const double outer = region->radius;
  const double inner = region->inner_radius;
  if (region->shape == STREW_REGION_TORUS)
    return 2 * PI * PI * outer * region->tube_radius * region->tube_radius;
  if (region->center.count == 3 && region->thickness == 0)
    return 4 * PI / 3 * (outer - inner) * (outer * outer + outer * inner + inner * inner);
  return PI * (outer - inner) * (outer + inner) * (region->thickness > 0 ? region->thickness : 1);
}

/* Whether the box and the mask cut nothing off the region, but for rounding. */
static bool is_uncut(strew_context *context, const strew_domain *domain, const measuring *work) {
  double low[3];
  double high[3];
  bool is_whole =
      !domain->mask && strew_region_bounds(context, domain->region, low, high) == STREW_OK;
  for (int axis = 0; is_whole && axis < work->axes; axis++)
    is_whole = isinf(high[axis]) ||
               work->high[axis] - work->low[axis] > (high[axis] - low[axis]) * (1 - 1e-9);
  return is_whole;
}

static double box_measure(const strew_domain *domain) {
  double product = 1;
  for (int axis = 0; axis < domain->size.count; axis++)
    product *= domain->size.values[axis];
  return product;
}

static strew_status measure(strew_context *context, strew_job *job, const strew_domain *domain,
                            double *result) {
  measuring work = {.job = job, .axes = domain->size.count};
  const strew_mask *mask = NULL;
  strew_status status = domain->mask ? strew_domain_mask(context, domain, &mask) : STREW_OK;
  *result = box_measure(domain);
  if (status != STREW_OK || !domain->region) {
    if (status == STREW_OK && mask)
      *result *= (double)mask->inside_count / ((double)mask->columns * mask->rows);
    return status;
  }
  status = strew_host_region(context, domain, &work.region, &work.words);
  if (status == STREW_OK)
    status = strew_domain_bounds(context, domain, work.low, work.high);
  if (status != STREW_OK)
    return status;
  const double height = work.axes == 3 ? domain->size.values[2] : 1;
  const double own =
      is_uncut(context, domain, &work) ? formula(context, domain->region, height) : 0;
  *result = own;
  if (own > 0 && !domain->region->mesh)
    return STREW_OK;
  if (mask) {
    work.land = strew_land_map(domain, mask);
    work.bits = mask->host_bits;
  }
  double bounded = 1;
  for (int axis = 0; axis < work.axes; axis++)
    bounded *= work.high[axis] - work.low[axis];
  /* A prism is the same at every height. */
  work.axes = domain->region->polygon ? 2 : work.axes;
  double error = 0;
  const double share = estimate_share(&work, job ? thorough : quick, &error);
  /* A mesh's formula is exact, however thin its walls, unless the probes show that parts overlap.
   */
  *result =
      own > 0 && fabs(own / bounded - share) <= 3 * error + 1e-5 * share ? own : bounded * share;
  return share < 0 ? strew_fail(context, STREW_ERROR_MEMORY, "out of memory") : STREW_OK;
}

strew_status strew_domain_share(strew_context *context, const strew_domain *domain, double *share) {
  const strew_status status = measure(context, NULL, domain, share);
  *share /= box_measure(domain);
  return status;
}

double strew_job_domain_measure(strew_job *job, const strew_domain *domain) {
  strew_context *context = strew_job_context(job);
  double result = 0;
  if (strew_job_ok(job) && strew_job_check(job, measure(context, job, domain, &result)) &&
      !(result > 0))
    strew_job_check(job, strew_fail_param(context, domain->region ? "region" : "mask",
                                          "no part of the domain is inside its %s",
                                          !domain->region ? "mask"
                                          : domain->mask  ? "mask and its region"
                                                          : "region"));
  return strew_job_ok(job) ? result : 0;
}
