/* Launching the kernels of kernels/fill/bins.h. */
#include "catalog.h"
#include "engine.h"

/* A live cell's number, and the length of all lists, must fit 32 bits. */
#define MOST_BINS ((size_t)1 << (32 - FILL_CELL_BITS))
#define MOST_LISTED ((size_t)1 << 32)

void strew_filler_start_bins(strew_filler *filler) {
  filler->world.bin_count = 1;
  filler->world.list_length = (u32)filler->placed.bodies.count;
  filler->bins = strew_job_buffer_from(filler->job, &(fill_bin){.count = filler->world.list_length},
                                       1, sizeof(fill_bin));
  filler->lists = strew_job_buffer(filler->job, filler->world.list_length, sizeof(u32));
  u32 *list = strew_job_fill(filler->job, filler->lists);
  for (u32 index = 0; list && index < filler->world.list_length; index++)
    list[index] = index;
}

static void sift_once(strew_filler *filler, bool splits, bool has_nearby) {
  strew_job *job = filler->job;
  const fill_sift_args args = {filler->world, splits ? filler->world.axes : 0, has_nearby};
  const size_t heirs = (size_t)filler->world.bin_count << args.split_bits;
  const size_t word_count = (filler->world.list_length / 32 + 2 * (size_t)filler->world.bin_count)
                            << args.split_bits;
  if ((filler->world.list_length + filler->placed.nearby.count) << args.split_bits >= MOST_LISTED)
    strew_job_fail(job, STREW_ERROR_RUN, "fill has too many neighbours to track; lower the count");
  strew_buffer *keeps = strew_job_buffer(job, word_count, sizeof(u32));
  strew_buffer *lives = strew_job_buffer(job, heirs + 1, sizeof(u32));
  strew_buffer *counts = strew_job_buffer(job, heirs + 1, sizeof(u32));
  strew_buffer *nearby = filler->placed.nearby.buffer;
  strew_filler_launch(filler, &strew_kernel_fill_sift, &args, heirs,
                      STREW_BUFFERS(filler->bins, filler->lists, nearby,
                                    filler->placed.bodies.buffer, filler->forms.buffer,
                                    filler->parts.buffer, filler->words, filler->bits, keeps, lives,
                                    counts));
  filler->world.bin_count = heirs ? strew_job_scan(job, lives, heirs) : 0;
  filler->world.list_length = heirs ? strew_job_scan(job, counts, heirs) : 0;
  if (filler->world.bin_count >= MOST_BINS)
    strew_job_fail(job, STREW_ERROR_RUN, "fill has too many gaps to track; lower the count");
  strew_buffer *bins = strew_job_buffer(job, filler->world.bin_count, sizeof(fill_bin));
  strew_buffer *lists = strew_job_buffer(job, filler->world.list_length, sizeof(u32));
  strew_job_launch(
      job, &strew_kernel_fill_gather, &args, heirs, 1,
      STREW_BUFFERS(filler->bins, filler->lists, nearby, keeps, lives, counts, bins, lists));
  strew_buffer *spent[] = {keeps, lives, counts, filler->bins, filler->lists, NULL};
  for (size_t index = 0; spent[index]; index++)
    strew_job_release(job, spent[index]);
  filler->bins = bins;
  filler->lists = lists;
  filler->world.side_bits -= splits;
}

void strew_filler_sift(strew_filler *filler, u32 side_bits) {
  strew_job_release(filler->job, filler->cells);
  filler->cells = NULL;
  /* Bins that are not halved only get fewer, and fresh memory is slow. */
  if (filler->world.side_bits > side_bits) {
    strew_job_release(filler->job, filler->sketches);
    filler->sketches = NULL;
  }
  sift_once(filler, filler->world.side_bits > side_bits, true);
  while (filler->world.side_bits > side_bits && strew_job_ok(filler->job))
    sift_once(filler, true, false);
}

void strew_filler_find_cells(strew_filler *filler) {
  strew_job *job = filler->job;
  const fill_world *world = &filler->world;
  const u32 bits = FILL_CELL_BITS / world->axes;
  const float side = ldexpf(FILL_PER_STEP, (int)(world->side_bits - bits));
  float middles[3][FILL_CELLS] = {{0}};
  for (u32 axis = 0; axis < 3 && axis < world->axes; axis++)
    for (u32 cell = 0; cell < FILL_CELLS; cell++)
      middles[axis][cell] = side * ((float)(cell >> bits * axis & ((1U << bits) - 1)) + 0.5F);
  strew_buffer *spots = strew_job_buffer_from(job, middles, 1, sizeof middles);
  if (!filler->sketches)
    filler->sketches = strew_job_buffer(job, filler->world.bin_count, sizeof(fill_sketch));
  strew_buffer *masks = strew_job_buffer(job, filler->world.bin_count, sizeof(u64));
  strew_buffer *counts = strew_job_buffer(job, (size_t)filler->world.bin_count + 1, sizeof(u32));
  strew_filler_launch(filler, &strew_kernel_fill_survey, world, filler->world.bin_count,
                      STREW_BUFFERS(filler->bins, filler->lists, filler->placed.bodies.buffer,
                                    filler->forms.buffer, filler->parts.buffer, spots,
                                    filler->sketches, masks, counts));
  filler->live_count =
      filler->world.bin_count ? strew_job_scan(job, counts, filler->world.bin_count) : 0;
  filler->cells = strew_job_buffer(job, filler->live_count, sizeof(u32));
  strew_job_launch(job, &strew_kernel_fill_list, world, filler->world.bin_count, 1,
                   STREW_BUFFERS(masks, counts, filler->cells));
  strew_job_release(job, spots);
  strew_job_release(job, masks);
  strew_job_release(job, counts);
}
