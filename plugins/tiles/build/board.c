/* The serial work on one board: throwing darts, checking the spacing, and finding neighbours. */
#include "board.h"

#include <math.h>

#include "dialect/hash.h"

enum { NO_POINT = 0, PROBES = 4096, JUMP_TRIES = 48, FOREVER = 1 << 24 };

/* Darts keep this share of the spacing at first, and less after each batch. */
#define FIRST_SHARE 0.9
#define SHRINK 0.96

/* Whose ground a position is. */
static u32 group_at(const board_frame *frame, board_point point) {
  const i32 *at = point.at;
  const u32 axes = frame->widths.axes;
  const u32 thinness = piece_thinness(frame->widths, (u32)at[0], (u32)at[1], (u32)at[2]);
  u32 span = 0;
  bool is_near = true;
  for (u32 axis = 0; axis < axes; axis++) {
    /* A piece spans the axes on which it lies deepest in the tile. */
    u32 shallower = 0;
    for (u32 other = 0; other < axes; other++)
      shallower +=
          4 * depth_in_tile((u32)at[other]) + other < 4 * depth_in_tile((u32)at[axis]) + axis;
    const bool spans = shallower >= thinness;
    const u32 home = (u32)((at[axis] + (spans ? 0 : TILE_STEPS / 2)) >> TILE_BITS);
    span |= (u32)spans << axis;
    is_near &= home <= (spans ? 0 : frame->span >> axis & 1);
  }
  if (!is_near || span & ~frame->span)
    return GROUP_SCAFFOLD;
  return span == frame->span ? GROUP_FREE : GROUP_FIXED;
}

static board_point dart(const board_frame *frame, u64 *key) {
  u64 bits = *key = hash_with(*key, 0);
  board_point point = {{0}};
  for (u32 axis = 0; axis < 3; axis++, bits >>= 21)
    point.at[axis] = frame->low[axis] +
                     (i32)((bits & 0x1FFFFF) * (u64)(frame->high[axis] - frame->low[axis]) >> 21);
  return point;
}

board_frame strew_board_frame(const tiles_header *header, u32 span) {
  board_frame frame = {.widths = strew_tiles_widths(header),
                       .span = span,
                       .spacing = (i32)strew_tiles_spacing_steps(header),
                       .cells = {1, 1, 1}};
  const i32 thinness = (i32)(header->axes - count_ones(span));
  const i32 inset = (i32)frame.widths.radius + thinness * (i32)frame.widths.bevel;
  /* Darts crowd at the box's walls. Fixed points shield an interior from that. */
  const i32 margin = (i32)(frame.spacing * (BOARD_REACH + (thinness > 0)));
  double points = header->points_per_tile;
  for (u32 axis = 0; axis < header->axes; axis++) {
    const bool spans = span >> axis & 1;
    frame.low[axis] = (spans ? inset : (i32)frame.widths.bevel - inset) - margin;
    frame.high[axis] = (spans ? TILE_STEPS : 0) - frame.low[axis];
    frame.cells[axis] = (u32)((frame.high[axis] - frame.low[axis]) / frame.spacing + 3);
    points *= (double)(frame.high[axis] - frame.low[axis]) / TILE_STEPS;
  }
  u64 key = 0;
  u32 hits = 0;
  for (u32 probe = 0; probe < PROBES; probe++)
    hits += group_at(&frame, dart(&frame, &key)) == GROUP_SCAFFOLD;
  frame.scaffold_count = (u32)(points * hits / PROBES + 0.5);
  return frame;
}

bool strew_board_covers(const board_frame *frame, board_point point) {
  bool is_inside = true;
  for (u32 axis = 0; axis < frame->widths.axes; axis++)
    is_inside &= point.at[axis] >= frame->low[axis] && point.at[axis] < frame->high[axis];
  return is_inside;
}

/* The grid has an empty cell on every side. */
static u32 cell_of(const board_frame *frame, board_point point) {
  u32 cell = 0;
  for (u32 axis = frame->widths.axes; axis--;)
    cell =
        cell * frame->cells[axis] + (u32)((point.at[axis] - frame->low[axis]) / frame->spacing) + 1;
  return cell;
}

