/* Where on Earth a result lies: the extra that elevation models carry from file to file. */
#ifndef STREW_GEOREFERENCE_H
#define STREW_GEOREFERENCE_H

#include <strew/step.h>

/* The core hands an extra of this name from a domain's `like` to what is made in that domain. */
#define STREW_GEOREFERENCE "georeference"

enum { STREW_MOST_GEO_KEYS = 64, STREW_MOST_GEO_NUMBERS = 64, STREW_MOST_GEO_TEXT = 4096 };

typedef struct strew_georeference {
  /* A file's coordinate is offset + position * scale. Only degrees have others than 0 and 1. */
  double offset[2], scale[2];
  /* The coordinate system, as GeoTIFF's three tags hold it. The rest of each array is zero. */
  double numbers[STREW_MOST_GEO_NUMBERS];
  uint16_t keys[4 * (STREW_MOST_GEO_KEYS + 1)];
  char text[STREW_MOST_GEO_TEXT];
  uint32_t number_count, key_word_count;
} strew_georeference;

/* Does nothing if `from` has none. */
static inline void strew_job_copy_georeference(strew_job *job, strew_result *result,
                                               const strew_result *from) {
  strew_buffer *extra = strew_result_extra(from, STREW_GEOREFERENCE, NULL);
  if (extra)
    strew_job_set_extra(job, result, STREW_GEOREFERENCE, extra);
}

#endif
