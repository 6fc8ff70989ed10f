/* Outlines and facets, as the kernels read them. */
#include "engine.h"

/* Faces whose normals agree so well are one. */
#define SAME_PLANE (1 - 1e-13)

static void narrow(strew_vector vector, float *floats) {
  const double values[3] = {vector.x, vector.y, vector.z};
  /* What is left of a 0 after rounding could make a subnormal. */
  for (int axis = 0; axis < 3; axis++)
    floats[axis] = fabs(values[axis]) < 1e-12 ? 0 : (float)values[axis];
}

static void add_edge(strew_filler *filler, strew_vector from, strew_vector to, fill_form *form) {
  fill_part *edge = strew_stack_push(filler->job, &filler->parts, sizeof *edge);
  if (!edge)
    return;
  narrow(from, edge->from);
  narrow(to, edge->to);
  narrow(strew_unit(strew_minus(to, from)), edge->way);
  edge->length = (float)strew_length(strew_minus(to, from));
  form->edge_count++;
}

/* It touches the farthest corner, so a normal that is a little off cuts nothing away. */
static void add_plane(strew_filler *filler, strew_vector normal, const strew_vector *corners,
                      size_t count, fill_form *form) {
  fill_part *plane = strew_stack_push(filler->job, &filler->parts, sizeof *plane);
  if (!plane)
    return;
  double level = 0;
  for (size_t index = 0; index < count; index++)
    level = fmax(level, strew_dot_product(normal, corners[index]));
  *plane = (fill_part){.length = level < 1e-12 ? 0 : (float)level};
  narrow(normal, plane->way);
  form->plane_count++;
}

u32 strew_filler_add_form(strew_filler *filler, fill_form form) {
  fill_form *added = strew_stack_push(filler->job, &filler->forms, sizeof *added);
  if (!added)
    return 0;
  *added = form;
  added->first_part = (u32)filler->parts.count - form.edge_count - form.plane_count;
  return (u32)filler->forms.count - 1;
}

static strew_vector normal_of(strew_vector a, strew_vector b, strew_vector c) {
  const strew_vector cross = strew_cross_product(strew_minus(b, a), strew_minus(c, a));
  return strew_length(cross) > 1e-14 ? strew_unit(cross) : (strew_vector){0, 0, 0};
}

static size_t next_link(size_t link) { return link % 3 == 2 ? link - 2 : link + 1; }

/* Leaves out the edges and planes that only cutting a face into triangles has made. */
static void add_hull(strew_filler *filler, const strew_fill_outline *outline, fill_form *form) {
  const size_t count = outline->head.link_count;
  const uint32_t *links = outline->links;
  const strew_vector *corners = outline->corners;
  strew_vector *normals = strew_job_allocate(filler->job, count / 3, sizeof *normals);
  if (!normals)
    return;
  for (size_t link = 0; link < count; link += 3)
    normals[link / 3] =
        normal_of(corners[links[link]], corners[links[link + 1]], corners[links[link + 2]]);
  for (size_t link = 0; link < count; link++) {
    const uint32_t from = links[link];
    const uint32_t to = links[next_link(link)];
    size_t twin = 0;
    while (from < to && twin < count && (links[twin] != to || links[next_link(twin)] != from))
      twin++;
    if (from < to &&
        (twin == count || strew_dot_product(normals[link / 3], normals[twin / 3]) < SAME_PLANE))
      add_edge(filler, corners[from], corners[to], form);
  }
  for (size_t face = 0; face < count / 3; face++) {
    size_t like = 0;
    while (like < face && strew_dot_product(normals[like], normals[face]) < SAME_PLANE)
      like++;
    if (like == face && strew_length(normals[face]) > 0)
      add_plane(filler, normals[face], corners, outline->head.corner_count, form);
  }
}

u32 strew_filler_add_outline(strew_filler *filler, const strew_fill_outline *outline) {
  const strew_outline_head *head = &outline->head;
  fill_form form = {.type = FILL_ROUND, .inner = (float)head->inner, .core = (float)head->core};
  narrow(head->anchor, form.anchor);
  if (head->type == STREW_OUTLINE_POLYGON) {
    form.type = FILL_POLYGON;
    for (size_t index = 0; index < head->corner_count; index++)
      add_edge(filler, outline->corners[index], outline->corners[outline->links[index]], &form);
  } else if (head->type == STREW_OUTLINE_HULL) {
    form.type = FILL_HULL;
    add_hull(filler, outline, &form);
  } else if (head->type == STREW_OUTLINE_TORUS) {
    form.type = FILL_TORUS;
    form.inner = (float)head->anchor.x;
    form.thickness = (float)head->core;
  } else if (head->inner == 0) {
    return 0;
  }
  return strew_filler_add_form(filler, form);
}

u32 strew_filler_add_facet(strew_filler *filler, const strew_vector *corners, size_t count) {
  fill_form form = {.type = count == 2 ? FILL_POLYGON : FILL_HULL, .is_open = count == 2};
  for (size_t index = 0; index < (count == 2 ? 1 : 3); index++)
    add_edge(filler, corners[index], corners[(index + 1) % 3], &form);
  if (count == 3) {
    const strew_vector normal = normal_of(corners[0], corners[1], corners[2]);
    add_plane(filler, normal, corners, 3, &form);
    add_plane(filler, strew_times(normal, -1), corners, 3, &form);
    for (size_t index = 0; index < 3; index++) {
      const strew_vector way = strew_minus(corners[(index + 1) % 3], corners[index]);
      add_plane(filler, strew_unit(strew_cross_product(way, normal)), corners, 3, &form);
    }
  }
  return strew_filler_add_form(filler, form);
}
