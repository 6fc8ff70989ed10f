/* Compiled programs on disk. Any trouble with the cache only means compiling again. */
#ifndef STREW_OPENCL_CACHE_H
#define STREW_OPENCL_CACHE_H

#include <stddef.h>
#include <stdint.h>

typedef struct opencl_cache_key {
  uint64_t high, low;
} opencl_cache_key;

/* `texts` ends with NULL, and holds all that the binary depends on. */
opencl_cache_key strew_opencl_cache_key(const char *const *texts);

/* The binary, for the caller to free, or NULL unless there is a whole one. */
unsigned char *strew_opencl_cache_load(opencl_cache_key key, size_t *size);

void strew_opencl_cache_store(opencl_cache_key key, const unsigned char *binary, size_t size);

#endif
