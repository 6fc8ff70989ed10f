#include "records.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/context.h"

/* From the folder of one path to another, where their text tells the way. Else that other path. */
static const char *path_between(strew_pool *pool, const char *from, const char *to) {
  size_t shared = 0;
  for (size_t at = 0; from[at] && from[at] == to[at]; at++)
    shared = from[at] == '/' ? at + 1 : shared;
  if ((*from == '/') != (*to == '/') || strstr(from + shared, "./"))
    return to;
  to += shared;
  for (const char *slash = strchr(from + shared, '/'); slash && to; slash = strchr(slash + 1, '/'))
    to = strew_pool_format(pool, "../%s", to);
  return to;
}

strew_status strew_records_create(strew_context *context, strew_schedule *schedule,
                                  strew_records *records) {
  *records =
      (strew_records){.layout = &schedule->layout, .count = (size_t)schedule->layout.summary.count};
  size_t most = 1;
  for (const strew_file *file = schedule->outputs; file; file = file->next)
    most++;
  records->patterns = strew_pool_allocate(&schedule->pool, most * sizeof *records->patterns);
  records->list = strew_pool_allocate(&schedule->pool, records->count * sizeof *records->list);
  strew_file_record *files =
      strew_pool_allocate(&schedule->pool, records->count * most * sizeof *files);
  if (!records->patterns || !records->list || !files)
    return strew_fail_memory(context);
  for (size_t number = 0; number < records->count; number++)
    records->list[number].files = files + number * most;
  for (const strew_file *file = schedule->outputs; file; file = file->next) {
    if (file->writer->scope != STREW_SCOPE_CHUNK)
      continue;
    const char *listed =
        path_between(&schedule->pool, schedule->layout.summary.manifest, file->path);
    if (!listed)
      return strew_fail_memory(context);
    json_error_t error;
    json_t *text = json_pack_ex(&error, 0, "s", listed);
    json_decref(text);
    if (!text && json_error_code(&error) == json_error_invalid_utf8)
      return strew_fail_at(context, file->node->place, "a manifest can only list names in UTF-8");
    records->patterns[records->pattern_count++] =
        (strew_pattern){file->path, listed, file->writer->index};
  }
  return STREW_OK;
}

static json_t *files_json(const strew_records *records, const strew_record *record,
                          const char *name) {
  strew_pool pool = {0};
  json_t *files = json_array();
  for (size_t index = 0; files && index < records->pattern_count; index++) {
    const strew_file_record *file = &record->files[index];
    char hash[17];
    snprintf(hash, sizeof hash, "%016llx", (unsigned long long)file->hash);
    if (file->exists &&
        json_array_append_new(
            files, json_pack("{ss sI ss}", "path",
                             strew_chunk_path(&pool, records->patterns[index].listed, name),
                             "bytes", (json_int_t)file->bytes, "xxh64", hash))) {
      json_decref(files);
      files = NULL;
    }
  }
  strew_pool_empty(&pool);
  return files;
}

json_t *strew_record_json(const strew_records *records, size_t number) {
  const strew_layout *layout = records->layout;
  const strew_record *record = &records->list[number];
  const strew_chunk chunk = strew_chunk_numbered(layout, number);
  json_t *lists[3] = {json_array(), json_array(), json_array()};
  int failures = 0;
  for (int axis = 0; axis < layout->summary.dimensions; axis++) {
    const double origin = layout->summary.origin[axis];
    failures |=
        json_array_append_new(lists[0], json_integer(chunk.index[axis])) |
        json_array_append_new(lists[1], json_real(fmax(chunk.box.low[axis], origin))) |
        json_array_append_new(
            lists[2], json_real(fmin(chunk.box.high[axis], origin + layout->domain_size[axis])));
  }
  return json_pack("{ss so so so sI sI ss so}", "name", failures ? NULL : chunk.name, "index",
                   lists[0], "low", lists[1], "high", lists[2], "count", (json_int_t)record->count,
                   "triangles", (json_int_t)record->triangle_count, "digest", record->digest,
                   "files", files_json(records, record, chunk.name));
}

static bool read_file_record(const strew_records *records, json_t *file, const char *name,
                             strew_record *record) {
  const char *path = NULL;
  const char *hash = NULL;
  json_int_t bytes = 0;
  if (json_unpack(file, "{ss sI ss}", "path", &path, "bytes", &bytes, "xxh64", &hash) ||
      strlen(hash) != 16)
    return false;
  strew_pool pool = {0};
  bool is_known = false;
  for (size_t index = 0; index < records->pattern_count; index++) {
    const char *own = strew_chunk_path(&pool, records->patterns[index].listed, name);
    if (own && !strcmp(own, path)) {
      record->files[index] = (strew_file_record){(uint64_t)bytes, strtoull(hash, NULL, 16), true};
      is_known = true;
    }
  }
  strew_pool_empty(&pool);
  return is_known;
}

bool strew_record_read(strew_records *records, json_t *entry) {
  const strew_layout *layout = records->layout;
  json_t *index = NULL;
  json_t *files = NULL;
  const char *digest = NULL;
  double counts[2];
  if (json_unpack(entry, "{so sF sF ss so}", "index", &index, "count", &counts[0], "triangles",
                  &counts[1], "digest", &digest, "files", &files) ||
      json_array_size(index) != (size_t)layout->summary.dimensions || !json_is_array(files) ||
      !(fmin(counts[0], counts[1]) >= 0 && fmax(counts[0], counts[1]) <= STREW_MAX_COUNT) ||
      strspn(digest, "0123456789abcdef") != STREW_DIGEST_SIZE - 1)
    return false;
  size_t number = 0;
  for (size_t axis = json_array_size(index); axis--;) {
    const json_int_t own = json_integer_value(json_array_get(index, axis));
    if (!json_is_integer(json_array_get(index, axis)) || own < 0 ||
        (double)own >= layout->counts[axis])
      return false;
    number = number * (size_t)layout->counts[axis] + (size_t)own;
  }
  strew_record *record = &records->list[number];
  *record = (strew_record){true, record->is_stale, counts[0], counts[1], "", record->files};
  snprintf(record->digest, sizeof record->digest, "%s", digest);
  memset(record->files, 0, records->pattern_count * sizeof *record->files);
  const strew_chunk chunk = strew_chunk_numbered(layout, number);
  for (size_t at = 0; at < json_array_size(files); at++)
    record->is_listed &= read_file_record(records, json_array_get(files, at), chunk.name, record);
  return record->is_listed;
}

bool strew_record_holds(const strew_records *records, size_t number) {
  const strew_record *record = &records->list[number];
  const strew_chunk chunk = strew_chunk_numbered(records->layout, number);
  strew_pool pool = {0};
  bool holds = record->is_listed;
  for (size_t index = 0; holds && index < records->pattern_count; index++) {
    const strew_file_record *listed = &record->files[index];
    const char *path = strew_chunk_path(&pool, records->patterns[index].path, chunk.name);
    strew_file_record found = {0};
    holds = !listed->exists || (path && !strew_hash_file(path, &found.bytes, &found.hash) &&
                                found.bytes == listed->bytes && found.hash == listed->hash);
  }
  strew_pool_empty(&pool);
  return holds;
}
