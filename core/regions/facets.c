/* Cleaning the vertices and facets of a polygon or a mesh. */
#include <math.h>
#include <string.h>

#include "dialect/hash.h"
#include "regions/regions.h"
#include "steps/steps.h"

/* Open addressing. A slot holds an item's number plus 1. */
typedef struct number_table {
  uint32_t *slots;
  size_t mask;
} number_table;

static number_table table_for(strew_job *job, size_t count) {
  size_t size = 16;
  while (size < 2 * count)
    size *= 2;
  return (number_table){strew_job_allocate(job, size, sizeof(uint32_t)), size - 1};
}

static void release_block(strew_job *job, void *block) { strew_job_reallocate(job, block, 0, 1); }

static bool set_frame(strew_outline *outline, const char *param) {
  region_map *map = &outline->map;
  double farthest = 0;
  double narrowest = INFINITY;
  for (u32 axis = 0; axis < map->axes; axis++) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t corner = 0; corner < outline->facet_count * map->axes; corner++) {
      const double value = outline->vertices[(size_t)outline->facets[corner] * map->axes + axis];
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    outline->low[axis] = low;
    outline->high[axis] = high;
    farthest = fmax(farthest, fmax(-low, high));
    narrowest = fmin(narrowest, high - low);
  }
  if (farthest > LARGEST_COORDINATE)
    return strew_outline_refuse(outline, param, "the %s reaches %g, but the limit is %g", param,
                                farthest, LARGEST_COORDINATE);
  if (!(narrowest > fmax(0x1p-44 * farthest, 1e-100)))
    return strew_outline_refuse(outline, param, "the %s is flat, so nothing is inside it", param);
  if (map->axes == 2) {
    outline->low[2] = -INFINITY;
    outline->high[2] = INFINITY;
  }
  map->step_power = ilogb(farthest) + 1 - REGION_BITS;
  for (u32 axis = 0; axis < 3; axis++) {
    map->low[axis] = region_steps(map, outline->low[axis]);
    map->high[axis] = region_steps(map, outline->high[axis]);
  }
  return true;
}

static bool is_same_vertex(const strew_outline *outline, size_t a, size_t b) {
  const region_map *map = &outline->map;
  for (u32 axis = 0; axis < map->axes; axis++)
    if (region_steps(map, outline->vertices[a * map->axes + axis]) !=
        region_steps(map, outline->vertices[b * map->axes + axis]))
      return false;
  return true;
}

bool strew_outline_weld(strew_outline *outline, const char *param) {
  const u32 axes = outline->map.axes;
  const number_table table = table_for(outline->job, outline->vertex_count);
  uint32_t *numbers = strew_job_allocate(outline->job, outline->vertex_count, sizeof *numbers);
  if (!numbers || !set_frame(outline, param))
    return false;
  size_t count = 0;
  for (size_t vertex = 0; vertex < outline->vertex_count; vertex++) {
    u64 hash = 0;
    for (u32 axis = 0; axis < axes; axis++)
      hash = hash_with(hash,
                       (u64)region_steps(&outline->map, outline->vertices[vertex * axes + axis]));
    size_t slot = hash & table.mask;
    while (table.slots[slot] && !is_same_vertex(outline, table.slots[slot] - 1, vertex))
      slot = (slot + 1) & table.mask;
    if (!table.slots[slot]) {
      memmove(outline->vertices + count * axes, outline->vertices + vertex * axes,
              axes * sizeof(double));
      table.slots[slot] = (uint32_t)++count;
    }
    numbers[vertex] = table.slots[slot] - 1;
  }
  outline->vertex_count = count;
  for (size_t corner = 0; corner < outline->facet_count * axes; corner++)
    outline->facets[corner] = numbers[outline->facets[corner]];
  release_block(outline->job, table.slots);
  release_block(outline->job, numbers);
  return strew_job_progress(outline->job, 0.1);
}

static void swap(uint32_t *a, uint32_t *b) {
  const uint32_t first = *a;
  *a = *b;
  *b = first;
}

/* Returns 1, or -1 if that turned the facet over, or 0 if it repeats a vertex. */
static int sort_corners(uint32_t *corners, u32 axes) {
  int sign = 1;
  for (u32 step = 0; step < 2 * axes - 3; step++) {
    uint32_t *pair = corners + step % 2;
    if (pair[0] > pair[1]) {
      swap(pair, pair + 1);
      sign = -sign;
    }
  }
  return corners[0] == corners[1] || corners[axes - 2] == corners[axes - 1] ? 0 : sign;
}

bool strew_outline_merge(strew_outline *outline, strew_cancelling cancelling) {
  const u32 axes = outline->map.axes;
  const size_t bytes = axes * sizeof(uint32_t);
  const number_table table = table_for(outline->job, outline->facet_count);
  int *nets = strew_job_allocate(outline->job, outline->facet_count, sizeof *nets);
  uint32_t *merged = strew_job_allocate(outline->job, outline->facet_count, bytes);
  if (!merged)
    return false;
  size_t count = 0;
  for (size_t facet = 0; facet < outline->facet_count; facet++) {
    uint32_t *corners = memcpy(merged + count * axes, outline->facets + facet * axes, bytes);
    const int sign = sort_corners(corners, axes);
    if (!sign)
      continue;
    size_t slot = hash_with((u64)corners[0] << 32 | corners[1], corners[axes - 1]) & table.mask;
    while (table.slots[slot] &&
           memcmp(merged + (size_t)(table.slots[slot] - 1) * axes, corners, bytes) != 0)
      slot = (slot + 1) & table.mask;
    if (!table.slots[slot])
      table.slots[slot] = (uint32_t)++count;
    nets[table.slots[slot] - 1] += sign;
  }
  outline->facets = merged;
  outline->facet_count = 0;
  for (size_t facet = 0; facet < count; facet++) {
    if (cancelling != STREW_CANCEL_NEVER &&
        (cancelling == STREW_CANCEL_PAIRS ? nets[facet] % 2 : nets[facet]) == 0)
      continue;
    uint32_t *kept = memmove(merged + outline->facet_count++ * axes, merged + facet * axes, bytes);
    if (nets[facet] < 0)
      swap(kept, kept + 1);
  }
  release_block(outline->job, table.slots);
  release_block(outline->job, nets);
  return strew_job_progress(outline->job, 0.2);
}
