/* Random space filling, after Shier and Bourke. A trial puts a shape's anchor uniformly in the live
 * cells, which hold every place where it fits. */
#include "dialect/hash.h"
#include "fill/bins.h"
#include "fill/turns.h"

/* Trials are drawn this many at a time, so that their cache misses overlap. */
enum { FILL_TRIALS_AT_ONCE = 8 };

/* About as many live cells as a core keeps near, with their bins. */
enum { FILL_CACHED_CELLS = 1 << 18 };

typedef struct fill_trials {
  u64 draws[FILL_TRIALS_AT_ONCE];
  u32 bins[FILL_TRIALS_AT_ONCE];
  u32 spots[3][FILL_TRIALS_AT_ONCE]; /* The anchor within the bin, in 2^-fine_bits of its side. */
  /* A bit for each that the bin's sketch does not rule out, and each that is well clear of it. */
  u32 hopeful, past_sketch;
} fill_trials;

HELPER u32 fill_cell_bits(u32 axes) { return axes == 1 ? 6 : axes == 2 ? 3 : 2; }

/* 21 bits an axis within a cell. */
HELPER u32 fill_fine_bits(u32 axes) { return fill_cell_bits(axes) + 21; }

HELPER u32 fill_cell_of(const fill_try_args *args, u64 draw) {
  const u64 low = (draw & 0xFFFFFFFFU) * args->live_count >> 32;
  return (u32)(((draw >> 32) * args->live_count + low) >> 32);
}

/* Asks for the first sketches of the next shape, and the first cells of the one after it. */
HELPER void fill_fetch_for_later(const fill_try_args *args, u32 shape, GLOBAL const u32 *cells,
                                 GLOBAL const fill_sketch *sketches) {
  const u64 keys[2] = {hash_with(args->key, shape + 1), hash_with(args->key, shape + 2)};
  for (u32 trial = 0; trial < FILL_TRIALS_AT_ONCE; trial++) {
    PREFETCH(sketches + (cells[fill_cell_of(args, hash_with(keys[0], trial))] >> FILL_CELL_BITS));
    PREFETCH(cells + fill_cell_of(args, hash_with(keys[1], trial)));
  }
}

HELPER void fill_draw_trials(const fill_try_args *args, u64 key, u32 first, GLOBAL const u32 *cells,
                             GLOBAL const fill_sketch *sketches, fill_trials *trials) {
  const u32 bits = fill_cell_bits(args->world.axes);
  u32 drawn[FILL_TRIALS_AT_ONCE];
  for (u32 slot = 0; slot < FILL_TRIALS_AT_ONCE; slot++) {
    const u64 draw = trials->draws[slot] = hash_with(key, first + slot);
    drawn[slot] = fill_cell_of(args, draw);
    PREFETCH(cells + drawn[slot]);
  }
  for (u32 slot = 0; slot < FILL_TRIALS_AT_ONCE; slot++) {
    const u32 cell = cells[drawn[slot]];
    const u64 draw = hash_with(trials->draws[slot], 0);
    trials->bins[slot] = cell >> FILL_CELL_BITS;
    PREFETCH(sketches + trials->bins[slot]);
    UNROLL
    for (u32 axis = 0; axis < 3; axis++)
      trials->spots[axis][slot] = axis < args->world.axes
                                      ? (cell >> bits * axis & ((1U << bits) - 1)) << 21 |
                                            (u32)(draw >> 21 * axis & 0x1FFFFF)
                                      : 0;
  }
}

/* Whether a ball at a trial's anchor meets one of the sketch's, grown by a factor. */
HELPER bool fill_sketch_meets(const fill_world *world, const fill_trials *trials, u32 slot,
                              float radius, GLOBAL const fill_sketch *sketches, float factor) {
  GLOBAL const fill_sketch *sketch = sketches + trials->bins[slot];
  const float unit =
      FILL_PER_STEP * float_of_bits((127 + world->side_bits - fill_fine_bits(world->axes)) << 23);
  const float x = (float)(i32)trials->spots[0][slot] * unit;
  const float y = (float)(i32)trials->spots[1][slot] * unit;
  const float z = (float)(i32)trials->spots[2][slot] * unit;
  u32 signs = 0;
  OVER_LANES
  for (u32 ball = 0; ball < FILL_SKETCH_BALLS; ball++) {
    const float u = sketch->at[0][ball] - x;
    const float v = sketch->at[1][ball] - y;
    const float w = sketch->at[2][ball] - z;
    const float limit = sketch->radius[ball] * factor + radius;
    signs |= bits_of_float(u * u + v * v + w * w - limit * magnitude(limit));
  }
  return signs >> 31;
}

