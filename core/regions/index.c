/* A polygon or a mesh keeps its index, as a grid keeps its mask. */
#include <stdlib.h>
#include <string.h>

#include "built_in.h"
#include "regions/regions.h"
#include "results/result.h"

void strew_kept_indexes_free(strew_kept_index *first) {
  while (first) {
    strew_kept_index *next = first->next;
    strew_buffer_release(first->index.words);
    free((size_t *)first->index.loop_starts);
    free((double *)first->index.loop_corners);
    free(first);
    first = next;
  }
}

static strew_status build(strew_context *context, const strew_region *region,
                          strew_kept_index *kept) {
  strew_job job = strew_job_begin(context, "region", NULL);
  strew_outline outline = {.job = &job};
  if (region->mesh ? strew_outline_mesh(&outline, region->mesh, &kept->index)
                   : strew_outline_polygon(&outline, region, &kept->index)) {
    kept->map = outline.map;
    kept->index.map = &kept->map;
    kept->index.words = strew_buffer_retain(
        strew_job_buffer_from(&job, outline.words, outline.word_count, sizeof *outline.words));
    kept->index.host_words = strew_job_view(&job, kept->index.words);
    memcpy(kept->index.low, outline.low, sizeof outline.low);
    memcpy(kept->index.high, outline.high, sizeof outline.high);
  }
  return strew_job_end(&job);
}

strew_status strew_region_index_of(strew_context *context, const strew_region *region,
                                   const strew_region_index **index) {
  strew_result *owner = (strew_result *)(region->mesh ? region->mesh : region->polygon);
  const u32 shape = region->mesh ? REGION_MESH : REGION_POLYGON;
  char digest[STREW_DIGEST_SIZE] = "";
  strew_status status =
      region->holes ? strew_result_digest(context, region->holes, digest) : STREW_OK;
  if (status != STREW_OK)
    return status;
  strew_kept_index *kept = owner->indexes;
  while (kept && (kept->map.shape != shape || strcmp(kept->holes_digest, digest) != 0))
    kept = kept->next;
  if (!kept) {
    kept = calloc(1, sizeof *kept);
    if (!kept)
      return strew_fail_memory(context);
    status = build(context, region, kept);
    if (status != STREW_OK) {
      strew_kept_indexes_free(kept);
      return status;
    }
    memcpy(kept->holes_digest, digest, sizeof digest);
    kept->next = owner->indexes;
    owner->indexes = kept;
  }
  *index = &kept->index;
  return STREW_OK;
}
