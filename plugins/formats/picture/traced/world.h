/* A scene as rays meet it. Its own units put all of it within 1 of the origin, so that floats are
 * as fine wherever it lies. */
#ifndef STREW_FORMATS_TRACED_WORLD_H
#define STREW_FORMATS_TRACED_WORLD_H

#include "../../scenes/parts.h"
#include "../pixel.h"
#include "boxes.h"

/* Up to four triangles. The spare ones have no area. */
typedef struct strew_facet_pack {
  strew_quad corners[3][3]; /* By corner and axis. */
  uint32_t triangles[4];
} strew_facet_pack;

/* A mesh or a shape, in units that put it within 1 of its middle. */
typedef struct strew_body {
  const strew_surface *surface;
  const strew_box_node *nodes;
  const strew_facet_pack *packs; /* By leaf. */
  const float *normals;          /* NULL if its facets show. */
  const float *linear;           /* By level of its colours. */
  float crease;                  /* A normal counts if its cosine with a facet's is this high. */
} strew_body;

typedef struct strew_thing {
  float axes[3][3]; /* The body's, of unit length. */
  float middle[3], radius;
  strew_pixel color;      /* If the body has none. */
  const strew_body *body; /* NULL for a sphere. */
} strew_thing;

typedef struct strew_world {
  strew_vector middle; /* In the user's units, */
  double radius;       /* and so is this. */
  const strew_thing *things;
  const strew_box *boxes; /* By leaf. */
  size_t count;
  const strew_box_node *nodes;
} strew_world;

/* Leaves out the water. Returns false once the job has failed. */
bool strew_world_of(strew_job *job, const strew_parts *parts, const strew_write_params *params,
                    strew_world *world);

static inline strew_vector strew_world_place(const strew_world *world, strew_vector position) {
  return strew_times(strew_minus(position, world->middle), 1 / world->radius);
}

/* In the world's units. The direction has length 1. */
typedef struct strew_ray {
  strew_vector origin, direction;
  double reach; /* May be infinite. */
} strew_ray;

/* Where a ray meets a thing. Both normals face the ray. */
typedef struct strew_hit {
  double distance;
  strew_vector position, facet_normal, normal;
  strew_vector lifted; /* Just clear of the surface: where further rays start. */
  strew_pixel color;
  bool is_sphere;
} strew_hit;

bool strew_first_hit(const strew_world *world, const strew_ray *ray, strew_hit *hit);
bool strew_is_blocked(const strew_world *world, const strew_ray *ray);

#endif
