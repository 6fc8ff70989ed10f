/* After section 4.3 of "Poisson Sphere Distributions" by Lagae and Dutré. A piece depends on the
 * colours of its own corners alone, so all tiles with those colours share it. */
#include "pieces.h"

#include <math.h>

#include "board.h"
#include "common/portable_math.h"
#include "dialect/hash.h"

enum { BATCH_POINTS = 1 << 17, MOST_ATTEMPTS = 64, MOST_PARTS = 26 };

/* Below this the counts in a piece are too coarse to match its volume. */
enum { FEWEST_IN_PLANE = 16, FEWEST_IN_SPACE = 32 };

typedef struct workshop {
  strew_job *job;
  tiles_header header;
  u16 *steps;
  u64 key;
  piece_board *pieces[8]; /* By span, then by the colours of their corners. */
  double owed[3]; /* By the number of spanned axes: points that rounding has left out so far. */
  double share;
} workshop;

/* A finished piece that borders the one in hand. */
typedef struct part {
  const piece_board *piece;
  u32 span, corner;
} part;

u32 strew_tiles_fewest_points(const tiles_header *header) {
  tiles_header trial = *header;
  for (trial.points_per_tile = trial.axes == 3 ? FEWEST_IN_SPACE : FEWEST_IN_PLANE;;
       trial.points_per_tile++) {
    const piece_widths widths = strew_tiles_widths(&trial);
    /* Two corners and a spacing between them. */
    if (4 * widths.radius + 2 * (trial.axes - 1) * widths.bevel <= TILE_STEPS)
      return trial.points_per_tile;
  }
}

/* The points that its volume implies for a piece, in each of the tiles that share it. */
static double fair_count(const tiles_header *header, u32 span) {
  const piece_widths widths = strew_tiles_widths(header);
  const double radius = (double)widths.radius / TILE_STEPS;
  const double bevel = (double)widths.bevel / TILE_STEPS;
  const double side = 1 - 2 * (radius + bevel);
  const double octagon = (radius + bevel) * (radius + bevel) - bevel * bevel / 2;
  const double in_plane[2] = {octagon, radius * side};
  const double in_space[3] = {(22 + 14 * sqrt(2)) * radius * radius * radius,
                              octagon * (side - 2 * bevel),
                              radius * (side * side - 2 * bevel * bevel)};
  return header->points_per_tile * (header->axes == 3 ? in_space : in_plane)[count_ones(span)];
}

/* The pieces around piece `number` of a span. */
static u32 list_parts(const workshop *shop, u32 span, u32 number, part parts[MOST_PARTS]) {
  const u32 base = shop->header.colors;
  u32 colors[8] = {0};
  for (u32 corner = 0; corner < 8; corner++) {
    if (!(corner & ~span)) {
      colors[corner] = number % base;
      number /= base;
    }
  }
  u32 count = 0;
  for (u32 inner = 0; inner < span; inner++) {
    for (u32 corner = 0; corner < 8; corner++) {
      if ((inner | corner) & ~span || inner & corner)
        continue;
      u32 own = 0;
      for (u32 step = 8; step--;)
        own = step & ~inner ? own : own * base + colors[corner | step];
      parts[count++] = (part){&shop->pieces[inner][own], inner, corner};
    }
  }
  return count;
}

/* An interior takes what its tile lacks. So that this varies little, each side of a tile makes up
 * for its share of the rounding in the pieces around it. */
static u32 quota_for(workshop *shop, u32 span, u32 sides, const part *parts, u32 part_count,
                     u64 key) {
  const u32 axes = shop->header.axes;
  const u32 thinness = axes - count_ones(span);
  double wanted = thinness ? fair_count(&shop->header, span) : shop->header.points_per_tile;
  for (const part *at = parts; at < parts + part_count && thinness <= 1; at++) {
    const double count = at->piece->quotas[sides | at->corner];
    wanted -= thinness
                  ? (count - fair_count(&shop->header, at->span)) / (axes - count_ones(at->span))
                  : count;
  }
  if (!thinness)
    return (u32)wanted;
  double *owed = &shop->owed[count_ones(span)];
  const double lean = *owed + (double)(hash_with(key, sides) >> 11) * 0x1p-53 - 0.5;
  const bool rounds_up = wanted - floor(wanted) + lean * (thinness == 1 ? 0.15 : 1) > 0.5;
  const double quota = fmax(0, floor(wanted) + rounds_up);
  *owed += wanted - quota;
  return (u32)quota;
}

static board_point placed(const part *from, u32 index) {
  board_point point = from->piece->groups[GROUP_FREE][index];
  for (u32 axis = 0; axis < 3; axis++)
    point.at[axis] += (i32)(from->corner >> axis & 1) * TILE_STEPS;
  return point;
}

