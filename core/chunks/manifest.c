#include "manifest.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "config/paths.h"
#include "runtime/job.h"

enum { VERSION = 1 };

static const char format_name[] = "strew chunks";

static strew_status fail_to_write(strew_context *context, const char *path) {
  if (errno == ENOMEM)
    return strew_fail_memory(context);
  return strew_fail(context, STREW_ERROR_RUN, "cannot write %s: %s", path,
                    strerror(errno ? errno : ENOSPC));
}

/* Closing it unlocks it. A file system without locks still serves one process. */
static FILE *lock_journal(const strew_manifest *manifest) {
  for (;;) {
    FILE *journal = fopen(manifest->journal, "a+be");
    if (!journal)
      return NULL;
    while (flock(fileno(journal), LOCK_EX) && errno == EINTR)
      continue;
    /* Its last holder may have folded and removed it. */
    struct stat held;
    struct stat named;
    if (fstat(fileno(journal), &held) ||
        (!stat(manifest->journal, &named) && held.st_ino == named.st_ino))
      return journal;
    fclose(journal);
  }
}

static strew_status refuse(strew_context *context, const strew_manifest *manifest,
                           const char *problem) {
  return strew_fail(context, STREW_ERROR_INPUT,
                    "the manifest %s %s; choose another output folder, or delete it to start anew",
                    manifest->path, problem);
}

static strew_status read_document(strew_context *context, strew_manifest *manifest,
                                  json_t *document) {
  const char *format = "";
  const char *config = "";
  int version = 0;
  json_t *chunks = NULL;
  char problem[96];
  if (json_unpack(document, "{ss si}", "format", &format, "version", &version) ||
      strcmp(format, format_name) != 0)
    return refuse(context, manifest, "is not one of strew's");
  snprintf(problem, sizeof problem, "has format version %d, and this strew reads version %d",
           version, VERSION);
  if (version != VERSION)
    return refuse(context, manifest, problem);
  if (json_unpack(document, "{ss so}", "config", &config, "chunks", &chunks) ||
      !json_is_array(chunks))
    return refuse(context, manifest, "is damaged: it lacks its config or its chunks");
  if (strcmp(config, manifest->config) != 0)
    return refuse(context, manifest, "is from another config, seed or input file");
  for (size_t index = 0; index < json_array_size(chunks); index++) {
    snprintf(problem, sizeof problem, "is damaged in entry %zu of its chunks", index + 1);
    if (!strew_record_read(&manifest->records, json_array_get(chunks, index)))
      return refuse(context, manifest, problem);
  }
  return STREW_OK;
}

static strew_status parse_manifest(strew_context *context, strew_manifest *manifest, FILE *file) {
  /* An editor may have added a byte-order mark. */
  char mark[3] = "";
  rewind(file);
  if (fread(mark, 1, sizeof mark, file) != sizeof mark ||
      memcmp(mark, "\xEF\xBB\xBF", sizeof mark) != 0)
    fseek(file, 0, SEEK_SET);
  json_error_t error;
  json_t *document = json_loadf(file, 0, &error);
  char problem[sizeof error.text + 48];
  snprintf(problem, sizeof problem, "is damaged in line %d: %s", error.line, error.text);
  const strew_status status =
      document ? read_document(context, manifest, document) : refuse(context, manifest, problem);
  json_decref(document);
  return status;
}

/* When memory is short, Jansson drops letters or says that the text is damaged. So what seems
 * damaged is read again, which then fails at once or succeeds. */
enum { ATTEMPTS = 2 };

static strew_status read_manifest(strew_context *context, strew_manifest *manifest, FILE *file) {
  for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
    errno = 0;
    if (parse_manifest(context, manifest, file) == STREW_OK)
      return STREW_OK;
  }
  return errno == ENOMEM ? strew_fail_memory(context) : STREW_ERROR_INPUT;
}

/* A line that a kill has cut short lists nothing. False when memory is short. */
static bool read_line(strew_manifest *manifest, const char *line) {
  for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
    errno = 0;
    json_t *entry = json_loads(line, 0, NULL);
    const bool is_read = entry && strew_record_read(&manifest->records, entry);
    json_decref(entry);
    if (is_read)
      return true;
  }
  return errno != ENOMEM;
}

