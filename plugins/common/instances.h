/* Points that stand for models. The models are an extra of the result, and each point has the
 * attributes "model", "variant", "scale" and "rotation". */
#ifndef STREW_INSTANCES_H
#define STREW_INSTANCES_H

#include "common/vectors.h"
#include "surface.h"

enum { STREW_SHAPE_NAME_SIZE = 64 };

/* One variant of a model. Its colours, if any, are four STREW_U8. */
typedef struct strew_shape {
  char name[STREW_SHAPE_NAME_SIZE];
  size_t model;
  bool is_smooth; /* Or else its facets show. */
  strew_surface surface;
} strew_shape;

/* `shapes` are in the order of their models, and every model has one. */
void strew_job_set_shapes(strew_job *job, strew_result *result, const strew_shape *shapes,
                          size_t count);

bool strew_is_instanced(const strew_result *result);

typedef struct strew_instance_pose {
  strew_vector position;
  double scale;
  uint64_t id;
  float rotation[4];
  uint32_t shape;
  uint8_t tint[4]; /* The point's colour, for a shape that has none; else 0. */
} strew_instance_pose;

typedef struct strew_instances {
  const strew_shape *shapes;
  size_t shape_count;
  const strew_instance_pose *poses;
  size_t count;
  bool has_ids; /* The points have a 64-bit "id", which their poses then hold. */
} strew_instances;

/* On the host, for a result that is instanced. Points without a height are left out. */
strew_instances strew_job_instances(strew_job *job, const strew_result *result);

/* Where a pose takes the three axes, scale included. */
void strew_pose_axes(const strew_instance_pose *pose, strew_vector axes[3]);

static inline strew_vector strew_along_axes(const strew_vector axes[3], strew_vector vector) {
  return strew_plus(strew_plus(strew_times(axes[0], vector.x), strew_times(axes[1], vector.y)),
                    strew_times(axes[2], vector.z));
}

static inline strew_vector strew_vertex_of(const strew_surface *surface, size_t vertex) {
  double position[3];
  strew_surface_position(surface, vertex, position);
  return strew_vector_at(position);
}

#endif
