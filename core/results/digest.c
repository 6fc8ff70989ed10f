/* A digest is XXH3's 128 bits over a result's description and arrays, all little-endian. */
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "results/result.h"

static void add_number(XXH3_state_t *state, uint64_t number) {
  XXH3_128bits_update(state, &number, sizeof number);
}

static void add_array(strew_job *job, XXH3_state_t *state, strew_buffer *buffer, size_t bytes) {
  const void *values = buffer ? strew_job_view(job, buffer) : NULL;
  if (values)
    XXH3_128bits_update(state, values, bytes);
}

strew_status strew_result_digest(strew_context *context, const strew_result *result,
                                 char digest[STREW_DIGEST_SIZE]) {
  strew_job job = strew_job_begin(context, "digest", NULL);
  XXH3_state_t state;
  XXH3_INITSTATE(&state);
  XXH3_128bits_reset(&state);
  add_number(&state, result->kind);
  add_number(&state, (uint64_t)result->dimensions);
  add_number(&state, result->count);
  add_number(&state, result->triangle_count);
  if (result->kind == STREW_KIND_GRID) {
    add_number(&state, result->shape.columns);
    add_number(&state, result->shape.rows);
    XXH3_128bits_update(&state, result->shape.origin, sizeof result->shape.origin);
    XXH3_128bits_update(&state, result->shape.spacing, sizeof result->shape.spacing);
  }
  add_array(&job, &state, result->positions,
            result->count * (size_t)result->dimensions * sizeof(double));
  add_array(&job, &state, result->triangles, result->triangle_count * 3 * sizeof(uint32_t));
  if (result->tetrahedra)
    add_number(&state, result->tetrahedron_count);
  add_array(&job, &state, result->tetrahedra, result->tetrahedron_count * 4 * sizeof(uint32_t));
  for (size_t index = 0; index < result->column_count; index++) {
    const strew_attribute *attribute = &result->columns[index].attribute;
    XXH3_128bits_update(&state, attribute->name, strlen(attribute->name) + 1);
    add_number(&state, attribute->type);
    add_number(&state, (uint64_t)attribute->components);
    add_array(&job, &state, result->columns[index].values,
              result->count * (size_t)attribute->components * strew_type_size(attribute->type));
  }
  for (size_t index = 0; index < result->extra_count; index++) {
    const strew_extra *extra = &result->extras[index];
    XXH3_128bits_update(&state, extra->name, strlen(extra->name) + 1);
    add_array(&job, &state, extra->bytes, extra->bytes->bytes);
  }
  const XXH128_hash_t hash = XXH3_128bits_digest(&state);
  snprintf(digest, STREW_DIGEST_SIZE, "%016llx%016llx", (unsigned long long)hash.high64,
           (unsigned long long)hash.low64);
  return strew_job_end(&job);
}
