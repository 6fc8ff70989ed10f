/* glTF 2.0, Y up: the description of a scene, and the arrays of its one buffer. */
#ifndef STREW_FORMATS_MODELS_GLTF_H
#define STREW_FORMATS_MODELS_GLTF_H

#include "../scenes/parts.h"

typedef enum strew_gltf_content {
  STREW_GLTF_POSITIONS,
  STREW_GLTF_COLORS,
  STREW_GLTF_UV,
  STREW_GLTF_NORMALS,
  STREW_GLTF_SHORT_INDICES,
  STREW_GLTF_INDICES,
  STREW_GLTF_TRANSLATIONS,
  STREW_GLTF_ROTATIONS,
  STREW_GLTF_SCALES
} strew_gltf_content;

/* Each starts at a multiple of 4 bytes. */
typedef struct strew_gltf_array {
  strew_gltf_content content;
  size_t count, bytes;
  strew_vector offset;              /* To take from positions. */
  strew_surface surface;            /* For the first six, */
  const strew_instance_pose *poses; /* and this for the rest. */
} strew_gltf_array;

typedef struct strew_gltf {
  char *text;
  size_t length;
  strew_gltf_array *arrays;
  size_t array_count, buffer_size;
} strew_gltf;

/* Returns false once the job has failed. */
bool strew_gltf_of(strew_job *job, const strew_parts *parts, bool uses_gpu_instancing,
                   strew_gltf *gltf);

static inline size_t strew_gltf_padded(size_t size) { return (size + 3) / 4 * 4; }

static inline void strew_gltf_vector(strew_vector vector, float turned[3]) {
  turned[0] = (float)vector.x;
  turned[1] = (float)vector.z;
  turned[2] = (float)(0 - vector.y);
}

static inline void strew_gltf_rotation(const strew_instance_pose *pose, float turned[4]) {
  const strew_vector axis = {pose->rotation[0], pose->rotation[1], pose->rotation[2]};
  const double w = pose->rotation[3], unit = 1 / sqrt(strew_dot_product(axis, axis) + w * w);
  strew_gltf_vector(strew_times(axis, unit), turned);
  turned[3] = (float)(w * unit);
}

#endif
