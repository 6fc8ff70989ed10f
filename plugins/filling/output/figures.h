/* A filling's shapes on the host, each with its outline, pose and colour. */
#ifndef STREW_FILLING_FIGURES_H
#define STREW_FILLING_FIGURES_H

#include "common/angles.h"
#include "filling/filling.h"

typedef struct strew_figure_pose {
  const strew_fill_outline *outline;
  strew_vector at; /* In 2D, z is the point's height, or 0. */
  double radius;
  strew_turn turn;     /* In 2D. */
  float quaternion[4]; /* In 2D too. */
  double along;        /* On a curve. */
  uint32_t color;      /* Red in the lowest byte. */
  uint32_t order;
} strew_figure_pose;

typedef struct strew_figures {
  strew_filling filling;
  const strew_figure_pose *poses;
  size_t count;
  bool has_own_colors;
  bool is_straight;      /* It fills a 1D domain. */
  double extent;         /* The longest side of the box, or around the curve. */
  double fineness;       /* Below 1, curved shapes get fewer triangles. */
  double segment_radius; /* Half the width that segments are drawn with. */
} strew_figures;

/* Shapes without a colour get one by size. Those without a finite height are left out. */
strew_figures strew_job_figures(strew_job *job, const strew_result *result);

/* Where a point of a flat outline lies. */
static inline strew_vector strew_figure_place(const strew_figure_pose *pose, strew_vector own) {
  const strew_turn turn = pose->turn;
  return strew_plus(pose->at,
                    strew_times((strew_vector){own.x * turn.cosine - own.y * turn.sine,
                                               own.x * turn.sine + own.y * turn.cosine, own.z},
                                pose->radius));
}

/* Calls `visit` with a flat shape, and with each of its images that may show in a periodic box. */
void strew_each_image(const strew_figures *figures, const strew_figure_pose *pose,
                      void (*visit)(void *user, const strew_figure_pose *image), void *user);

/* A place on a curve, and the way that it runs there. That turns smoothly through its corners, and
 * is longer than 1 by as much as a mitre there is wider than the line. */
typedef struct strew_station {
  strew_vector at, way;
} strew_station;

/* A segment's ends and the curve's corners between them. `stations` has room for the curve's
 * corners and two more. Returns how many. */
size_t strew_segment_stations(const strew_figures *figures, const strew_figure_pose *pose,
                              strew_station *stations);

#endif
