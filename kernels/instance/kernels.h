/* A model, a scale and a rotation for each point, from nothing but the point's own attributes. */
#include "instance/args.h"
#include "shared/quaternions.h"
#include "shared/ranks.h"

/* These numbers are part of every result. */
enum { DRAW_MODEL, DRAW_SIZE, DRAW_TURN, DRAW_TILT };

/* The ranks of 2^-100 and 2^100. */
#define LEAST_RADIUS_RANK 0x39B0000000000000L
#define GREATEST_RANK 0x4630000000000000L

/* The tangent of the steepest slope that a model sinks for. */
#define STEEPEST 4.0F

/* Room for the rounding of lengths and rotations to floats. */
#define SAFETY (1 + 0x1p-18F)

HELPER bool is_moderate(f64 value) {
  return (bits_of_double(value) & ~DOUBLE_SIGN) <= (u64)GREATEST_RANK;
}

/* Also flags the points that get a model: those with a height, and with room for it. */
KERNEL instance_pick(u32 x, u32 y, const instance_args *args, GLOBAL const void *positions,
                     GLOBAL const void *heights, GLOBAL const void *ids, GLOBAL const void *classes,
                     GLOBAL const void *radii, GLOBAL const u32 *first_choices,
                     GLOBAL const instance_choice *choices, GLOBAL const instance_model *table,
                     GLOBAL u32 *models, GLOBAL u32 *flags) {
  f64 position[3];
  spot_position(&args->spots, positions, heights, x, position);
  const u64 key = hash_with(args->key, spot_identity(&args->spots, ids, x, position));
  const u32 draw = (u32)(hash_with(key, DRAW_MODEL) >> 32);
  const f64 kind = value_at(&args->classes, classes, x);
  const bool is_listed =
      rank_of(kind) >= 0 && rank_of(kind) < rank_of(double_of_integer(args->class_end));
  u32 choice = first_choices[is_listed ? (u32)nearest_integer(kind) : args->class_end];
  while (draw > choices[choice].limit)
    choice++;
  const u32 model = choices[choice].model;
  const i64 room = rank_of(value_at(&args->radii, radii, x));
  const bool has_room = room >= LEAST_RADIUS_RANK && room <= GREATEST_RANK;
  const bool is_fitted = table[model == NO_MODEL ? 0 : model].is_fitted;
  models[x] = model;
  flags[x] = model != NO_MODEL && is_moderate(position[2]) && (has_room || !is_fitted);
}

/* Of unit length; straight up where the attribute gives no direction. */
HELPER void normal_at(const instance_args *args, GLOBAL const void *normals, u32 element,
                      float *normal) {
  float square = 0;
  for (u32 axis = 0; axis < 3; axis++) {
    const f64 value = value_at(&args->normals[axis], normals, element);
    const float part = is_moderate(value) ? narrowed(value) : 0;
    /* No product of these is subnormal. */
    normal[axis] = magnitude(part) >= 0x1p-20F && magnitude(part) <= 0x1p10F ? part : 0;
    square += normal[axis] * normal[axis];
  }
  const float unit = square > 0 ? one_over_root(square) : 0;
  for (u32 axis = 0; axis < 3; axis++)
    normal[axis] *= unit;
  normal[2] = square > 0 ? normal[2] : 1;
}

HELPER void choose_turn(const instance_model *model, u64 key, const float *normal, float *turn) {
  turn[0] = turn[1] = turn[2] = 0;
  turn[3] = 1;
  if (model->rotates && model->align == ALIGN_RANDOM)
    turn_anyhow(hash_with(key, DRAW_TURN), hash_with(key, DRAW_TILT), turn);
  else if (model->rotates)
    on_half_circle((u32)hash_with(key, DRAW_TURN), &turn[3], &turn[2]);
  if (model->align == ALIGN_NORMAL)
    lean_to(normal, turn);
}

/* In the plane a model keeps within a column around its point, and in space within a ball. */
HELPER float room_taken(const instance_args *args, const instance_model *model, float lean,
                        float sunk) {
  if (args->spots.dimensions == 3 || model->align == ALIGN_RANDOM)
    return 1 + sunk;
  return lower_of(1, model->reach + (model->align == ALIGN_NORMAL ? model->height * lean : 0));
}

/* `levels` receives each z, and may be `heights` itself. */
KERNEL instance_pose(u32 x, u32 y, const instance_args *args, GLOBAL const void *positions,
                     GLOBAL const void *heights, GLOBAL const void *ids, GLOBAL const void *radii,
                     GLOBAL const void *normals, GLOBAL const instance_model *table,
                     GLOBAL const u32 *models, GLOBAL u32 *variants, GLOBAL f64 *scales,
                     GLOBAL float *rotations, GLOBAL void *levels) {
  f64 position[3];
  spot_position(&args->spots, positions, heights, x, position);
  const u64 key = hash_with(args->key, spot_identity(&args->spots, ids, x, position));
  const instance_model model = table[models[x]];
  variants[x] = (u32)((hash_with(key, DRAW_MODEL) & 0xFFFFFFFFU) * model.variants >> 32);

  float normal[3];
  float turn[4];
  normal_at(args, normals, x, normal);
  choose_turn(&model, key, normal, turn);
  for (u32 part = 0; part < 4; part++)
    rotations[4 * (u64)x + part] = magnitude(turn[part]) > 0 ? turn[part] : 0;

  const float lean = root_of(normal[0] * normal[0] + normal[1] * normal[1]);
  const float slope = lean < STEEPEST * normal[2] ? lean * one_over(normal[2]) : STEEPEST;
  const float sunk = args->sinks && model.align == ALIGN_UPRIGHT
                         ? higher_of(model.foot * slope - model.slack, 0)
                         : 0;
  const f64 share = widened(share_of((u32)hash_with(key, DRAW_SIZE)));
  f64 scale = double_add(model.least, double_multiply(model.span, share));
  if (model.is_fitted) {
    const f64 room = double_multiply(value_at(&args->radii, radii, x), model.per_bound);
    const float fit = one_over(room_taken(args, &model, lean, sunk) * SAFETY);
    scale = double_multiply(double_multiply(scale, room), widened(fit));
  }
  scales[x] = scale;

  const f64 level = double_subtract(
      position[2], double_multiply(double_multiply(scale, model.bound), widened(sunk)));
  if (args->sinks && args->levels_are_floats)
    ((GLOBAL float *)levels)[x] = narrowed(is_moderate(level) ? level : position[2]);
  else if (args->sinks)
    ((GLOBAL f64 *)levels)[((u64)x + 1) * args->level_stride - 1] = level;
}
