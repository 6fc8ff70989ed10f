/* Errors without rounding, for the few triangles whose floats leave a doubt. */
#include <math.h>

#include "stages.h"

enum { TERMS = 5, ROWS_PER_REPORT = 256 };

/* A sum kept as doubles whose bits do not overlap, smallest first. None is 0. */
typedef struct exact_sum {
  double parts[2 * TERMS];
  int count;
} exact_sum;

static void add(exact_sum *sum, double value) {
  if (value == 0)
    return;
  int kept = 0;
  for (int index = 0; index < sum->count; index++) {
    const double part = sum->parts[index];
    const double rounded = value + part;
    const double taken = rounded - value;
    const double rest = (value - (rounded - taken)) + (part - taken);
    if (rest != 0)
      sum->parts[kept++] = rest;
    value = rounded;
  }
  if (value != 0)
    sum->parts[kept++] = value;
  sum->count = kept;
}

static void add_product(exact_sum *sum, double a, double b) {
  add(sum, a * b);
  add(sum, fma(a, b, -(a * b)));
}

static double rounded_sum(const exact_sum *sum) {
  double total = 0;
  for (int index = 0; index < sum->count; index++)
    total += sum->parts[index];
  return total;
}

typedef struct judgement {
  const strew_ground *ground;
  const u32 *corners;
  double heights[3], area, limit;
  double most; /* The largest error so far, times `area`. */
  tin_verdict verdict;
} judgement;

static judgement begin(const strew_ground *ground, const u32 corners[3], double limit) {
  judgement state = {ground, corners, .area = (double)tin_turn(corners[0], corners[1], corners[2]),
                     .limit = limit};
  for (int corner = 0; corner < 3; corner++)
    state.heights[corner] =
        strew_ground_height(ground, strew_ground_index(ground, corners[corner]));
  return state;
}

static inline void judge_sample(judgement *state, u32 site) {
  const u32 *corners = state->corners;
  const i64 weights[3] = {tin_turn(site, corners[1], corners[2]),
                          tin_turn(site, corners[2], corners[0]),
                          tin_turn(site, corners[0], corners[1])};
  const double height = strew_ground_height(state->ground, strew_ground_index(state->ground, site));
  double rough = -state->area * height;
  double size = fabs(rough);
  for (int corner = 0; corner < 3; corner++) {
    rough += (double)weights[corner] * state->heights[corner];
    size += fabs((double)weights[corner] * state->heights[corner]);
  }
  /* Most samples are clearly neither the worst nor over the limit. */
  const double bound = fabs(rough) + size * 0x1p-49;
  if (bound <= state->most && (state->verdict.is_over || bound < state->area * state->limit))
    return;
  exact_sum sum = {.count = 0};
  add_product(&sum, -state->area, height);
  for (int corner = 0; corner < 3; corner++)
    add_product(&sum, (double)weights[corner], state->heights[corner]);
  if (!sum.count)
    return;
  const double error = fabs(rounded_sum(&sum));
  const bool is_below = sum.parts[sum.count - 1] < 0;
  add_product(&sum, is_below ? state->area : -state->area, state->limit);
  const bool is_over = sum.count && (sum.parts[sum.count - 1] < 0) == is_below;
  if (is_over != state->verdict.is_over ? is_over : error > state->most)
    state->verdict.site = site;
  state->verdict.is_over |= is_over;
  state->most = error > state->most ? error : state->most;
}

/* The columns of row y that are in the triangle. There may be none. */
static void span_of(const u32 corners[3], i32 y, i32 *left, i32 *right) {
  *left = 0;
  *right = 0xFFFF;
  for (int edge = 0; edge < 3; edge++) {
    const u32 from = corners[edge];
    const u32 to = corners[(edge + 1) % 3];
    const i64 rise = site_y(to) - site_y(from);
    /* The edge's line meets the row at x = at / rise. */
    const i64 at = rise * site_x(from) + (i64)(site_x(to) - site_x(from)) * (y - site_y(from));
    if (rise > 0)
      *right = (i32)lesser_wide(*right, at / rise);
    else if (rise < 0)
      *left = (i32)greater_wide(*left, (at + rise + 1) / rise);
  }
}

bool strew_tin_is_over(const strew_ground *ground, const u32 corners[3], u32 site, double limit) {
  judgement state = begin(ground, corners, limit);
  judge_sample(&state, site);
  return state.verdict.is_over;
}

tin_verdict strew_tin_judge(strew_job *job, const strew_ground *ground, const u32 corners[3],
                            double limit) {
  judgement state = begin(ground, corners, limit);
  i32 bottom = 0xFFFF;
  i32 top = 0;
  for (int corner = 0; corner < 3; corner++) {
    bottom = (i32)lesser_wide(bottom, site_y(corners[corner]));
    top = (i32)greater_wide(top, site_y(corners[corner]));
  }
  for (i32 y = bottom; y <= top; y++) {
    i32 left = 0;
    i32 right = 0;
    span_of(corners, y, &left, &right);
    for (i32 x = left; x <= right; x++) {
      const u32 site = site_at(x, y);
      if (site != corners[0] && site != corners[1] && site != corners[2])
        judge_sample(&state, site);
    }
    if ((y - bottom + 1) % ROWS_PER_REPORT == 0 && job && !strew_job_progress(job, 0))
      break;
  }
  const double error = state.most / state.area;
  state.verdict.error = state.verdict.is_over || error < limit ? error : limit;
  return state.verdict;
}

double strew_tin_error(const strew_tin *tin, const strew_ground *ground, double max_error) {
  u32 likely = 0;
  float most = 0;
  for (u32 index = 0; index < tin->count; index++) {
    if (tin->triangles[index].bound > most) {
      most = tin->triangles[index].bound;
      likely = index;
    }
  }
  if (most == 0)
    return 0;
  double error = strew_tin_judge(tin->job, ground, tin->triangles[likely].corners, max_error).error;
  for (u32 index = 0; index < tin->count && most > error; index++) {
    const tin_triangle *triangle = &tin->triangles[index];
    if (triangle->bound > error && index != likely)
      error = fmax(error, strew_tin_judge(tin->job, ground, triangle->corners, max_error).error);
  }
  return error;
}
