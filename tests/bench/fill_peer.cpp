#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "peers.h"

namespace {

struct Disc {
  double x, y, radius;
};

/* SplitMix64. */
double next_share(uint64_t &state) {
  uint64_t mixed = state += 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
  mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
  return static_cast<double>((mixed ^ mixed >> 31) >> 11) * 0x1p-53;
}

bool is_clear(const Disc &own, const std::vector<Disc> &earlier) {
  return std::none_of(earlier.begin(), earlier.end(), [own](const Disc &other) {
    const double x = own.x - other.x, y = own.y - other.y, apart = own.radius + other.radius;
    return x * x + y * y < apart * apart;
  });
}

} // namespace

double peer_fill(size_t count) {
  const double series = 2.931949; /* zeta(1.3) - 1 */
  std::vector<Disc> discs;
  uint64_t state = 1;
  double filled = 0;
  while (discs.size() < count) {
    const double area = std::pow(static_cast<double>(discs.size() + 2), -1.3) / series;
    Disc trial{0, 0, std::sqrt(area / M_PI)};
    do {
      trial.x = trial.radius + next_share(state) * (1 - 2 * trial.radius);
      trial.y = trial.radius + next_share(state) * (1 - 2 * trial.radius);
    } while (!is_clear(trial, discs));
    discs.push_back(trial);
    filled += area;
  }
  return filled;
}
