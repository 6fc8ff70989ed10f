/* A launch of few calls may be over before a team has started, or may take a millisecond. Only the
 * kernel's earlier launches can tell: its pace is one thread's seconds per call, or 0 at first. */
#ifndef STREW_OPENMP_PACE_H
#define STREW_OPENMP_PACE_H

#include <stdbool.h>

enum { FEW_CALLS = 4096, MOST_PACES = 256 };

/* Starting a team, and moving cache lines to it, is not earned back in less. */
#define LEAST_TEAM_SECONDS 20e-6

static inline bool pace_is_short(float pace, double calls) {
  return pace > 0 && pace * calls < LEAST_TEAM_SECONDS;
}

static inline void pace_learn(float *pace, double calls, double seconds) {
  /* One interrupt must not make a kernel look slow. */
  const double cautious = *pace > 0 && seconds < 8 * LEAST_TEAM_SECONDS ? 1.2 * *pace : 1;
  *pace = (float)(seconds / calls < cautious ? seconds / calls : cautious);
}

#endif