/* Copies the fixed points that lie on the board, if `to` is not NULL, and counts them. */
static u32 gather_fixed(const board_frame *frame, const part *parts, u32 part_count,
                        board_point *to) {
  u32 count = 0;
  for (const part *at = parts; at < parts + part_count; at++) {
    for (u32 index = 0; index < at->piece->counts[GROUP_FREE]; index++) {
      const board_point point = placed(at, index);
      if (strew_board_covers(frame, point) && (count++, to))
        *to++ = point;
    }
  }
  return count;
}

/* Returns the block that holds all the boards' points. */
static board_point *lay_out(workshop *shop, const board_frame *frame, u32 first, u32 count) {
  piece_board *boards = shop->pieces[frame->span] + first;
  part parts[MOST_PARTS];
  size_t total = 0;
  for (u32 index = 0; index < count; index++) {
    piece_board *own = &boards[index];
    const u32 part_count = list_parts(shop, frame->span, first + index, parts);
    *own = (piece_board){
        .key = hash_with(hash_with(shop->key, frame->span), first + index),
        .counts = {0, gather_fixed(frame, parts, part_count, NULL), frame->scaffold_count}};
    for (u32 sides = 0; sides < 1U << shop->header.axes; sides++) {
      if (!(sides & frame->span))
        own->quotas[sides] = quota_for(shop, frame->span, sides, parts, part_count, ~own->key);
      own->counts[GROUP_FREE] += own->quotas[sides];
    }
    total += board_size(own);
  }
  board_point *block = strew_job_allocate(shop->job, total, sizeof *block);
  board_point *next = block;
  for (u32 index = 0; index < count && strew_job_ok(shop->job); index++) {
    for (u32 group = 0; group < GROUP_COUNT; next += boards[index].counts[group++])
      boards[index].groups[group] = next;
    gather_fixed(frame, parts, list_parts(shop, frame->span, first + index, parts),
                 boards[index].groups[GROUP_FIXED]);
  }
  return block;
}

/* A tile is the cube that is cut out of its interior and the pieces around that. */
static void cut_tile(const workshop *shop, u32 span, u32 number) {
  part parts[MOST_PARTS + 1];
  const u32 count = list_parts(shop, span, number, parts);
  parts[count] = (part){&shop->pieces[span][number], span, 0};
  u16 *to = shop->steps + (size_t)number * shop->header.points_per_tile * shop->header.axes;
  for (const part *at = parts; at <= parts + count; at++)
    for (u32 index = 0; index < at->piece->counts[GROUP_FREE]; index++)
      for (u32 axis = 0; axis < shop->header.axes &&
                         sides_below(at->piece->groups[GROUP_FREE][index]) == at->corner;
           axis++)
        *to++ = (u16)placed(at, index).at[axis];
}

/* False if some piece found no room. */
static bool make_pieces(workshop *shop, u32 span) {
  strew_job *job = shop->job;
  const bool are_interiors = count_ones(span) == shop->header.axes;
  const u32 total = strew_tiles_colorings(shop->header.colors, count_ones(span));
  const u32 batch = BATCH_POINTS / shop->header.points_per_tile;
  const board_frame frame = strew_board_frame(&shop->header, span);
  shop->pieces[span] = strew_job_reallocate(job, shop->pieces[span], total, sizeof(piece_board));
  for (u32 first = 0; first < total && strew_job_ok(job); first += batch) {
    const u32 count = lesser(batch, total - first);
    board_point *block = lay_out(shop, &frame, first, count);
    if (!strew_job_ok(job) || !strew_boards_settle(job, &frame, shop->pieces[span] + first, count))
      return false;
    if (!are_interiors)
      continue;
    for (u32 number = first; number < first + count; number++)
      cut_tile(shop, span, number);
    strew_job_free(job, block);
    strew_job_progress(job, shop->share * (first + count) / total);
  }
  return strew_job_ok(job);
}

strew_tiles *strew_job_build_tiles(strew_job *job, const tiles_header *header, u64 seed,
                                   double share) {
  workshop shop = {.job = job, .header = *header, .share = share};
  strew_tiles *tiles = strew_job_new_tiles(job, header, &shop.steps);
  /* In tiles of few points, unlucky corners can leave some later piece no room. */
  for (u32 attempt = 0; attempt < MOST_ATTEMPTS && strew_job_ok(job); attempt++) {
    shop.key = hash_with(key_for(seed, PURPOSE_TILESET), attempt);
    u32 span = 0; /* A span's parts have lower numbers. */
    while (span < 1U << header->axes && make_pieces(&shop, span))
      span++;
    if (span == 1U << header->axes)
      return tiles;
  }
  strew_job_fail(job, STREW_ERROR_RUN,
                 "%u points per tile found no room at a relative_radius of %g; try another seed, "
                 "more points or a smaller radius",
                 header->points_per_tile, header->relative_radius);
  return NULL;
}
