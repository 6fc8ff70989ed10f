/* The course of a filling. */
#include "common/portable_math.h"
#include "dialect/hash.h"
#include "engine.h"

static double width_of(double size, u32 axes) {
  return axes == 1 ? size : strew_side_of(size, (int)axes);
}

strew_fill_draw strew_filler_draw(const strew_filler *filler, size_t index) {
  strew_fill_draw draw = {.decay = strew_law_decay(&filler->law, (double)index + 1)};
  const u32 last = filler->filling->head.outline_count - 1;
  const double chance = last ? (double)(hash_with(~filler->key, index) >> 11) * 0x1p-53 : 0;
  while (draw.outline < last && chance >= filler->choices[draw.outline].chances)
    draw.outline++;
  draw.scale = strew_portable_exp(-draw.decay / filler->world.axes);
  draw.radius = filler->choices[draw.outline].first_radius * draw.scale;
  return draw;
}

fill_body strew_filler_body(const strew_filler *filler, const strew_fill_draw *draw) {
  const u32 axes = filler->world.axes;
  return (fill_body){.at = {0, axes == 1 ? (i64)ceil(draw->radius / filler->world.step) : 0, 0},
                     .radius = strew_filler_length(filler, draw->radius),
                     .form = filler->choices[draw->outline].form,
                     .turn = {axes < 3 ? 1 : 0, 0, 0, axes < 3 ? 0 : 1}};
}

/* Sets the reach and the core for shapes `first` to `last`. */
static void set_bounds(strew_filler *filler, size_t first, size_t last) {
  const strew_filling *filling = filler->filling;
  double reach = 0;
  double core = INFINITY;
  for (size_t index = 0; index < filling->head.outline_count; index++) {
    const strew_fill_choice *choice = filler->choices + index;
    if (choice->chances == (index ? choice[-1].chances : 0))
      continue;
    const strew_outline_head *head = &filling->outlines[index].head;
    reach = fmax(reach, choice->first_radius * (1 + strew_length(head->anchor)));
    core = fmin(core, choice->first_radius * head->core);
  }
  /* No shape that would reach farther is ever tried. */
  double limit = 2 * strew_length(strew_vector_at(filling->head.size));
  for (u32 axis = 0; filler->wraps && axis < filling->head.axes; axis++)
    limit = fmin(limit, filling->head.size[axis]);
  filler->world.reach =
      strew_filler_length(filler, fmin(reach * strew_filler_draw(filler, first).scale, limit));
  filler->world.core =
      strew_filler_length(filler, fmin(core * strew_filler_draw(filler, last).scale, limit));
}

/* Bins are a few shapes wide, but never many more than the shapes where those leave much free. */
static u32 side_bits_for(const strew_filler *filler, size_t end, u32 care) {
  const fill_world *world = &filler->world;
  const double shapes_across = world->axes == 1 ? 8 : world->axes == 2 ? 2.5 : 1.5;
  const double free_size = filler->unclaimed + strew_law_rest(&filler->law, (double)end);
  const double side =
      fmax(shapes_across * width_of(strew_law_size(&filler->law, (double)end), world->axes),
           0.7 * width_of(free_size / (double)end, world->axes));
  const int bits = ilogb(fmax(side / world->step, world->reach / FILL_PER_STEP)) + 1 -
                   (world->axes > 1 ? (int)care : 0);
  return bits > FILL_CELL_BITS ? (u32)bits : FILL_CELL_BITS + 1;
}

static u32 variant_for(const strew_filler *filler) {
  if (filler->world.region.shape)
    return filler->world.region.shape;
  const fill_form *forms = filler->forms.items;
  for (size_t index = 0; index < filler->forms.count; index++)
    if (forms[index].type > FILL_WALL)
      return filler->world.axes == 3 ? FILL_ONLY_SOLID : FILL_ONLY_FLAT;
  return FILL_ONLY_ROUND;
}

void strew_filler_start(strew_filler *filler, const strew_domain *domain,
                        const strew_fill_shape *shapes) {
  strew_job *job = filler->job;
  const strew_filling *filling = filler->filling;
  filler->choices = strew_job_allocate(job, filling->head.outline_count, sizeof *filler->choices);
  filler->shapes = strew_job_allocate(job, filler->wanted, sizeof *filler->shapes);
  if (!strew_stack_reserve(job, &filler->parts, 1, sizeof(fill_part)))
    return;
  filler->wraps = filling->head.is_periodic;
  strew_filler_set_box(filler);
  strew_filler_add_form(filler, (fill_form){.type = FILL_ROUND, .core = 1});
  double total = 0;
  for (size_t index = 0; index < filling->head.outline_count; index++) {
    const strew_fill_outline *outline = filling->outlines + index;
    total += shapes[index].weight;
    filler->choices[index] = (strew_fill_choice){
        strew_filler_add_outline(filler, outline),
        width_of(filler->law.first_size / outline->head.size, filling->head.axes), total};
  }
  for (size_t index = 0; index < filling->head.outline_count; index++)
    filler->choices[index].chances /= total;
  filler->has_only_balls = filler->forms.count == 1;
  set_bounds(filler, 0, 0);
  strew_stack_reserve(job, &filler->placed.bodies, 8, sizeof(fill_body));
  strew_filler_add_border(filler, domain);
  filler->border_count = (u32)filler->placed.bodies.count;
  filler->variant = variant_for(filler);
}

void strew_filler_accept(strew_filler *filler, const strew_landing *landing) {
  filler->shapes[filler->count++] =
      (strew_fill_record){(u32)filler->placed.bodies.count, landing->trials};
  strew_body_set_add(filler, &filler->placed, &landing->body);
}

static void reset_table(strew_filler *filler, size_t count) {
  strew_body_set_reset(filler, &filler->placed, count);
  filler->world.nearby_mask = filler->placed.mask;
}

/* Near the limit of its law a filling needs ever more trials. Each degree of care halves the bins
 * and the epochs, which shrinks the live cells towards the true room. It is weighed by the cost of
 * the last epoch's trials against that of its bins. */
static u32 next_care(const strew_filler *filler, u32 care, size_t first) {
  enum { MOST_CARE = 4, MANY_BINS = 1 << 21 };
  double trials = 0;
  for (size_t index = first; index < filler->count; index++)
    trials += filler->shapes[index].trials;
  const double per_bin = trials / (filler->world.bin_count + 256.0);
  if (per_bin > 48 && filler->world.bin_count < MANY_BINS)
    return lesser(care + 1, MOST_CARE);
  return care - (care && (per_bin < 1.5 || filler->world.bin_count > 4 * MANY_BINS));
}

void strew_filler_run(strew_filler *filler, const strew_landing *known, size_t known_count) {
  strew_filler_start_bins(filler);
  reset_table(filler, 0);
  for (u32 care = 0; filler->count < filler->wanted && strew_job_ok(filler->job);) {
    const size_t first = filler->count;
    const size_t epoch_end = first + (first / 2 >> care) + 8;
    const size_t end = epoch_end < filler->wanted ? epoch_end : filler->wanted;
    /* Trials in finer cells tell more, and a dying law must not linger. */
    filler->most_trials = 1U << (22 - care);
    set_bounds(filler, first, epoch_end - 1);
    strew_filler_sift(filler, side_bits_for(filler, epoch_end, care));
    if (known_count < end)
      strew_filler_find_cells(filler);
    reset_table(filler, end - first);
    while (filler->count < known_count && filler->count < end)
      strew_filler_accept(filler, known + filler->count);
    if (!strew_filler_place(filler, end))
      return;
    care = next_care(filler, care, first);
  }
}