static void enter(const board_frame *frame, const piece_board *board, const board_point *point) {
  const u32 index = (u32)(point - board->groups[GROUP_FREE]);
  u32 *head = &frame->heads[cell_of(frame, *point)];
  frame->links[index] = *head;
  *head = index + 1;
}

static void clear_grid(const board_frame *frame) {
  memset(frame->heads, 0, sizeof(u32) * frame->cells[0] * frame->cells[1] * frame->cells[2]);
}

static void enter_group(const board_frame *frame, const piece_board *board, u32 group) {
  for (u32 index = 0; index < board->counts[group]; index++)
    enter(frame, board, &board->groups[group][index]);
}

/* The squared distance to the nearest entered point, if that is within the spacing. The search ends
 * at the first under `enough`. */
static i64 room_at(const board_frame *frame, const piece_board *board, board_point point,
                   i64 enough) {
  static const i32 order[3] = {0, -1, 1};
  const u32 *middle = frame->heads + cell_of(frame, point);
  i64 room = (i64)frame->spacing * frame->spacing;
  for (u32 row = 0; row < (frame->widths.axes == 3 ? 9U : 3U) && room >= enough; row++) {
    const u32 *heads =
        middle + (order[row / 3] * (i32)frame->cells[1] + order[row % 3]) * (i32)frame->cells[0];
    for (i32 column = -1; column <= 1; column++) {
      for (u32 link = heads[column]; link != NO_POINT; link = frame->links[link - 1]) {
        const i32 *other = board->groups[GROUP_FREE][link - 1].at;
        const i64 x = other[0] - point.at[0], y = other[1] - point.at[1],
                  z = other[2] - point.at[2];
        room = lesser_wide(room, x * x + y * y + z * z);
      }
    }
  }
  return room;
}

void strew_board_throw(const board_frame *frame, piece_board *board) {
  clear_grid(frame);
  enter_group(frame, board, GROUP_FIXED);
  u32 wanted[8];
  memcpy(wanted, board->quotas, sizeof wanted);
  u32 placed[GROUP_COUNT] = {0, board->counts[GROUP_FIXED], 0};
  u32 left = board->counts[GROUP_FREE] + board->counts[GROUP_SCAFFOLD];
  const u32 batch = left + board->counts[GROUP_FIXED];
  double spacing = frame->spacing * FIRST_SHARE;
  for (u32 thrown = 0; left && thrown < FOREVER; thrown += batch, spacing *= SHRINK) {
    const i64 enough = (i64)(spacing * spacing);
    for (u32 turn = 0; left && turn < batch; turn++) {
      const board_point point = dart(frame, &board->key);
      const u32 group = group_at(frame, point);
      if (placed[group] == board->counts[group] ||
          (group == GROUP_FREE && !wanted[sides_below(point)]) ||
          room_at(frame, board, point, enough) < enough)
        continue;
      board->groups[group][placed[group]] = point;
      enter(frame, board, &board->groups[group][placed[group]++]);
      wanted[sides_below(point)] -= group == GROUP_FREE;
      left--;
    }
  }
}

static void jump(const board_frame *frame, piece_board *board, board_point *point) {
  const u32 sides = sides_below(*point);
  i64 most = -1;
  for (u32 tries = 0, thrown = 0; tries < JUMP_TRIES && thrown < FOREVER; thrown++) {
    const board_point other = dart(frame, &board->key);
    if (sides_below(other) != sides || group_at(frame, other) != GROUP_FREE)
      continue;
    tries++;
    const i64 room = room_at(frame, board, other, most);
    if (room > most)
      *point = other;
    most = greater_wide(most, room);
  }
}

