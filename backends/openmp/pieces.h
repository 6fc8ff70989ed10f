/* A launch cut into pieces, and how threads share them. */
#ifndef STREW_OPENMP_PIECES_H
#define STREW_OPENMP_PIECES_H

#include <stdatomic.h>
#include <strew/driver.h>

enum { WIDEST_LANES = 16, MAX_STRETCHES = 64, CACHE_LINE = 64 };

/* `count` pieces of `width` by `height`, in rows of `across`. */
typedef struct pieces {
  strew_host_entry *entry;
  const void *args;
  void *const *memories;
  strew_items items;
  uint32_t width, height, across, count;
} pieces;

/* Cuts the items into about `wanted` pieces, whose width is a multiple of `step`. */
void strew_pieces_cut(pieces *all, uint32_t step, uint32_t wanted);
void strew_pieces_run(const pieces *all, uint32_t piece);

/* Each thread starts on a stretch of its own, and then helps with the others'. So it meets the same
 * part of an array in every launch, still in its cache, and no two fault the same page in. */
typedef struct stretches {
  struct {
    _Alignas(CACHE_LINE) atomic_uint next;
    uint32_t end;
  } list[MAX_STRETCHES];
  uint32_t count;
} stretches;

/* Deals out the pieces from `first` on. */
void strew_stretches_deal(stretches *shared, const pieces *all, uint32_t first, int team);

/* Runs pieces until none is left, and returns how many. */
uint32_t strew_stretches_work(stretches *shared, const pieces *all, int thread);

#endif
