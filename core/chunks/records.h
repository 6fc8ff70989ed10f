/* What a manifest knows of each chunk, in memory and as JSON. */
#ifndef STREW_CORE_RECORDS_H
#define STREW_CORE_RECORDS_H

#include <jansson.h>

#include "chunks.h"

typedef struct strew_file_record {
  uint64_t bytes, hash;
  bool exists;
} strew_file_record;

typedef struct strew_record {
  bool is_listed;
  bool is_stale; /* Its files are not as listed. */
  double count, triangle_count;
  char digest[STREW_DIGEST_SIZE];
  strew_file_record *files; /* One for each pattern. */
} strew_record;

/* An output of each chunk. */
typedef struct strew_pattern {
  const char *path;
  const char *listed; /* The same, as seen from the manifest. */
  size_t stage;
} strew_pattern;

typedef struct strew_records {
  const strew_layout *layout;
  strew_record *list;
  size_t count;
  strew_pattern *patterns;
  size_t pattern_count;
} strew_records;

/* With none listed. They live in the schedule's pool. */
strew_status strew_records_create(strew_context *context, strew_schedule *schedule,
                                  strew_records *records);

/* NULL when memory is short. */
json_t *strew_record_json(const strew_records *records, size_t number);

/* False if `entry` describes no chunk of these. */
bool strew_record_read(strew_records *records, json_t *entry);

/* Whether the chunk is listed, and its files are as listed. */
bool strew_record_holds(const strew_records *records, size_t number);

#endif
