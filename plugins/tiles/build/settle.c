/* Relaxes boards on the device, and tries again those that fail the host's check. */
#include "board.h"
#include "catalog.h"

enum {
  EVEN_STEPS = 44, /* The reach shrinks over these, from BOARD_REACH to PART_REACH. */
  PART_STEPS = 16,
  MOST_ROUNDS = 120,
  ROUNDS_PER_JUMP = 3,
};

#define PART_REACH 1.03
#define EVEN_GAIN 0.3F
#define PART_GAIN 0.5F

/* In spacings. A point that drifts in from farther is missed, and left to the next round. */
#define LIST_RANGE 1.9

/* Boards on the device. */
typedef struct bench {
  tileset_args args;
  strew_buffer *ranges, *lists, *before, *after;
} bench;

typedef struct list_maker {
  u16 *lists;
  size_t count, room;
  u32 *near; /* Room for all of a board's points, as `spare` has. */
  board_point *spare;
} list_maker;

/* In the lines, the free points are followed by room for whole blocks. */
static u32 place_in_lines(const piece_board *board, const tileset_args *args, u32 place) {
  const u32 free_count = board->counts[GROUP_FREE];
  return place < free_count ? place : place - free_count + args->free_room;
}

static void list_block(strew_job *job, const board_frame *frame, const piece_board *board,
                       const tileset_args *args, u32 first, list_maker *maker, u32 range[3]) {
  const u32 *counts = board->counts;
  const u32 found =
      strew_board_near(frame, board, first, lesser(BOARD_BLOCK, counts[GROUP_FREE] - first),
                       (i32)(LIST_RANGE * frame->spacing), maker->near);
  if (maker->count + found >= maker->room) {
    maker->room = 2 * (maker->count + found);
    maker->lists = strew_job_reallocate(job, maker->lists, maker->room, sizeof *maker->lists);
  }
  range[0] = (u32)maker->count;
  for (u32 is_scaffold = 0; is_scaffold < 2 && strew_job_ok(job); is_scaffold++) {
    for (u32 index = 0; index < found; index++) {
      maker->lists[maker->count] = (u16)place_in_lines(board, args, maker->near[index]);
      maker->count +=
          (maker->near[index] >= counts[GROUP_FREE] + counts[GROUP_FIXED]) == is_scaffold;
    }
    range[1 + is_scaffold] = (u32)maker->count;
  }
}

static u32 size_of(const piece_board *board) {
  return board->counts[GROUP_FREE] + board->counts[GROUP_FIXED] + board->counts[GROUP_SCAFFOLD];
}

static bench set_out(strew_job *job, const board_frame *frame, piece_board *const *boards,
                     size_t count) {
  bench out = {.args = {.widths = frame->widths, .longest = 0.25F * (float)frame->spacing}};
  tileset_args *args = &out.args;
  for (size_t index = 0; index < count; index++) {
    const u32 free_count = boards[index]->counts[GROUP_FREE];
    args->free_room = (u32)greater_wide(args->free_room,
                                        (free_count + BOARD_BLOCK - 1) / BOARD_BLOCK * BOARD_BLOCK);
    args->room = (u32)greater_wide(args->room, size_of(boards[index]) - free_count);
  }
  args->room += args->free_room;
  const u32 axes = frame->widths.axes;
  const size_t blocks = args->free_room / BOARD_BLOCK;
  u32 *ranges = strew_job_allocate(job, count * blocks * 3, sizeof *ranges);
  float *lines = strew_job_allocate(job, count * axes * args->room, sizeof *lines);
  list_maker maker = {.near = strew_job_allocate(job, args->room + 1, sizeof *maker.near),
                      .spare = strew_job_allocate(job, args->room, sizeof *maker.spare)};
  for (size_t index = 0; index < count && strew_job_ok(job); index++) {
    piece_board *board = boards[index];
    strew_board_sort(frame, board, maker.spare);
    for (u32 axis = 0; axis < axes; axis++)
      for (u32 place = 0; place < size_of(board); place++)
        lines[(index * axes + axis) * args->room + place_in_lines(board, args, place)] =
            (float)board->groups[GROUP_FREE][place].at[axis];
    for (u32 first = 0; first < board->counts[GROUP_FREE]; first += BOARD_BLOCK)
      list_block(job, frame, board, args, first, &maker,
                 ranges + (index * blocks + first / BOARD_BLOCK) * 3);
  }
  out.ranges = strew_job_buffer_from(job, ranges, count * blocks * 3, sizeof *ranges);
  out.lists = strew_job_buffer_from(job, maker.lists, maker.count, sizeof *maker.lists);
  out.before = strew_job_buffer_from(job, lines, count * axes * args->room, sizeof *lines);
  out.after = strew_job_buffer_from(job, lines, count * axes * args->room, sizeof *lines);
  void *const blocks_used[] = {ranges, lines, maker.lists, maker.near, maker.spare};
  for (size_t index = 0; index < sizeof blocks_used / sizeof *blocks_used; index++)
    strew_job_free(job, blocks_used[index]);
  return out;
}

static void relax_once(strew_job *job, bench *on, size_t count, double reach) {
  on->args.per_reach = (float)(1 / (reach * reach));
  strew_job_launch(job, &strew_kernel_tileset_relax, &on->args, on->args.free_room, count,
                   STREW_BUFFERS(on->ranges, on->lists, on->before, on->after));
  strew_buffer *newest = on->after;
  on->after = on->before;
  on->before = newest;
}

static void relax(strew_job *job, const board_frame *frame, piece_board *const *boards,
                  size_t count, bool evens) {
  bench on = set_out(job, frame, boards, count);
  on.args.has_scaffold = 1;
  on.args.gain = EVEN_GAIN;
  for (u32 step = 0; evens && step < EVEN_STEPS; step++)
    relax_once(job, &on, count,
               frame->spacing * (BOARD_REACH + (PART_REACH - BOARD_REACH) * step * step /
                                                   (EVEN_STEPS * EVEN_STEPS)));
  /* The scaffold was never relaxed, and may leave too little room. */
  on.args.has_scaffold = 0;
  on.args.gain = PART_GAIN;
  for (u32 step = 0; step < PART_STEPS; step++)
    relax_once(job, &on, count, frame->spacing * PART_REACH);
  const float *lines = strew_job_view(job, on.before);
  for (size_t index = 0; lines && index < count; index++)
    for (u32 axis = 0; axis < frame->widths.axes; axis++, lines += on.args.room)
      for (u32 point = 0; point < boards[index]->counts[GROUP_FREE]; point++)
        boards[index]->groups[GROUP_FREE][point].at[axis] = (i32)lines[point];
  strew_job_release(job, on.ranges);
  strew_job_release(job, on.lists);
  strew_job_release(job, on.before);
  strew_job_release(job, on.after);
}

bool strew_boards_settle(strew_job *job, const board_frame *frame, piece_board *boards,
                         size_t count) {
  piece_board **open = strew_job_allocate(job, count, sizeof(piece_board *));
  for (size_t index = 0; open && index < count; index++)
    open[index] = &boards[index];
  for (u32 round = 1; open && count && round <= MOST_ROUNDS && strew_job_ok(job); round++) {
    relax(job, frame, open, count, round == 1);
    size_t failed = 0;
    for (size_t index = 0; index < count; index++)
      if (!strew_board_check(frame, open[index], round % ROUNDS_PER_JUMP == 0))
        open[failed++] = open[index];
    count = failed;
  }
  strew_job_free(job, open);
  return !count && strew_job_ok(job);
}
