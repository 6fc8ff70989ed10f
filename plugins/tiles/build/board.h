/* A board is where one piece is made. It holds the piece's own points, which are free; those of the
 * finished pieces around it, which are fixed; and a scaffold of points that stand in for the pieces
 * to come, so that the free ones meet the same pressure on every side.
 *
 * Coordinates are steps from the piece's lowest corner. Sets of axes are bits, x the lowest. */
#ifndef STREW_TILES_BOARD_H
#define STREW_TILES_BOARD_H

#include "tiles/set.h"

/* While they relax, points push each other up to this many spacings. */
#define BOARD_REACH 1.48

enum { GROUP_FREE, GROUP_FIXED, GROUP_SCAFFOLD, GROUP_COUNT };

typedef struct board_point {
  i32 at[3];
} board_point;

/* What the boards of one kind and direction share. */
typedef struct board_frame {
  piece_widths widths;
  u32 span; /* The axes along which the piece runs from corner to corner. */
  i32 spacing;
  i32 low[3], high[3]; /* The piece's box, with room for the scaffold. */
  u32 scaffold_count;
  /* A grid of lists over that box, for the board in hand. Only a crew's frame has one. */
  u32 cells[3];
  u32 *heads, *links;
} board_frame;

typedef struct piece_board {
  u64 key;
  /* Free points per tile that shares the piece. The index has the axes on which they are below 0.
   */
  u32 quotas[8];
  u32 counts[GROUP_COUNT];
  board_point *groups[GROUP_COUNT]; /* Side by side, in order. */
} piece_board;

static inline u32 sides_below(board_point point) {
  return (u32)(point.at[0] < 0) | (u32)(point.at[1] < 0) << 1 | (u32)(point.at[2] < 0) << 2;
}

static inline u32 board_size(const piece_board *board) {
  return board->counts[GROUP_FREE] + board->counts[GROUP_FIXED] + board->counts[GROUP_SCAFFOLD];
}

board_frame strew_board_frame(const tiles_header *header, u32 span);

/* Boards do not touch, so threads share them: in runs, each done by a crew with its own grid. */
enum { MOST_CREWS = 48 };

typedef struct board_crew {
  board_frame frame;
  size_t number;
  size_t first, end; /* Its boards. */
} board_crew;

typedef void crew_fn(const board_crew *crew, void *user);

/* None of the `count` boards has more than `room` points. */
bool strew_boards_share(strew_job *job, const board_frame *frame, size_t count, u32 room,
                        crew_fn *work, void *user);

bool strew_board_covers(const board_frame *frame, board_point point);

/* Places the free points and the scaffold by relaxation dart throwing. They may be too close. */
void strew_board_throw(const board_frame *frame, piece_board *board);

/* Whether the free points keep the spacing, from each other and from the fixed ones. If not, and
 * `may_move`, some of those that fail jump to where there is more room. */
bool strew_board_check(const board_frame *frame, piece_board *board, bool may_move);

/* Orders the free points so that those of a block lie together, and enters all into the grid.
 * `spare` has room for them. */
void strew_board_sort(const board_frame *frame, piece_board *board, board_point *spare);

/* After that, lists the points within `range` of the box around some free ones, by their places on
 * the board. Returns their number. */
u32 strew_board_near(const board_frame *frame, const piece_board *board, u32 first, u32 count,
                     i32 range, u32 *places);

/* Throws the boards' points, and relaxes them until all keep the spacing. False if one will not, or
 * the job has failed. */
bool strew_boards_settle(strew_job *job, const board_frame *frame, piece_board *boards,
                         size_t count);

#endif
