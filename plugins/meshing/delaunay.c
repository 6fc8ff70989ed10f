/* Lawson's edge flips, and insertion. */
#include "delaunay.h"

#define NO_EDGE 0xFFFFFFFFU

static u32 next_edge(u32 edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
static u32 last_edge(u32 edge) { return edge % 3 == 0 ? edge + 2 : edge - 1; }

static void join(strew_delaunay *mesh, u32 edge, u32 twin) {
  mesh->twins[edge] = twin;
  mesh->twins[twin] = edge;
}

static u32 add_triangle(strew_delaunay *mesh, u32 a, u32 b, u32 c) {
  memcpy(mesh->corners + mesh->edge_count, (u32[]){a, b, c}, 3 * sizeof(u32));
  mesh->edge_count += 3;
  return mesh->edge_count - 3;
}

static void add_pending(strew_delaunay *mesh, u32 edge) {
  if (mesh->pending_count == mesh->pending_capacity) {
    const size_t capacity = 2 * mesh->pending_capacity + 64;
    u32 *pending = strew_job_reallocate(mesh->job, mesh->pending, capacity, sizeof *pending);
    if (!pending)
      return;
    mesh->pending = pending;
    mesh->pending_capacity = capacity;
  }
  mesh->pending[mesh->pending_count++] = edge;
}

/* The circle of a far triangle is the side beyond its hull edge, and that edge itself. */
static bool is_beyond(const spot *spots, u32 from, u32 to, u32 vertex) {
  const i32 side = strew_turn_of(spots, from, to, vertex);
  if (side)
    return side > 0;
  return comes_before(spots[from], spots[vertex]) != comes_before(spots[to], spots[vertex]);
}

/* Whether the corner that faces an edge lies in the circle of the triangle across it. */
static bool must_flip(const strew_delaunay *mesh, u32 edge) {
  const spot *spots = mesh->spots;
  const u32 facing = mesh->corners[last_edge(edge)];
  const u32 twin = mesh->twins[edge];
  const u32 a = mesh->corners[twin];
  const u32 b = mesh->corners[edge];
  const u32 c = mesh->corners[last_edge(twin)];
  if (facing == FAR_VERTEX)
    return false;
  if (a == FAR_VERTEX)
    return is_beyond(spots, b, c, facing);
  if (b == FAR_VERTEX)
    return is_beyond(spots, c, a, facing);
  if (c == FAR_VERTEX)
    return is_beyond(spots, a, b, facing);
  return is_in_circle(spot_from(spots[a], spots[b]), spot_from(spots[a], spots[c]),
                      spot_from(spots[a], spots[facing]));
}

/* After an insertion only the edges that face the new vertex can be wrong; otherwise all four. */
static void flip_pending(strew_delaunay *mesh, bool is_after_insertion) {
  while (mesh->pending_count) {
    const u32 edge = mesh->pending[--mesh->pending_count];
    if (!must_flip(mesh, edge))
      continue;
    const u32 twin = mesh->twins[edge];
    const u32 outer_before_twin = mesh->twins[last_edge(twin)];
    const u32 outer_before_edge = mesh->twins[last_edge(edge)];
    mesh->corners[edge] = mesh->corners[last_edge(twin)];
    mesh->corners[twin] = mesh->corners[last_edge(edge)];
    join(mesh, edge, outer_before_twin);
    join(mesh, twin, outer_before_edge);
    join(mesh, last_edge(edge), last_edge(twin));
    add_pending(mesh, edge);
    add_pending(mesh, next_edge(twin));
    if (!is_after_insertion) {
      add_pending(mesh, twin);
      add_pending(mesh, next_edge(edge));
    }
  }
}

bool strew_delaunay_begin(strew_delaunay *mesh, strew_job *job, const spot *spots, u32 count) {
  *mesh = (strew_delaunay){.job = job, .spots = spots, .spot_count = count};
  mesh->corners = strew_job_allocate(job, 6 * (size_t)count, sizeof(u32));
  mesh->twins = strew_job_allocate(job, 6 * (size_t)count, sizeof(u32));
  return mesh->corners && mesh->twins;
}

/* Finds twins through lists of the edges from each vertex. An edge is looked for in the shorter of
 * its two ends' lists, so that one vertex with very many edges costs no more than they do. */
static bool join_twins(strew_delaunay *mesh) {
  u32 *heads = strew_job_allocate(mesh->job, mesh->spot_count, sizeof *heads);
  u32 *degrees = strew_job_allocate(mesh->job, mesh->spot_count, sizeof *degrees);
  u32 *links = strew_job_allocate(mesh->job, mesh->edge_count, sizeof *links);
  if (!heads || !degrees || !links)
    return false;
  memset(heads, 0xFF, mesh->spot_count * sizeof *heads);
  for (u32 edge = 0; edge < mesh->edge_count; edge++) {
    mesh->twins[edge] = NO_EDGE;
    links[edge] = heads[mesh->corners[edge]];
    heads[mesh->corners[edge]] = edge;
    degrees[mesh->corners[edge]]++;
  }
  for (u32 edge = 0; edge < mesh->edge_count; edge++) {
    const u32 from = mesh->corners[edge];
    const u32 to = mesh->corners[next_edge(edge)];
    for (u32 other = heads[to]; degrees[to] <= degrees[from] && other != NO_EDGE;
         other = links[other]) {
      if (mesh->corners[next_edge(other)] != from || mesh->twins[edge] == other)
        continue;
      if (mesh->twins[edge] != NO_EDGE || mesh->twins[other] != NO_EDGE)
        return false;
      join(mesh, edge, other);
    }
  }
  return true;
}

/* Walks the border and puts a far triangle on each of its edges. Triangles that all turn left, with
 * one convex border that goes round once, cover the inside of that border once. */
static bool close_hull(strew_delaunay *mesh) {
  const spot *spots = mesh->spots;
  const u32 inner_count = mesh->edge_count;
  u32 border_count = 0;
  u32 edge = NO_EDGE;
  for (u32 other = 0; other < inner_count; other++)
    if (mesh->twins[other] == NO_EDGE)
      edge = other, border_count++;
  if (!border_count || inner_count / 3 + border_count > 2 * mesh->spot_count - 2)
    return false;
  u32 lowest_count = 0;
  for (u32 step = 0; step < border_count; step++) {
    if (mesh->twins[edge] != NO_EDGE)
      return false;
    u32 following = next_edge(edge);
    while (mesh->twins[following] < inner_count)
      following = next_edge(mesh->twins[following]);
    const u32 a = mesh->corners[edge];
    const u32 b = mesh->corners[following];
    const u32 c = mesh->corners[next_edge(following)];
    const bool falls_in = comes_before(spots[b], spots[a]);
    const bool rises_out = comes_before(spots[b], spots[c]);
    const i32 side = strew_turn_of(spots, a, b, c);
    if (side < 0 || (side == 0 && falls_in == rises_out))
      return false;
    lowest_count += falls_in && rises_out;
    const u32 far = add_triangle(mesh, b, a, FAR_VERTEX);
    join(mesh, edge, far);
    join(mesh, far + 2, inner_count + (step + 1) % border_count * 3 + 1);
    edge = following;
  }
  return lowest_count == 1;
}

bool strew_delaunay_adopt(strew_delaunay *mesh, u32 triangle_count) {
  const u32 inner_count = mesh->edge_count = 3 * triangle_count;
  mesh->recent = 0;
  for (const u32 *corners = mesh->corners; corners < mesh->corners + inner_count; corners += 3)
    if (strew_turn_of(mesh->spots, corners[0], corners[1], corners[2]) <= 0)
      return false;
  if (!join_twins(mesh) || !close_hull(mesh))
    return false;
  for (u32 edge = 0; edge < inner_count; edge++) {
    if (edge < mesh->twins[edge])
      add_pending(mesh, edge);
    flip_pending(mesh, false);
  }
  return true;
}

static bool is_far(const strew_delaunay *mesh, u32 edge) {
  const u32 *corners = mesh->corners + edge / 3 * 3;
  return corners[0] == FAR_VERTEX || corners[1] == FAR_VERTEX || corners[2] == FAR_VERTEX;
}

/* The first edge of a triangle that holds the vertex, or of a far one that it lies beyond. */
static u32 locate(const strew_delaunay *mesh, u32 vertex) {
  u32 edge = mesh->recent;
  if (is_far(mesh, edge)) {
    while (mesh->corners[last_edge(edge)] != FAR_VERTEX)
      edge = next_edge(edge);
    edge = mesh->twins[edge];
  }
  for (u32 passed = 0; passed < 3; passed++, edge = next_edge(edge)) {
    if (strew_turn_of(mesh->spots, mesh->corners[edge], mesh->corners[next_edge(edge)], vertex) >=
        0)
      continue;
    edge = mesh->twins[edge];
    passed = 0;
    if (is_far(mesh, edge))
      break;
  }
  return edge / 3 * 3;
}

/* A vertex on an edge leaves one flat triangle, which the first flip removes. */
void strew_delaunay_insert(strew_delaunay *mesh, u32 vertex) {
  const u32 first = locate(mesh, vertex);
  const u32 *old = mesh->corners + first;
  const u32 parts[3] = {first, add_triangle(mesh, old[1], old[2], vertex),
                        add_triangle(mesh, old[2], old[0], vertex)};
  mesh->corners[first + 2] = vertex;
  join(mesh, parts[1], mesh->twins[first + 1]);
  join(mesh, parts[2], mesh->twins[first + 2]);
  for (u32 part = 0; part < 3; part++) {
    join(mesh, parts[part] + 1, parts[(part + 1) % 3] + 2);
    add_pending(mesh, parts[part]);
  }
  flip_pending(mesh, true);
  mesh->recent = first;
}
