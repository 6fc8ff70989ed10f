#include "runtime/spares.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "runtime/context.h"

enum { WIDEST_VECTOR = 128, PAGE = 4096, HUGE_PAGE = 2 << 20 };
enum { MOST_SPARES = 16, MOST_SPARE_BYTES = 128 << 20 };

struct strew_spares {
  pthread_mutex_t lock;
  strew_block list[MOST_SPARES]; /* The oldest first. */
  size_t count;
  size_t spare_bytes, most_spare_bytes;
  size_t used_bytes, peak_bytes; /* Spares never raise that peak. */
  bool is_open;
};

strew_spares *strew_spares_open(void) {
  strew_spares *spares = malloc(sizeof *spares);
  if (spares)
    *spares = (strew_spares){.lock = PTHREAD_MUTEX_INITIALIZER, .is_open = true};
  return spares;
}

static strew_block take_out(strew_spares *spares, size_t place) {
  const strew_block block = spares->list[place];
  memmove(spares->list + place, spares->list + place + 1, (--spares->count - place) * sizeof block);
  spares->spare_bytes -= block.bytes;
  return block;
}

static void trim_to(strew_spares *spares, size_t bytes) {
  while (spares->spare_bytes > bytes)
    free(take_out(spares, 0).start);
}

static void unlock(strew_spares *spares) {
  const bool is_done = !spares->is_open && !spares->used_bytes;
  pthread_mutex_unlock(&spares->lock);
  if (is_done) {
    pthread_mutex_destroy(&spares->lock);
    free(spares);
  }
}

void strew_spares_close(strew_spares *spares) {
  if (!spares)
    return;
  pthread_mutex_lock(&spares->lock);
  spares->is_open = false;
  spares->most_spare_bytes = 0;
  trim_to(spares, 0);
  unlock(spares);
}

/* Integrated graphics work in place only on arrays that start on a page. */
static void *allocate(size_t bytes) {
  const size_t alignment = bytes >= HUGE_PAGE ? HUGE_PAGE : bytes >= PAGE ? PAGE : WIDEST_VECTOR;
  void *start = NULL;
  if (posix_memalign(&start, alignment, bytes))
    return NULL;
#ifdef MADV_HUGEPAGE
  if (alignment == HUGE_PAGE)
    madvise(start, bytes, MADV_HUGEPAGE);
#endif
  return start;
}

static strew_block take_large(strew_spares *spares, size_t bytes) {
  for (size_t place = spares->count; place--;)
    if (spares->list[place].bytes >= bytes && spares->list[place].bytes <= bytes + bytes / 8)
      return take_out(spares, place);
  if (!spares->peak_bytes) {
    const double share = strew_memory_limit() / 32;
    spares->most_spare_bytes = share < MOST_SPARE_BYTES ? (size_t)share : MOST_SPARE_BYTES;
  }
  const size_t needed = spares->used_bytes + bytes;
  spares->peak_bytes = needed > spares->peak_bytes ? needed : spares->peak_bytes;
  trim_to(spares, spares->peak_bytes - needed);
  return (strew_block){allocate(bytes), bytes, spares};
}

strew_block strew_block_take(strew_spares *spares, size_t bytes) {
  if (bytes < HUGE_PAGE)
    return (strew_block){allocate(bytes), bytes, NULL};
  pthread_mutex_lock(&spares->lock);
  const strew_block block = take_large(spares, bytes);
  spares->used_bytes += block.start ? block.bytes : 0;
  pthread_mutex_unlock(&spares->lock);
  return block.start ? block : (strew_block){0};
}

void strew_block_give_back(strew_block block) {
  strew_spares *spares = block.home;
  if (!spares) {
    free(block.start);
    return;
  }
  pthread_mutex_lock(&spares->lock);
  spares->used_bytes -= block.bytes;
  if (block.bytes > spares->most_spare_bytes) {
    free(block.start);
  } else {
    trim_to(spares, spares->most_spare_bytes - block.bytes);
    if (spares->count == MOST_SPARES)
      free(take_out(spares, 0).start);
    spares->list[spares->count++] = block;
    spares->spare_bytes += block.bytes;
  }
  unlock(spares);
}
