#include "runs.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

static uint64_t hash_bytes(uint64_t hash, const char *bytes, size_t size) {
  for (size_t index = 0; index < size; index++)
    hash = (hash ^ (unsigned char)bytes[index]) * 0x100000001B3U;
  return hash;
}

static uint64_t hash_file(const char *path) {
  char block[4096];
  uint64_t hash = 1;
  FILE *file = fopen(path, "rbe");
  for (size_t got; file && (got = fread(block, 1, sizeof block, file));)
    hash = hash_bytes(hash, block, got);
  if (file)
    fclose(file);
  return hash;
}

uint64_t hash_folder(const char *folder) { /* NOLINT(misc-no-recursion) */
  uint64_t sum = 0;
  DIR *list = opendir(folder);
  for (const struct dirent *entry; list && (entry = readdir(list));) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, entry->d_name);
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
      sum += hash_bytes(hash_file(path) + hash_folder(path), entry->d_name, strlen(entry->d_name));
  }
  if (list)
    closedir(list);
  return sum;
}

strew_pipeline *load_config(strew_context *context, size_t index, const char *folder) {
  static const char *const paths[CONFIG_COUNT] = {
      CONFIG_FOLDER "/files.yaml", CONFIG_FOLDER "/steps.yaml", CONFIG_FOLDER "/rare.yaml",
      CONFIG_FOLDER "/chunks.yaml"};
  strew_pipeline *pipeline = NULL;
  if (strew_pipeline_load(context, paths[index], &pipeline) == STREW_OK &&
      strew_pipeline_set_output_folder(context, pipeline, folder) == STREW_OK)
    return pipeline;
  strew_pipeline_free(pipeline);
  return NULL;
}

uint64_t run_config(strew_context *context, size_t index, const char *folder,
                    strew_stage_fn *observer) {
  strew_pipeline *pipeline = load_config(context, index, folder);
  if (!pipeline)
    return 0;
  strew_pipeline_set_digests(pipeline, true);
  strew_pipeline_set_observer(pipeline, observer, NULL);
  uint64_t hash = strew_pipeline_run(context, pipeline, NULL) == STREW_OK ? hash_folder(folder) : 0;
  const strew_stage_report *report;
  for (size_t stage = 0; hash && (report = strew_pipeline_report_at(pipeline, stage)); stage++)
    hash = hash_bytes(hash, report->digest, strlen(report->digest));
  strew_pipeline_free(pipeline);
  return hash;
}
