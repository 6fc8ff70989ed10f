/* The built-in models. They are the same for every seed. */
#ifndef STREW_SCATTERING_BUILT_IN_H
#define STREW_SCATTERING_BUILT_IN_H

#include <strew/instance.h>

#include "common/clay.h"

/* 1 for a mesh of the user's. */
uint32_t strew_variant_count(strew_model_shape kind);

/* Sets the shape's surface and smoothness. `paint` may be NULL. */
void strew_build_shape(strew_job *job, strew_model_shape kind, uint32_t variant,
                       const uint32_t *paint, strew_shape *shape);

#endif
