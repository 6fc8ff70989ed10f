/* Placing many shapes at once, with the outcome of placing them one by one.
 *
 * The kernel finds each shape's offers: its trials that are clear of all shapes before the batch.
 * The host then goes through the batch in order, and gives each shape its first offer that is clear
 * of those given so far. A shape left without one asks for another. Up to the first such shape all
 * is final, and the rest is gone through again. */
#include "catalog.h"
#include "engine.h"

enum { MOST_EXTRA_ATTEMPTS = 4096 };

typedef struct offer {
  strew_landing landing;
  u32 next; /* Offers count from 1, and 0 is none. */
} offer;

typedef struct entrant {
  fill_body body; /* Without a place. */
  u32 tried;
  u32 first_offer, last_offer, taken;
  u32 attempts; /* In the current launch. */
} entrant;

typedef struct batch {
  strew_filler *filler;
  entrant *entrants;
  size_t first, count; /* The first entrant's shape, and how many there are. */
  size_t settled, accepted;
  strew_stack offers;
  strew_body_set given;
  u32 span;
} batch;

static offer *offer_at(const batch *work, u32 number) {
  return (offer *)work->offers.items + number - 1;
}

/* Runs that are likely to be needed go side by side. The shape that all others wait for gets ever
 * more, so that one without room is soon known. */
static size_t plan_attempts(batch *work) {
  const u32 usual = (u32)work->filler->usual_trials / 2 / work->span;
  size_t total = 0;
  for (size_t index = work->settled; index < work->count; index++) {
    entrant *own = work->entrants + index;
    const u32 extra = usual + (index == work->settled ? own->tried / 2 / work->span : 0);
    own->attempts = own->taken || own->tried >= work->filler->most_trials
                        ? 0
                        : 1 + lesser(extra, MOST_EXTRA_ATTEMPTS);
    total += own->attempts;
  }
  return total;
}

/* Only a shape's first success counts, since a run ends there and skips its other trials. */
static void take_offer(batch *work, entrant *own, const fill_attempt *attempts) {
  for (const fill_attempt *attempt = attempts; attempt < attempts + own->attempts; attempt++) {
    const bool fits = attempt->trial < own->tried + work->span;
    own->tried = attempt->trial + fits;
    if (!fits)
      continue;
    offer *added = attempt->trial < work->filler->most_trials
                       ? strew_stack_push(work->filler->job, &work->offers, sizeof *added)
                       : NULL;
    if (!added)
      return;
    *added = (offer){{attempt->body, attempt->trial + 1}, 0};
    *(own->last_offer ? &offer_at(work, own->last_offer)->next : &own->first_offer) =
        (u32)work->offers.count;
    own->last_offer = (u32)work->offers.count;
    return;
  }
}

static void find_offers(batch *work) {
  strew_filler *filler = work->filler;
  strew_job *job = filler->job;
  const size_t total = plan_attempts(work);
  strew_buffer *buffer = strew_job_buffer(job, total, sizeof(fill_attempt));
  fill_attempt *attempt = strew_job_fill(job, buffer);
  for (size_t index = work->settled; attempt && index < work->count; index++) {
    const entrant *own = work->entrants + index;
    for (u32 run = 0; run < own->attempts; run++)
      *attempt++ =
          (fill_attempt){own->body, (u32)(work->first + index), own->tried + run * work->span};
  }
  const fill_try_args args = {.world = filler->world,
                              .key = filler->key,
                              .live_count = filler->live_count,
                              .span = work->span,
                              .rotates = filler->rotates,
                              .has_only_balls = filler->has_only_balls,
                              .border_count = filler->border_count};
  strew_filler_launch(filler, &strew_kernel_fill_try, &args, total,
                      STREW_BUFFERS(filler->cells, filler->sketches, filler->bins, filler->lists,
                                    filler->placed.nearby.buffer, filler->placed.bodies.buffer,
                                    filler->forms.buffer, filler->parts.buffer, filler->words,
                                    filler->bits, buffer));
  const fill_attempt *done = strew_job_view(job, buffer);
  for (size_t index = work->settled; done && index < work->count; index++) {
    take_offer(work, work->entrants + index, done);
    done += work->entrants[index].attempts;
  }
  strew_job_release(job, buffer);
}

