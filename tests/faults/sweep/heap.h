/* The process's own malloc and its kin, so that every library's allocations come through here. */
#ifndef STREW_TEST_HEAP_H
#define STREW_TEST_HEAP_H

#include <stdbool.h>

/* Asked before each allocation, but for those that it makes itself. True fails that one. */
extern bool (*heap_should_fail)(void);

/* How many blocks have not been freed. Always 0 under ASan, which allocates behind its back. */
long heap_block_count(void);

#endif
