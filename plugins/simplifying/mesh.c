#include "mesh.h"

/* Edges are numbered in 32 bits, four to a triangle. */
#define MOST_TRIANGLES ((1U << 30) - 1)

bool strew_tin_list_grow(strew_job *job, tin_list *list, size_t more) {
  if (!job)
    return false;
  const size_t capacity = 2 * (list->count + more);
  u32 *items = strew_job_reallocate(job, list->items, capacity, sizeof *items);
  if (items) {
    list->items = items;
    list->capacity = capacity;
  }
  return items != NULL;
}

static bool grow_mesh(strew_tin *tin) {
  if (tin->capacity == MOST_TRIANGLES)
    return strew_job_fail(tin->job, STREW_ERROR_INPUT,
                          "the mesh needs more than %u triangles; allow a larger error",
                          MOST_TRIANGLES);
  const u32 capacity = lesser(2 * tin->capacity + 256, MOST_TRIANGLES);
  tin_triangle *triangles =
      strew_job_reallocate(tin->job, tin->triangles, capacity, sizeof *triangles);
  tin->triangles = triangles ? triangles : tin->triangles;
  float *errors = strew_job_reallocate(tin->job, tin->errors, capacity, sizeof *errors);
  if (errors) {
    tin->errors = errors;
    tin->capacity = capacity;
  }
  return errors != NULL;
}

bool strew_tin_reserve(strew_tin *tin, u32 more) {
  while (more > tin->capacity - tin->count)
    if (!grow_mesh(tin))
      return false;
  return true;
}

static bool grow_cavity(strew_job *job, tin_cavity *cavity) {
  if (!job)
    return false;
  cavity->capacity = 2 * cavity->capacity + 32;
  cavity->triangles = strew_job_reallocate(job, cavity->triangles, cavity->capacity, sizeof(u32));
  cavity->pending = strew_job_reallocate(job, cavity->pending, cavity->capacity, sizeof(u32));
  cavity->rim = strew_job_reallocate(job, cavity->rim, cavity->capacity, sizeof(tin_rim));
  return strew_job_ok(job);
}

bool strew_tin_begin(strew_tin *tin, u32 far) {
  if (!grow_mesh(tin) || !grow_cavity(tin->job, &tin->cavity))
    return false;
  tin->triangles[0] =
      (tin_triangle){.corners = {far, 0, site_at(site_x(far), 0)}, .twins = {4, NO_EDGE, NO_EDGE}};
  tin->triangles[1] =
      (tin_triangle){.corners = {0, far, site_at(0, site_y(far))}, .twins = {0, NO_EDGE, NO_EDGE}};
  tin->errors[0] = tin->errors[1] = 0;
  tin->count = 2;
  return true;
}

/* The triangles of a cavity form a tree, so going depth first meets each once, and the rim in
 * order. A tree of n triangles has n + 2 edges around it. */
bool strew_tin_dig(strew_tin *tin, u32 triangle, u32 site) {
  tin_cavity *cavity = &tin->cavity;
  u32 triangle_count = 1;
  u32 rim_count = 0;
  u32 pending_count = 3;
  cavity->triangles[0] = triangle;
  for (u32 side = 0; side < 3; side++)
    cavity->pending[side] = 4 * triangle + 2 - side;
  while (pending_count) {
    const u32 edge = cavity->pending[--pending_count];
    const tin_rim rim = {tin_start(tin, edge), tin_end(tin, edge), tin_twin(tin, edge)};
    const u32 beyond = rim.twin == NO_EDGE ? 0 : tin_start(tin, tin_previous(rim.twin));
    if (rim.twin == NO_EDGE || !tin_is_in_circle(tin, rim.to, rim.from, beyond, site)) {
      cavity->rim[rim_count++] = rim;
      continue;
    }
    if (!tin_owns_site(tin, beyond) ||
        (triangle_count + 3 > cavity->capacity && !grow_cavity(tin->job, cavity)))
      return false;
    tin_fetch_around(tin, rim.twin / 4);
    cavity->triangles[triangle_count++] = rim.twin / 4;
    cavity->pending[pending_count++] = tin_previous(rim.twin);
    cavity->pending[pending_count++] = tin_next(rim.twin);
  }
  cavity->site = site;
  cavity->triangle_count = triangle_count;
  cavity->rim_count = rim_count;
  return true;
}

bool strew_tin_fill(strew_tin *tin) {
  tin_cavity *cavity = &tin->cavity;
  if (!(tin->job ? strew_tin_reserve(tin, 2) : tin->vacant.count >= 2) ||
      !tin_list_reserve(tin->job, &tin->changed, cavity->rim_count))
    return false;
  /* A site on the outline splits that edge, which then gets no triangle. */
  u32 split = NO_EDGE;
  for (u32 at = 0; at < cavity->rim_count; at++) {
    const tin_rim *rim = &cavity->rim[at];
    if (rim->twin == NO_EDGE && !tin_turn(rim->from, rim->to, cavity->site))
      split = at;
  }
  const bool is_open = split != NO_EDGE;
  const u32 count = cavity->rim_count - is_open;
  u32 *fan = cavity->triangles;
  for (u32 at = cavity->triangle_count; at < count; at++) {
    fan[at] = tin->job ? tin->count++ : tin->vacant.items[--tin->vacant.count];
    tin->errors[fan[at]] = 0;
  }
  size_t changed_count = tin->changed.count;
  u32 before = fan[count - 1];
  for (u32 at = 0, along = split + 1; at < count; at++, along++) {
    along = along == cavity->rim_count ? 0 : along;
    const tin_rim rim = cavity->rim[along];
    const u32 own = fan[at];
    const u32 after = fan[at + 1 == count ? 0 : at + 1];
    tin->triangles[own] = (tin_triangle){.corners = {rim.from, rim.to, cavity->site},
                                         .twins = {NO_EDGE, 4 * after + 2, 4 * before + 1}};
    tin_join(tin, 4 * own, rim.twin);
    tin->changed.items[changed_count] = own;
    changed_count += tin->errors[own] >= 0;
    tin->errors[own] = UNSEARCHED;
    before = own;
  }
  if (is_open)
    tin->triangles[fan[0]].twins[2] = tin->triangles[before].twins[1] = NO_EDGE;
  tin->changed.count = changed_count;
  cavity->triangle_count = count;
  tin->vertex_count++;
  return true;
}

u32 strew_tin_walk(const strew_tin *tin, u32 *triangle, u32 site) {
  /* In thirds of a cell, from the site. */
  i64 x = 0;
  i64 y = 0;
  for (u32 corner = 0; corner < 3; corner++) {
    x += site_x(tin->triangles[*triangle].corners[corner]) - site_x(site);
    y += site_y(tin->triangles[*triangle].corners[corner]) - site_y(site);
  }
  for (;;) {
    /* A corner on the line counts as left of it, so one edge leads out. */
    const u32 *corners = tin->triangles[*triangle].corners;
    bool is_left[3];
    for (u32 corner = 0; corner < 3; corner++)
      is_left[corner] = y * (site_x(corners[corner]) - site_x(site)) >=
                        x * (site_y(corners[corner]) - site_y(site));
    u32 side = 0;
    while (side < 3 && (is_left[side] || !is_left[(side + 1) % 3]))
      side++;
    if (side == 3 || tin_turn(corners[side], corners[(side + 1) % 3], site) >= 0)
      return NO_EDGE;
    const u32 edge = 4 * *triangle + side;
    if (tin_twin(tin, edge) == NO_EDGE)
      return edge;
    *triangle = tin_twin(tin, edge) / 4;
  }
}
