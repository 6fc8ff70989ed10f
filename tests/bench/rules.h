/* How each step grows with its work, and how it fares on two threads and on OpenCL. */
#ifndef STREW_BENCH_RULES_H
#define STREW_BENCH_RULES_H

/* `names` ends with NULL. If it has no step's name, all steps are timed. */
void bench_rules(char *const *names);

#endif
