/* The first mesh: the outline of the data, and no vertex inside. */
#include <stdlib.h>

#include "dialect/hash.h"
#include "edges.h"
#include "stages.h"

enum { VERTICES_PER_REPORT = 1 << 14 };

/* Anticlockwise from east. The even ones run along the axes. */
static const i32 steps_x[8] = {1, 1, 0, -1, -1, -1, 0, 1};
static const i32 steps_y[8] = {0, 1, 1, 1, 0, -1, -1, -1};

/* Bit i tells whether the neighbour in direction i has data. */
static u32 ring_at(const strew_ground *ground, i32 x, i32 y) {
  u32 ring = 0;
  for (u32 way = 0; way < 8; way++)
    ring |= (u32)strew_ground_has(ground, x + steps_x[way], y + steps_y[way]) << way;
  return ring;
}

/* The directions with a covered half of a cell on their left, or else on their right. */
static u32 covered_beside(u32 ring, bool is_left) {
  const u32 twice = ring | ring << 8;
  return ring & (is_left ? twice >> 1 | (twice >> 2 & 0x55) : twice >> 7 | (twice >> 6 & 0x55));
}

/* The directions in which the outline leaves a sample. */
static u32 ways_out(u32 ring) { return covered_beside(ring, true) & ~covered_beside(ring, false); }

/* Whether the outline passes a sample once, and in a straight line. Any other on it is a vertex. */
static bool runs_straight(u32 ring) {
  const u32 out = ways_out(ring);
  const u32 back = covered_beside(ring, false) & ~covered_beside(ring, true);
  return !(out & (out - 1)) && out == ((back << 4 | back >> 4) & 0xFF);
}

typedef struct tracer {
  strew_job *job;
  const strew_ground *ground;
  tin_list segments; /* Of tin_segment, three items each. */
  size_t strays;
} tracer;

static void trace_from(tracer *trace, i32 x, i32 y) {
  const u32 ring = ring_at(trace->ground, x, y);
  trace->strays += !covered_beside(ring, true);
  for (u32 ways = runs_straight(ring) ? 0 : ways_out(ring); ways; ways &= ways - 1) {
    const u32 way = lowest_one(ways);
    i32 end_x = x;
    i32 end_y = y;
    do {
      end_x += steps_x[way];
      end_y += steps_y[way];
    } while (runs_straight(ring_at(trace->ground, end_x, end_y)));
    tin_list_add(trace->job, &trace->segments, site_at(x, y));
    tin_list_add(trace->job, &trace->segments, site_at(end_x, end_y));
    tin_list_add(trace->job, &trace->segments, 0);
  }
}

/* Only a sample that lacks one of its four nearest neighbours can be on the outline. */
static void trace_all(tracer *trace) {
  const strew_ground *ground = trace->ground;
  const u32 across = ground->words_per_row;
  for (u32 y = 1; y <= ground->shape->rows && strew_job_progress(trace->job, 0); y++) {
    for (u32 x = 0; x < across; x++) {
      const u32 *word = &ground->words[y * across + x];
      const u32 inland = (*word << 1 | word[-1] >> 31) & (*word >> 1 | word[1] << 31) &
                         word[across] & *(word - across);
      for (u32 bits = *word & ~inland; bits; bits &= bits - 1)
        trace_from(trace, (i32)(32 * x + lowest_one(bits)), (i32)y);
    }
  }
}

static u32 spread_bits(u32 bits) {
  bits = (bits | bits << 8) & 0x00FF00FFU;
  bits = (bits | bits << 4) & 0x0F0F0F0FU;
  bits = (bits | bits << 2) & 0x33333333U;
  return (bits | bits << 1) & 0x55555555U;
}

static u32 place_on_curve(u32 site) {
  return spread_bits((u32)site_x(site)) | spread_bits((u32)site_y(site)) << 1;
}

static int compare_segments(const void *first, const void *second) {
  const tin_segment *a = first;
  const tin_segment *b = second;
  if (a->edge != b->edge)
    return a->edge < b->edge ? -1 : 1;
  return (a->to > b->to) - (a->to < b->to);
}

/* Each pass goes along the curve, so walks are short, and takes a scattered share four times the
 * last one's, so cavities are small. */
static void add_corners(strew_tin *tin, const tin_segment *segments, size_t count) {
  enum { PASSES = 12 };
  u32 near = 0;
  for (u32 pass = PASSES; pass--;) {
    for (size_t index = 0; index < count; index++) {
      const u32 site = segments[index].from;
      if (lowest_one(scramble(site) | 1U << 2 * (PASSES - 1)) / 2 != pass ||
          (index && site == segments[index - 1].from))
        continue;
      strew_tin_walk(tin, &near, site);
      if (!strew_tin_dig(tin, near, site) || !strew_tin_fill(tin) ||
          (tin->vertex_count % VERTICES_PER_REPORT == 0 && !strew_job_progress(tin->job, 0)))
        return;
    }
  }
}

bool strew_tin_outline(strew_tin *tin, const strew_ground *ground, size_t *strays) {
  tracer trace = {.job = tin->job, .ground = ground};
  trace_all(&trace);
  *strays = trace.strays;
  tin_segment *segments = (tin_segment *)trace.segments.items;
  const size_t count = trace.segments.count / 3;
  if (!count && trace.strays)
    return strew_job_fail(tin->job, STREW_ERROR_INPUT,
                          "no three of the %zu samples with data are neighbours, so they make no "
                          "triangle",
                          trace.strays);
  if (!count)
    return strew_job_fail(tin->job, STREW_ERROR_INPUT,
                          "no sample is left to simplify: each has no data, or is outside the "
                          "domain; 'like' lays a domain over the grid");
  for (size_t index = 0; index < count; index++)
    segments[index].edge = place_on_curve(segments[index].from);
  qsort(segments, count, sizeof *segments, compare_segments);
  if (strew_tin_begin(tin, site_at((i32)ground->shape->columns + 1, (i32)ground->shape->rows + 1)))
    add_corners(tin, segments, count);
  if (strew_job_ok(tin->job))
    strew_tin_cut(tin, segments, count);
  strew_job_free(tin->job, segments);
  return strew_job_ok(tin->job);
}
