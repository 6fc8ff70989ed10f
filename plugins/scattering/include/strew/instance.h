/* A model on each point. */
#ifndef STREW_INSTANCE_H
#define STREW_INSTANCE_H

#include <strew/result.h>

/* Each has a radius of 1: plants and rocks around z, the cube to its faces, the rest all round. */
typedef enum strew_model_shape {
  STREW_MODEL_MESH, /* The model's own mesh. */
  STREW_MODEL_PINE,
  STREW_MODEL_TREE,
  STREW_MODEL_BUSH,
  STREW_MODEL_GRASS,
  STREW_MODEL_ROCK,
  STREW_MODEL_ASTEROID,
  STREW_MODEL_SNOWFLAKE,
  STREW_MODEL_PLANET,
  STREW_MODEL_SPHERE,
  STREW_MODEL_CUBE
} strew_model_shape;

typedef enum strew_align {
  STREW_ALIGN_AUTO,    /* Random for points in space that have no "normal", else upright. */
  STREW_ALIGN_UPRIGHT, /* On a slope, it is sunk until its foot is in the ground. */
  STREW_ALIGN_NORMAL,  /* Its z follows the point's "normal". */
  STREW_ALIGN_RANDOM
} strew_align;

/* Start from strew_instance_model_defaults(). */
typedef struct strew_instance_model {
  size_t struct_size;
  strew_model_shape shape;
  /* Z up. Its origin lands on the point; if that is outside its box, the middle of its base does,
   * or with a random alignment its middle. */
  const strew_mesh *mesh;
  const char *name;    /* In files; may be NULL. */
  double weight;       /* Its chance, against the other models of a point's class. */
  const char *classes; /* Such as "trees,2". If NULL, those that no other model is for. */
  const char *color;   /* A name or "#rrggbb"; may be NULL. */
  /* In place of the step's own. */
  strew_numbers size, scale;
  strew_align align;
} strew_instance_model;

STREW_API void strew_instance_model_init(strew_instance_model *model, size_t struct_size);

static inline strew_instance_model strew_instance_model_defaults(void) {
  strew_instance_model model;
  strew_instance_model_init(&model, sizeof model);
  return model;
}

typedef struct strew_instance_params {
  size_t struct_size;
  uint64_t seed;
  const strew_instance_model *models; /* Spheres if there are none. */
  size_t model_count;
  /* The share of its room that a model takes: a number or a range, by default 0.7 to 1. The room is
   * the point's "radius", half the sample's minimum distance, or half the way to its neighbour.
   * Up to 1, no two models overlap. */
  strew_numbers size;
  strew_numbers scale; /* In place of size: the factor on the model as it is. */
  bool rotate;         /* Turns each model at random. */
  strew_align align;
  const strew_points *at; /* In place of the input; may be NULL. */
} strew_instance_params;

STREW_API void strew_instance_init(strew_instance_params *params, size_t struct_size);

static inline strew_instance_params strew_instance_defaults(void) {
  strew_instance_params params;
  strew_instance_init(&params, sizeof params);
  return params;
}

/* Gives points, vertices or grid samples these attributes, from the seed and each one's "id", or
 * else its position:
 * "model": STREW_U32, the index in `models`;
 * "variant": STREW_U32, if a built-in shape comes in several;
 * "scale": STREW_F64;
 * "rotation": four STREW_F32, the x, y, z and w of a unit quaternion.
 * Points without a model for their class, a height or any room are left out.
 * The result holds the models too, for strew_write(). */
STREW_API strew_status strew_instance(strew_context *context, const strew_result *input,
                                      const strew_instance_params *params, strew_points **points);

#endif
