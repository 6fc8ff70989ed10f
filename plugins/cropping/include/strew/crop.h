/* Cutting a result into parts that fit together. */
#ifndef STREW_CROP_H
#define STREW_CROP_H

#include <strew/domain.h>

typedef struct strew_crop_params {
  size_t struct_size;
} strew_crop_params;

STREW_API void strew_crop_init(strew_crop_params *params, size_t struct_size);

static inline strew_crop_params strew_crop_defaults(void) {
  strew_crop_params params;
  strew_crop_init(&params, sizeof params);
  return params;
}

/* What of `input` belongs to the domain's part, or else to [origin, origin + size).
 * A triangle belongs where its corner with the lowest index does, and brings its other corners.
 * Meshes and heightmaps get a "normal" from their uncut surface, unless they have one. */
STREW_API strew_status strew_crop(strew_context *context, const strew_domain *domain,
                                  const strew_result *input, const strew_crop_params *params,
                                  strew_result **output);

#endif
