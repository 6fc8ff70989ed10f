/* The part of the plane or of space that a step works in. */
#ifndef STREW_DOMAIN_H
#define STREW_DOMAIN_H

#include <strew/result.h>

typedef enum strew_region_shape {
  STREW_REGION_AUTO, /* Follows from the members that are given; a ball if none tells. */
  STREW_REGION_BALL,
  STREW_REGION_RING,
  STREW_REGION_TORUS,
  STREW_REGION_POLYGON,
  STREW_REGION_MESH
} strew_region_shape;

/* A shape to stay inside; its boundary is inside too. Start from strew_region_defaults().
 * A ball is a disc in 2D. A ring is an annulus in 2D and a hollow ball in 3D. A torus lies flat,
 * around z. A polygon in 3D is a prism as high as the domain. A length of 0 is "not given". */
typedef struct strew_region {
  size_t struct_size;
  strew_region_shape shape;
  strew_numbers center; /* By default the middle of the domain's box. */
  /* A ring's outer radius; for a torus, to the middle of the tube. By default the largest that
   * fits the box. */
  double radius;
  double inner_radius; /* Of a ring; by default half its radius. */
  double tube_radius;  /* Of a torus; by default a third of its radius, or what fits. */
  double thickness;    /* In 3D, makes a ring a flat washer this high, and a ball a cylinder. */
  /* Loops of corners, wound either way, that may touch but not cross. A loop ends where its first
   * corner comes again, or where the attribute "loop" changes. A loop inside another is a hole. */
  const strew_points *polygon;
  const strew_points *holes; /* More such loops, each inside the polygon. May be NULL. */
  const strew_mesh *mesh;    /* Closed, in 3D, and wound either way. */
} strew_region;

STREW_API void strew_region_init(strew_region *region, size_t struct_size);

static inline strew_region strew_region_defaults(void) {
  strew_region region;
  strew_region_init(&region, sizeof region);
  return region;
}

/* The positions from `low` up to, but not including, `high`. Either may be infinite. */
typedef struct strew_part {
  bool is_set;
  bool has_border; /* A grid then also has the first samples beyond each high end. */
  bool has_rim;    /* A sample may then add the points along its walls, which its hull needs. */
  double low[3], high[3];
  uint64_t reserved[2];
} strew_part;

/* Start from strew_domain_defaults() or strew_rectangle(). */
typedef struct strew_domain {
  size_t struct_size;
  strew_numbers size;   /* One number per axis. With a mask and no size, one unit per pixel. */
  strew_numbers origin; /* The lowest corner; 0 if not given. */
  /* A 2D grid stretched over the domain, or NULL. Inside is:
   * where an image with transparency is at least half opaque;
   * where any other image is brighter than mid-grey;
   * where a grid of floats is above 0. */
  const strew_grid *mask;
  bool invert;   /* Swaps the mask's inside and outside. */
  bool periodic; /* Opposite sides meet. */
  /* Or NULL. The domain is where its box, mask and region overlap.
   * With a region and no size or mask, the box is the region's bounding box. */
  const strew_region *region;
  /* In place of size and origin, or NULL: the box around this grid's samples, or these points.
   * Without a mask, a grid's no-data is outside. What is made in the domain gets its georeference.
   */
  const strew_result *like;
  /* The box is a window on one endless result, which depends on the seed and not on the window. */
  bool unbounded;
  /* If set, a step that makes points or a grid gives only those of the whole result that lie here,
   * or refuses. In an unbounded domain it may lie beyond the box. A config's chunks use it. */
  strew_part part;
} strew_domain;

STREW_API void strew_domain_init(strew_domain *domain, size_t struct_size);

static inline strew_domain strew_domain_defaults(void) {
  strew_domain domain;
  strew_domain_init(&domain, sizeof domain);
  return domain;
}

static inline strew_domain strew_rectangle(double width, double height) {
  strew_domain domain = strew_domain_defaults();
  domain.size.count = 2;
  domain.size.values[0] = width;
  domain.size.values[1] = height;
  return domain;
}

#endif
