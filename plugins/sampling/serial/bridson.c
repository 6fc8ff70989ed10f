/* Bridson's method: points grow from a seed, each trying spots between one and two spacings away.
 * Growth cannot cross water, so a sweep then seeds whatever it has left bare. */
#include <math.h>

#include "crowd.h"
#include "sampling/checks.h"

enum { BATCH = 256, STEPS_PER_REPORT = 4096 };

/* A point that has failed this often will likely fail many more times. */
enum { TRIES_BEFORE_HUDDLE = 2 };

/* Inland, a spot this many spacings from every point is bare. Growth leaves no such gap. */
#define BARE 1.5

typedef struct grower {
  strew_scene *scene;
  const strew_layer *layer;
  strew_crowd crowd;
  u64 stream, steps;
  double expected;
  double pixel; /* The shorter side of the mask's pixels. */
  u32 *active;
  size_t active_count, active_capacity;
  double offsets[BATCH][3]; /* In spacings. */
  size_t offset_count;
} grower;

/* Uniform in the annulus or shell: spots of the cube around it are drawn, and the others left out.
 * A batch at a time needs no branch. */
static const double *next_offset(grower *self) {
  const double depth = self->scene->dimensions == 3 ? 0x1p-19 : 0;
  while (!self->offset_count) {
    size_t count = 0;
    for (int draw = 0; draw < BATCH; draw++) {
      const u64 bits = strew_draw(&self->stream);
      const double x = ((i32)(bits & 0x1FFFFF) - 1048575.5) * 0x1p-19;
      const double y = ((i32)(bits >> 21 & 0x1FFFFF) - 1048575.5) * 0x1p-19;
      const double z = ((i32)(bits >> 43) - 1048575.5) * depth;
      const double squared = x * x + y * y + z * z;
      self->offsets[count][0] = x;
      self->offsets[count][1] = y;
      self->offsets[count][2] = z;
      count += (size_t)(squared >= 1) & (size_t)(squared <= 4);
    }
    self->offset_count = count;
  }
  return self->offsets[--self->offset_count];
}

static bool keep_going(grower *self) {
  return ++self->steps % STEPS_PER_REPORT
             ? strew_job_ok(self->scene->job)
             : strew_layer_progress(self->scene, self->layer,
                                    (double)self->crowd.placed->count / self->expected);
}

/* Places a point and makes it active, if it is on the ground and has room. */
static bool try_spot(grower *self, thin_disc *disc) {
  if (!strew_ground_holds(&self->scene->ground, disc->at))
    return false;
  disc->radius = strew_layer_radius(self->layer, disc->at);
  if (strew_crowd_blocks(&self->crowd, disc, 0))
    return false;
  if (self->active_count == self->active_capacity) {
    const size_t capacity = 2 * self->active_capacity + 64;
    u32 *active = strew_job_reallocate(self->scene->job, self->active, capacity, sizeof *active);
    if (!active)
      return false;
    self->active = active;
    self->active_capacity = capacity;
  }
  disc->turn = strew_draw(&self->stream);
  if (!strew_crowd_add(&self->crowd, disc))
    return false;
  self->active[self->active_count++] = (u32)(self->crowd.placed->count - 1);
  return true;
}

/* A quick test in floats that only ever spares the exact one a spot that it would refuse. */
static bool is_surely_blocked(const strew_huddle *huddle, const double offset[3]) {
  typedef float four_floats __attribute__((vector_size(16), may_alias));
  typedef i32 four_words __attribute__((vector_size(16)));
  four_words clashes = {0};
  for (size_t first = 0; first < huddle->count; first += 4) {
    const four_floats x = *(const four_floats *)&huddle->at[0][first] - (float)offset[0];
    const four_floats y = *(const four_floats *)&huddle->at[1][first] - (float)offset[1];
    const four_floats z = *(const four_floats *)&huddle->at[2][first] - (float)offset[2];
    clashes |= x * x + y * y + z * z < 0.998F;
  }
  return clashes[0] | clashes[1] | clashes[2] | clashes[3];
}

