/* Relaxes boards on the device, and tries again those that fail the host's check. */
#include <stdlib.h>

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

/* What one crew has listed. The memory is its own, since threads cannot call the job. */
typedef struct list_maker {
  u16 *lists;
  size_t count, room;
  size_t first_range, end_range;
  bool has_failed;
} list_maker;

/* The boards that have yet to keep the spacing, and their arrays for the device. */
typedef struct bench {
  piece_board **boards;
  size_t count;
  u32 round;
  tileset_args args;
  strew_buffer *ranges, *lists, *before, *after;
  u32 *host_ranges;
  float *host_lines;
  const float *relaxed;
  list_maker makers[MOST_CREWS];
} bench;

/* In the lines, the free points are followed by room for whole blocks. */
static u32 place_in_lines(const piece_board *board, const tileset_args *args, u32 place) {
  const u32 free_count = board->counts[GROUP_FREE];
  return place < free_count ? place : place - free_count + args->free_room;
}

/* `near` has room for all of a board's points. */
static void list_block(const board_frame *frame, const piece_board *board, const tileset_args *args,
                       u32 first, u32 *near, list_maker *maker, u32 range[3]) {
  const u32 *counts = board->counts;
  const u32 found =
      strew_board_near(frame, board, first, lesser(BOARD_BLOCK, counts[GROUP_FREE] - first),
                       (i32)(LIST_RANGE * frame->spacing), near);
  if (maker->count + found >= maker->room) {
    const size_t room = 2 * (maker->count + found) + 1024;
    u16 *lists = realloc(maker->lists, room * sizeof *lists);
    maker->has_failed |= !lists;
    if (!lists)
      return;
    maker->lists = lists;
    maker->room = room;
  }
  range[0] = (u32)maker->count;
  for (u32 is_scaffold = 0; is_scaffold < 2; is_scaffold++) {
    for (u32 index = 0; index < found; index++) {
      maker->lists[maker->count] = (u16)place_in_lines(board, args, near[index]);
      maker->count += (near[index] >= counts[GROUP_FREE] + counts[GROUP_FIXED]) == is_scaffold;
    }
    range[1 + is_scaffold] = (u32)maker->count;
  }
}

static void set_out_boards(const board_crew *crew, void *user) {
  bench *on = user;
  const tileset_args *args = &on->args;
  const u32 axes = args->widths.axes;
  const size_t blocks = args->free_room / BOARD_BLOCK;
  u32 *near = malloc((args->room + 1) * sizeof *near);
  board_point *spare = malloc((args->room + 1) * sizeof *spare);
  list_maker maker = {.first_range = crew->first * blocks * 3,
                      .end_range = crew->end * blocks * 3,
                      .has_failed = !near || !spare};
  for (size_t index = crew->first; index < crew->end && !maker.has_failed; index++) {
    piece_board *board = on->boards[index];
    if (on->round == 1)
      strew_board_throw(&crew->frame, board);
    strew_board_sort(&crew->frame, board, spare);
    for (u32 axis = 0; axis < axes; axis++)
      for (u32 place = 0; place < board_size(board); place++)
        on->host_lines[(index * axes + axis) * args->room + place_in_lines(board, args, place)] =
            (float)board->groups[GROUP_FREE][place].at[axis];
    for (u32 first = 0; first < board->counts[GROUP_FREE]; first += BOARD_BLOCK)
      list_block(&crew->frame, board, args, first, near, &maker,
                 on->host_ranges + (index * blocks + first / BOARD_BLOCK) * 3);
  }
  on->makers[crew->number] = maker;
  free(near);
  free(spare);
}

static void join_lists(strew_job *job, bench *on) {
  size_t total = 0;
  for (const list_maker *maker = on->makers; maker < on->makers + MOST_CREWS; maker++) {
    total += maker->count;
    if (maker->has_failed)
      strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
  }
  on->lists = strew_job_buffer(job, total, sizeof(u16));
  u16 *lists = strew_job_fill(job, on->lists);
  size_t start = 0;
  for (list_maker *maker = on->makers; maker < on->makers + MOST_CREWS; maker++) {
    if (lists && maker->count)
      memcpy(lists + start, maker->lists, maker->count * sizeof *lists);
    for (size_t range = maker->first_range; range < maker->end_range; range++)
      on->host_ranges[range] += (u32)start;
    start += maker->count;
    free(maker->lists);
    *maker = (list_maker){0};
  }
}