static strew_status read_journal(strew_context *context, strew_manifest *manifest, FILE *journal) {
  char *line = NULL;
  size_t room = 0;
  bool is_well = true;
  rewind(journal);
  while (is_well && getline(&line, &room, journal) > 0)
    is_well = read_line(manifest, line);
  const int error = is_well && feof(journal) ? 0 : errno;
  free(line);
  return error ? strew_fail_file(context, "read", manifest->journal, error) : STREW_OK;
}

static bool is_done(const strew_record *record) { return record->is_listed && !record->is_stale; }

/* A chunk a line, in their order, so that the same world gives the same bytes. */
static strew_status write_manifest(strew_context *context, const strew_manifest *manifest) {
  const strew_records *records = &manifest->records;
  strew_job job = strew_job_begin(context, "manifest", NULL);
  FILE *file = strew_job_output(&job, manifest->path);
  size_t done = 0;
  for (size_t number = 0; number < records->count; number++)
    done += is_done(&records->list[number]);
  if (file)
    fprintf(file,
            "{\"format\": \"%s\", \"version\": %d, \"config\": \"%s\", \"total\": %zu, "
            "\"complete\": %s, \"chunks\": [",
            format_name, VERSION, manifest->config, records->count,
            done == records->count ? "true" : "false");
  for (size_t number = 0; number < records->count && strew_job_ok(&job); number++) {
    if (!is_done(&records->list[number]))
      continue;
    json_t *entry = strew_record_json(records, number);
    fputs("\n", file);
    if (json_dumpf(entry, file, JSON_REAL_PRECISION(17)) != 0 && !ferror(file))
      strew_job_check(&job, strew_fail_memory(context));
    fputs(--done ? "," : "", file);
    json_decref(entry);
  }
  if (file)
    fputs("\n]}\n", file);
  return strew_job_end(&job);
}

/* A journal without its manifest is left over from a world that was given up. */
static strew_status fold(strew_context *context, strew_manifest *manifest, FILE *journal) {
  FILE *file = fopen(manifest->path, "rbe");
  if (!file && errno != ENOENT)
    return strew_fail_file(context, "read", manifest->path, errno);
  const bool is_new = !file;
  strew_status status = file ? read_manifest(context, manifest, file) : STREW_OK;
  if (file)
    fclose(file);
  if (!is_new && status == STREW_OK)
    status = read_journal(context, manifest, journal);
  struct stat facts = {0};
  fstat(fileno(journal), &facts);
  bool has_changed = is_new || facts.st_size > 0;
  for (size_t number = 0; number < manifest->records.count; number++)
    has_changed |= manifest->records.list[number].is_stale;
  if (status == STREW_OK && has_changed)
    status = write_manifest(context, manifest);
  if (status == STREW_OK || !facts.st_size)
    unlink(manifest->journal);
  return status;
}

strew_status strew_manifest_fold(strew_context *context, strew_manifest *manifest) {
  FILE *journal = lock_journal(manifest);
  if (!journal)
    return fail_to_write(context, manifest->path);
  const strew_status status = fold(context, manifest, journal);
  fclose(journal);
  return status;
}

strew_status strew_manifest_open(strew_context *context, strew_pipeline *pipeline,
                                 strew_manifest *manifest) {
  strew_schedule *schedule = &pipeline->schedule;
  manifest->path = schedule->layout.summary.manifest;
  char *journal = strew_pool_format(&schedule->pool, "%s.journal", manifest->path);
  if (!journal)
    return strew_fail_memory(context);
  manifest->journal = journal;
  strew_status status = strew_config_digest(context, pipeline, manifest->config);
  if (status == STREW_OK)
    status = strew_records_create(context, schedule, &manifest->records);
  if (status != STREW_OK)
    return status;
  strew_make_folders(journal);
  return strew_manifest_fold(context, manifest);
}

strew_status strew_manifest_add(strew_context *context, const strew_manifest *manifest,
                                size_t number) {
  json_t *entry = strew_record_json(&manifest->records, number);
  if (!entry)
    return strew_fail_memory(context);
  errno = 0;
  FILE *journal = lock_journal(manifest);
  /* The line end comes first, to close a line that a kill has cut short. */
  bool is_written =
      journal && fputc('\n', journal) != EOF && !json_dumpf(entry, journal, 0) && !fflush(journal);
  is_written &= journal && !fclose(journal);
  const strew_status status = is_written ? STREW_OK : fail_to_write(context, manifest->journal);
  json_decref(entry);
  return status;
}
