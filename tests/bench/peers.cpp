#include "peers.h"

#define STB_PERLIN_IMPLEMENTATION
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_triangulation_3.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <array>
#include <cstdint>
#include <stb/stb_perlin.h>
#include <vector>

namespace {

using geometry = CGAL::Exact_predicates_inexact_constructions_kernel;

// After "Fast Poisson Disk Sampling in Arbitrary Dimensions" by Robert Bridson.
template <int axes> class bridson_sampler {
public:
  using point = std::array<float, axes>;

  bridson_sampler(float side, float distance)
      : side(side), distance(distance), cells_per_unit(std::sqrt(float{axes}) / distance),
        stride(static_cast<long>(side * cells_per_unit) + 1 + 2 * margin),
        owners(stride * stride * (axes == 3 ? stride : 1)) {}

  std::vector<point> run() {
    point middle;
    middle.fill(side / 2);
    accept(middle);
    while (!frontier.empty()) {
      const size_t chosen = (random_bits() >> 32) * frontier.size() >> 32;
      if (!grow_from(points[frontier[chosen]])) {
        frontier[chosen] = frontier.back();
        frontier.pop_back();
      }
    }
    return std::move(points);
  }

private:
  static constexpr long margin = 2;
  const float side, distance, cells_per_unit;
  const long stride;
  std::vector<uint32_t> owners; // Per cell, 1 more than its point's index.
  std::vector<uint32_t> frontier;
  std::vector<point> points;
  uint64_t state = 88172645463325252U;

  uint64_t random_bits() {
    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
  }

  uint32_t *cell_of(point spot) {
    long index = 0;
    for (const float along : spot)
      index = index * stride + static_cast<long>(along * cells_per_unit) + margin;
    return &owners[index];
  }

  void accept(point spot) {
    frontier.push_back(points.size());
    points.push_back(spot);
    *cell_of(spot) = points.size();
  }

  bool is_clear_of(const uint32_t *layer, point spot) {
    for (long row = -margin; row <= margin; row++) {
      for (long column = -margin; column <= margin; column++) {
        const uint32_t owner = layer[row * stride + column];
        if (!owner)
          continue;
        float squared = 0;
        for (int axis = 0; axis < axes; axis++)
          squared +=
              (points[owner - 1][axis] - spot[axis]) * (points[owner - 1][axis] - spot[axis]);
        if (squared < distance * distance)
          return false;
      }
    }
    return true;
  }

  bool has_room(point spot) {
    for (const float along : spot)
      if (along < 0 || along >= side)
        return false;
    const uint32_t *cell = cell_of(spot);
    if (*cell)
      return false;
    const long depth = axes == 3 ? margin : 0;
    for (long layer = -depth; layer <= depth; layer++)
      if (!is_clear_of(cell + layer * stride * stride, spot))
        return false;
    return true;
  }

  bool grow_from(point centre) {
    for (int tries = 0; tries < 30;) {
      const uint64_t bits = random_bits();
      point spot;
      float squared = 0;
      for (int axis = 0; axis < axes; axis++) {
        const float step = static_cast<float>(static_cast<int32_t>(bits >> 16 * axis)) * 0x1p-30F;
        spot[axis] = centre[axis] + step * distance;
        squared += step * step;
      }
      if (squared < 1 || squared > 4)
        continue;
      if (has_room(spot)) {
        accept(spot);
        return true;
      }
      tries++;
    }
    return false;
  }
};

float octaves_at(float x, float y, float z, float frequency) {
  return stb_perlin_fbm_noise3(x * frequency, y * frequency, z * frequency, 2, 0.5F, 8);
}

size_t triangle_count(const std::vector<geometry::Point_2> &points) {
  return CGAL::Delaunay_triangulation_2<geometry>(points.begin(), points.end()).number_of_faces();
}

} // namespace

size_t peer_bridson(double side, double distance) {
  return bridson_sampler<2>(side, distance).run().size();
}

size_t peer_bridson_in_space(double side, double distance) {
  return bridson_sampler<3>(side, distance).run().size();
}

double peer_perlin_points(const double *positions, size_t count, double wavelength) {
  float sum = 0;
  for (const double *at = positions; at < positions + 3 * count; at += 3)
    sum += octaves_at(at[0], at[1], at[2], 1 / wavelength);
  return sum;
}

double peer_perlin_grid(int side, double z, double wavelength) {
  float sum = 0;
  for (int row = 0; row < side; row++)
    for (int column = 0; column < side; column++)
      sum += octaves_at(column, row, z, 1 / wavelength);
  return sum;
}

size_t peer_delaunay(const double *positions, size_t count) {
  std::vector<geometry::Point_2> points;
  points.reserve(count);
  for (size_t index = 0; index < count; index++)
    points.emplace_back(positions[2 * index], positions[2 * index + 1]);
  return triangle_count(points);
}

size_t peer_tetrahedra(const double *positions, size_t count) {
  std::vector<geometry::Point_3> points;
  points.reserve(count);
  for (const double *at = positions; at < positions + 3 * count; at += 3)
    points.emplace_back(at[0], at[1], at[2]);
  return CGAL::Delaunay_triangulation_3<geometry>(points.begin(), points.end()).number_of_cells();
}

size_t peer_terrain(double side, double distance, double wavelength) {
  std::vector<geometry::Point_2> points;
  float sum = 0;
  for (const auto spot : bridson_sampler<2>(side, distance).run()) {
    sum += octaves_at(spot[0], spot[1], 0, 1 / wavelength);
    points.emplace_back(spot[0], spot[1]);
  }
  // Using every result keeps the optimiser from dropping the work.
  return triangle_count(points) && sum == sum ? points.size() : 0;
}
