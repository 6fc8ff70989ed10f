#include "host.h"

#include <math.h>

int strew_integer_exponent(const double low[3], const double high[3]) {
  double half_extent = 0;
  for (int axis = 0; axis < 3; axis++)
    half_extent = fmax(half_extent, high[axis] / 2 - low[axis] / 2);
  return half_extent > 0 ? SPOT_BITS - 2 - ilogb(half_extent) : 0;
}

/* Scales before it subtracts, so that nothing is rounded but bits below the last. */
int64_t strew_to_integer(double value, double low, int exponent) {
  if (value == low)
    return 0;
  const double scaled = ldexp(value, exponent);
  const double start = ldexp(low, exponent);
  if (fabs(start) > 0x1p62)
    return (int64_t)(scaled - start);
  return llrint(scaled) - llrint(start);
}

void strew_report_duplicates(strew_job *job, size_t count) {
  strew_job_figure(job, "duplicates", (double)count);
  if (count)
    strew_log(strew_job_context(job), STREW_LOG_WARNING,
              "triangulate: %zu duplicate point%s; the first at each place is the vertex", count,
              count == 1 ? "" : "s");
}

size_t strew_run_qhull(strew_job *job, const char *options, int dimensions, size_t count,
                       coordT *coordinates, size_t (*copy)(qhT *qh, void *user), void *user) {
  qhT *qh = strew_job_allocate(job, 1, sizeof *qh);
  char unread[256];
  FILE *messages = qh ? fmemopen(unread, sizeof unread, "w") : NULL;
  if (!messages)
    return 0;
  char command[64];
  snprintf(command, sizeof command, "qhull d Qbb Pp %s", options);
  qh_zero(qh, messages);
  const int error =
      qh_new_qhull(qh, dimensions, (int)count, coordinates, False, command, NULL, messages);
  const size_t copied = error ? 0 : copy(qh, user);
  int blocks_left = 0;
  int bytes_left = 0;
  qh_freeqhull(qh, !qh_ALL);
  qh_memfreeshort(qh, &blocks_left, &bytes_left);
  fclose(messages);
  return copied;
}
