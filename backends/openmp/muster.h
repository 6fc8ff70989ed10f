/* OpenMP runtimes end the process when they cannot start a thread, and wait for ever for threads
 * that fork() has left behind. So a team is only as large as is known to be possible. */
#ifndef STREW_OPENMP_MUSTER_H
#define STREW_OPENMP_MUSTER_H

/* How many of `wanted` threads the calling thread's next parallel region may have. At least 1. */
int strew_muster_team(int wanted);

#endif