/* Sets `hopeful` and `past_sketch`. Both only save time, and so err towards the full test. */
HELPER void fill_screen_trials(const fill_try_args *args, float core,
                               GLOBAL const fill_sketch *sketches, fill_trials *trials) {
  const fill_world *world = &args->world;
  u32 hopeful = 0;
  for (u32 slot = 0; slot < FILL_TRIALS_AT_ONCE; slot++)
    hopeful |= (u32)!fill_sketch_meets(world, trials, slot, core, sketches, 1) << slot;
  trials->hopeful = hopeful;
  trials->past_sketch = 0;
  const float wide = core + 4 * fill_pad(core, fill_length((i64)1 << world->side_bits));
  for (; args->has_only_balls && hopeful; hopeful &= hopeful - 1)
    trials->past_sketch |= (u32)!fill_sketch_meets(world, trials, lowest_one(hopeful), wide,
                                                   sketches, 1 + 4 * FILL_PAD)
                           << lowest_one(hopeful);
}

/* How many of a bin's first bodies a trial need not test. With nothing but balls in a bin, those
 * are what it sketches. The border would come first. */
HELPER u32 fill_known_clear(const fill_try_args *args, const fill_trials *trials, u32 slot,
                            GLOBAL const fill_bin *bin, GLOBAL const u32 *lists) {
  return trials->past_sketch >> slot & 1 && bin->count && lists[bin->start] >= args->border_count
             ? lesser(bin->count, FILL_SKETCH_BALLS)
             : 0;
}

/* Each loop asks for what the next one reads. */
HELPER void fill_fetch_ahead(const fill_try_args *args, const fill_trials *trials,
                             GLOBAL const fill_bin *bins, GLOBAL const u32 *lists,
                             GLOBAL const u32 *nearby, GLOBAL const fill_body *bodies) {
  const fill_world *world = &args->world;
  const u32 hopeful = trials->hopeful;
  u32 heads[FILL_TRIALS_AT_ONCE];
  for (u32 rest = hopeful; rest; rest &= rest - 1)
    PREFETCH(bins + trials->bins[lowest_one(rest)]);
  for (u32 rest = hopeful; rest; rest &= rest - 1) {
    GLOBAL const fill_bin *bin = bins + trials->bins[lowest_one(rest)];
    heads[lowest_one(rest)] = fill_head_of_bin(world, bin);
    PREFETCH(lists + bin->start);
    PREFETCH(nearby + heads[lowest_one(rest)]);
  }
  for (u32 rest = hopeful; rest; rest &= rest - 1) {
    GLOBAL const fill_bin *bin = bins + trials->bins[lowest_one(rest)];
    PREFETCH(nearby + nearby[heads[lowest_one(rest)]]);
    for (u32 index = fill_known_clear(args, trials, lowest_one(rest), bin, lists);
         index < lesser(bin->count, 8); index++)
      fill_fetch_body(bodies + lists[bin->start + index]);
  }
  for (u32 rest = hopeful; rest; rest &= rest - 1) {
    const u32 link = nearby[heads[lowest_one(rest)]];
    if (link) {
      fill_fetch_body(bodies + nearby[link]);
      PREFETCH(nearby + nearby[link + 1]);
    }
  }
}

/* Returns whether the anchor is in the box. */
HELPER bool fill_anchor_of(const fill_world *world, const fill_trials *trials, u32 slot,
                           GLOBAL const fill_bin *bin, i64 *anchor) {
  const u32 fine_bits = fill_fine_bits(world->axes);
  const u32 down = lesser(fine_bits, world->side_bits);
  bool is_in_box = true;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    const u64 fine = trials->spots[axis][slot] >> (fine_bits - down);
    anchor[axis] = bin->corner[axis] + (i64)(fine << (world->side_bits - down));
    is_in_box &= axis >= world->axes || anchor[axis] < world->size[axis];
  }
  return is_in_box;
}

