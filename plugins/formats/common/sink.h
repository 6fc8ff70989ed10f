/* Buffered output. After a failure, which it lays to the job, it swallows what it is given. */
#ifndef STREW_FORMATS_SINK_H
#define STREW_FORMATS_SINK_H

#include "bytes.h"
#include "common/progress.h"
#include "decimal.h"

#include <strew/step.h>

enum { STREW_SINK_SIZE = 1 << 18 };

typedef struct strew_sink {
  strew_job *job;
  const char *path;
  FILE *file;
  size_t used;
  char bytes[STREW_SINK_SIZE];
} strew_sink;

/* NULL once the job has failed. */
strew_sink *strew_sink_open(strew_job *job, const char *path);

/* Hands the buffer to the system. Every writer ends with this. */
void strew_sink_flush(strew_sink *sink);

void strew_sink_bytes(strew_sink *sink, const void *bytes, size_t size);

/* For headers: up to a thousand characters. */
void strew_sink_print(strew_sink *sink, const char *format, ...) STREW_PRINTF(2);

/* The place of the next bytes, with room for `size` of them. Add those written to `used`. */
static inline char *strew_sink_room(strew_sink *sink, size_t size) {
  if (sink->used + size > STREW_SINK_SIZE)
    strew_sink_flush(sink);
  return sink->bytes + sink->used;
}

/* A few values of `size` bytes each, in the host's order, which is little-endian. */
static inline void strew_sink_values(strew_sink *sink, const void *values, size_t count,
                                     size_t size) {
  memcpy(strew_sink_room(sink, count * size), values, count * size);
  sink->used += count * size;
}

static inline void strew_sink_letter(strew_sink *sink, char letter) {
  strew_sink_values(sink, &letter, 1, 1);
}

static inline void strew_sink_decimal(strew_sink *sink, double value) {
  size_t length = strew_decimal_shortest(value, strew_sink_room(sink, STREW_DECIMAL_SIZE));
  sink->used += length;
}

static inline void strew_sink_whole(strew_sink *sink, uint64_t value) {
  size_t length = strew_decimal_whole(value, strew_sink_room(sink, STREW_DECIMAL_SIZE));
  sink->used += length;
}

#endif
