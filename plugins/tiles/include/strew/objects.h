/* The procedural object distribution function: a solid texture with an object around each point of
 * an endless tiling. No two objects overlap. */
#ifndef STREW_OBJECTS_H
#define STREW_OBJECTS_H

#include <strew/tileset.h>

/* The corners of the last two touch the ball. */
typedef enum strew_object_shape {
  STREW_OBJECT_BALL,
  STREW_OBJECT_BOX,
  STREW_OBJECT_DIAMOND
} strew_object_shape;

typedef struct strew_objects_params {
  size_t struct_size;
  uint64_t seed;
  const strew_tiles *tileset; /* If NULL, the default set: 3D for 3D positions or a slice. */
  double tile_size;           /* If 0, 1 or what `min_distance` asks for. */
  double min_distance;
  double scale;    /* Enlarges the whole pattern about the world's origin. */
  double size;     /* An object's radius, as a share of half the spacing. */
  double min_size; /* If not 0, each object has a size of its own, from this up to `size`. */
  bool rotate;     /* Turns each object its own way. */
  strew_object_shape shape;
  double slice;             /* The z at which 2D positions cut a 3D pattern; NaN for none. */
  strew_numbers resolution; /* Samples per axis, or along the longest: asks for a grid. */
} strew_objects_params;

STREW_API void strew_objects_init(strew_objects_params *params, size_t struct_size);

static inline strew_objects_params strew_objects_defaults(void) {
  strew_objects_params params;
  strew_objects_init(&params, sizeof params);
  return params;
}

/* Gives `input`, or with a resolution a new grid over the domain, the attributes "inside"
 * (STREW_U8), "feature" (STREW_F64), "distance" (STREW_F32) and "id" (STREW_U64). With `rotate`,
 * `min_size` or a shape other than a ball it adds "local" (STREW_F32). They mean what
 * strew_object's members do. `input` may be NULL with a resolution, and `domain` without one. */
STREW_API strew_status strew_objects(strew_context *context, const strew_domain *domain,
                                     const strew_result *input, const strew_objects_params *params,
                                     strew_result **output);

/* The same function, for one position at a time. It never changes, so threads may share it. */
typedef struct strew_object_function strew_object_function;

/* The domain gives the dimensions, and a period if it is periodic. With a tile set it may be NULL.
 * `slice` and `resolution` are not used. */
STREW_API strew_status strew_object_function_create(strew_context *context,
                                                    const strew_domain *domain,
                                                    const strew_objects_params *params,
                                                    strew_object_function **function);

/* Accepts NULL. */
STREW_API void strew_object_function_free(strew_object_function *function);

typedef struct strew_object {
  double feature[3]; /* The tiling's nearest point. */
  uint64_t id;       /* That point's, as strew_tile() gives it. */
  float distance;    /* To that point, within a millionth of a tile. */
  float radius;      /* Of the ball around its object. */
  float local[3];    /* The position in the object's own, turned frame, in units of the radius. */
  bool inside;       /* Whether the position is in the object. */
  uint64_t reserved[2];
} strew_object;

/* Never allocates. `position` has a finite number for each of the set's axes, within 2^50 tiles. */
STREW_API void strew_object_at(const strew_object_function *function, const double *position,
                               strew_object *object);

#endif
