/* A mesh between rounds of subdivision. */
#ifndef STREW_SUBDIVISION_NET_H
#define STREW_SUBDIVISION_NET_H

#include <strew/step.h>

#include "common/vectors.h"

typedef struct strew_net {
  size_t count, triangle_count;
  size_t width;      /* Of a row. */
  double *rows;      /* For each vertex x, y, z, and then all else that is interpolated. */
  uint32_t *sources; /* For each vertex, that of the input which gives it the rest. */
  uint32_t *triangles;
} strew_net;

static inline double *strew_net_row(const strew_net *net, size_t vertex) {
  return net->rows + vertex * net->width;
}

static inline double strew_net_distance(const strew_net *net, size_t from, size_t to) {
  return strew_length(strew_minus(strew_vector_at(strew_net_row(net, from)),
                                  strew_vector_at(strew_net_row(net, to))));
}

/* The row width for a mesh. */
size_t strew_net_width(const strew_mesh *mesh);

/* Returns false once the job has failed, as do the splits. */
bool strew_net_of(strew_job *job, const strew_mesh *mesh, bool joins_vertices, strew_net *net);

/* `input` is the mesh that the net came from. */
strew_mesh *strew_net_mesh(strew_job *job, const strew_net *net, const strew_mesh *input);

/* Halves the edges that are longer than `limit`: all of them if it is negative. */
bool strew_net_split_flat(strew_job *job, strew_net *net, double limit);

bool strew_net_split_smoothly(strew_job *job, strew_net *net);

#endif
