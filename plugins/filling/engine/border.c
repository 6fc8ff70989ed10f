/* The domain as bodies that shapes keep clear of. */
#include "built_in.h"
#include "common/frames.h"
#include "common/regions.h"
#include "engine.h"

/* Coordinates stay below 2^50 steps, so each is exactly a double. */
enum { COORDINATE_BITS = 50 };

/* Each side of a box may add a corner to a face. */
enum { MOST_CLIPPED = 12 };

double strew_fill_step_for(const strew_filling_head *head) {
  double farthest = 0;
  for (u32 axis = 0; axis < head->axes; axis++)
    farthest = fmax(farthest, fmax(-head->low[axis], head->low[axis] + head->size[axis]));
  return ldexp(1, ilogb(farthest) + 1 - COORDINATE_BITS);
}

void strew_filler_set_box(strew_filler *filler) {
  const strew_filling_head *head = &filler->filling->head;
  fill_world *world = &filler->world;
  world->axes = head->axes;
  world->step = strew_fill_step_for(head);
  world->side_bits = FILL_CELL_BITS + 1;
  for (u32 axis = 0; axis < head->axes; axis++) {
    world->origin[axis] = (i64)ceil(head->low[axis] / world->step);
    world->size[axis] =
        (i64)floor((head->low[axis] + head->size[axis]) / world->step) - world->origin[axis];
    while (world->size[axis] > (i64)1 << world->side_bits)
      world->side_bits++;
  }
}

/* From the domain's units to steps from the box's corner. */
static strew_vector in_steps(const fill_world *world, const double *position) {
  double steps[3] = {0, 0, 0};
  for (u32 axis = 0; axis < 3 && axis < world->axes; axis++)
    steps[axis] = position[axis] / world->step - (double)world->origin[axis];
  return strew_vector_at(steps);
}

/* Both are in steps. */
static void add_body(strew_filler *filler, strew_vector centre, double radius, u32 form) {
  const bool is_flat = filler->world.axes < 3;
  const fill_body body = {.at = {llrint(centre.x), llrint(centre.y), llrint(centre.z)},
                          .radius = (float)(radius * FILL_PER_STEP),
                          .form = form,
                          .turn = {is_flat ? 1 : 0, 0, 0, is_flat ? 0 : 1}};
  strew_body_set_add(filler, &filler->placed, &body);
}

/* The corners are in steps. A facet with no extent lies within its neighbours. */
static void add_facet(strew_filler *filler, strew_vector *corners, size_t count) {
  strew_vector middle = {0, 0, 0};
  for (size_t index = 0; index < count; index++)
    middle = strew_plus(middle, strew_times(corners[index], 1 / (double)count));
  double radius = 0;
  for (size_t index = 0; index < count; index++) {
    corners[index] = strew_minus(corners[index], middle);
    radius = fmax(radius, strew_length(corners[index]));
  }
  for (size_t index = 0; index < count; index++)
    corners[index] = strew_times(corners[index], 1 / radius);
  if (radius > 1 &&
      (count == 2 || strew_length(strew_cross_product(strew_minus(corners[1], corners[0]),
                                                      strew_minus(corners[2], corners[0]))) > 1e-9))
    add_body(filler, middle, radius, strew_filler_add_facet(filler, corners, count));
}

/* Keeps the part of a convex face, or of an edge, where side * (coordinate - level) <= 0. */
static size_t clip(strew_vector *corners, size_t count, int axis, double side, double level) {
  strew_vector kept[MOST_CLIPPED];
  size_t kept_count = 0;
  const strew_vector normal = {axis == 0 ? side : 0, axis == 1 ? side : 0, axis == 2 ? side : 0};
  for (size_t index = 0; index < count && kept_count + 2 <= MOST_CLIPPED; index++) {
    const strew_vector from = corners[index];
    const strew_vector to = corners[(index + 1) % count];
    const double start = strew_dot_product(from, normal) - side * level;
    const double end = strew_dot_product(to, normal) - side * level;
    if (start <= 0)
      kept[kept_count++] = from;
    if (start * end < 0 && (count > 2 || index == 0))
      kept[kept_count++] =
          strew_plus(from, strew_times(strew_minus(to, from), start / (start - end)));
  }
  memcpy(corners, kept, kept_count * sizeof *kept);
  return kept_count;
}

/* A region may be far larger than the box, and a facet's pad grows with its size. */
static void add_clipped(strew_filler *filler, const strew_vector *given, size_t count) {
  const fill_world *world = &filler->world;
  const double margin = ldexp(1, (int)world->side_bits - 4);
  strew_vector corners[MOST_CLIPPED];
  memcpy(corners, given, count * sizeof *given);
  for (int axis = 0; axis < (int)world->axes; axis++) {
    count = clip(corners, count, axis, -1, -margin);
    count = clip(corners, count, axis, 1, (double)world->size[axis] + margin);
  }
  if (world->axes == 2 && count == 2)
    add_facet(filler, corners, 2);
  for (size_t last = 2; last < count; last++)
    add_facet(filler, (strew_vector[]){corners[0], corners[last - 1], corners[last]}, 3);
}

/* In 3D it is a wall, as high as the box. */
static void add_edge(strew_filler *filler, const double *from, const double *to) {
  const fill_world *world = &filler->world;
  const double bottom = (double)world->origin[2] * world->step;
  strew_vector corners[4] = {in_steps(world, (double[]){from[0], from[1], bottom}),
                             in_steps(world, (double[]){to[0], to[1], bottom})};
  const strew_vector up = {0, 0, (double)world->size[2]};
  corners[2] = strew_plus(corners[1], up);
  corners[3] = strew_plus(corners[0], up);
  add_clipped(filler, corners, world->axes == 3 ? 4 : 2);
}

