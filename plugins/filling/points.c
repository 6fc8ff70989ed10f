#include "points.h"

#include "dialect/hash.h"
#include "fill/turns.h"

/* A shape without a colour, among others that have one. */
#define PLAIN_COLOR 0xFFB0A8A0U

static uint64_t fold(uint64_t hash, const void *bytes, size_t size) {
  for (size_t at = 0; at + sizeof(u32) <= size; at += sizeof(u32)) {
    u32 word;
    memcpy(&word, (const char *)bytes + at, sizeof word);
    hash = hash_with(hash, word);
  }
  return hash;
}

uint64_t strew_filler_fingerprint(const strew_filler *filler) {
  const strew_filling *filling = filler->filling;
  uint64_t hash = hash_with(filler->key, filler->rotates);
  hash = fold(hash, &filling->head, sizeof filling->head);
  hash = fold(hash, filling->curve, filling->head.curve_count * sizeof *filling->curve);
  hash = fold(hash, &filler->law, sizeof filler->law);
  for (size_t index = 0; index < filling->head.outline_count; index++)
    hash = hash_with(hash_with(hash, filler->choices[index].form),
                     bits_of_double(filler->choices[index].chances));
  hash = fold(hash, filler->forms.items, filler->forms.count * sizeof(fill_form));
  hash = fold(hash, filler->parts.items, filler->parts.count * sizeof(fill_part));
  return fold(hash, filler->placed.bodies.items, filler->placed.bodies.count * sizeof(fill_body));
}

static bool has_colors(const strew_filling *filling) {
  for (size_t index = 0; index < filling->head.outline_count; index++)
    if (filling->outlines[index].head.color)
      return true;
  return false;
}

typedef struct shape_columns {
  const strew_filler *filler;
  size_t dimensions;
  double *positions, *radii, *sizes, *ways;
  u32 *shapes, *orders, *trials, *colors;
  float *levels;
  void *rotations;
} shape_columns;

static void describe_shapes(void *user, size_t first, size_t end) {
  const shape_columns *to = user;
  const strew_filler *filler = to->filler;
  const fill_world *world = &filler->world;
  for (size_t index = first; index < end; index++) {
    const fill_body *body =
        (const fill_body *)filler->placed.bodies.items + filler->shapes[index].body;
    const strew_fill_draw draw = strew_filler_draw(filler, index);
    double position[3] = {0, 0, 0};
    for (u32 axis = 0; axis < 3 && axis < world->axes; axis++)
      position[axis] = (double)(world->origin[axis] + body->at[axis]) * world->step;
    if (to->ways) {
      to->ways[index] = position[0];
      strew_vector_store(strew_curve_at(filler->filling, position[0]), position);
    }
    for (size_t axis = 0; axis < to->dimensions && axis < 3; axis++)
      to->positions[index * to->dimensions + axis] = position[axis];
    to->radii[index] = draw.radius;
    to->shapes[index] = draw.outline;
    if (world->axes == 3)
      memcpy((float *)to->rotations + 4 * index, body->turn, sizeof body->turn);
    else
      ((double *)to->rotations)[index] = 360.0 * body->turn[2];
    to->sizes[index] = filler->law.first_size * strew_portable_exp(-draw.decay);
    to->orders[index] = (u32)index + 1;
    to->trials[index] = filler->shapes[index].trials;
    to->levels[index] = (float)(draw.decay * M_LOG2E / world->axes);
    const u32 color = filler->filling->outlines[draw.outline].head.color;
    if (to->colors)
      to->colors[index] = color ? color : PLAIN_COLOR;
  }
}

