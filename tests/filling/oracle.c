#include "oracle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double dot(const double *a, const double *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void add_probe(model *form, double x, double y, double z) {
  assert_true(form->probe_count < MOST_PROBES);
  memcpy(form->probes[form->probe_count++], (double[]){x, y, z}, 3 * sizeof(double));
}

static void probe_edge(model *form, int from, int to, int count) {
  const double *a = form->corners[from], *b = form->corners[to];
  for (int index = 0; index <= count; index++) {
    const double share = (double)index / count;
    add_probe(form, a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]),
              a[2] + share * (b[2] - a[2]));
  }
}

static int next_corner(const model *form, int corner) {
  return corner + 1 == form->outer_count    ? 0
         : corner + 1 == form->corner_count ? form->outer_count
                                            : corner + 1;
}

static void add_corners(strew_context *context, const strew_points *points, model *form) {
  const size_t width = points ? (size_t)strew_result_dimensions(points) : 0;
  for (size_t index = 0; points && index < strew_result_count(points); index++)
    memcpy(form->corners[form->corner_count++],
           strew_result_positions(context, points) + width * index, width * sizeof(double));
}

static double centre_and_scale(model *form, const double *centre) {
  double radius = 0;
  for (int corner = 0; corner < form->corner_count; corner++) {
    for (int axis = 0; axis < 3; axis++)
      form->corners[corner][axis] -= centre[axis];
    radius = fmax(radius, sqrt(dot(form->corners[corner], form->corners[corner])));
  }
  for (int corner = 0; corner < form->corner_count; corner++)
    for (int axis = 0; axis < 3; axis++)
      form->corners[corner][axis] /= radius;
  return radius;
}

/* The outer loop is anticlockwise, and the hole clockwise. */
static void finish_polygon(model *form) {
  double centre[3] = {0, 0, 0};
  for (int corner = 0; corner < form->corner_count; corner++) {
    const double *a = form->corners[corner], *b = form->corners[next_corner(form, corner)];
    const double area = (a[0] * b[1] - a[1] * b[0]) / 2;
    form->size += area;
    centre[0] += area * (a[0] + b[0]) / 3;
    centre[1] += area * (a[1] + b[1]) / 3;
  }
  centre[0] /= form->size;
  centre[1] /= form->size;
  form->size /= pow(centre_and_scale(form, centre), 2);
  for (int corner = 0; corner < form->corner_count; corner++)
    probe_edge(form, corner, next_corner(form, corner), 6);
}

/* The corners are those of a box or a tetrahedron, so their mean is the centre. */
static void finish_hull(model *form) {
  const int count = form->corner_count;
  double centre[3] = {0, 0, 0};
  for (int index = 0; index < 3 * count; index++)
    centre[index % 3] += form->corners[index / 3][index % 3] / count;
  centre_and_scale(form, centre);
  for (int first = 0; first < count; first++)
    for (int second = 0; second < first; second++) {
      probe_edge(form, first, second, 10);
      for (int third = 0; third < second; third++) {
        const double *a = form->corners[first], *b = form->corners[second];
        const double *c = form->corners[third];
        double *plane = form->planes[form->plane_count];
        for (int x = 0, y = 1, z = 2; x < 3; x++, y = z, z = (z + 1) % 3)
          plane[x] = (b[y] - a[y]) * (c[z] - a[z]) - (b[z] - a[z]) * (c[y] - a[y]);
        plane[3] = dot(plane, a);
        bool is_face = fabs(plane[3]) > 1e-9;
        for (int other = 0; other < count; other++)
          is_face = is_face && dot(plane, form->corners[other]) / plane[3] < 1 + 1e-9;
        form->plane_count += is_face;
        /* A box's face has four such triangles, which cover it twice. */
        form->size += is_face ? fabs(plane[3]) / (count == 8 ? 12 : 6) : 0;
      }
    }
}

static void make_round(model *form) {
  const double tube = (1 - form->inner) / 2;
  form->size = form->axes == 1                  ? 2
               : form->axes == 2                ? M_PI * (1 - pow(form->inner, 2))
               : form->kind == STREW_FILL_TORUS ? 2 * M_PI * M_PI * (1 - tube) * tube * tube
                                                : 4 * M_PI / 3;
  const int count = form->axes == 1 ? 2 : form->axes == 2 ? 64 : 300;
  for (int index = 0; index < count; index++) {
    const double turn = 2 * M_PI * index / count;
    const double spiral = 2.39996323 * index;
    const double z = 1 - (2.0 * index + 1) / count;
    const double out = 1 - tube + tube * cos(spiral);
    if (form->axes < 3)
      add_probe(form, cos(turn), form->axes == 2 ? sin(turn) : 0, 0);
    else if (form->kind == STREW_FILL_TORUS)
      add_probe(form, out * cos(turn), out * sin(turn), tube * sin(spiral));
    else
      add_probe(form, sqrt(1 - z * z) * cos(spiral), sqrt(1 - z * z) * sin(spiral), z);
    if (form->kind == STREW_FILL_RING)
      add_probe(form, form->inner * cos(turn), form->inner * sin(turn), 0);
  }
}

