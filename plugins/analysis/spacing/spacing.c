/* The relative radius is that of "Poisson Sphere Distributions", section 3.1. */
#include "spacing.h"

#include <string.h>

#include "common/portable_math.h"

/* Returns how many points are outside. */
static size_t place_points(const strew_space *space, const double *positions, strew_tree *tree) {
  size_t outside = 0;
  for (size_t index = 0; index < tree->count; index++) {
    tree->points[index].index = index;
    outside += !strew_space_place(space, positions + index * (size_t)space->dimensions,
                                  tree->points[index].where.at);
  }
  if (space->is_periodic)
    memcpy(tree->period, space->size, sizeof tree->period);
  return outside;
}

/* `distances` starts at zero, which stays for the duplicates that the tree leaves out. */
static void find_neighbours(strew_job *job, const strew_tree *tree, const uint32_t *copies,
                            double from, double to, double *distances) {
  for (size_t node = 0; node < tree->node_count; node++) {
    if (!tree->nodes[node].children)
      strew_tree_spacings(tree, &tree->nodes[node], distances);
    if (node % 1024 == 0 &&
        !strew_job_progress(job, from + (to - from) * (double)node / (double)tree->node_count))
      return;
  }
  for (size_t index = 0; index < tree->count; index++)
    distances[index] = copies[index] ? 0 : distances[index];
}

static size_t partner_of(const strew_space *space, const strew_tree *tree, const double *positions,
                         size_t first, bool has_copies) {
  strew_spot where, other;
  strew_space_place(space, positions + first * (size_t)space->dimensions, where.at);
  for (size_t index = first + 1; has_copies && index < tree->count; index++) {
    strew_space_place(space, positions + index * (size_t)space->dimensions, other.at);
    if (strew_square_between(&where, &other) == 0)
      return index;
  }
  strew_neighbour best = {.square = INFINITY};
  strew_tree_nearest(tree, &where, first, &best);
  return best.index;
}

static void sum_up(const double *distances, strew_analysis *analysis) {
  double sum = 0;
  analysis->min_distance = analysis->max_distance = distances[0];
  for (size_t index = 0; index < analysis->count; index++) {
    sum += distances[index];
    analysis->max_distance = strew_greater(distances[index], analysis->max_distance);
    if (distances[index] < analysis->min_distance) {
      analysis->min_distance = distances[index];
      analysis->closest_pair[0] = index;
    }
  }
  analysis->mean_distance = sum / (double)analysis->count;
  /* A few lone points must not squeeze the rest into one bin, nor rounding spread out a lattice. */
  const double least = analysis->min_distance, mean = analysis->mean_distance;
  const double span = fmax(fmin(analysis->max_distance - least, 10 * (mean - least)), mean / 10);
  analysis->bin_width = (span > 0 ? span : 1) / STREW_HISTOGRAM_BINS;
  for (size_t index = 0; index < analysis->count; index++) {
    const size_t bin = (size_t)((distances[index] - least) / analysis->bin_width);
    analysis->bins[bin < STREW_HISTOGRAM_BINS ? bin : STREW_HISTOGRAM_BINS - 1]++;
  }
}

static void relate_to_density(strew_analysis *analysis) {
  const double inside = (double)(analysis->count - analysis->outside);
  const double distance = analysis->min_distance, share = analysis->measure / inside;
  const int dimensions = analysis->dimensions;
  if (inside == 0 || !(share > 0))
    return;
  analysis->mean_spacing = strew_side_of(share, dimensions);
  analysis->relative_radius =
      distance / strew_densest_spacing(analysis->measure, inside, dimensions);
  analysis->packing =
      STREW_PI * distance * distance * (dimensions == 3 ? distance / 6 : 0.25) / share;
}

bool strew_measure_spacing(strew_job *job, const strew_space *space, const strew_points *points,
                           double done, strew_analysis *analysis) {
  const size_t count = strew_result_count(points);
  *analysis = (strew_analysis){.dimensions = space->dimensions,
                               .count = count,
                               .periodic = space->is_periodic,
                               .measure = space->measure,
                               .mean_spacing = NAN,
                               .min_distance = NAN,
                               .mean_distance = NAN,
                               .max_distance = NAN,
                               .relative_radius = NAN,
                               .packing = NAN,
                               .largest_gap = NAN,
                               .gap_position = {NAN, NAN, NAN},
                               .gap_tolerance = NAN,
                               .bin_width = NAN};
  memcpy(analysis->origin, space->box.low, sizeof analysis->origin);
  memcpy(analysis->size, space->size, sizeof analysis->size);
  const double *positions = strew_job_view(job, strew_result_position_buffer(points));
  strew_tree tree = {.points = strew_job_allocate(job, count, sizeof *tree.points), .count = count};
  uint32_t *copies = strew_job_allocate(job, count, sizeof *copies);
  double *distances = strew_job_allocate(job, count, sizeof *distances);
  if (!distances || count == 0)
    return strew_job_ok(job);
  analysis->outside = place_points(space, positions, &tree);
  if (!strew_tree_build(job, &tree, copies))
    return false;
  for (size_t index = 0; index < count; index++)
    analysis->duplicates += copies[index];
  if (count > 1)
    find_neighbours(job, &tree, copies, 0.2 * done, 0.4 * done, distances);
  if (count > 1 && strew_job_ok(job)) {
    sum_up(distances, analysis);
    const size_t first = analysis->closest_pair[0];
    analysis->closest_pair[1] = partner_of(space, &tree, positions, first, copies[first] > 0);
  }
  relate_to_density(analysis);
  strew_find_gap(job, space, &tree, 0.4 * done, done, analysis);
  /* The spectrum can use the room. */
  strew_job_free(job, tree.points);
  strew_job_free(job, tree.nodes);
  strew_job_free(job, distances);
  return strew_job_ok(job);
}
