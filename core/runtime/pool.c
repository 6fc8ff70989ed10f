#include "runtime/pool.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef union strew_pool_block {
  union strew_pool_block *older;
  max_align_t alignment;
} block;

void *strew_pool_allocate(strew_pool *pool, size_t bytes) {
  block *header = calloc(1, sizeof *header + bytes);
  if (!header)
    return NULL;
  header->older = pool->newest;
  pool->newest = header;
  return header + 1;
}

char *strew_pool_text(strew_pool *pool, const char *text, size_t length) {
  char *copy = strew_pool_allocate(pool, length + 1);
  if (copy)
    memcpy(copy, text, length);
  return copy;
}

char *strew_pool_format(strew_pool *pool, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  char *text = length < 0 ? NULL : strew_pool_allocate(pool, (size_t)length + 1);
  if (!text)
    return NULL;
  va_start(arguments, format);
  vsnprintf(text, (size_t)length + 1, format, arguments);
  va_end(arguments);
  return text;
}

void strew_pool_empty(strew_pool *pool) {
  while (pool->newest) {
    block *older = pool->newest->older;
    free(pool->newest);
    pool->newest = older;
  }
}
