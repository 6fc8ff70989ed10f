/* The manifest, and beside it a journal that gets a line for each finished chunk. A run that ends
 * folds the journal into the manifest; after a kill, the next one does. A lock on the journal lets
 * processes share both. */
#ifndef STREW_CORE_MANIFEST_H
#define STREW_CORE_MANIFEST_H

#include "records.h"

typedef struct strew_manifest {
  const char *path, *journal;
  char config[STREW_DIGEST_SIZE];
  strew_records records;
} strew_manifest;

/* Reads what is listed, or starts a manifest. Refuses one from another config. */
strew_status strew_manifest_open(strew_context *context, strew_pipeline *pipeline,
                                 strew_manifest *manifest);

/* Lists a chunk whose record is filled in. Threads may do so at once. */
strew_status strew_manifest_add(strew_context *context, const strew_manifest *manifest,
                                size_t number);

/* Brings the manifest and the records up to date with all processes. */
strew_status strew_manifest_fold(strew_context *context, strew_manifest *manifest);

#endif
