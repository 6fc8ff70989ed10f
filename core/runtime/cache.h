/* What takes long to make, such as compiled programs, kept on disk. Any trouble with the cache
 * only means making it again. The OpenCL driver has its own copy of this code. */
#ifndef STREW_CORE_CACHE_H
#define STREW_CORE_CACHE_H

#include <stddef.h>
#include <stdint.h>

typedef struct strew_cache_key {
  uint64_t high, low;
} strew_cache_key;

/* `texts` ends with NULL, and holds all that the binary depends on. */
strew_cache_key strew_cache_key_of(const char *const *texts);

/* The binary, for the caller to free, or NULL unless there is a whole one. */
unsigned char *strew_cache_load(strew_cache_key key, size_t *size);

void strew_cache_store(strew_cache_key key, const unsigned char *binary, size_t size);

#endif
