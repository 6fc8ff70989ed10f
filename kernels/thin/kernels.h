/* Dart throwing in parallel. A disc is accepted if it clashes with no accepted disc of an earlier
 * turn. That rule has one outcome, so it does not matter who decides a disc, or when. */
#include "thin/args.h"

/* Keeps a launch short where a cluster fills one bin. */
enum { SETTLE_MOST_STEPS = 4096 };

HELPER bool thin_bin_clashes(const bin_map *map, GLOBAL const u32 *starts,
                             GLOBAL const thin_disc *discs, u32 bin, const f64 *at, f64 radius,
                             u32 *culprit) {
  for (u32 index = starts[bin]; index < starts[bin + 1]; index++)
    if (bins_clash(map, at, radius, &discs[index])) {
      *culprit = index;
      return true;
    }
  return false;
}

/* `culprit` is the disc to try first, and becomes the one that clashes. */
HELPER bool thin_table_clashes(const bin_map *map, GLOBAL const u32 *starts,
                               GLOBAL const thin_disc *discs, const f64 *at, f64 radius,
                               u32 *culprit) {
  if (!map->levels)
    return false;
  if (bins_clash(map, at, radius, &discs[*culprit]))
    return true;
  const u32 home = bins_home(map, at, radius);
  if (thin_bin_clashes(map, starts, discs, home, at, radius, culprit))
    return true;
  bin_walk walk;
  bins_begin(map, &walk);
  for (u32 bin = 0; bins_next(map, at, radius, &walk, &bin);)
    if (bin != home && thin_bin_clashes(map, starts, discs, bin, at, radius, culprit))
      return true;
  return false;
}

/* Marks the candidates that clash with nothing placed so far. A radius of 0 is no candidate.
 * An item takes a run of them, since neighbours in a cloud tend to fall to the same disc. */
KERNEL thin_cull(u32 x, u32 y, const cull_args *args, GLOBAL const thin_disc *candidates,
                 GLOBAL const u32 *own_starts, GLOBAL const thin_disc *own,
                 GLOBAL const u32 *other_starts, GLOBAL const thin_disc *others,
                 GLOBAL u32 *free_bits) {
  const thin_args *rules = &args->rules;
  u32 own_culprit = 0;
  u32 other_culprit = 0;
  u32 bits = 0;
  for (u32 index = x * CULL_RUN; index < lesser((x + 1) * CULL_RUN, args->count); index++) {
    const f64 at[3] = {candidates[index].at[0], candidates[index].at[1], candidates[index].at[2]};
    const f64 radius = candidates[index].radius;
    if (bits_of_double(radius) &&
        !thin_table_clashes(&rules->own, own_starts, own, at, radius, &own_culprit) &&
        !thin_table_clashes(&rules->others, other_starts, others, at,
                            thin_other_radius(rules, radius), &other_culprit))
      bits |= 1U << index % CULL_RUN;
  }
  free_bits[x] = bits;
}

HELPER bool settle_kept_clashes(const bin_map *map, GLOBAL const thin_disc *discs,
                                GLOBAL const u32 *kept, u32 first, u32 end, const f64 *at,
                                f64 radius) {
  for (u32 index = first; index < end; index++)
    if (bins_clash(map, at, radius, &discs[kept[index]]))
      return true;
  return false;
}

/* Whether the next disc of the bin `home` clashes with an accepted one. */
HELPER bool settle_is_beaten(const bin_map *map, GLOBAL const thin_disc *discs,
                             GLOBAL const u32 *starts, GLOBAL const bin_state *states,
                             GLOBAL const u32 *kept, u32 home, u32 next, u32 kept_end) {
  const f64 at[3] = {discs[next].at[0], discs[next].at[1], discs[next].at[2]};
  const f64 radius = discs[next].radius;
  if (settle_kept_clashes(map, discs, kept, starts[home], kept_end, at, radius))
    return true;
  bin_walk walk;
  bins_begin(map, &walk);
  for (u32 bin = 0; bins_next(map, at, radius, &walk, &bin);)
    if (bin != home &&
        settle_kept_clashes(map, discs, kept, starts[bin], states[bin].kept_end, at, radius))
      return true;
  return false;
}

/* Whether it clashes with an undecided disc of an earlier turn. */
HELPER bool settle_must_wait(const bin_map *map, GLOBAL const thin_disc *discs,
                             GLOBAL const u32 *starts, GLOBAL const bin_state *states, u32 home,
                             u32 next) {
  const f64 at[3] = {discs[next].at[0], discs[next].at[1], discs[next].at[2]};
  const f64 radius = discs[next].radius;
  const u64 turn = discs[next].turn;
  const u32 source = discs[next].source;
  bin_walk walk;
  bins_begin(map, &walk);
  for (u32 bin = 0; bins_next(map, at, radius, &walk, &bin);) {
    const u32 end = bin == home ? 0 : starts[bin + 1];
    for (u32 index = states[bin].next; index < end; index++) {
      if (discs[index].turn > turn || (discs[index].turn == turn && discs[index].source > source))
        break;
      if (bins_clash(map, at, radius, &discs[index]))
        return true;
    }
  }
  return false;
}

/* One round: each bin decides its discs in turn, until one must wait. It sees other bins as they
 * were before the round, and their lists only grow, so nothing that it reads changes. */
KERNEL thin_settle(u32 x, u32 y, const settle_args *args, GLOBAL const thin_disc *discs,
                   GLOBAL const u32 *starts, GLOBAL const bin_state *before,
                   GLOBAL bin_state *after, GLOBAL u32 *kept, GLOBAL u32 *undecided) {
  u32 next = before[x].next;
  u32 kept_end = before[x].kept_end;
  for (const u32 end = lesser(starts[x + 1], next + SETTLE_MOST_STEPS); next < end; next++) {
    if (settle_is_beaten(&args->bins, discs, starts, before, kept, x, next, kept_end))
      continue;
    if (settle_must_wait(&args->bins, discs, starts, before, x, next))
      break;
    kept[kept_end++] = next;
  }
  after[x].next = next;
  after[x].kept_end = kept_end;
  undecided[x] = starts[x + 1] - next;
}

/* One item decides what is left, where each disc waits for the one before it. The queue names the
 * bin of each undecided disc, in the order of their turns. */
KERNEL thin_finish(u32 x, u32 y, const settle_args *args, GLOBAL const thin_disc *discs,
                   GLOBAL const u32 *starts, GLOBAL const u32 *queue, GLOBAL bin_state *states,
                   GLOBAL u32 *kept) {
  for (u32 place = args->first; place < args->end; place++) {
    const u32 bin = queue[place];
    const u32 next = states[bin].next++;
    if (!settle_is_beaten(&args->bins, discs, starts, states, kept, bin, next,
                          states[bin].kept_end))
      kept[states[bin].kept_end++] = next;
  }
}
