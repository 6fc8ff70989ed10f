/* What a cell keeps between rounds, and how it brings its offer up to date. */
#ifndef STREW_SPHERES_OFFER_H
#define STREW_SPHERES_OFFER_H

#include "spheres/search.h"

/* PLANE_PROGRESS. A cell that is past its blind darts waits for the time of its patches. */
enum { PARTLY_INSIDE = ON_EDGE, IS_PAST_BLIND = 1, HAS_PATCHES = 2 };

HELPER void start_search(cell_search *search, const world *view, u32 cell) {
  const spheres_args *args = view->args;
  search->view = view;
  search->replaced = 0;
  search->dart = 0;
  search->radius = 0;
  search->time = CLOSED;
  place_cell(view, cell, &search->own);
  search->key = key_of_cell(args, &search->own);
  search->interval = interval_of(args, &search->own);
  extent box;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    search->half_spot[axis] = (float)(i32)steps_to_spot(&search->own, axis, 0) * args->step[axis];
    box.low[axis] = 0;
    box.high[axis] = (float)(2 << SPOT_BITS) * search->half_spot[axis];
  }
  box.radius = search->own.greatest;
  gather_near(view, &search->own, &box, &search->near);
}

/* Spares a search while the cell's offer is still clear. */
HELPER bool keeps_offer(const cell_search *search, GLOBAL const u32 *state, u64 stride,
                        u32 dimensions) {
  float at[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    at[axis] = (float)(i32)(state[axis * stride] - search->own.corner[axis]) *
               search->view->args->step[axis];
  return !search->near.is_cut &&
         !is_blocked(&search->near, at, float_of_bits(state[PLANE_RADIUS * stride]), dimensions);
}

/* `state` is the cell's element of the first plane. */
HELPER void update_state(cell_search *search, GLOBAL u32 *state, bool radii_vary, u32 dimensions) {
  const spheres_args *args = search->view->args;
  const u64 stride = args->cell_stride;
  u32 progress = state[PLANE_PROGRESS * stride];
  if (progress & HAS_PATCHES && keeps_offer(search, state, stride, dimensions))
    return;
  cover_terms for_darts;
  prepare_cover(search, 0.0F, &for_darts, dimensions, radii_vary);
  const u32 patch_time = bits_of_float(darts_before(PATCH_DEPTH, dimensions) * search->interval);
  u64 live = progress & HAS_PATCHES
                 ? (u64)state[PLANE_LIVE_HIGH * stride] << 32 | state[PLANE_LIVE_LOW * stride]
             : progress & IS_PAST_BLIND ? ~(u64)0
                                        : 0;
  for (;; live = ~(u64)0) {
    live = search_cell(search, &for_darts, live, progress & ON_EDGE, dimensions, radii_vary);
    if (search->time != CLOSED || progress & IS_PAST_BLIND)
      break;
    progress |= IS_PAST_BLIND;
    if (patch_time > args->window) {
      search->time = patch_time;
      break;
    }
  }
  state[PLANE_PROGRESS * stride] = progress | (live ? HAS_PATCHES : 0U);
  if (live) {
    state[PLANE_LIVE_LOW * stride] = (u32)live;
    state[PLANE_LIVE_HIGH * stride] = (u32)(live >> 32);
  }
  UNROLL
  for (u32 axis = 0; axis < dimensions; axis++)
    state[axis * stride] = search->own.corner[axis] +
                           steps_to_spot(&search->own, axis, spot_along(search->dart, axis));
  state[PLANE_RADIUS * stride] = bits_of_float(search->radius);
  state[PLANE_TIME * stride] = search->time;
}

HELPER void renew_offer(cell_search *search, GLOBAL u32 *state, bool radii_vary, u32 dimensions) {
#ifdef __OPENCL_VERSION__
  update_state(search, state, radii_vary, dimensions);
#else
  if (radii_vary)
    update_state(search, state, true, dimensions);
  else
    update_state(search, state, false, dimensions);
#endif
}

#endif
