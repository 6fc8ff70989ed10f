/* The stages of `simplify`. Each returns whether the job is still well. */
#ifndef STREW_SIMPLIFY_STAGES_H
#define STREW_SIMPLIFY_STAGES_H

#include "ground.h"
#include "mesh.h"

/* What is asked for. */
typedef struct tin_goal {
  double max_error;
  u32 most_vertices;
  double least_sine;  /* Of any angle; 0 if slivers may stay. */
  double cell_height; /* Over its width. */
} tin_goal;

/* outline.c: the mesh of fewest vertices that covers every half of a cell whose three corners have
 * data. `strays` counts the samples that have data but are in no such half. */
bool strew_tin_outline(strew_tin *tin, const strew_ground *ground, size_t *strays);

/* greedy.c: adds the samples of the largest errors until the goal's error or budget is reached. */
bool strew_tin_refine(strew_tin *tin, const strew_ground *ground, const tin_goal *goal);

/* Triangles whose worst sites are to be added, by columns of tiles from the west. */
typedef struct tin_round {
  const u32 *list;
  size_t count;
  u32 tile_bits;
} tin_round;

/* bands.c: what is needed to add sites on several threads. */
typedef struct tin_bands {
  tin_list vacant; /* Places among the triangles that hold none. */
  tin_list left;
} tin_bands;

/* Adds most sites of a large round, and leaves the others in it. */
bool strew_tin_add_in_bands(strew_tin *tin, tin_bands *bands, tin_round *round);

/* Moves the last triangles, which have been searched, into the vacant places. */
void strew_tin_close_up(strew_tin *tin, const tin_bands *bands);

/* search.c: gives each changed triangle its error, its worst site and its bound. */
bool strew_tin_search(strew_tin *tin, const strew_ground *ground, double max_error);

/* exact.c: a triangle's errors, from the grid's own heights. */
typedef struct tin_verdict {
  double error; /* The largest, rounded. */
  u32 site;     /* Where it is. If any error passes the limit, this one does. */
  bool is_over; /* Whether one passes it, without rounding. */
} tin_verdict;

/* The job, if there is one, can cancel it. */
tin_verdict strew_tin_judge(strew_job *job, const strew_ground *ground, const u32 corners[3],
                            double limit);

/* Whether the error at one site of the triangle passes the limit. */
bool strew_tin_is_over(const strew_ground *ground, const u32 corners[3], u32 site, double limit);

/* The largest error of a mesh that has been searched. */
double strew_tin_error(const strew_tin *tin, const strew_ground *ground, double max_error);

/* angles.c: what is needed to mend slivers, and to take a mending back. */
typedef struct tin_mender {
  strew_tin *tin;
  const strew_ground *ground;
  const tin_goal *goal;
  tin_list suspects; /* Triangles that may be slivers. */
  tin_list journal;  /* Triangles as they were, each after its number. */
} tin_mender;

/* Adds vertices until no triangle is a sliver, whatever the budget. */
bool strew_tin_mend_all(tin_mender *mender);

/* Adds a triangle's worst site, and mends the slivers that it makes. If that passes the budget it
 * takes all of them back and returns false. */
bool strew_tin_add_neatly(tin_mender *mender, u32 triangle);

/* output.c: the mesh as a result. It uses up `tin`. */
strew_mesh *strew_tin_result(strew_tin *tin, const strew_ground *ground, const strew_grid *grid);

#endif
