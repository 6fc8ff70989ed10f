#include "heap.h"

#include <errno.h>
#include <stddef.h>

#ifdef __SANITIZE_ADDRESS__
#define REAL(name) __asm__("__interceptor_" #name)
enum { COUNTS = 0 };
#else
#define REAL(name) __asm__("__libc_" #name)
enum { COUNTS = 1 };
#endif

/* ASan allocates before it is ready to check anything. */
#define EARLY __attribute__((no_sanitize("address", "undefined")))

void *real_malloc(size_t size) REAL(malloc);
void *real_calloc(size_t count, size_t size) REAL(calloc);
void *real_realloc(void *block, size_t size) REAL(realloc);
void *real_memalign(size_t alignment, size_t size) REAL(memalign);
void real_free(void *block) REAL(free);

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void *aligned_alloc(size_t alignment, size_t size);
int posix_memalign(void **block, size_t alignment, size_t size);
void free(void *block);

bool (*heap_should_fail)(void);
static long block_count;

long heap_block_count(void) { return COUNTS * block_count; }

EARLY static bool fails(void) {
  static bool is_asking;
  if (!heap_should_fail || is_asking)
    return false;
  const int error = errno;
  is_asking = true;
  const bool does = heap_should_fail();
  is_asking = false;
  errno = does ? ENOMEM : error;
  return does;
}

EARLY static void *counted(void *block) {
  block_count += block != NULL;
  return block;
}

EARLY void *malloc(size_t size) { return fails() ? NULL : counted(real_malloc(size)); }

EARLY void *calloc(size_t count, size_t size) {
  return fails() ? NULL : counted(real_calloc(count, size));
}

EARLY void *realloc(void *block, size_t size) {
  if (!block)
    return malloc(size);
  block_count -= !size;
  return size && fails() ? NULL : real_realloc(block, size);
}

EARLY void *aligned_alloc(size_t alignment, size_t size) {
  return fails() ? NULL : counted(real_memalign(alignment, size));
}

EARLY int posix_memalign(void **block, size_t alignment, size_t size) {
  void *made = aligned_alloc(alignment, size);
  if (made)
    *block = made;
  return made ? 0 : ENOMEM;
}

EARLY void free(void *block) {
  block_count -= block != NULL;
  real_free(block);
}
