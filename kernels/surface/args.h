#ifndef STREW_SURFACE_ARGS_H
#define STREW_SURFACE_ARGS_H

#include "shared/field.h"
#include "shared/ground.h"
#include "thin/args.h"

/* A right triangle: the spots tip + s * (along + t * across), for s and t from 0 to 1. `across` is
 * the shorter leg. Cuts in s and t then give stout pieces, however thin the triangle is. */
typedef struct surface_wedge {
  f64 tip[3], along[3], across[3];
  f64 length, width;
  u32 triangle;
  u32 is_mirrored; /* along x across points against the triangle's normal. */
} surface_wedge;

/* The part of a wedge from (s, t) on, after halving each that often. */
typedef struct surface_fragment {
  f64 s, t;
  u32 wedge;
  u16 s_halvings, t_halvings;
} surface_fragment;

typedef struct surface_args {
  thin_args thin;
  ground_map ground;
  field_map field;
  f64 radius_scale, least_radius; /* Half a spacing is the scale times the field. */
  f64 side;                       /* No fragment is longer or wider than this many spacings. */
  f64 darts;                      /* Per square of that side. */
  u64 key;
  u32 round;
  u32 least_chance; /* Of a dart from any fragment, however small, in 1024ths. */
} surface_args;

HELPER void surface_spot(GLOBAL const surface_wedge *wedge, f64 s, f64 t, f64 *at) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    at[axis] = double_add(wedge->tip[axis],
                          double_multiply(s, double_add(wedge->along[axis],
                                                        double_multiply(t, wedge->across[axis]))));
}

/* From 0 up to 1. */
HELPER f64 surface_share(u64 hash) {
  return double_multiply(double_of_integer((i64)(hash >> 14)), thin_power_of_two(-50));
}

/* A random spot of a fragment, uniform in area. */
HELPER void surface_dart(GLOBAL const surface_wedge *wedge, const surface_fragment *fragment,
                         u64 key, f64 *at) {
  const f64 length = thin_power_of_two(-fragment->s_halvings);
  const f64 width = thin_power_of_two(-fragment->t_halvings);
  /* A trapezium is a rectangle and a triangle, and the greater of two shares fills a triangle. */
  const f64 both = double_add(double_add(fragment->s, fragment->s), length);
  const bool is_in_triangle =
      double_less(double_multiply(surface_share(hash_with(key, 0)), both), length);
  const u64 first = hash_with(key, 1);
  const u64 second = hash_with(key, 2);
  const f64 forward = surface_share(is_in_triangle && second > first ? second : first);
  surface_spot(wedge, double_add(fragment->s, double_multiply(forward, length)),
               double_add(fragment->t, double_multiply(surface_share(hash_with(key, 3)), width)),
               at);
}

#endif