bool strew_board_check(const board_frame *frame, piece_board *board, bool may_move) {
  clear_grid(frame);
  enter_group(frame, board, GROUP_FIXED);
  const i64 enough = (i64)frame->spacing * frame->spacing;
  board_point *points = board->groups[GROUP_FREE];
  const u32 count = board->counts[GROUP_FREE];
  u32 fit = 0;
  for (u32 index = 0; index < count; index++) {
    const board_point point = points[index];
    if (room_at(frame, board, point, enough) >= enough) {
      points[index] = points[fit];
      points[fit] = point;
      enter(frame, board, &points[fit++]);
    } else if (!may_move) {
      return false;
    }
  }
  for (u32 index = fit; index < count; index++) {
    jump(frame, board, &points[index]);
    enter(frame, board, &points[index]);
  }
  return fit == count;
}

/* Where step `turn` falls along a line that is walked forwards, or back if `walk` is odd. */
static u32 to_and_fro(u32 turn, u32 length, u32 walk) {
  return walk % 2 ? length - 1 - turn : turn;
}

/* Along strips of cells, to and fro, so that the ends of two strips are neighbours too. */
void strew_board_sort(const board_frame *frame, piece_board *board, board_point *spare) {
  const u32 *cells = frame->cells;
  const u32 width = frame->widths.axes == 3 ? 3 : 5;
  const u32 rows = (cells[1] + width - 1) / width;
  const u32 strips = rows * ((cells[2] + width - 1) / width);
  board_point *points = board->groups[GROUP_FREE];
  clear_grid(frame);
  enter_group(frame, board, GROUP_FREE);
  u32 count = 0;
  for (u32 turn = 0; turn < strips * cells[0]; turn++) {
    const u32 strip = turn / cells[0];
    const u32 x = to_and_fro(turn % cells[0], cells[0], strip);
    const u32 south = to_and_fro(strip % rows, rows, strip / rows) * width;
    for (u32 z = strip / rows * width; z < lesser(cells[2], (strip / rows + 1) * width); z++)
      for (u32 y = south; y < lesser(cells[1], south + width); y++)
        for (u32 link = frame->heads[(z * cells[1] + y) * cells[0] + x]; link != NO_POINT;
             link = frame->links[link - 1])
          spare[count++] = points[link - 1];
  }
  memcpy(points, spare, count * sizeof *points);
  clear_grid(frame);
  for (u32 group = 0; group < GROUP_COUNT; group++)
    enter_group(frame, board, group);
}

static i64 squared_distance_to_box(const i32 *at, board_point low, board_point high) {
  i64 squared = 0;
  for (u32 axis = 0; axis < 3; axis++) {
    const i64 apart = at[axis] - clamped(at[axis], low.at[axis], high.at[axis]);
    squared += apart * apart;
  }
  return squared;
}

u32 strew_board_near(const board_frame *frame, const piece_board *board, u32 first, u32 count,
                     i32 range, u32 *places) {
  const board_point *points = board->groups[GROUP_FREE];
  board_point low = points[first];
  board_point high = low;
  u32 from[3] = {0};
  u32 to[3] = {0};
  for (u32 axis = 0; axis < frame->widths.axes; axis++) {
    for (u32 index = first; index < first + count; index++) {
      low.at[axis] = (i32)lesser_wide(low.at[axis], points[index].at[axis]);
      high.at[axis] = (i32)greater_wide(high.at[axis], points[index].at[axis]);
    }
    from[axis] =
        (u32)greater_wide(0, (low.at[axis] - range - frame->low[axis]) / frame->spacing + 1);
    to[axis] = lesser(frame->cells[axis] - 1,
                      (u32)((high.at[axis] + range - frame->low[axis]) / frame->spacing + 1));
  }
  u32 found = 0;
  for (u32 z = from[2]; z <= to[2]; z++) {
    for (u32 y = from[1]; y <= to[1]; y++) {
      const u32 *heads = frame->heads + (z * frame->cells[1] + y) * frame->cells[0];
      for (u32 x = from[0]; x <= to[0]; x++) {
        for (u32 link = heads[x]; link != NO_POINT; link = frame->links[link - 1]) {
          places[found] = link - 1;
          found += squared_distance_to_box(points[link - 1].at, low, high) < (i64)range * range;
        }
      }
    }
  }
  return found;
}
