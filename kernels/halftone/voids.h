/* "The void-and-cluster method for dither array generation" by Ulichney, in parallel.
 *
 * The method takes the waiting pixel with the best score, and lowers the scores around it by a
 * stamp. Scores only fall, so a pixel that beats all within the stamp's reach will be taken before
 * any of them, with the score that it has now. A round takes all such pixels at once, and sorting
 * by those scores gives back the order of the serial method.
 *
 * A tile that gives up a pixel posts its place to each tile that the stamp touches, in a slot of
 * its own. Each of those then stamps itself, so no two items write the same word. */
#include "dialect/hash.h"
#include "halftone/args.h"

/* `value` is under twice `size`. */
HELPER u32 wrapped(u32 value, u32 size) { return value >= size ? value - size : value; }

HELPER u32 coordinate_of(const voids_axis *axis, u32 place) {
  return place >> axis->place_shift & axis->place_mask;
}

HELPER u32 tile_salt(const voids_args *args, u32 tile) {
  return scramble(tile + args->noise_key) % VOIDS_TILE;
}

/* The place of pixel number `inner` of the tile that holds `place`. */
HELPER u32 place_in_tile(const voids_args *args, u32 place, u32 inner) {
  UNROLL
  for (u32 index = 0; index < 3; index++) {
    const voids_axis *axis = &args->axes[index];
    const u32 mask = (1U << axis->tile_shift) - 1;
    place = (place & ~(mask << axis->place_shift)) | (inner & mask) << axis->place_shift;
    inner >>= axis->tile_shift;
  }
  return place;
}

/* `best` is never negative. */
HELPER voids_tile tile_with(const voids_args *args, u32 tile, u32 place, vuint best) {
  const u32 key = 0x7FFFFFFFU - least_lane(0x7FFFFFFFU - best);
  return (voids_tile){key, place_in_tile(args, place, key % VOIDS_TILE ^ tile_salt(args, tile))};
}

HELPER bool is_entered(const voids_args *args, u32 turn) {
  return args->is_late ? turn == VOIDS_WAITING : turn < VOIDS_OUTSIDE;
}

/* Starts a stage with scores that no stamp is in yet. */
KERNEL voids_begin(u32 x, u32 y, const voids_args *args, GLOBAL const u32 *turns, GLOBAL u32 *keys,
                   GLOBAL voids_tile *tiles, GLOBAL voids_note *notes, GLOBAL u32 *mail) {
  for (u32 tile = x; tile < lesser(x + LANES, args->tile_count); tile++) {
    notes[tile] = (voids_note){0, 0, tile};
    vuint best = splat(0);
    for (u32 inner = 0; inner < VOIDS_TILE; inner += LANES) {
      const u32 at = tile * VOIDS_TILE + inner;
      const vuint noise =
          scramble_lanes((at + lane_numbers()) ^ args->noise_key) & args->noise_mask;
      const vuint score = noise + (args->is_late ? 1U : (u32)VOIDS_TOP_SCORE);
      const vuint others = ~load_lanes(turns + at);
      const vuint key = score << VOIDS_SCORE_SHIFT | ((others | -others) & 0x80000000U) |
                        ((inner + lane_numbers()) ^ tile_salt(args, tile));
      store_lanes(keys + at, key);
      best = signed_max(best, key);
    }
    u32 place = 0;
    for (u32 index = 0; index < 3; index++) {
      const voids_axis *axis = &args->axes[index];
      place |= tile / axis->tile_stride % axis->tiles << axis->tile_shift << axis->place_shift;
    }
    tiles[tile] = tile_with(args, tile, place, best);
    for (u32 slot = 0; slot < args->slot_count; slot++)
      mail[tile * args->slot_count + slot] = 0;
  }
}

/* The tiles along one axis that a stamp touches. Both the tiles and their slots wrap around. */
typedef struct voids_stretch {
  u32 own, first, count, first_slot;
} voids_stretch;

