#include "runtime/tables.h"

#include <string.h>

#include "runtime/job.h"

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1
#include <xxhash.h>

enum { MOST_BYTES = 64 << 20 };

typedef struct strew_kept_table kept_table;

static kept_table entry_for(strew_table_key key, strew_buffer *buffer) {
  const XXH128_hash_t hash =
      XXH3_128bits_withSeed(key.bytes, key.size, XXH64(key.name, strlen(key.name), 0));
  return (kept_table){{hash.low64, hash.high64}, buffer};
}

static void drop_oldest(strew_tables *tables) {
  strew_buffer *oldest = tables->list[--tables->count].buffer;
  tables->bytes -= oldest->bytes;
  strew_buffer_release(oldest);
}

void strew_tables_empty(strew_tables *tables) {
  while (tables->count)
    drop_oldest(tables);
}

/* Overwrites the entry at `place`. */
static void put_first(strew_tables *tables, size_t place, kept_table entry) {
  memmove(tables->list + 1, tables->list, place * sizeof entry);
  tables->list[0] = entry;
}

void strew_job_remember(strew_job *job, strew_table_key key, strew_buffer *table) {
  if (!strew_job_ok(job) || table->bytes > MOST_BYTES)
    return;
  strew_tables *tables = &job->context->tables;
  while (tables->count == STREW_MOST_TABLES || tables->bytes + table->bytes > MOST_BYTES)
    drop_oldest(tables);
  put_first(tables, tables->count++, entry_for(key, strew_buffer_retain(table)));
  tables->bytes += table->bytes;
}

strew_buffer *strew_job_recall(strew_job *job, strew_table_key key) {
  if (!strew_job_ok(job))
    return NULL;
  strew_tables *tables = &job->context->tables;
  const kept_table wanted = entry_for(key, NULL);
  for (size_t place = 0; place < tables->count; place++) {
    if (!memcmp(tables->list[place].hash, wanted.hash, sizeof wanted.hash)) {
      put_first(tables, place, tables->list[place]);
      return strew_job_hold_buffer(job, strew_buffer_retain(tables->list[0].buffer));
    }
  }
  return NULL;
}
