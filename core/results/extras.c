/* Blocks of bytes that go with a result as a whole. */
#include <string.h>

#include "results/result.h"

/* `extra_count` if there is none. */
static size_t place_of(const strew_result *result, const char *name) {
  size_t place = 0;
  while (place < result->extra_count && strcmp(result->extras[place].name, name) != 0)
    place++;
  return place;
}

void strew_job_set_extra(strew_job *job, strew_result *result, const char *name,
                         strew_buffer *bytes) {
  if (!strew_job_ok(job))
    return;
  const size_t place = place_of(result, name);
  strew_buffer *old = place < result->extra_count ? result->extras[place].bytes : NULL;
  if (bytes && place == STREW_MAX_EXTRAS) {
    strew_job_fail(job, STREW_ERROR_INPUT, "a result holds at most %d extras", STREW_MAX_EXTRAS);
  } else if (bytes) {
    result->extras[place] = (strew_extra){name, strew_buffer_retain(bytes)};
    result->extra_count += !old;
  } else if (old) {
    memmove(result->extras + place, result->extras + place + 1,
            (--result->extra_count - place) * sizeof *result->extras);
  }
  strew_buffer_release(old);
}

strew_buffer *strew_result_extra(const strew_result *result, const char *name, size_t *size) {
  const size_t place = place_of(result, name);
  strew_buffer *bytes = place < result->extra_count ? result->extras[place].bytes : NULL;
  if (size)
    *size = bytes ? bytes->bytes : 0;
  return bytes;
}

void strew_job_copy_extras(strew_job *job, strew_result *result, const strew_result *input) {
  for (size_t index = 0; index < input->extra_count; index++)
    strew_job_set_extra(job, result, input->extras[index].name, input->extras[index].bytes);
}

const void *strew_result_view_extra(strew_context *context, const strew_result *result,
                                    const char *name) {
  strew_buffer *bytes = strew_result_extra(result, name, NULL);
  return bytes && strew_buffer_on_host(context, bytes, false) == STREW_OK ? bytes->host : NULL;
}
