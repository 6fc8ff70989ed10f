/* A large round is cut into upright bands, which threads work on side by side. A triangle belongs
 * to the band that holds all its corners, so none of one band touches one of another. The bands
 * depend on the round alone, and so does the result. */
#include "stages.h"

enum {
  MOST_BANDS = 32,
  LEAST_PER_BAND = 256,
  /* In mean spacings of the vertices. Narrower bands would leave too much to the serial pass. */
  LEAST_WIDTH = 48,
  CAVITY_ROOM = 64,
  CHANGES_PER_SITE = 4, /* Up to half of the sites get in, and each changes about six triangles. */
};

typedef struct band {
  strew_tin tin;
  const u32 *list;
  size_t count;
  tin_list left;
} band;

static void add_band(band *own) {
  u32 triangles[CAVITY_ROOM], pending[CAVITY_ROOM];
  tin_rim rim[CAVITY_ROOM];
  strew_tin tin = own->tin;
  tin.cavity =
      (tin_cavity){.capacity = CAVITY_ROOM, .triangles = triangles, .pending = pending, .rim = rim};
  tin_list left = own->left;
  for (size_t index = 0; index < own->count; index++) {
    if (index + TIN_LOOK_AHEAD < own->count)
      tin_fetch_ahead(&tin, own->list + index);
    const u32 triangle = own->list[index];
    if (tin.errors[triangle] >= 0 &&
        !(tin_owns(&tin, triangle) &&
          strew_tin_dig(&tin, triangle, tin.triangles[triangle].worst) && strew_tin_fill(&tin)))
      left.items[left.count++] = triangle;
  }
  tin.cavity = own->tin.cavity;
  own->tin = tin;
  own->left = left;
}

static void add_bands(void *user, size_t first, size_t end) {
  for (band *own = (band *)user + first; own < (band *)user + end; own++)
    add_band(own);
}

/* The list is sorted by columns of tiles, and a band ends with one. */
static i32 column_start(const strew_tin *tin, u32 triangle, u32 tile_bits) {
  return site_x(tin->triangles[triangle].worst) >> tile_bits << tile_bits;
}

/* Each site gets one vacant place, half of what it needs: most find their triangle replaced. */
static size_t lay_out(const strew_tin *tin, const tin_bands *bands, const tin_round *round,
                      size_t wanted, band *all) {
  size_t count = 0;
  for (size_t first = 0, end = 0; first < round->count; first = end, count++) {
    end = first + (round->count - first) / (wanted - count);
    const i32 last_column = column_start(tin, round->list[end - 1], round->tile_bits);
    while (end < round->count &&
           column_start(tin, round->list[end], round->tile_bits) == last_column)
      end++;
    const size_t size = end - first;
    band *own = all + count;
    *own = (band){*tin, round->list + first, size, {bands->left.items + first, 0, size}};
    own->tin.job = NULL;
    own->tin.vertex_count = 0;
    own->tin.west = count ? own[-1].tin.east : 0;
    own->tin.east = end < round->count ? last_column + (1 << round->tile_bits) : INT32_MAX;
    own->tin.vacant = (tin_list){bands->vacant.items + bands->vacant.count - end, size, size};
    own->tin.changed =
        (tin_list){tin->changed.items + tin->changed.count + CHANGES_PER_SITE * first, 0,
                   CHANGES_PER_SITE * size};
    if (round->count - end < wanted - count)
      wanted = count + 2;
  }
  return count;
}

static void append(tin_list *to, tin_list from) {
  memmove(to->items + to->count, from.items, from.count * sizeof *from.items);
  to->count += from.count;
}

static bool make_room(strew_tin *tin, tin_bands *bands, size_t count) {
  tin_list *vacant = &bands->vacant;
  const u32 lacking = count > vacant->count ? (u32)(count - vacant->count) : 0;
  if (!strew_tin_reserve(tin, lacking) || !tin_list_reserve(tin->job, vacant, lacking) ||
      !tin_list_reserve(tin->job, &tin->changed, CHANGES_PER_SITE * count) ||
      !tin_list_reserve(tin->job, &bands->left, count))
    return false;
  memset(tin->errors + tin->count, 0, lacking * sizeof *tin->errors);
  for (u32 place = lacking; place--;)
    vacant->items[vacant->count++] = tin->count + place;
  tin->count += lacking;
  return true;
}

bool strew_tin_add_in_bands(strew_tin *tin, tin_bands *bands, tin_round *round) {
  size_t wanted = MOST_BANDS;
  while (wanted > 1 && (round->count < wanted * LEAST_PER_BAND ||
                        tin->vertex_count < wanted * wanted * LEAST_WIDTH * LEAST_WIDTH / 4))
    wanted /= 2;
  if (wanted == 1)
    return true;
  bands->left.count = 0;
  if (!make_room(tin, bands, round->count))
    return false;
  band all[MOST_BANDS];
  const size_t count = lay_out(tin, bands, round, wanted, all);
  if (!strew_job_split(tin->job, count, 1, add_bands, all))
    return false;
  bands->vacant.count -= round->count;
  for (size_t index = 0; index < count; index++) {
    append(&bands->vacant, all[count - 1 - index].tin.vacant);
    append(&tin->changed, all[index].tin.changed);
    append(&bands->left, all[index].left);
    tin->vertex_count += all[index].tin.vertex_count;
  }
  round->list = bands->left.items;
  round->count = bands->left.count;
  return true;
}

void strew_tin_close_up(strew_tin *tin, const tin_bands *bands) {
  const tin_list *vacant = &bands->vacant;
  for (size_t index = 0; index < vacant->count; index++)
    tin->errors[vacant->items[index]] = UNSEARCHED;
  u32 last = tin->count;
  tin->count -= (u32)vacant->count;
  for (size_t index = 0; index < vacant->count; index++) {
    const u32 place = vacant->items[index];
    if (place >= tin->count)
      continue;
    do
      last--;
    while (tin->errors[last] < 0);
    tin->triangles[place] = tin->triangles[last];
    tin->errors[place] = tin->errors[last];
    for (u32 side = 0; side < 3; side++)
      tin_join(tin, 4 * place + side, tin->triangles[place].twins[side]);
  }
}
