#include "thinner.h"

#include <stdlib.h>

#include "catalog.h"

enum { SHORT_BIN = 24, FINISH_SLICE = 1 << 14, FEW_LEFT = 64, MOST_ROUNDS = 96 };

static void release_table(strew_job *job, strew_disc_table *table) {
  strew_job_release(job, table->starts);
  strew_job_release(job, table->discs);
}

/* A disc's place in an order, without its bulk. */
typedef struct ticket {
  u64 turn;
  u32 source;
  u32 value;
} ticket;

static int compare_tickets(const void *left, const void *right) {
  const ticket *a = left;
  const ticket *b = right;
  if (a->turn != b->turn)
    return a->turn < b->turn ? -1 : 1;
  return (a->source > b->source) - (a->source < b->source);
}

static void sort_tickets(ticket *tickets, size_t count) {
  if (count > SHORT_BIN) {
    qsort(tickets, count, sizeof *tickets, compare_tickets);
    return;
  }
  for (size_t next = 1; next < count; next++) {
    const ticket moving = tickets[next];
    size_t place = next;
    for (; place && compare_tickets(&moving, &tickets[place - 1]) < 0; place--)
      tickets[place] = tickets[place - 1];
    tickets[place] = moving;
  }
}

/* Sizes `map` for the discs, and sorts them by its bins; within each by turn, if `by_turn`. */
static strew_disc_table make_table(strew_job *job, bin_map *map, const strew_discs *discs,
                                   bool by_turn) {
  const size_t count = discs->count;
  strew_bins_size(map, by_turn ? count / 2 : count);
  const size_t bins = (size_t)map->bin_mask + 1;
  const strew_disc_table table = {strew_job_buffer(job, bins + 2, sizeof(u32)),
                                  strew_job_buffer(job, count + 1, sizeof(thin_disc))};
  strew_buffer *scratch = strew_job_buffer(job, count + 1, sizeof(ticket) + sizeof(u32));
  u32 *starts = strew_job_fill(job, table.starts);
  thin_disc *sorted = strew_job_fill(job, table.discs);
  ticket *tickets = strew_job_fill(job, scratch);
  if (!tickets)
    return table;
  u32 *homes = (u32 *)(tickets + count);
  memset(starts, 0, (bins + 2) * sizeof *starts);
  bin_map filled = *map;
  filled.levels = 0;
  for (size_t index = 0; index < count; index++) {
    const thin_disc *disc = &discs->list[index];
    homes[index] = bins_home(&filled, disc->at, disc->radius);
    filled.levels |= 1UL << bins_level(&filled, disc->radius);
    starts[homes[index] + 2]++;
  }
  *map = filled;
  for (size_t bin = 2; bin < bins + 2; bin++)
    starts[bin] += starts[bin - 1];
  for (size_t index = 0; index < count; index++) {
    const thin_disc *disc = &discs->list[index];
    tickets[starts[homes[index] + 1]++] = (ticket){disc->turn, disc->source, (u32)index};
  }
  for (size_t bin = 0; by_turn && bin < bins; bin++)
    sort_tickets(tickets + starts[bin], starts[bin + 1] - starts[bin]);
  for (size_t index = 0; index < count; index++)
    sorted[index] = discs->list[tickets[index].value];
  strew_job_release(job, scratch);
  return table;
}

strew_thinner strew_thinner_begin(const strew_scene *scene, const strew_layer *layer,
                                  strew_discs *placed) {
  strew_thinner thinner = {
      .job = scene->job, .args = strew_layer_rules(scene, layer), .placed = placed};
  thinner.others = make_table(scene->job, &thinner.args.others, &layer->others, false);
  return thinner;
}

void strew_thinner_refresh(strew_thinner *thinner) {
  if (thinner->own.starts && thinner->tabled == thinner->placed->count)
    return;
  release_table(thinner->job, &thinner->own);
  thinner->own = make_table(thinner->job, &thinner->args.own, thinner->placed, false);
  thinner->tabled = thinner->placed->count;
}

void strew_thinner_offer(strew_thinner *thinner, strew_buffer *candidates, size_t count) {
  strew_job *job = thinner->job;
  if (!count)
    return;
  strew_thinner_refresh(thinner);
  const size_t runs = (count + CULL_RUN - 1) / CULL_RUN;
  const cull_args args = {.rules = thinner->args, .count = (u32)count};
  strew_buffer *verdicts = strew_job_buffer(job, runs, sizeof(u32));
  strew_job_launch(job, &strew_kernel_thin_cull, &args, runs, 1,
                   STREW_BUFFERS(candidates, thinner->own.starts, thinner->own.discs,
                                 thinner->others.starts, thinner->others.discs, verdicts));
  const u32 *free_bits = strew_job_view(job, verdicts);
  const thin_disc *discs = strew_job_view(job, candidates);
  strew_discs *waiting = &thinner->waiting;
  if (!discs || !strew_discs_reserve(job, waiting, count))
    return;
  for (size_t run = 0; run < runs; run++)
    for (u32 bits = free_bits[run]; bits; bits &= bits - 1)
      waiting->list[waiting->count++] = discs[run * CULL_RUN + lowest_one(bits)];
  strew_job_release(job, verdicts);
}

