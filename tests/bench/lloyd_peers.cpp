#include <cmath>
#include <voro++/voro++.hh>

#include "peers.h"

double peer_lloyd(const double *positions, size_t count) {
  /* About five points a block. */
  const int blocks = static_cast<int>(std::cbrt(static_cast<double>(count) / 5));
  voro::container cube(0, 1, 0, 1, 0, 1, blocks, blocks, blocks, true, true, true, 8);
  for (size_t index = 0; index < count; index++)
    cube.put(static_cast<int>(index), positions[3 * index], positions[3 * index + 1],
             positions[3 * index + 2]);
  voro::c_loop_all points(cube);
  voro::voronoicell cell;
  double sum = 0;
  for (bool has_point = points.start(); has_point; has_point = points.inc()) {
    double x = 0, y = 0, z = 0;
    if (cube.compute_cell(cell, points))
      cell.centroid(x, y, z);
    sum += x + y + z;
  }
  return sum;
}