static void add_polygon(strew_filler *filler, const strew_domain *domain) {
  const strew_loops loops = strew_job_region_boundary(filler->job, domain, 0);
  for (size_t loop = 0; loop < loops.count; loop++)
    for (size_t at = loops.starts[loop]; at < loops.starts[loop + 1]; at++) {
      const size_t next = at + 1 < loops.starts[loop + 1] ? at + 1 : loops.starts[loop];
      add_edge(filler, loops.corners + 2 * at, loops.corners + 2 * next);
    }
}

static void add_mesh(strew_filler *filler, const strew_mesh *mesh) {
  const double *positions = strew_job_view(filler->job, strew_result_position_buffer(mesh));
  const u32 *triangles = strew_job_view(filler->job, strew_result_triangle_buffer(mesh));
  for (size_t index = 0; triangles && index < strew_result_triangle_count(mesh); index++) {
    strew_vector corners[3];
    for (size_t corner = 0; corner < 3; corner++)
      corners[corner] =
          in_steps(&filler->world, positions + 3 * (size_t)triangles[3 * index + corner]);
    add_clipped(filler, corners, 3);
  }
}

/* Each straight run between land and water is one edge. `axis` is the one that runs go along. */
static void add_coast(strew_filler *filler, const strew_domain *domain, const u32 *bits, int axis) {
  const land_map *land = &filler->world.land;
  const u32 length = land->size[axis];
  const u32 lines = land->size[!axis];
  for (u32 line = !filler->wraps; line < lines && strew_job_progress(filler->job, 0); line++) {
    const u32 before = (line ? line : lines) - 1;
    for (u32 at = 0, start = 0; at <= length; at++) {
      if (at < length && (axis ? is_land(land, bits, line, at) != is_land(land, bits, before, at)
                               : is_land(land, bits, at, line) != is_land(land, bits, at, before)))
        continue;
      double ends[2][2];
      for (int end = 0; start < at && end < 2; end++) {
        ends[end][axis] =
            domain->origin.values[axis] + domain->size.values[axis] * (end ? at : start) / length;
        ends[end][!axis] = domain->origin.values[!axis] + domain->size.values[!axis] * line / lines;
      }
      if (start < at)
        add_edge(filler, ends[0], ends[1]);
      start = at + 1;
    }
  }
}

/* A ball or, for a region with a thickness, a rod whose round ends lie beyond the box. */
static void add_round(strew_filler *filler, const strew_region *region, double radius,
                      bool is_outside) {
  const double half_height = region->thickness / 2;
  const double bound = radius + half_height;
  const fill_form form = {.type = half_height > 0 ? FILL_ROD : FILL_ROUND,
                          .is_outside = is_outside,
                          .inner = (float)(half_height / bound),
                          .thickness = (float)(radius / bound)};
  add_body(filler, in_steps(&filler->world, region->center.values), bound / filler->world.step,
           is_outside || half_height > 0 ? strew_filler_add_form(filler, form) : 0);
}

static void add_round_region(strew_filler *filler, const strew_region *region) {
  const double bound = region->radius + region->tube_radius;
  const fill_form torus = {.type = FILL_TORUS,
                           .is_outside = true,
                           .inner = (float)(region->radius / bound),
                           .thickness = (float)(region->tube_radius / bound)};
  const bool is_torus = region->shape == STREW_REGION_TORUS;
  if (is_torus)
    add_body(filler, in_steps(&filler->world, region->center.values), bound / filler->world.step,
             strew_filler_add_form(filler, torus));
  else
    add_round(filler, region, region->radius, true);
  /* A hull with all its edges in a fat torus could still span the hole. */
  const double hole = is_torus ? region->radius - region->tube_radius : region->inner_radius;
  if (hole > 0)
    add_round(filler, region, hole, false);
}

static void add_walls(strew_filler *filler) {
  for (u32 wall = 0; wall < 6 && wall < 2 * filler->world.axes; wall++) {
    const u32 axis = wall / 2;
    fill_form form = {.type = FILL_WALL, .is_outside = true};
    form.anchor[axis] = wall % 2 ? -1 : 1;
    double at[3] = {0, 0, 0};
    at[axis] = wall % 2 ? (double)filler->world.size[axis] : 0;
    add_body(filler, strew_vector_at(at), 0, strew_filler_add_form(filler, form));
  }
}

void strew_filler_add_border(strew_filler *filler, const strew_domain *domain) {
  strew_job *job = filler->job;
  fill_world *world = &filler->world;
  const strew_region *region = domain->region;
  const bool has_tree = region && region->shape >= STREW_REGION_POLYGON;
  strew_mask mask;
  world->land = strew_job_land(job, domain, &mask);
  filler->bits = mask.bits;
  world->region =
      strew_job_region(job, &(strew_domain){.region = has_tree ? region : NULL}, &filler->words);
  for (int axis = 0; domain->mask && strew_job_ok(job) && axis < 2; axis++)
    add_coast(filler, domain, mask.host_bits, axis);
  if (has_tree && region->mesh)
    add_mesh(filler, region->mesh);
  else if (has_tree)
    add_polygon(filler, domain);
  world->facet_count = (u32)filler->placed.bodies.count;
  if (region && !has_tree)
    add_round_region(filler, region);
  if (!filler->wraps)
    add_walls(filler);
}
