/* What tells one config's chunks from another's. */
#include <ctype.h>
#include <errno.h>
#include <string.h>

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1
#include <xxhash.h>

#include "chunks.h"
#include "config/paths.h"
#include "dialect/hash.h"

int strew_hash_file(const char *path, uint64_t *bytes, uint64_t *hash) {
  FILE *file = fopen(path, "rbe");
  if (!file)
    return errno;
  XXH64_state_t state;
  XXH64_reset(&state, 0);
  char block[1 << 15];
  *bytes = 0;
  for (size_t got = 0; (got = fread(block, 1, sizeof block, file)); *bytes += got)
    XXH64_update(&state, block, got);
  *hash = XXH64_digest(&state);
  const int error = ferror(file) ? errno : 0;
  fclose(file);
  return error;
}

static uint64_t hash_key(const char *key) {
  uint64_t hash = 0;
  for (; *key; key++)
    hash = hash_with(hash, (uint64_t)(*key == '-' ? '_' : tolower((unsigned char)*key)));
  return hash;
}

/* These say where or how fast results are made, and not what they are. */
static bool bears_on_results(const strew_node *member) {
  static const char *const others[] = {"backend",  "threads", "devices",
                                       "manifest", "version", "steps"};
  for (size_t index = 0; index < sizeof others / sizeof *others; index++)
    if (strew_same_word(member->key, others[index]))
      return false;
  return member->kind != STREW_NODE_NULL && strncmp(member->key, "x-", 2) != 0;
}

/* A mapping's order counts only below a step's own keys, where it may number classes. */
static uint64_t hash_node(const strew_node *node, int depth) { /* NOLINT(misc-no-recursion) */
  uint64_t hash = node->first ? 0 : XXH64(node->text, strlen(node->text), 0);
  for (const strew_node *member = node->first; member; member = member->next) {
    const bool is_keyed = node->kind == STREW_NODE_MAPPING;
    if (is_keyed && !bears_on_results(member))
      continue;
    const uint64_t own =
        hash_with(member->key ? hash_key(member->key) : 0, hash_node(member, depth + 1));
    hash = is_keyed && depth < 2 ? hash + own : hash_with(hash, own);
  }
  return hash;
}

strew_status strew_config_digest(strew_context *context, const strew_pipeline *pipeline,
                                 char digest[STREW_DIGEST_SIZE]) {
  uint64_t inputs = 0;
  for (const strew_file *file = pipeline->schedule.inputs; file; file = file->next) {
    uint64_t bytes = 0;
    uint64_t hash = 0;
    const int error = file->writer ? 0 : strew_hash_file(file->path, &bytes, &hash);
    if (error)
      return strew_fail_file(context, "read", file->path, error);
    inputs += hash;
  }
  snprintf(
      digest, STREW_DIGEST_SIZE, "%016llx%016llx",
      (unsigned long long)hash_with(hash_node(pipeline->root, 0), hash_node(pipeline->steps, 0)),
      (unsigned long long)inputs);
  return STREW_OK;
}
