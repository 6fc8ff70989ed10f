#ifndef STREW_BENCH_HOP_H
#define STREW_BENCH_HOP_H

/* The seconds that a cache line takes from one thread to another. Between two chiplets it is
 * several times that within one, and short launches then gain little from a second thread. */
double bench_hop_seconds(void);

#endif
