/* How much memory this process may use. */
#include "runtime/context.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Infinite if the file is missing or says "max". */
static double number_in(const char *path) {
  char text[32] = "", *end = text;
  FILE *file = fopen(path, "re");
  const unsigned long long number =
      file && fgets(text, sizeof text, file) ? strtoull(text, &end, 10) : 0;
  if (file)
    fclose(file);
  return end > text ? (double)number : (double)INFINITY;
}

/* Every group above binds too. In a container only the topmost may be there to see. */
static double least_from(const char *mount, char *group, const char *name) {
  double least = INFINITY;
  for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
    char path[2 * PATH_MAX];
    *end = '\0';
    snprintf(path, sizeof path, "%s%s/%s", mount, group, name);
    least = fmin(least, number_in(path));
  }
  return least;
}

/* A line is "0::GROUP" in version 2, and "NUMBER:memory:GROUP" in version 1. */
static double control_group_limit(void) {
  double least = INFINITY;
  char line[PATH_MAX];
  FILE *groups = fopen("/proc/self/cgroup", "re");
  while (groups && fgets(line, sizeof line, groups)) {
    line[strcspn(line, "\n")] = '\0';
    char *old = strstr(line, ":memory:");
    if (old)
      least = fmin(least, least_from("/sys/fs/cgroup/memory", old + 8, "memory.limit_in_bytes"));
    else if (strncmp(line, "0::", 3) == 0)
      least = fmin(least, least_from("/sys/fs/cgroup", line + 3, "memory.max"));
  }
  if (groups)
    fclose(groups);
  return least;
}

double strew_memory_limit(void) {
  struct rlimit limits[3];
  /* Linux does not enforce the last, but batch systems state a job's share with it. */
  const bool are_known = getrlimit(RLIMIT_AS, &limits[0]) == 0 &&
                         getrlimit(RLIMIT_DATA, &limits[1]) == 0 &&
                         getrlimit(RLIMIT_RSS, &limits[2]) == 0;
  double least = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  for (size_t index = 0; are_known && index < 3; index++)
    least = fmin(least, (double)limits[index].rlim_cur);
  return fmin(least, control_group_limit());
}
