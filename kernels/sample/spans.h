/* The search of many cells together, a level at a time. One cell's search is mostly branches that a
 * CPU cannot foresee; these loops have none. They find the same darts. */
#ifndef STREW_SAMPLE_SPANS_H
#define STREW_SAMPLE_SPANS_H

#include "sample/search.h"

#if LANES == 1

KERNEL sample_search(u32 x, u32 y, const sample_args *args, GLOBAL const u32 *land_bits,
                     GLOBAL const u32 *region_words, GLOBAL const u32 *cells, GLOBAL u32 *darts,
                     GLOBAL u32 *turns) {
  if (!cells_to_search(args, cells, x, y, darts))
    return;
  const ground maps = {land_bits, region_words};
  const u64 rank = search_cell(args, maps, cells, x, y, cell_hashes(args, x, y, BLIND_ROUNDS));
  darts[cell_index(&args->grid, x, y)] = (u32)rank;
  turns[cell_index(&args->grid, x, y)] = (u32)(rank >> 32);
}

#else

enum { SEARCH_SPAN = 256, SPAN_SQUARES = 512 };

/* Cells are numbered from the span's first. A cell's squares and neighbours are moved to where its
 * number would be in a block of 16 by 16 cells, so that a square's corner tells its cell. */
typedef struct span_search {
  u32 keys[SEARCH_SPAN];
  u32 neighbours[SEARCH_SPAN][USUAL_NEIGHBOURS];
  u64 ranks[SEARCH_SPAN];
  u32 members[SEARCH_SPAN + LANES], member_count;
  u32 squares[SPAN_SQUARES + 16], square_count;
} span_search;

/* Ranks that no dart has: none is found yet, or the cell must be searched alone. */
#define NO_RANK ((u64)NO_TURN << 32)
#define SEARCH_ALONE 0

HELPER u32 member_corner(u32 member) { return cell_corner(member, member >> 4); }
HELPER u32 member_at(u32 pair) { return (pair >> CELL_BITS & 15) | (pair >> 24 & 0xF0); }

HELPER void enter_members(const sample_args *args, GLOBAL const u32 *cells, u32 x, u32 y,
                          span_search *span) {
  GLOBAL const u32 *row = cells + cell_index(&args->grid, x, y);
  for (u32 index = 0; index < span->member_count; index++) {
    const u32 member = span->members[index];
    u32 *neighbours = span->neighbours[member];
    const bool is_usual =
        !usual_neighbours(row + member, args->grid.stride, cell_corner(member, y), neighbours) &
        !(row[member] & PARTLY_INSIDE);
    UNROLL
    for (u32 place = 0; place < USUAL_NEIGHBOURS; place++)
      neighbours[place] += member_corner(member) - cell_corner(member, y);
    span->ranks[member] = is_usual ? NO_RANK : SEARCH_ALONE;
  }
  u32 count = 0;
  for (u32 index = 0; index < span->member_count; index++) {
    span->squares[count] = member_corner(span->members[index]);
    count += span->ranks[span->members[index]] == NO_RANK;
  }
  span->square_count = count;
}

/* Squares, each with a bit for some of its children. */
typedef struct square_list {
  u32 corners[SPAN_SQUARES + LANES], children[SPAN_SQUARES + LANES];
  u32 count;
} square_list;

/* Keeps the squares whose entry in `children` is not 0. The loops that work those out do not do
 * this as they go: their loads would wait for the place of each store. */
HELPER void keep_squares(const u32 *corners, const u32 *children, u32 count, square_list *kept) {
  u32 total = 0;
  for (u32 first = 0; first < count; first += LANES) {
    const vuint own = load_lanes(children + first);
    const u32 lanes = negative_lanes((0 - own) & (lane_numbers() + first - count));
    store_selected(kept->corners + total, load_lanes(corners + first), lanes);
    store_selected(kept->children + total, own, lanes);
    total += count_ones(lanes);
  }
  kept->count = total;
}

/* Lists the chosen children's darts, or else their corners. A cell that overflows the list is left
 * to be searched alone. */