HELPER voids_stretch stretch_along(const voids_axis *axis, u32 place) {
  const u32 at = coordinate_of(axis, place);
  const u32 low = at < axis->reach ? at + axis->size - axis->reach : at - axis->reach;
  const u32 high = low + 2 * axis->reach;
  const u32 last = high < axis->size ? high >> axis->tile_shift
                                     : axis->tiles + ((high - axis->size) >> axis->tile_shift);
  const u32 own = at >> axis->tile_shift, first = low >> axis->tile_shift;
  const u32 behind = wrapped(own + axis->tiles - first, axis->tiles);
  return (voids_stretch){own, first, lesser(last - first + 1, axis->tiles), axis->span - behind};
}

/* Ties go to the earlier tile. */
HELPER bool beats(GLOBAL const voids_tile *tiles, u32 other, u32 tile, u32 key) {
  return tiles[other].key + (other < tile) > key;
}

/* With `posts`, tells each tile that the stamp at `own.place` touches. Without, returns the best of
 * those, which may be `tile` itself. */
HELPER u32 visit_touched(const voids_args *args, u32 tile, voids_tile own, bool posts,
                         GLOBAL const voids_tile *tiles, GLOBAL u32 *mail) {
  u64 best = 0;
  const voids_axis *axes = args->axes;
  const voids_stretch across = stretch_along(&axes[0], own.place);
  const voids_stretch down = stretch_along(&axes[1], own.place);
  const voids_stretch deep = stretch_along(&axes[2], own.place);
  for (u32 k = 0; k < deep.count; k++) {
    const u32 layer = wrapped(deep.first + k, axes[2].tiles);
    const u32 layer_slot = wrapped(deep.first_slot + k, axes[2].tiles) * axes[2].slot_stride;
    const bool is_one_pixel = args->is_cross && layer != deep.own;
    for (u32 j = 0; j < (is_one_pixel ? 1 : down.count); j++) {
      const u32 row = is_one_pixel ? down.own : wrapped(down.first + j, axes[1].tiles);
      const u32 row_slot = wrapped(down.first_slot + j, axes[1].tiles) * axes[1].slot_stride;
      for (u32 i = 0; i < (is_one_pixel ? 1 : across.count); i++) {
        const u32 column = is_one_pixel ? across.own : wrapped(across.first + i, axes[0].tiles);
        const u32 other = layer * axes[2].tile_stride + row * axes[1].tile_stride + column;
        const u32 flat_slot = row_slot + wrapped(across.first_slot + i, axes[0].tiles);
        /* A cross has its layers' slots at the end. */
        const u32 slot = !args->is_cross ? layer_slot + flat_slot
                         : is_one_pixel  ? args->slot_count - 1 - layer_slot
                                         : flat_slot;
        if (posts)
          mail[other * args->slot_count + slot] = own.place | VOIDS_POSTED;
        else
          best = (u64)greater_wide((i64)best, (i64)((u64)tiles[other].key << 32 | ~other));
      }
    }
  }
  return ~(u32)best;
}

HELPER void offer_tile(const voids_args *args, u32 tile, GLOBAL const voids_tile *tiles,
                       GLOBAL u32 *turns, GLOBAL u32 *keys, GLOBAL voids_note *note,
                       GLOBAL u32 *mail) {
  voids_tile own = tiles[tile];
  if (args->is_entering) {
    u32 inner = note->cursor;
    while (inner < VOIDS_TILE && !is_entered(args, turns[tile * VOIDS_TILE + inner]))
      inner++;
    note->cursor = lesser(inner + 1, VOIDS_TILE);
    if (inner == VOIDS_TILE)
      return;
    own.place = place_in_tile(args, own.place, inner);
  } else {
    const u32 rival = visit_touched(args, tile, own, false, tiles, mail);
    note->key = own.key;
    note->rival = rival;
    if (rival != tile)
      return;
    const u32 at = tile * VOIDS_TILE + (own.key % VOIDS_TILE ^ tile_salt(args, tile));
    turns[at] = args->stage << VOIDS_STAGE_SHIFT | (0x3FFFFFFFU - own.key) >> 1;
    keys[at] = own.key | 0x80000000U;
  }
  visit_touched(args, tile, own, true, tiles, mail);
}

