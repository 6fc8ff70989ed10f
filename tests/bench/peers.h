/* The programs that strew is timed beside. Each runs on one thread. */
#ifndef STREW_BENCH_PEERS_H
#define STREW_BENCH_PEERS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Bridson's sampler with 30 tries, in a square or a cube. Returns the number of points. */
size_t peer_bridson(double side, double distance);
size_t peer_bridson_in_space(double side, double distance);

/* Eight octaves of stb_perlin, on 3D points or on a square grid. Both return the sum. */
double peer_perlin_points(const double *positions, size_t count, double wavelength);
double peer_perlin_grid(int side, double z, double wavelength);

/* CGAL's Delaunay triangulation. Returns the number of triangles. */
size_t peer_delaunay(const double *positions, size_t count);

/* The same in 3D. Returns the number of tetrahedra, with those outside the hull. */
size_t peer_tetrahedra(const double *positions, size_t count);

/* The three in a row. Returns the number of vertices. */
size_t peer_terrain(double side, double distance, double wavelength);

/* The centroid of each cell in a periodic unit cube, by voro++. Returns their sum. */
double peer_lloyd(const double *positions, size_t count);

/* Shier's filling with discs, c = 1.3 and an offset of 1: every trial is blind, and tested against
 * the earlier discs until one is hit. Returns the area filled. */
double peer_fill(size_t count);

#ifdef __cplusplus
}
#endif

#endif