/* Decides the `left` discs that the rounds have not, one after the other. */
static void finish(strew_job *job, settle_args args, const strew_disc_table *table,
                   strew_buffer *states, strew_buffer *kept, size_t left) {
  strew_buffer *scratch = strew_job_buffer(job, left, sizeof(ticket));
  strew_buffer *queue = strew_job_buffer(job, left, sizeof(u32));
  const u32 *starts = strew_job_view(job, table->starts);
  const thin_disc *discs = strew_job_view(job, table->discs);
  const bin_state *state = strew_job_view(job, states);
  ticket *tickets = strew_job_fill(job, scratch);
  u32 *bins = strew_job_fill(job, queue);
  if (!bins)
    return;
  size_t count = 0;
  for (size_t bin = 0; bin <= args.bins.bin_mask; bin++)
    for (u32 index = state[bin].next; index < starts[bin + 1]; index++)
      tickets[count++] = (ticket){discs[index].turn, discs[index].source, (u32)bin};
  sort_tickets(tickets, count);
  for (size_t index = 0; index < count; index++)
    bins[index] = tickets[index].value;
  for (; args.end < count && strew_job_ok(job); args.first = args.end) {
    args.end = lesser(args.first + FINISH_SLICE, (u32)count);
    strew_job_launch(job, &strew_kernel_thin_finish, &args, 1, 1,
                     STREW_BUFFERS(table->discs, table->starts, queue, states, kept));
  }
  strew_job_release(job, scratch);
  strew_job_release(job, queue);
}

/* Returns each bin's state once all its discs are decided. */
static strew_buffer *run_rounds(strew_job *job, const settle_args *args,
                                const strew_disc_table *table, strew_buffer *kept, size_t left) {
  const size_t bins = (size_t)args->bins.bin_mask + 1;
  strew_buffer *before = strew_job_buffer(job, bins, sizeof(bin_state));
  strew_buffer *after = strew_job_buffer(job, bins, sizeof(bin_state));
  strew_buffer *undecided = strew_job_buffer(job, bins + 1, sizeof(u32));
  const u32 *starts = strew_job_view(job, table->starts);
  bin_state *first = strew_job_fill(job, before);
  for (size_t bin = 0; first && bin < bins; bin++)
    first[bin] = (bin_state){starts[bin], starts[bin]};
  /* Priorities that rise across the cloud make one long chain, which rounds would crawl along. */
  bool is_crawling = false;
  for (int round = 0; left > FEW_LEFT && round < MOST_ROUNDS && !is_crawling; round++) {
    strew_job_launch(job, &strew_kernel_thin_settle, args, bins, 1,
                     STREW_BUFFERS(table->discs, table->starts, before, after, kept, undecided));
    strew_buffer *spare = before;
    before = after;
    after = spare;
    const size_t now_left = strew_job_scan(job, undecided, bins);
    is_crawling = round > 0 && left - now_left < left / 16;
    left = now_left;
  }
  strew_job_release(job, after);
  strew_job_release(job, undecided);
  if (left)
    finish(job, *args, table, before, kept, left);
  return before;
}

void strew_thinner_settle(strew_thinner *thinner) {
  strew_job *job = thinner->job;
  const size_t count = thinner->waiting.count;
  if (!count || !strew_job_ok(job))
    return;
  settle_args args = {.bins = thinner->args.own};
  strew_disc_table table = make_table(job, &args.bins, &thinner->waiting, true);
  thinner->waiting.count = 0;
  strew_buffer *lists = strew_job_buffer(job, count, sizeof(u32));
  strew_buffer *ends = run_rounds(job, &args, &table, lists, count);
  const u32 *starts = strew_job_view(job, table.starts);
  const thin_disc *discs = strew_job_view(job, table.discs);
  const u32 *kept = strew_job_view(job, lists);
  const bin_state *states = strew_job_view(job, ends);
  for (size_t bin = 0; states && bin <= args.bins.bin_mask; bin++)
    for (u32 index = starts[bin]; index < states[bin].kept_end; index++)
      strew_discs_add(job, thinner->placed, &discs[kept[index]]);
  release_table(job, &table);
  strew_job_release(job, lists);
  strew_job_release(job, ends);
}

void strew_thinner_end(strew_thinner *thinner) {
  release_table(thinner->job, &thinner->own);
  release_table(thinner->job, &thinner->others);
  if (thinner->waiting.list)
    strew_job_reallocate(thinner->job, thinner->waiting.list, 0, 1);
}