static void grow(grower *self) {
  const bool is_constant = self->layer->spacing.least == self->layer->spacing.greatest;
  strew_huddle huddle;
  const int tries = strew_sample_attempts(self->scene->params);
  while (self->active_count && keep_going(self)) {
    const size_t pick = strew_draw_below(&self->stream, self->active_count);
    const thin_disc parent = self->crowd.placed->list[self->active[pick]];
    thin_disc child = {0};
    int tried = 0;
    for (huddle.count = 0; tried < tries; tried++) {
      if (tried == TRIES_BEFORE_HUDDLE && is_constant)
        strew_crowd_huddle(&self->crowd, &parent, &huddle);
      const double *offset = next_offset(self);
      if (is_surely_blocked(&huddle, offset))
        continue;
      for (int axis = 0; axis < 3; axis++)
        child.at[axis] = parent.at[axis] + offset[axis] * (2 * parent.radius);
      if (self->scene->domain.periodic)
        strew_ground_wrap(&self->scene->ground, child.at);
      if (try_spot(self, &child))
        break;
    }
    if (tried == tries)
      self->active[pick] = self->active[--self->active_count];
  }
}

typedef struct sweep_box {
  double low[3], high[3];
  bool is_inland;
} sweep_box;

/* Seeds a box if it is small and bare. Returns whether its halves need a look. */
static bool sweep_box_once(grower *self, sweep_box *box, int longest) {
  const strew_scene *scene = self->scene;
  const u32 found =
      box->is_inland ? SOME_LAND : strew_ground_survey(&scene->ground, box->low, box->high);
  if (!(found & SOME_LAND))
    return false;
  thin_disc middle = {0};
  double squared = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double half = (box->high[axis] - box->low[axis]) / 2;
    middle.at[axis] = box->low[axis] + half;
    squared += half * half;
  }
  middle.radius = strew_layer_radius(self->layer, middle.at);
  const double spacing = 2 * middle.radius;
  const double side = box->high[longest] - box->low[longest];
  const bool is_dry = !(found & SOME_WATER);
  box->is_inland = is_dry && side > spacing / 2;
  /* Classes and fixed points leave pockets that growth cannot enter. */
  const bool has_pockets = self->layer->others.count || scene->params->fixed;
  if (side > (has_pockets ? 0.5 : 1) * spacing)
    return !has_pockets || !strew_crowd_blocks(&self->crowd, &middle, sqrt(squared));
  if (is_dry) {
    const bool needs_gap = box->is_inland && !has_pockets;
    if (!(needs_gap && strew_crowd_blocks(&self->crowd, &middle, (1 - BARE) * spacing)) &&
        try_spot(self, &middle))
      grow(self);
    return false;
  }
  /* On a coast, an island of one pixel counts. */
  if (strew_crowd_blocks(&self->crowd, &middle, sqrt(squared)))
    return false;
  if (try_spot(self, &middle)) {
    grow(self);
    return true;
  }
  const double finest = spacing / (strew_crowd_blocks(&self->crowd, &middle, 0) ? 8 : 256);
  return side > fmin(finest, fmax(self->pixel / 2, spacing / 4096));
}

static void sweep(grower *self) {
  enum { DEEPEST = 192 };
  sweep_box stack[DEEPEST] = {0};
  memcpy(stack->low, self->scene->low, sizeof stack->low);
  memcpy(stack->high, self->scene->high, sizeof stack->high);
  for (int depth = 1; depth && keep_going(self);) {
    sweep_box *box = &stack[depth - 1];
    int longest = 0;
    for (int axis = 1; axis < 3; axis++)
      if (box->high[axis] - box->low[axis] > box->high[longest] - box->low[longest])
        longest = axis;
    if (!sweep_box_once(self, box, longest) || depth == DEEPEST) {
      depth--;
      continue;
    }
    box[1] = box[0];
    box[0].low[longest] = box[1].high[longest] = (box->low[longest] + box->high[longest]) / 2;
    depth++;
  }
}

void strew_place_bridson(strew_scene *scene, strew_layer *layer, strew_discs *placed) {
  const land_map *land = &scene->ground.map.land;
  grower self = {
      .scene = scene,
      .layer = layer,
      .stream = layer->key,
      .expected = 0.88 * strew_layer_room(scene, layer) + (double)placed->count + 1,
      .pixel =
          land->size[0] ? 1 / fmax(land->pixels_per_unit[0], land->pixels_per_unit[1]) : INFINITY,
  };
  thin_disc seed = {0};
  if (!strew_crowd_gather(&self.crowd, scene, layer, placed) ||
      !strew_draw_spot(scene, &self.stream, &seed))
    return;
  if (try_spot(&self, &seed))
    grow(&self);
  sweep(&self);
}
