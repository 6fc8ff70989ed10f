#include "solids.h"

enum { TUBE_SIDES = 16 };

static uint32_t add_hoop(strew_clay *clay, strew_station station, strew_vector side,
                         double radius) {
  const strew_vector up = strew_cross_product(strew_unit(station.way), side);
  const uint32_t first = (uint32_t)clay->vertex_count;
  for (int index = 0; index < TUBE_SIDES; index++) {
    const strew_turn turn = strew_turn_by(360.0 * index / TUBE_SIDES);
    strew_clay_vertex(clay,
                      strew_plus(station.at, strew_plus(strew_times(side, radius * turn.cosine),
                                                        strew_times(up, radius * turn.sine))),
                      0);
  }
  return first;
}

void strew_clay_tube(strew_clay *clay, const strew_station *stations, size_t count, double radius) {
  strew_vector side = {0, 0, 1};
  uint32_t before = 0;
  for (size_t index = 0; index < count; index++) {
    const strew_vector way = strew_unit(stations[index].way);
    /* Each hoop is turned as little as can be from the one before. */
    if (fabs(strew_dot_product(side, way)) > 0.999)
      side = fabs(way.x) < 0.7 ? (strew_vector){1, 0, 0} : (strew_vector){0, 1, 0};
    side = strew_unit(strew_minus(side, strew_times(way, strew_dot_product(side, way))));
    const uint32_t hoop = add_hoop(clay, stations[index], side, radius);
    for (uint32_t at = 0, next = 1; index && at < TUBE_SIDES; at++, next = (at + 1) % TUBE_SIDES) {
      strew_clay_triangle(clay, before + at, before + next, hoop + next);
      strew_clay_triangle(clay, before + at, hoop + next, hoop + at);
    }
    before = hoop;
    if (index && index + 1 < count)
      continue;
    const uint32_t lid = add_hoop(clay, stations[index], side, radius);
    for (uint32_t at = 2; at < TUBE_SIDES; at++)
      strew_clay_triangle(clay, lid, lid + at - (index != 0), lid + at - (index == 0));
  }
}