strew_points *strew_filler_points(const strew_filler *filler, int dimensions) {
  strew_job *job = filler->job;
  shape_columns to = {.filler = filler, .dimensions = (size_t)dimensions};
  strew_buffer *buffer = strew_job_buffer(job, filler->count, to.dimensions * sizeof(double));
  to.positions = strew_job_fill(job, buffer);
  strew_points *points = strew_job_points(job, dimensions, filler->count, buffer);
  to.radii = strew_job_new_attribute(job, points, (strew_attribute){"radius", STREW_F64, 1});
  to.shapes = strew_job_new_attribute(job, points, (strew_attribute){"shape", STREW_U32, 1});
  to.rotations = strew_job_new_attribute(job, points,
                                         filler->world.axes == 3
                                             ? (strew_attribute){"rotation", STREW_F32, 4}
                                             : (strew_attribute){"rotation", STREW_F64, 1});
  to.sizes = strew_job_new_attribute(job, points, (strew_attribute){"size", STREW_F64, 1});
  to.orders = strew_job_new_attribute(job, points, (strew_attribute){"order", STREW_U32, 1});
  to.levels = strew_job_new_attribute(job, points, (strew_attribute){"level", STREW_F32, 1});
  to.trials = strew_job_new_attribute(job, points, (strew_attribute){"trials", STREW_U32, 1});
  if (filler->filling->curve)
    to.ways = strew_job_new_attribute(job, points, (strew_attribute){"along", STREW_F64, 1});
  if (has_colors(filler->filling))
    to.colors = strew_job_new_attribute(job, points, (strew_attribute){"color", STREW_U8, 4});
  if (!strew_job_split(job, filler->count, STREW_FILL_DRAWS_PER_GRAIN, describe_shapes, &to))
    return NULL;
  strew_job_set_filling(job, points, filler->filling);
  return points;
}

/* Sets the place and the turn. Returns false for values that no trial gives. */
static bool read_pose(const strew_filler *filler, const double *position,
                      const strew_values *rotations, size_t index, fill_body *body) {
  const fill_world *world = &filler->world;
  for (u32 axis = 0; axis < 3 && axis < world->axes; axis++) {
    const double steps = position[axis] / world->step - (double)world->origin[axis];
    if (!(fabs(steps) < 0x1p53))
      return false;
    body->at[axis] = (i64)steps;
  }
  const fill_form *form = (const fill_form *)filler->forms.items + body->form;
  if (!filler->rotates || form->type == FILL_ROUND)
    return true;
  if (world->axes == 2) {
    const double share = strew_value_at(rotations, index, 0) / 360;
    if (!(share >= 0 && share < 1))
      return false;
    fill_turn_flat((u32)(share * 0x1p32), body->turn);
    return true;
  }
  double square = 0;
  for (size_t part = 0; part < 4; part++) {
    const double value = strew_value_at(rotations, index, part);
    body->turn[part] = fabs(value) < 2 ? (float)value : 2;
    square += value * value;
  }
  return fabs(square - 1) < 1e-5;
}

const strew_landing *strew_filler_read_points(const strew_filler *filler,
                                              const strew_points *points, size_t count) {
  strew_job *job = filler->job;
  const strew_filling *filling = filler->filling;
  const char *fault = NULL;
  if (!strew_is_filling(points))
    fault = "it is not the result of fill, which a file cannot hold";
  else if (strew_job_filling(job, points).head.fingerprint != filling->head.fingerprint)
    fault = "its domain, seed, shapes or law are not these";
  const strew_values orders = strew_values_of(job, points, "order");
  const strew_values rotations = strew_values_of(job, points, "rotation");
  const strew_values trials = strew_values_of(job, points, "trials");
  const strew_values ways = strew_values_of(job, points, "along");
  const strew_places places = fault ? (strew_places){0} : strew_places_of(job, points);
  strew_landing *known = strew_job_allocate(job, count, sizeof *known);
  for (size_t index = 0; known && !fault && index < count; index++) {
    const strew_fill_draw draw = strew_filler_draw(filler, index);
    known[index] = (strew_landing){
        strew_filler_body(filler, &draw),
        trials.data && trials.type == STREW_U32 ? (u32)strew_value_at(&trials, index, 0) : 0};
    double position[3];
    strew_place_at(&places, index, position);
    if (filling->curve)
      position[0] = ways.data ? strew_value_at(&ways, index, 0) : NAN;
    if (!known[index].trials || !orders.data ||
        strew_value_at(&orders, index, 0) != (double)index + 1 || !rotations.data ||
        rotations.components != (filling->head.axes == 3 ? 4 : 1) ||
        !read_pose(filler, position, &rotations, index, &known[index].body))
      fault = "a later step has removed or changed some of its shapes";
  }
  if (fault && strew_job_ok(job))
    strew_job_check(job, strew_fail_param(strew_job_context(job), "resume",
                                          "cannot resume that filling: %s", fault));
  return strew_job_ok(job) ? known : NULL;
}
