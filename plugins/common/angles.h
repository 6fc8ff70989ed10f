/* Sines and cosines whose last digits are the same on every machine, unlike the C library's. */
#ifndef STREW_ANGLES_H
#define STREW_ANGLES_H

#include "portable_math.h"

typedef struct strew_turn {
  double cosine, sine;
} strew_turn;

/* By Taylor's series. Right angles are exact. */
static inline strew_turn strew_turn_by(double degrees) {
  const double rest = remainder(degrees, 90);
  const double angle = rest * (STREW_PI / 180);
  strew_turn turn = {1, 1};
  for (int power = 20; power > 0; power -= 2) {
    turn.cosine = 1 - turn.cosine * angle * angle / (power * (power - 1));
    turn.sine = 1 - turn.sine * angle * angle / (power * (power + 1));
  }
  turn.sine *= angle;
  for (int quarter = (int)(remainder(degrees - rest, 360) / 90 + 4) % 4; quarter > 0; quarter--)
    turn = (strew_turn){0 - turn.sine, turn.cosine};
  return turn;
}

#endif
