/* Many small blocks that are freed together. */
#ifndef STREW_CORE_POOL_H
#define STREW_CORE_POOL_H

#include <strew/context.h>

/* Starts out zeroed. */
typedef struct strew_pool {
  union strew_pool_block *newest;
} strew_pool;

/* These return NULL when memory is short. Blocks are zeroed. */
void *strew_pool_allocate(strew_pool *pool, size_t bytes);
char *strew_pool_text(strew_pool *pool, const char *text, size_t length);
char *strew_pool_format(strew_pool *pool, const char *format, ...) STREW_PRINTF(2);

void strew_pool_empty(strew_pool *pool);

#endif
