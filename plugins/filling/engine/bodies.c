/* The bodies that have landed, and the table that finds the latest of them. */
#include "engine.h"
#include "fill/nearby.h"
#include "fill/overlap.h"

bool strew_stack_prepare(strew_job *job, strew_stack *stack, size_t more, size_t size) {
  if (stack->count + more > stack->capacity || !stack->buffer) {
    const size_t doubled = 2 * stack->capacity;
    const size_t capacity = doubled > stack->count + more ? doubled : stack->count + more;
    strew_buffer *buffer = strew_job_buffer(job, capacity, size);
    void *items = strew_job_fill(job, buffer);
    if (!items)
      return false;
    if (stack->count)
      memcpy(items, stack->items, stack->count * size);
    strew_job_release(job, stack->buffer);
    *stack = (strew_stack){buffer, items, stack->count, capacity, false};
  }
  stack->is_marked = strew_job_fill(job, stack->buffer) != NULL;
  return stack->is_marked;
}

void strew_body_set_reset(strew_filler *filler, strew_body_set *set, size_t count) {
  size_t heads = 16;
  while (heads < count << filler->world.axes)
    heads *= 2;
  set->nearby.count = 0;
  if (!strew_stack_reserve(filler->job, &set->nearby, 2 * heads, sizeof(u32)))
    return;
  memset(set->nearby.items, 0, heads * sizeof(u32));
  set->nearby.count = heads;
  set->mask = (u32)heads - 1;
}

/* How far from a body's centre a new shape's anchor may be, if the two touch. In steps. */
static i64 range_of(const fill_world *world, const fill_body *body) {
  return (i64)((body->radius + world->reach) * (1.001F / FILL_PER_STEP)) + 16;
}

static void enter(strew_filler *filler, strew_body_set *set, const fill_body *body, i64 range) {
  const fill_world *world = &filler->world;
  i64 low[3] = {0, 0, 0};
  i64 high[3] = {0, 0, 0};
  size_t links = 1;
  for (u32 axis = 0; axis < 3 && axis < world->axes; axis++) {
    low[axis] = (body->at[axis] - range) >> world->side_bits;
    high[axis] = (body->at[axis] + range) >> world->side_bits;
    links *= (size_t)(high[axis] - low[axis] + 1);
  }
  if (!strew_stack_reserve(filler->job, &set->nearby, 2 * links, sizeof(u32)))
    return;
  u32 *words = set->nearby.items;
  u32 used = (u32)set->nearby.count;
  const u32 first = used;
  const u32 mask = set->mask;
  for (i64 layer = low[2]; layer <= high[2]; layer++)
    for (i64 row = low[1]; row <= high[1]; row++)
      for (i64 column = low[0]; column <= high[0]; column++) {
        u32 *head = words + fill_head_of((u64)column, (u64)row, (u64)layer, mask);
        if (*head >= first)
          continue; /* Two of its bins share this head. */
        words[used] = (u32)set->bodies.count - 1;
        words[used + 1] = *head;
        *head = used;
        used += 2;
      }
  set->nearby.count = used;
}

static void append(strew_filler *filler, strew_body_set *set, const fill_body *body, i64 range) {
  fill_body *added = strew_stack_push(filler->job, &set->bodies, sizeof *added);
  if (added)
    *added = *body;
  if (added && set->mask)
    enter(filler, set, body, range);
}

static void append_wrapped(strew_filler *filler, strew_body_set *set, fill_body body, i64 range) {
  const fill_world *world = &filler->world;
  i64 first[3] = {0, 0, 0};
  i64 last[3] = {0, 0, 0};
  for (u32 axis = 0; axis < 3 && axis < world->axes; axis++) {
    const i64 size = world->size[axis];
    if (body.at[axis] < 0 || body.at[axis] >= size)
      body.at[axis] = (body.at[axis] % size + size) % size;
    while (body.at[axis] + (first[axis] - 1) * size + range >= 0)
      first[axis]--;
    while (body.at[axis] + last[axis] * size - range <= 0)
      last[axis]++;
  }
  append(filler, set, &body, range);
  for (i64 z = first[2]; z <= last[2]; z++)
    for (i64 y = first[1]; y <= last[1]; y++)
      for (i64 x = first[0]; x <= last[0]; x++) {
        if (!x && !y && !z)
          continue;
        fill_body image = body;
        image.at[0] += x * world->size[0];
        image.at[1] += y * world->size[1];
        image.at[2] += z * world->size[2];
        append(filler, set, &image, range);
      }
}

void strew_body_set_add(strew_filler *filler, strew_body_set *set, const fill_body *body) {
  if (filler->wraps)
    append_wrapped(filler, set, *body, range_of(&filler->world, body));
  else
    append(filler, set, body, range_of(&filler->world, body));
}

static u32 head_at(const fill_world *world, const strew_body_set *set, const fill_body *body) {
  const u32 bits = world->side_bits;
  return fill_head_of((u64)(body->at[0] >> bits), world->axes > 1 ? (u64)(body->at[1] >> bits) : 0,
                      (u64)(body->at[2] >> bits), set->mask);
}

void strew_body_set_expect(const strew_filler *filler, const strew_body_set *set,
                           const fill_body *body) {
  __builtin_prefetch((const u32 *)set->nearby.items + head_at(&filler->world, set, body), 1);
}

bool strew_body_set_blocks(const strew_filler *filler, const strew_body_set *set,
                           const fill_body *body) {
  const fill_world *world = &filler->world;
  const u32 *words = set->nearby.items;
  u32 link = words[head_at(world, set, body)];
  if (!link)
    return false;
  fill_mover mover;
  fill_start_mover(world->axes, body, filler->forms.items, filler->parts.items, &mover);
  for (; link; link = words[link + 1])
    if (fill_overlaps(world, &mover, (const fill_body *)set->bodies.items + words[link],
                      filler->forms.items, filler->parts.items))
      return true;
  return false;
}