/* Every key that the shape takes is given. */
static void make_model(strew_context *context, const strew_fill_shape *shape, int axes,
                       model *form) {
  *form = (model){.kind = shape->kind, .axes = axes, .inner = shape->inner_ratio};
  add_corners(context, shape->hull ? shape->hull : shape->polygon, form);
  const int regular = shape->sides * (shape->kind == STREW_FILL_STAR ? 2 : 1);
  for (; form->corner_count < regular; form->corner_count++) {
    const double angle = 2 * M_PI * form->corner_count / regular;
    const double out = form->corner_count % 2 && shape->inner_ratio > 0 ? shape->inner_ratio : 1;
    form->corners[form->corner_count][0] = -out * sin(angle);
    form->corners[form->corner_count][1] = out * cos(angle);
  }
  for (int corner = 0; shape->aspect.count && corner < 1 << axes; corner++, form->corner_count++)
    for (int axis = 0; axis < axes; axis++)
      form->corners[corner][axis] =
          ((corner ^ (corner >> 1)) >> axis & 1) * shape->aspect.values[axis];
  form->outer_count = form->corner_count;
  add_corners(context, shape->holes, form);
  if (!form->corner_count)
    make_round(form);
  else if (axes == 2)
    finish_polygon(form);
  else
    finish_hull(form);
}

static bool model_holds(const model *form, const double *point) {
  const double out = sqrt(dot(point, point));
  const double tube = (1 - form->inner) / 2;
  if (out > 1)
    return false;
  if (form->kind == STREW_FILL_TORUS)
    return hypot(hypot(point[0], point[1]) - (1 - tube), point[2]) < tube;
  if (!form->corner_count)
    return out >= form->inner;
  for (int index = 0; index < form->plane_count; index++)
    if (dot(form->planes[index], point) / form->planes[index][3] > 1)
      return false;
  bool is_inside = form->axes == 3;
  for (int corner = 0; form->axes == 2 && corner < form->corner_count; corner++) {
    const double *a = form->corners[corner], *b = form->corners[next_corner(form, corner)];
    is_inside ^= (a[0] > point[0]) != (b[0] > point[0]) &&
                 point[1] < a[1] + (b[1] - a[1]) * (point[0] - a[0]) / (b[0] - a[0]);
  }
  return is_inside;
}

void turn_piece(piece *own, const double *turn) {
  const double half = turn[0] * M_PI / 360;
  const double flat[4] = {0, 0, sin(half), cos(half)};
  const double *q = own->model->axes == 3 ? turn : flat;
  const double square = dot(q, q) + q[3] * q[3];
  for (int x = 0, y = 1, z = 2; x < 3; x++, y = z, z = (z + 1) % 3) {
    own->frame[x][x] = 1 - 2 * (q[y] * q[y] + q[z] * q[z]) / square;
    own->frame[x][y] = 2 * (q[x] * q[y] + q[z] * q[3]) / square;
    own->frame[x][z] = 2 * (q[x] * q[z] - q[y] * q[3]) / square;
  }
}

static void place_probe(const piece *own, int probe, const double *centre, double *point) {
  const double *at = own->model->probes[probe];
  for (int axis = 0; axis < 3; axis++)
    point[axis] =
        centre[axis] + own->radius * (at[0] * own->frame[0][axis] + at[1] * own->frame[1][axis] +
                                      at[2] * own->frame[2][axis]);
}

static void find_offset(const strew_domain *domain, const double *from, const double *to,
                        double *offset) {
  for (int axis = 0; axis < 3; axis++) {
    offset[axis] = to[axis] - from[axis];
    if (domain->periodic && axis < domain->size.count)
      offset[axis] = remainder(offset[axis], domain->size.values[axis]);
  }
}

/* The point is from its centre. */
static bool piece_holds(const piece *own, const double *point) {
  return dot(point, point) < own->radius * own->radius &&
         model_holds(own->model, (double[]){dot(point, own->frame[0]) / own->radius,
                                            dot(point, own->frame[1]) / own->radius,
                                            dot(point, own->frame[2]) / own->radius});
}

/* `offset` leads from the other's centre to its own. */
static bool pokes(const piece *own, const piece *other, const double *offset) {
  for (int probe = 0; probe < own->model->probe_count; probe++) {
    double point[3];
    place_probe(own, probe, offset, point);
    if (piece_holds(other, point))
      return true;
  }
  return false;
}

static bool is_in_domain(const layout *all, const piece *own) {
  const strew_domain *domain = all->domain;
  for (int probe = 0; probe < own->model->probe_count; probe++) {
    double point[3];
    place_probe(own, probe, own->at, point);
    for (int axis = 0; axis < 3 && axis < domain->size.count; axis++) {
      const double size = domain->size.values[axis];
      const double within =
          (domain->periodic ? own->at : point)[axis] - domain->origin.values[axis];
      if (within < 0 || within >= size)
        return false;
      point[axis] -= domain->periodic ? size * floor(point[axis] / size) : 0;
    }
    if (all->is_inside && !all->is_inside(point))
      return false;
  }
  return true;
}