/* Each tile posts its best pixel, if that is sure to be next. While scores are being summed it
 * posts each pixel that counts instead, one a round. */
KERNEL voids_offer(u32 x, u32 y, const voids_args *args, GLOBAL const voids_tile *tiles,
                   GLOBAL u32 *turns, GLOBAL u32 *keys, GLOBAL voids_note *notes,
                   GLOBAL u32 *mail) {
  /* Most tiles would lose as they did before. They are sifted out without a branch. */
  u32 hopeful = 0;
  for (u32 tile = x; tile < lesser(x + LANES, args->tile_count); tile++) {
    const u32 key = tiles[tile].key;
    const u32 loses = (u32)(key == notes[tile].key) & beats(tiles, notes[tile].rival, tile, key);
    hopeful |= (args->is_entering | ((u32)(key >= args->least_key) & ~loses)) << (tile - x);
  }
  for (; hopeful; hopeful &= hopeful - 1) {
    const u32 tile = x + lowest_one(hopeful);
    offer_tile(args, tile, tiles, turns, keys, notes + tile, mail);
  }
}

/* Lowers one tile's keys by the stamp around `centre`, and returns the best of each lane. */
HELPER vuint stamp_tile(const voids_args *args, u32 corner, u32 centre, GLOBAL const u32 *stamp,
                        GLOBAL u32 *keys) {
  UNROLL
  for (u32 index = 0; index < 3; index++) {
    const voids_axis *axis = &args->axes[index];
    const u32 ahead = coordinate_of(axis, corner) + axis->size - coordinate_of(axis, centre);
    stamp +=
        wrapped(wrapped(ahead, axis->size) + axis->stamp_bias, axis->size) * axis->stamp_stride;
  }
  vuint best = splat(0);
  for (u32 layer = 0; layer < 1U << args->axes[2].tile_shift; layer++) {
    GLOBAL const u32 *line = stamp + layer * args->axes[2].stamp_stride;
    for (u32 row = 0; row < 1U << args->axes[1].tile_shift; row++) {
      vuint line_best = splat(0);
      UNROLL
      for (u32 column = 0; column < VOIDS_LINE; column += LANES) {
        const vuint key = load_lanes(keys + column) - load_lanes(line + column);
        store_lanes(keys + column, key);
        line_best = column ? signed_max(line_best, key) : key;
      }
      best = signed_max(best, line_best);
      keys += VOIDS_LINE;
      line += args->axes[1].stamp_stride;
    }
  }
  return best;
}

KERNEL voids_stamp(u32 x, u32 y, const voids_args *args, GLOBAL const u32 *stamp, GLOBAL u32 *keys,
                   GLOBAL voids_tile *tiles, GLOBAL u32 *mail) {
  for (u32 tile = x; tile < lesser(x + LANES, args->tile_count); tile++) {
    GLOBAL u32 *box = mail + tile * args->slot_count;
    for (u32 first = 0; first < args->slot_count; first += 16) {
      u32 posted = 0;
      UNROLL
      for (u32 slot = 0; slot < 16; slot += LANES)
        posted |= negative_lanes(load_lanes(box + first + slot)) << slot;
      for (; posted; posted &= posted - 1) {
        GLOBAL u32 *letter = box + first + lowest_one(posted);
        const u32 corner = place_in_tile(args, tiles[tile].place, 0);
        const vuint best = stamp_tile(args, corner, *letter, stamp, keys + tile * VOIDS_TILE);
        tiles[tile] = tile_with(args, tile, corner, best);
        *letter = 0;
      }
    }
  }
}
