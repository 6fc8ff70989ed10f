#include "hop.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "jobs.h"

enum { HOPS = 200000 };

static atomic_int ball;

static void *play(void *side) {
  for (int hop = side != NULL; hop < HOPS; hop += 2) {
    while (ball != hop) {
    }
    ball = hop + 1;
  }
  return NULL;
}

double bench_hop_seconds(void) {
  pthread_t other;
  ball = 0;
  if (sysconf(_SC_NPROCESSORS_ONLN) < 2 || pthread_create(&other, NULL, play, &ball))
    return NAN;
  const double start = bench_now();
  play(NULL);
  pthread_join(other, NULL);
  return (bench_now() - start) / HOPS;
}