static void set_out(strew_job *job, const board_frame *frame, bench *on) {
  tileset_args *args = &on->args;
  *args = (tileset_args){.widths = frame->widths, .longest = 0.25F * (float)frame->spacing};
  for (size_t index = 0; index < on->count; index++) {
    const u32 free_count = on->boards[index]->counts[GROUP_FREE];
    args->free_room = (u32)greater_wide(args->free_room,
                                        (free_count + BOARD_BLOCK - 1) / BOARD_BLOCK * BOARD_BLOCK);
    args->room = (u32)greater_wide(args->room, board_size(on->boards[index]) - free_count);
  }
  args->room += args->free_room;
  const size_t ranges = on->count * (args->free_room / BOARD_BLOCK) * 3;
  const size_t floats = on->count * frame->widths.axes * args->room;
  on->host_ranges = strew_job_allocate(job, ranges, sizeof(u32));
  on->host_lines = strew_job_allocate(job, floats, sizeof(float));
  strew_boards_share(job, frame, on->count, args->room, set_out_boards, on);
  join_lists(job, on);
  on->ranges = strew_job_buffer_from(job, on->host_ranges, ranges, sizeof(u32));
  on->before = strew_job_buffer_from(job, on->host_lines, floats, sizeof(float));
  on->after = strew_job_buffer_from(job, on->host_lines, floats, sizeof(float));
  strew_job_free(job, on->host_ranges);
  strew_job_free(job, on->host_lines);
}

static void relax_once(strew_job *job, bench *on, double reach) {
  on->args.per_reach = (float)(1 / (reach * reach));
  strew_job_launch(job, &strew_kernel_tileset_relax, &on->args, on->args.free_room, on->count,
                   STREW_BUFFERS(on->ranges, on->lists, on->before, on->after));
  strew_buffer *newest = on->after;
  on->after = on->before;
  on->before = newest;
}

static void relax(strew_job *job, const board_frame *frame, bench *on) {
  on->args.has_scaffold = 1;
  on->args.gain = EVEN_GAIN;
  for (u32 step = 0; on->round == 1 && step < EVEN_STEPS; step++)
    relax_once(job, on,
               frame->spacing * (BOARD_REACH + (PART_REACH - BOARD_REACH) * step * step /
                                                   (EVEN_STEPS * EVEN_STEPS)));
  /* The scaffold was never relaxed, and may leave too little room. */
  on->args.has_scaffold = 0;
  on->args.gain = PART_GAIN;
  for (u32 step = 0; step < PART_STEPS; step++)
    relax_once(job, on, frame->spacing * PART_REACH);
}

/* A board that keeps the spacing leaves the bench. */
static void check_boards(const board_crew *crew, void *user) {
  const bench *on = user;
  const u32 axes = on->args.widths.axes;
  for (size_t index = crew->first; index < crew->end; index++) {
    piece_board *board = on->boards[index];
    const float *line = on->relaxed + index * axes * on->args.room;
    for (u32 axis = 0; axis < axes; axis++, line += on->args.room)
      for (u32 point = 0; point < board->counts[GROUP_FREE]; point++)
        board->groups[GROUP_FREE][point].at[axis] = (i32)line[point];
    if (strew_board_check(&crew->frame, board, on->round % ROUNDS_PER_JUMP == 0))
      on->boards[index] = NULL;
  }
}

static void clear_away(strew_job *job, const board_frame *frame, bench *on) {
  on->relaxed = strew_job_view(job, on->before);
  strew_boards_share(job, frame, on->count, on->args.room, check_boards, on);
  size_t left = 0;
  for (size_t index = 0; index < on->count; index++)
    if (on->boards[index])
      on->boards[left++] = on->boards[index];
  on->count = left;
  strew_job_release(job, on->ranges);
  strew_job_release(job, on->lists);
  strew_job_release(job, on->before);
  strew_job_release(job, on->after);
}

bool strew_boards_settle(strew_job *job, const board_frame *frame, piece_board *boards,
                         size_t count) {
  bench on = {.boards = strew_job_allocate(job, count, sizeof(piece_board *)), .count = count};
  for (size_t index = 0; on.boards && index < count; index++)
    on.boards[index] = &boards[index];
  for (on.round = 1; on.boards && on.count && on.round <= MOST_ROUNDS && strew_job_ok(job);
       on.round++) {
    set_out(job, frame, &on);
    relax(job, frame, &on);
    clear_away(job, frame, &on);
  }
  strew_job_free(job, on.boards);
  return !on.count && strew_job_ok(job);
}
