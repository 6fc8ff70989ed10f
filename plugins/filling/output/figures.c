#include "figures.h"

#include "common/colors.h"
#include "common/surface.h"

/* The ramp ends where a shape's size has halved this often, whatever the count. */
#define USUAL_RAMP "#1d3557,#277da1,#43aa8b,#f9c74f,#f3722c,#b5232b"
#define RAMP_HALVINGS 12.0

enum { RAMP_SHADES = 4096 };

typedef struct columns {
  strew_values radii, shapes, rotations, levels, orders, ways;
  uint32_t ramp[RAMP_SHADES];
} columns;

static double value_or(const strew_values *values, size_t element, double otherwise) {
  return values->data ? strew_value_at(values, element, 0) : otherwise;
}

static bool read_turn(const strew_values *rotations, size_t element, strew_figure_pose *pose) {
  pose->turn = (strew_turn){1, 0};
  if (rotations->data && rotations->components == 4) {
    double square = 0;
    for (size_t part = 0; part < 4; part++) {
      const double value = strew_value_at(rotations, element, part);
      pose->quaternion[part] = fabs(value) < 2 ? (float)value : 2;
      square += value * value;
    }
    return fabs(square - 1) < 1e-3;
  }
  const double degrees = value_or(rotations, element, 0);
  const strew_turn half =
      isfinite(degrees) && degrees != 0 ? strew_turn_by(degrees / 2) : pose->turn;
  pose->turn =
      (strew_turn){half.cosine * half.cosine - half.sine * half.sine, 2 * half.sine * half.cosine};
  pose->quaternion[2] = (float)half.sine;
  pose->quaternion[3] = (float)half.cosine;
  return isfinite(degrees);
}

/* A caller may have replaced the attributes, so nothing is taken on trust. */
static bool read_pose(const strew_figures *figures, const columns *own,
                      const strew_surface *surface, size_t vertex, strew_figure_pose *pose) {
  const strew_filling_head *head = &figures->filling.head;
  const size_t element = strew_surface_element(surface, vertex);
  double position[3];
  strew_surface_position(surface, vertex, position);
  const double shape = value_or(&own->shapes, element, -1);
  const double order = value_or(&own->orders, element, 0);
  pose->at = strew_vector_at(position);
  pose->radius = value_or(&own->radii, element, 0);
  pose->along = value_or(&own->ways, element, 0);
  pose->order = order > 0 && order < UINT32_MAX ? (uint32_t)order : 0;
  const double shade = value_or(&own->levels, element, 0) * head->axes / RAMP_HALVINGS;
  pose->color = own->ramp[shade > 0 ? (size_t)(fmin(shade, 1) * (RAMP_SHADES - 1)) : 0];
  for (size_t channel = 0; surface->colors.data && channel < 4; channel++)
    pose->color = pose->color >> 8 |
                  (uint32_t)strew_level_to_byte(strew_level_at(&surface->colors, element, channel))
                      << 24;
  if (!(shape >= 0 && shape < head->outline_count))
    return false;
  pose->outline = figures->filling.outlines + (size_t)shape;
  return pose->radius > 0 && pose->radius <= 2 * strew_length(strew_vector_at(head->size)) &&
         isfinite(pose->along) && read_turn(&own->rotations, element, pose);
}

static void measure(strew_figures *figures) {
  strew_filling *filling = &figures->filling;
  const double *size = filling->head.size;
  figures->extent = fmax(fmax(size[0], size[1]), size[2]);
  figures->segment_radius = figures->extent / 25;
  if (filling->curve) {
    strew_vector low, high;
    strew_curve_bounds(filling, &low, &high);
    figures->extent = fmax(fmax(high.x - low.x, high.y - low.y), high.z - low.z);
    figures->segment_radius =
        fmin(figures->extent / 40, figures->extent * figures->extent / size[0] / 4);
  }
  figures->is_straight = filling->head.axes == 1 && !filling->curve;
}

