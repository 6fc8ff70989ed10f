/* Turning a polygon or a mesh into the tree that kernels/shared/region/tree.h reads. */
#ifndef STREW_CORE_REGIONS_H
#define STREW_CORE_REGIONS_H

#include <strew/step.h>

#include "built_in.h"
#include "shared/region/map.h"

extern const char *const strew_region_shapes[];

/* One of the indexes that a result keeps of itself: a polygon has one for each set of holes. */
typedef struct strew_kept_index {
  strew_region_index index;
  region_map map;
  char holes_digest[STREW_DIGEST_SIZE];
  struct strew_kept_index *next;
} strew_kept_index;

void strew_kept_indexes_free(strew_kept_index *first);

/* An index in the making. All its arrays belong to the job. */
typedef struct strew_outline {
  strew_job *job;
  region_map map;
  double low[3], high[3];
  double *vertices; /* map.axes numbers each. */
  size_t vertex_count;
  uint32_t *facets; /* map.axes vertices each. */
  size_t facet_count;
  uint32_t *words;
  size_t word_count, word_capacity;
  size_t first_record; /* Where the words hold the facets. */
} strew_outline;

/* Fails the outline's job, and lays the error to a parameter of the region. Returns false. */
#define strew_outline_refuse(outline, param, ...) \
  strew_job_check((outline)->job,                 \
                  strew_fail_param(strew_job_context((outline)->job), param, __VA_ARGS__))

/* Sets the box and the step from the vertices that facets use, and gives equal ones one number. */
bool strew_outline_weld(strew_outline *outline, const char *param);

/* When facets with the same vertices cancel each other. */
typedef enum strew_cancelling {
  STREW_CANCEL_OPPOSED, /* If they come as often one way as the other. */
  STREW_CANCEL_PAIRS,   /* If they come an even number of times. */
  STREW_CANCEL_NEVER
} strew_cancelling;

/* Leaves at most one of each set of facets with the same vertices, and none that repeats a vertex.
 * The facets get a new array. */
bool strew_outline_merge(strew_outline *outline, strew_cancelling cancelling);

/* Fills the words: vertices, facets and the tree. It leaves out triangles that have no area. */
bool strew_outline_build_tree(strew_outline *outline);

/* These two fill `index`, but for its map, words and box. Its loops are the caller's to free. */
bool strew_outline_polygon(strew_outline *outline, const strew_region *region,
                           strew_region_index *index);
bool strew_outline_mesh(strew_outline *outline, const strew_mesh *mesh, strew_region_index *index);

/* A polygon's edges, in the words. These refuse edges that cross or overlap, and tell whether the
 * inside is just to the left of the line between two vertices. */
bool strew_outline_check_crossings(strew_outline *outline);
bool strew_outline_has_land_on_left(const strew_outline *outline, uint32_t from, uint32_t to);

#endif