/* The way back from fill_length(), to about a float's precision. */
HELPER i64 fill_steps(float length) {
  const float coarse = length * (0x1p-24F / FILL_PER_STEP);
  const i32 whole = (i32)coarse;
  return (i64)whole * 0x1000000 + (i32)((coarse - (float)whole) * 0x1p24F);
}

HELPER void fill_move_to(const i64 *anchor, fill_mover *mover) {
  float arm[3] = {0, 0, 0};
  if (!mover->is_ball)
    fill_point_of(&mover->view, mover->view.form->anchor, arm);
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    mover->at[axis] = anchor[axis] - (mover->is_ball ? 0 : fill_steps(arm[axis]));
}

HELPER bool fill_is_clear(const fill_world *world, const fill_mover *mover,
                          GLOBAL const fill_bin *bin, u32 first, GLOBAL const u32 *lists,
                          GLOBAL const u32 *nearby, GLOBAL const fill_body *bodies,
                          GLOBAL const fill_form *forms, GLOBAL const fill_part *parts) {
  fill_heir near;
  near.start = bin->start;
  near.count = bin->count;
  near.link = 0;
  for (u32 index = first;; index++) {
    if (index == near.count)
      near.link = nearby[fill_head_of_bin(world, bin)];
    if (index >= near.count && !near.link)
      return true;
    if (fill_overlaps(world, mover, bodies + fill_next_body(&near, index, lists, nearby), forms,
                      parts))
      return false;
  }
}

/* Runs `span` trials, or up to the first that is clear of all bodies. */
KERNEL fill_try(u32 x, u32 y, const fill_try_args *args, GLOBAL const u32 *cells,
                GLOBAL const fill_sketch *sketches, GLOBAL const fill_bin *bins,
                GLOBAL const u32 *lists, GLOBAL const u32 *nearby, GLOBAL const fill_body *bodies,
                GLOBAL const fill_form *forms, GLOBAL const fill_part *parts,
                GLOBAL const u32 *words, GLOBAL const u32 *bits, GLOBAL fill_attempt *attempts) {
  const fill_world *world = &args->world;
  GLOBAL fill_attempt *attempt = attempts + x;
  GLOBAL fill_body *body = &attempt->body;
  fill_mover mover;
  fill_start_mover(world->axes, body, forms, parts, &mover);
  const bool rotates = args->rotates && mover.view.form->type != FILL_ROUND;
  float turn[4] = {body->turn[0], body->turn[1], body->turn[2], body->turn[3]};
  const u64 key = hash_with(args->key, attempt->shape);
  const float core = mover.view.form->core * mover.view.radius;
  fill_trials trials;
  u32 tried = args->span;
  for (u32 first = 0; first < tried; first += FILL_TRIALS_AT_ONCE) {
    fill_draw_trials(args, key, attempt->trial + first, cells, sketches, &trials);
    fill_screen_trials(args, core, sketches, &trials);
    if (PREFETCHES && !(attempt->trial + first) && args->live_count > FILL_CACHED_CELLS)
      fill_fetch_for_later(args, attempt->shape, cells, sketches);
    if (PREFETCHES)
      fill_fetch_ahead(args, &trials, bins, lists, nearby, bodies);
    for (u32 hopeful = trials.hopeful; hopeful; hopeful &= hopeful - 1) {
      const u32 slot = lowest_one(hopeful);
      GLOBAL const fill_bin *bin = bins + trials.bins[slot];
      i64 anchor[3];
      if (!fill_anchor_of(world, &trials, slot, bin, anchor))
        continue;
      if (!FILL_VARIANT_IS(FILL_ONLY_ROUND) && rotates) {
        fill_draw_turn(world->axes, trials.draws[slot], turn);
        fill_orient(world->axes, turn[0], turn[1], turn[2], turn[3], &mover.view);
      }
      fill_move_to(anchor, &mover);
      if ((!fill_has_facets(world, bin, lists) || fill_is_inland(world, words, bits, anchor)) &&
          fill_is_clear(world, &mover, bin, fill_known_clear(args, &trials, slot, bin, lists),
                        lists, nearby, bodies, forms, parts)) {
        tried = first + slot;
        break;
      }
    }
  }
  attempt->trial += tried;
  UNROLL
  for (u32 index = 0; index < 4; index++) {
    body->turn[index] = turn[index];
    if (index < 3 && index < world->axes)
      body->at[index] = mover.at[index];
  }
}