const piece *piece_at(const layout *all, const double *point) {
  for (const piece *own = all->pieces; own < all->pieces + all->count; own++) {
    double offset[3];
    find_offset(all->domain, own->at, point, offset);
    if (piece_holds(own, offset))
      return own;
  }
  return NULL;
}

bool piece_fits(const layout *all, const piece *own, size_t count) {
  for (const piece *other = all->pieces; other < all->pieces + count; other++) {
    double offset[3];
    find_offset(all->domain, other->at, own->at, offset);
    const double touching = own->radius + other->radius;
    if (dot(offset, offset) < touching * touching &&
        ((own->model->kind == STREW_FILL_BALL && other->model->kind == STREW_FILL_BALL) ||
         pokes(own, other, offset) ||
         pokes(other, own, (double[]){-offset[0], -offset[1], -offset[2]})))
      return false;
  }
  return is_in_domain(all, own);
}

void read_layout(strew_context *context, const strew_fill_params *params,
                 const strew_points *points, layout *all) {
  const int axes = all->domain->size.count;
  for (size_t index = 0; index < params->shape_count; index++)
    make_model(context, params->shapes + index, axes, all->models + index);
  const size_t width = (size_t)strew_result_dimensions(points);
  const double *radii = strew_result_values(context, points, "radius");
  const uint32_t *shapes = strew_result_values(context, points, "shape");
  const void *rotations = strew_result_values(context, points, "rotation");
  all->count = strew_result_count(points);
  all->pieces = calloc(all->count, sizeof *all->pieces);
  for (size_t index = 0; index < all->count; index++) {
    piece *own = all->pieces + index;
    *own = (piece){.model = all->models + shapes[index], .radius = radii[index]};
    memcpy(own->at, strew_result_positions(context, points) + width * index, 8 * width);
    double turn[4];
    for (size_t part = 0; part < 4; part++)
      turn[part] = axes == 3 ? ((const float *)rotations)[4 * index + part]
                             : ((const double *)rotations)[index];
    turn_piece(own, turn);
  }
}

strew_domain box_of(double x, double y, double z) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){z > 0 ? 3 : y > 0 ? 2 : 1, {x, y, z}};
  return domain;
}

strew_fill_shape shape_of(strew_fill_kind kind) {
  strew_fill_shape shape = strew_fill_shape_defaults();
  shape.kind = kind;
  shape.sides = kind == STREW_FILL_STAR ? 5 : 0;
  shape.inner_ratio =
      kind == STREW_FILL_STAR || kind == STREW_FILL_RING || kind == STREW_FILL_TORUS ? 0.5 : 0;
  return shape;
}

strew_points *must_fill(strew_context *context, const strew_domain *domain,
                        const strew_fill_params *params) {
  strew_points *points = NULL;
  assert_ok(context, strew_fill(context, domain, params, &points));
  return points;
}

double figure_of(strew_context *context, const char *name) {
  const strew_step_report *report = strew_last_report(context);
  for (size_t index = 0; index < report->figure_count; index++)
    if (!strcmp(report->figures[index].name, name))
      return report->figures[index].value;
  return NAN;
}

strew_points *points_of(strew_context *context, int dimensions, size_t count,
                        const double *positions) {
  strew_points *points = NULL;
  assert_ok(context, strew_points_create(context, dimensions, count, positions, &points));
  return points;
}

strew_fill_params mixture(strew_context *context, int axes, strew_fill_shape shapes[4]) {
  shapes[0] = shape_of(STREW_FILL_BALL);
  shapes[1] = shape_of(axes == 2 ? STREW_FILL_RING : STREW_FILL_TORUS);
  shapes[2] = shape_of(axes == 2 ? STREW_FILL_STAR : STREW_FILL_BOX);
  shapes[3] = shape_of(axes == 2 ? STREW_FILL_POLYGON : STREW_FILL_HULL);
  if (axes == 2) {
    shapes[3].polygon = points_of(context, 2, 5, (double[]){0, 0, 6, 0, 6, 6, 3, 4, 0, 6});
    shapes[3].holes = points_of(context, 2, 4, (double[]){1, 1, 1, 3, 5, 3, 5, 1});
  } else {
    shapes[2].aspect = (strew_numbers){3, {1, 2, 3}};
    shapes[3].hull = points_of(context, 3, 4, (double[]){0, 0, 0, 3, 0, 1, 0, 2, 0, 1, 1, 3});
  }
  strew_fill_params params = strew_fill_defaults();
  params.shapes = shapes;
  params.shape_count = axes == 1 ? 1 : 4;
  params.rotate = true;
  params.offset = 30;
  params.count = 400;
  return params;
}

void free_mixture(const strew_fill_shape shapes[4]) {
  strew_result_free((strew_result *)shapes[3].polygon);
  strew_result_free((strew_result *)shapes[3].holes);
  strew_result_free((strew_result *)shapes[3].hull);
}
