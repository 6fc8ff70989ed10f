#include "pieces.h"

static uint32_t divide_up(uint64_t amount, uint64_t share) {
  return (uint32_t)((amount + share - 1) / share);
}

static uint32_t fitting(uint32_t wanted, uint32_t room) { return wanted < room ? wanted : room; }

void strew_pieces_cut(pieces *all, uint32_t step, uint32_t wanted) {
  const strew_items items = all->items;
  const uint32_t share = divide_up((uint64_t)items.width * items.height, wanted);
  all->width = divide_up(fitting(share, items.width), step) * step;
  all->height = divide_up(share, fitting(all->width, items.width));
  all->across = divide_up(items.width, all->width);
  all->count = all->across * divide_up(items.height, all->height);
}

void strew_pieces_run(const pieces *all, uint32_t piece) {
  const strew_items items = all->items;
  const uint32_t x = piece % all->across * all->width;
  const uint32_t y = piece / all->across * all->height;
  all->entry(all->args, all->memories,
             (strew_items){items.x + x, items.y + y, fitting(all->width, items.width - x),
                           fitting(all->height, items.height - y)});
}

void strew_stretches_deal(stretches *shared, const pieces *all, uint32_t first, int team) {
  shared->count = fitting((uint32_t)team, MAX_STRETCHES);
  for (uint32_t index = 0; index < shared->count; index++) {
    const uint32_t end = divide_up((uint64_t)all->count * (index + 1), shared->count);
    atomic_init(&shared->list[index].next, first);
    first = shared->list[index].end = end > first ? end : first;
  }
}

uint32_t strew_stretches_work(stretches *shared, const pieces *all, int thread) {
  uint32_t taken = 0;
  for (uint32_t turn = 0; turn < shared->count; turn++) {
    const uint32_t index = ((uint32_t)thread + turn) % shared->count;
    atomic_uint *next = &shared->list[index].next;
    const uint32_t end = shared->list[index].end;
    /* Looking first leaves a finished stretch's line shared. */
    while (atomic_load_explicit(next, memory_order_relaxed) < end) {
      const uint32_t piece = atomic_fetch_add_explicit(next, 1, memory_order_relaxed);
      if (piece < end) {
        strew_pieces_run(all, piece);
        taken++;
      }
    }
  }
  return taken;
}
