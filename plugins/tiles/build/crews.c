#include "board.h"

typedef struct shift {
  const board_frame *frame;
  size_t count, crews;
  u32 *grids;
  size_t heads, grid_size;
  crew_fn *work;
  void *user;
} shift;

static void run_crews(void *user, size_t first, size_t end) {
  const shift *all = user;
  for (size_t number = first; number < end; number++) {
    board_crew crew = {*all->frame, number, all->count * number / all->crews,
                       all->count * (number + 1) / all->crews};
    crew.frame.heads = all->grids + first * all->grid_size;
    crew.frame.links = crew.frame.heads + all->heads;
    all->work(&crew, all->user);
  }
}

bool strew_boards_share(strew_job *job, const board_frame *frame, size_t count, u32 room,
                        crew_fn *work, void *user) {
  enum { CACHE_LINE_WORDS = 16 };
  shift all = {.frame = frame,
               .count = count,
               .crews = count < MOST_CREWS ? count : MOST_CREWS,
               .heads = (size_t)frame->cells[0] * frame->cells[1] * frame->cells[2],
               .work = work,
               .user = user};
  all.grid_size = all.heads + room + CACHE_LINE_WORDS;
  all.grids = strew_job_reallocate(job, NULL, all.crews * all.grid_size, sizeof *all.grids);
  strew_job_split(job, all.crews, 1, run_crews, &all);
  strew_job_free(job, all.grids);
  return strew_job_ok(job);
}