strew_figures strew_job_figures(strew_job *job, const strew_result *result) {
  strew_figures figures = {.filling = strew_job_filling(job, result), .fineness = 1};
  measure(&figures);
  strew_surface surface;
  strew_ramp ramp;
  columns *own = strew_job_allocate(job, 1, sizeof *own);
  if (!own || !strew_surface_of(job, result, &surface) ||
      !strew_job_check(job, strew_ramp_parse(strew_job_context(job), USUAL_RAMP, &ramp)))
    return (strew_figures){0};
  strew_ramp_tabulate(&ramp, own->ramp, RAMP_SHADES);
  own->radii = strew_values_of(job, result, "radius");
  own->shapes = strew_values_of(job, result, "shape");
  own->rotations = strew_values_of(job, result, "rotation");
  own->levels = strew_values_of(job, result, "level");
  own->orders = strew_values_of(job, result, "order");
  own->ways = strew_values_of(job, result, "along");
  strew_figure_pose *poses = strew_job_allocate(job, surface.vertex_count, sizeof *poses);
  for (size_t vertex = 0; poses && vertex < surface.vertex_count; vertex++)
    if (!read_pose(&figures, own, &surface, vertex, poses + vertex)) {
      strew_job_fail(job, STREW_ERROR_INPUT,
                     "point %zu has a shape, radius or rotation that fill cannot have given it",
                     strew_surface_element(&surface, vertex));
      break;
    }
  figures.poses = poses;
  figures.count = surface.vertex_count;
  figures.has_own_colors = surface.colors.data != NULL;
  return strew_job_ok(job) ? figures : (strew_figures){0};
}

void strew_each_image(const strew_figures *figures, const strew_figure_pose *pose,
                      void (*visit)(void *user, const strew_figure_pose *image), void *user) {
  const strew_filling_head *head = &figures->filling.head;
  const bool wraps = head->is_periodic && (head->axes == 2 || figures->is_straight);
  const double within[2] = {pose->at.x - head->low[0], pose->at.y - head->low[1]};
  int first[2] = {0, 0};
  int last[2] = {0, 0};
  for (uint32_t axis = 0; wraps && axis < 2 && axis < head->axes; axis++) {
    first[axis] = within[axis] + pose->radius > head->size[axis] ? -1 : 0;
    last[axis] = within[axis] < pose->radius;
  }
  for (int row = first[1]; row <= last[1]; row++)
    for (int column = first[0]; column <= last[0]; column++) {
      strew_figure_pose image = *pose;
      image.at.x += column * head->size[0];
      image.at.y += row * head->size[1];
      visit(user, &image);
    }
}

static strew_vector way_of(const strew_filling *filling, size_t stretch) {
  return strew_unit(strew_minus(filling->curve[stretch + 1].at, filling->curve[stretch].at));
}

static strew_vector way_at_corner(const strew_filling *filling, size_t corner) {
  const size_t last = filling->head.curve_count - 2;
  const bool wraps = filling->head.is_periodic;
  const size_t before = corner ? corner - 1 : wraps ? last : 0;
  const size_t after = corner <= last ? corner : wraps ? 0 : last;
  const strew_vector in = way_of(filling, before), out = way_of(filling, after);
  return strew_times(strew_plus(in, out), 1 / fmax(1 + strew_dot_product(in, out), 0.5));
}

static strew_station station_at(const strew_filling *filling, size_t stretch, double along) {
  const strew_waypoint *from = filling->curve + stretch;
  const double share = (along - from->along) / (from[1].along - from->along);
  const strew_vector way = strew_plus(strew_times(way_at_corner(filling, stretch), 1 - share),
                                      strew_times(way_at_corner(filling, stretch + 1), share));
  return (strew_station){
      strew_plus(from->at, strew_times(strew_minus(from[1].at, from->at), share)),
      strew_length(way) > 1e-6 ? way : way_of(filling, stretch)};
}

size_t strew_segment_stations(const strew_figures *figures, const strew_figure_pose *pose,
                              strew_station *stations) {
  const strew_filling *filling = &figures->filling;
  if (figures->is_straight) {
    for (int end = 0; end < 2; end++)
      stations[end] = (strew_station){
          {pose->at.x + (end ? pose->radius : -pose->radius), pose->at.y, pose->at.z}, {1, 0, 0}};
    return 2;
  }
  const double length = filling->head.size[0];
  const bool wraps = filling->head.is_periodic;
  double start = pose->along - pose->radius;
  start += wraps && start < 0 ? length : 0;
  double end = start + 2 * pose->radius;
  size_t stretch = strew_curve_stretch(filling, start);
  size_t count = 0;
  stations[count++] = station_at(filling, stretch, start);
  while (filling->curve[stretch + 1].along < end && count <= filling->head.curve_count &&
         (wraps || stretch + 2 < filling->head.curve_count)) {
    stations[count++] = station_at(filling, stretch, filling->curve[stretch + 1].along);
    if (++stretch + 1 == filling->head.curve_count) {
      stretch = 0;
      end -= length;
    }
  }
  stations[count++] = station_at(filling, stretch, end);
  return count;
}