static void settle(batch *work) {
  strew_filler *filler = work->filler;
  work->given.bodies.count = 0;
  strew_body_set_reset(filler, &work->given, work->count);
  for (size_t index = 0; index < work->count && strew_job_ok(filler->job); index++) {
    entrant *own = work->entrants + index;
    if (index >= work->settled) {
      own->taken = own->first_offer;
      while (own->taken &&
             strew_body_set_blocks(filler, &work->given, &offer_at(work, own->taken)->landing.body))
        own->taken = offer_at(work, own->taken)->next;
    }
    if (own->taken)
      strew_body_set_add(filler, &work->given, &offer_at(work, own->taken)->landing.body);
    work->settled += index == work->settled && own->taken;
  }
}

/* Lets the kernel see the shapes that are final. Returns how many trials they took. */
static double accept_settled(batch *work) {
  double trials = 0;
  for (; work->accepted < work->settled; work->accepted++) {
    const offer *taken = offer_at(work, work->entrants[work->accepted].taken);
    if (work->accepted + 8 < work->settled)
      strew_body_set_expect(
          work->filler, &work->filler->placed,
          &offer_at(work, work->entrants[work->accepted + 8].taken)->landing.body);
    strew_filler_accept(work->filler, &taken->landing);
    trials += taken->landing.trials;
  }
  return trials;
}

/* Beyond this, a shape cannot be in the box or, if that wraps, may meet its own image. */
static double largest_radius(const strew_filler *filler) {
  const strew_filling_head *head = &filler->filling->head;
  double least = INFINITY;
  for (u32 axis = 0; axis < head->axes; axis++)
    least = fmin(least, head->size[axis]);
  return filler->wraps ? least * 0.49999 : strew_length(strew_vector_at(head->size));
}

static void draw_entrants(void *user, size_t first, size_t end) {
  const batch *work = user;
  const strew_filler *filler = work->filler;
  const double limit = largest_radius(filler);
  for (size_t index = first; index < end; index++) {
    const strew_fill_draw draw = strew_filler_draw(filler, work->first + index);
    const bool is_hopeless = draw.radius > limit || !filler->live_count;
    work->entrants[index] = is_hopeless ? (entrant){.tried = filler->most_trials}
                                        : (entrant){.body = strew_filler_body(filler, &draw)};
  }
}

static bool place_batch(batch *work) {
  strew_filler *filler = work->filler;
  if (!strew_job_split(filler->job, work->count, STREW_FILL_DRAWS_PER_GRAIN, draw_entrants, work))
    return false;
  work->settled = work->accepted = work->offers.count = 0;
  double trials = 0;
  bool has_room = true;
  for (size_t round = 1; has_room && work->settled < work->count; round++) {
    find_offers(work);
    settle(work);
    has_room = strew_job_ok(filler->job) &&
               (work->settled == work->count ||
                work->entrants[work->settled].tried < work->filler->most_trials);
    /* Where gaps are few, offers keep falling into one that the batch has already filled. */
    if (round % 8 == 0)
      trials += accept_settled(work);
  }
  trials += accept_settled(work);
  filler->trials += trials;
  filler->usual_trials = (filler->usual_trials + trials / (double)work->count) / 2;
  return has_room;
}

/* Few shapes of a batch want the same gap if it is small beside the number placed. */
static size_t batch_size(const strew_filler *filler, size_t end) {
  const double wanted = fmin((double)filler->count / 32, 0x1p22 / (filler->usual_trials + 256));
  const size_t size = wanted > 8 ? (size_t)wanted : 8;
  return size < end - filler->count ? size : end - filler->count;
}

bool strew_filler_place(strew_filler *filler, size_t end) {
  strew_job *job = filler->job;
  /* llvmpipe stops an item after 65,535 turns of its loops. */
  batch work = {.filler = filler,
                .entrants = strew_job_allocate(job, end / 8 + 8, sizeof(entrant)),
                .span = filler->variant == FILL_ONLY_ROUND ? 256 : 32};
  bool has_room = work.entrants != NULL;
  while (has_room && filler->count < end) {
    work.first = filler->count;
    work.count = batch_size(filler, end);
    has_room = place_batch(&work) &&
               strew_job_progress(job, (double)filler->count / (double)filler->wanted);
  }
  strew_job_free(job, work.entrants);
  strew_job_release(job, work.offers.buffer);
  strew_job_release(job, work.given.bodies.buffer);
  strew_job_release(job, work.given.nearby.buffer);
  return has_room;
}
