/* The part of the plane or of space that a step works in. */
#ifndef STREW_DOMAIN_H
#define STREW_DOMAIN_H

#include <strew/result.h>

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
