/* Exact tests on integer coordinates under 2^62: floats where they leave no doubt, else 256 bits.
 */
#ifndef STREW_PREDICATES_H
#define STREW_PREDICATES_H

#include "dialect/dialect.h"

/* A point, relative to the first point of the test. */
typedef struct spot {
  i64 x, y;
} spot;

HELPER spot spot_from(spot origin, spot point) {
  const spot difference = {(i64)((u64)point.x - (u64)origin.x),
                           (i64)((u64)point.y - (u64)origin.y)};
  return difference;
}

/* By y, then by x. */
HELPER bool comes_before(spot a, spot b) { return a.y < b.y || (a.y == b.y && a.x < b.x); }

/* rusticl inlines every call. Unrolling the exact tests as well costs it minutes. */
#ifdef __OPENCL_VERSION__
#define ROLLED _Pragma("nounroll")
#else
#define ROLLED
#endif

enum { LIMBS = 8 };

/* Two's complement, lowest limb first. */
typedef struct big {
  u32 limbs[LIMBS];
} big;

HELPER big big_of(i64 value) {
  big number;
  for (u32 limb = 0; limb < LIMBS; limb++)
    number.limbs[limb] = (u32)(value >> lesser(32 * limb, 63));
  return number;
}

RARELY_CALLED void add_product(big *sum, const big *a, const big *b) {
  ROLLED
  for (u32 i = 0; i < LIMBS; i++) {
    u64 carry = 0;
    ROLLED
    for (u32 j = 0; i + j < LIMBS; j++) {
      carry += (u64)a->limbs[i] * b->limbs[j] + sum->limbs[i + j];
      sum->limbs[i + j] = (u32)carry;
      carry >>= 32;
    }
  }
}

/* a * b + c * d */
HELPER big two_products(i64 a, i64 b, i64 c, i64 d) {
  const big factors[4] = {big_of(a), big_of(b), big_of(c), big_of(d)};
  big sum = big_of(0);
  add_product(&sum, &factors[0], &factors[1]);
  add_product(&sum, &factors[2], &factors[3]);
  return sum;
}

HELPER i32 sign_of(big number) {
  u32 any = 0;
  for (u32 limb = 0; limb < LIMBS; limb++)
    any |= number.limbs[limb];
  return number.limbs[LIMBS - 1] >> 31 ? -1 : any != 0;
}

/* Scaled so that four factors fit a float. */
HELPER float roughly(i64 coordinate) { return (float)coordinate * 0x1p-36F; }

/* Far more than the few roundings in each test can add up to, even with careless conversions. */
#define FLOAT_DOUBT 4e-6F

RARELY_CALLED i32 exact_turn(spot a, spot b) { return sign_of(two_products(a.x, b.y, -a.y, b.x)); }

/* 1 if (0, a, b) turns left, -1 if right, 0 if it is straight. */
HELPER i32 turn(spot a, spot b) {
  const float left = roughly(a.x) * roughly(b.y);
  const float right = roughly(a.y) * roughly(b.x);
  const float doubt = FLOAT_DOUBT * (magnitude(left) + magnitude(right));
  if (magnitude(left - right) > doubt)
    return left > right ? 1 : -1;
  return doubt == 0 ? 0 : exact_turn(a, b);
}

/* Four points on one circle are decided as if the one that comes first lay just inside the circle
 * of the others. Such a polygon becomes a fan from that point, whoever asks and in whatever order.
 */
RARELY_CALLED bool exactly_in_circle(spot a, spot b, spot c) {
  const spot corners[3] = {a, b, c};
  big sum = big_of(0);
  spot first = {0, 0};
  u32 first_corner = 3;
  for (u32 corner = 0; corner < 3; corner++) {
    const spot own = corners[corner];
    const spot next = corners[(corner + 1) % 3];
    const spot last = corners[(corner + 2) % 3];
    const big lift = two_products(own.x, own.x, own.y, own.y);
    const big area = two_products(next.x, last.y, -next.y, last.x);
    add_product(&sum, &lift, &area);
    if (comes_before(own, first)) {
      first = own;
      first_corner = corner;
    }
  }
  if (sign_of(sum))
    return sign_of(sum) < 0;
  if (first_corner == 3)
    return exact_turn(spot_from(a, b), spot_from(a, c)) < 0;
  return exact_turn(corners[(first_corner + 1) % 3], corners[(first_corner + 2) % 3]) > 0;
}

/* Whether c is inside the circle through (0, a, b), which turns left. The points are distinct. */
HELPER bool is_in_circle(spot a, spot b, spot c) {
  const float x[3] = {roughly(a.x), roughly(b.x), roughly(c.x)};
  const float y[3] = {roughly(a.y), roughly(b.y), roughly(c.y)};
  float sum = 0;
  float size = 0;
  UNROLL
  for (u32 corner = 0; corner < 3; corner++) {
    const float lift = x[corner] * x[corner] + y[corner] * y[corner];
    const float left = x[(corner + 1) % 3] * y[(corner + 2) % 3];
    const float right = y[(corner + 1) % 3] * x[(corner + 2) % 3];
    sum += lift * (left - right);
    size += lift * (magnitude(left) + magnitude(right));
  }
  /* The constant covers products that underflow. */
  return magnitude(sum) > FLOAT_DOUBT * size + 1e-35F ? sum < 0 : exactly_in_circle(a, b, c);
}

#endif
