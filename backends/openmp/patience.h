/* A team ends with its slowest thread, and on a busy machine that is one which has lost its core
 * for milliseconds, while the others spin. A step of many short launches would pay that for each.
 * So after such a stall, and for a while, a launch calls the team only once it has proved long. */
#ifndef STREW_OPENMP_PATIENCE_H
#define STREW_OPENMP_PATIENCE_H

typedef struct patience {
  double seconds, until;
} patience;

/* How long a launch that starts at `now` should work alone. */
static inline double patience_at(const patience *own, double now) {
  return now < own->until ? own->seconds : 0;
}

/* `stall` is the time lost to starting the team and waiting for it. */
static inline void patience_learn(patience *own, double now, double stall) {
  /* Waking a sleeping thread takes less than the least. Beyond the most, the process was stopped.
   */
  const double least = 3e-4, most = 2e-2;
  if (stall < least)
    return;
  stall = stall < most ? stall : most;
  /* Trying the team again then costs a twentieth of the time at worst. */
  *own = (patience){2 * stall, now + 20 * stall};
}

#endif
