/* The host memory of buffers. Having the system clear new pages can take as long as the kernel that
 * fills them, so a context keeps some large blocks that were freed, for the next of their size. */
#ifndef STREW_CORE_SPARES_H
#define STREW_CORE_SPARES_H

#include <stddef.h>

typedef struct strew_spares strew_spares;

/* A block may outlive the context, and be given back on any thread. */
typedef struct strew_block {
  void *start;
  size_t bytes;
  strew_spares *home; /* NULL for a small one. */
} strew_block;

/* NULL when memory is short. */
strew_spares *strew_spares_open(void);

/* Frees the spare blocks, and those given back later at once. Accepts NULL. */
void strew_spares_close(strew_spares *spares);

/* At least `bytes`, with any contents. The start is NULL when memory is short. */
strew_block strew_block_take(strew_spares *spares, size_t bytes);

/* Accepts a block of zeros. */
void strew_block_give_back(strew_block block);

#endif
