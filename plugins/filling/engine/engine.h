/* The host's side of a filling.
 *
 * Shapes come in epochs, whose ends depend only on the shapes before them. An epoch starts by
 * finding the live cells for its smallest shape. Each shape then has a fixed sequence of trials in
 * them, and takes the first that is clear of all earlier shapes. No result depends on the batches
 * in which that is worked out, nor on where the filling stops. */
#ifndef STREW_FILLING_ENGINE_H
#define STREW_FILLING_ENGINE_H

#include "fill/args.h"
#include "filling/filling.h"
#include "filling/law.h"

/* No shape may be narrower than this many steps. */
#define STREW_FILL_LEAST_SPAN 128.0

/* An array that the host adds to and kernels read. */
typedef struct strew_stack {
  strew_buffer *buffer;
  void *items;
  size_t count, capacity;
  bool is_marked; /* As changed by the host, since the last launch. */
} strew_stack;

bool strew_stack_prepare(strew_job *job, strew_stack *stack, size_t more, size_t size);

/* Makes room for `more` items, and marks the buffer as changed. */
static inline bool strew_stack_reserve(strew_job *job, strew_stack *stack, size_t more,
                                       size_t size) {
  return (stack->is_marked && stack->count + more <= stack->capacity) ||
         strew_stack_prepare(job, stack, more, size);
}

/* The place of one more item; NULL if there is no room, and the job has then failed. */
static inline void *strew_stack_push(strew_job *job, strew_stack *stack, size_t size) {
  return strew_stack_reserve(job, stack, 1, size) ? (char *)stack->items + size * stack->count++
                                                  : NULL;
}

/* Bodies, and the table of kernels/fill/nearby.h over the latest of them. */
typedef struct strew_body_set {
  strew_stack bodies, nearby;
  u32 mask;
} strew_body_set;

/* What the filling needs of an outline. */
typedef struct strew_fill_choice {
  u32 form;
  double first_radius; /* As the law's first shape. */
  double chances;      /* Its own and those before it, out of 1. */
} strew_fill_choice;

/* A shape before it has a place. */
typedef struct strew_fill_draw {
  u32 outline;
  double decay; /* See strew_law_decay(). */
  double scale; /* Its width over that of the first. */
  double radius;
} strew_fill_draw;

/* A shape that has found a place. */
typedef struct strew_landing {
  fill_body body;
  u32 trials;
} strew_landing;

typedef struct strew_fill_record {
  u32 body; /* The shape's own, as against its images. */
  u32 trials;
} strew_fill_record;

typedef struct strew_filler {
  strew_job *job;
  const strew_filling *filling;
  strew_law law;
  double unclaimed; /* The part of the domain's size that the law leaves empty. */
  u64 key;
  bool rotates;
  strew_fill_choice *choices;

  fill_world world;
  bool wraps, has_only_balls;
  u32 border_count; /* Of bodies. */
  u32 variant;
  strew_buffer *words, *bits;
  strew_stack forms, parts;
  strew_body_set placed;
  strew_fill_record *shapes;
  size_t count, wanted;

  strew_buffer *bins, *lists, *cells, *sketches;
  u32 live_count;

  u32 most_trials;             /* A shape that finds no place in so many is out of room. */
  double trials, usual_trials; /* In all, and lately for one shape. */
} strew_filler;

/* Launches the filling's variant of a kernel that reads stacks. */
static inline void strew_filler_launch(strew_filler *filler, const strew_kernel *kernel,
                                       const void *args, size_t count, strew_buffers buffers) {
  filler->forms.is_marked = filler->parts.is_marked = false;
  filler->placed.bodies.is_marked = filler->placed.nearby.is_marked = false;
  strew_job_launch(filler->job, &kernel->variants[filler->variant], args, count, 1, buffers);
}

/* A length in the domain's units, as kernels count it. */
static inline float strew_filler_length(const strew_filler *filler, double length) {
  return (float)(length / filler->world.step * FILL_PER_STEP);
}

/* ---- forms.c ---- */

/* Each returns the new form's number. */
u32 strew_filler_add_form(strew_filler *filler, fill_form form);
u32 strew_filler_add_outline(strew_filler *filler, const strew_fill_outline *outline);

/* An edge or a triangle, about its own middle and with a radius of 1. */
u32 strew_filler_add_facet(strew_filler *filler, const strew_vector *corners, size_t count);

/* ---- border.c ---- */

/* The distance between the positions that shapes can have. */
double strew_fill_step_for(const strew_filling_head *head);

void strew_filler_set_box(strew_filler *filler);

/* Adds the box's walls, the region and the mask as bodies. */
void strew_filler_add_border(strew_filler *filler, const strew_domain *domain);

/* ---- bodies.c ---- */

/* Empties the table, and sizes it for about `count` bodies. */
void strew_body_set_reset(strew_filler *filler, strew_body_set *set, size_t count);

/* Adds a body, moved into the box if that wraps, and then its images. They enter the table, if the
 * set has one. */
void strew_body_set_add(strew_filler *filler, strew_body_set *set, const fill_body *body);

/* Asks the CPU for the part of the table that adding this body will touch. */
void strew_body_set_expect(const strew_filler *filler, const strew_body_set *set,
                           const fill_body *body);

/* Whether a body overlaps one in the table, by the test that the kernels use. */
bool strew_body_set_blocks(const strew_filler *filler, const strew_body_set *set,
                           const fill_body *body);

/* ---- bins.c ---- */

/* Makes one bin, which lists every body. */
void strew_filler_start_bins(strew_filler *filler);

/* Moves the table's bodies into the bins, and halves those until they are 2^side_bits wide. */
void strew_filler_sift(strew_filler *filler, u32 side_bits);

void strew_filler_find_cells(strew_filler *filler);

/* ---- batches.c ---- */

/* Places shapes up to `end`. Returns false if one is out of room, or the job has failed. */
bool strew_filler_place(strew_filler *filler, size_t end);

/* ---- epochs.c ---- */

enum { STREW_FILL_DRAWS_PER_GRAIN = 128 };

/* `index` counts from 0. */
strew_fill_draw strew_filler_draw(const strew_filler *filler, size_t index);

/* The body of a draw, unturned and yet to be placed. */
fill_body strew_filler_body(const strew_filler *filler, const strew_fill_draw *draw);

/* Readies a filler that has its job, filling, law, key and counts. `shapes` give the weights. */
void strew_filler_start(strew_filler *filler, const strew_domain *domain,
                        const strew_fill_shape *shapes);

/* Makes it the next shape. */
void strew_filler_accept(strew_filler *filler, const strew_landing *landing);

/* Places shapes until there are as many as wanted, or one is out of room. The first are `known`. */
void strew_filler_run(strew_filler *filler, const strew_landing *known, size_t known_count);

#endif