HELPER void list_children(span_search *span, const square_list *from, u32 level, bool gives_darts) {
  u32 count = 0;
  for (u32 index = 0; index < from->count; index++) {
    const u32 corner = from->corners[index];
    if (count > SPAN_SQUARES - 16) {
      span->ranks[member_at(corner)] = SEARCH_ALONE;
      continue;
    }
    UNROLL
    for (u32 first = 0; first < 16; first += LANES) {
      const u32 lanes = from->children[index] >> first & ALL_LANES;
      store_selected(span->squares + count,
                     gives_darts ? child_darts(span->keys[member_at(corner)], corner, level, first)
                                 : CHILD_OFFSET(lane_numbers() + first, level) + corner,
                     lanes);
      count += count_ones(lanes);
    }
  }
  span->square_count = count;
}

/* Replaces the squares by their uncovered children, in the cells where none of those has a clear
 * dart. */
HELPER void search_level(span_search *span, u32 level) {
  u32 children[SPAN_SQUARES + LANES];
  square_list open;
  square_list chosen;
  for (u32 index = 0; index < span->square_count; index++) {
    const u32 corner = span->squares[index];
    children[index] = uncovered_children(span->neighbours[member_at(corner)], 0, corner, level);
  }
  keep_squares(span->squares, children, span->square_count, &open);
  for (u32 index = 0; index < open.count; index++) {
    const u32 member = member_at(open.corners[index]);
    u32 clear = 0;
    UNROLL
    for (u32 first = 0; first < 16; first += LANES)
      clear |= clear_darts(span->neighbours[member], 0,
                           child_darts(span->keys[member], open.corners[index], level, first))
               << first;
    children[index] = clear;
  }
  keep_squares(open.corners, children, open.count, &chosen);
  list_children(span, &chosen, level, true);
  for (u32 index = 0; index < span->square_count; index++) {
    const u32 member = member_at(span->squares[index]);
    const u64 rank = rank_of_dart(span->keys[member], span->squares[index], level);
    span->ranks[member] = rank < span->ranks[member] ? rank : span->ranks[member];
  }
  for (u32 index = 0; index < open.count; index++)
    children[index] =
        open.children[index] & (0 - (u32)(span->ranks[member_at(open.corners[index])] == NO_RANK));
  keep_squares(open.corners, children, level < LAST_LEVEL ? open.count : 0, &chosen);
  list_children(span, &chosen, level, false);
}

/* The first item of a span does all of it. */
KERNEL sample_search(u32 x, u32 y, const sample_args *args, GLOBAL const u32 *land_bits,
                     GLOBAL const u32 *region_words, GLOBAL const u32 *cells, GLOBAL u32 *darts,
                     GLOBAL u32 *turns) {
  if (x % SEARCH_SPAN)
    return;
  span_search span;
  const u32 width = lesser(SEARCH_SPAN, args->grid.stride - x);
  u32 open[SEARCH_SPAN / LANES];
  for (u32 first = 0; first < width; first += LANES)
    open[first / LANES] = cells_to_search(args, cells, x + first, y, darts);
  span.member_count = 0;
  for (u32 first = 0; first < width; first += LANES) {
    if (args->round > BLIND_ROUNDS + 1 && !open[first / LANES])
      continue;
    store_lanes(span.keys + first, cell_hashes(args, x + first, y, BLIND_ROUNDS));
    store_selected(span.members + span.member_count, lane_numbers() + first, open[first / LANES]);
    span.member_count += count_ones(open[first / LANES]);
  }
  enter_members(args, cells, x, y, &span);
  for (u32 level = 1; span.square_count; level++)
    search_level(&span, level);
  const ground maps = {land_bits, region_words};
  const u32 at = cell_index(&args->grid, x, y);
  for (u32 index = 0; index < span.member_count; index++) {
    const u32 member = span.members[index];
    u64 rank = span.ranks[member];
    if (rank == SEARCH_ALONE)
      rank = search_cell(args, maps, cells, x + member, y, span.keys[member]);
    const u32 turn = (u32)(rank >> 32);
    darts[at + member] =
        cell_corner(member, y) ^ (turn == NO_TURN ? EMPTY : (u32)rank & PAIR(CELL - 1));
    turns[at + member] = turn;
  }
}

#endif

#endif
