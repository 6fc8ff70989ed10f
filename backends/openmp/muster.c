#include "muster.h"

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The runtime keeps the last team of each calling thread, whichever context asked for it. */
typedef struct kept_team {
  pid_t process;
  int wanted, size;
} kept_team;

typedef struct recruit {
  pthread_t thread;
  pthread_mutex_t *gate;
  long task;
} recruit;

static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_key_t team_key;
static bool has_key;
/* Room that one caller has found must not go to another. */
static pthread_mutex_t mustering = PTHREAD_MUTEX_INITIALIZER;

static void lock(void) { pthread_mutex_lock(&mustering); }
static void unlock(void) { pthread_mutex_unlock(&mustering); }

static void set_up(void) {
  has_key = !pthread_key_create(&team_key, free) && !pthread_atfork(lock, unlock, unlock);
}

/* 0 for the default. */
static size_t stack_bytes(void) {
  const char *text = getenv("OMP_STACKSIZE");
  char *unit = NULL;
  const size_t amount = text ? strtoul(text, &unit, 10) : 0;
  if (!amount)
    return 0;
  return amount << (strpbrk(unit, "gG")   ? 30
                    : strpbrk(unit, "mM") ? 20
                    : strpbrk(unit, "kK") ? 10
                    : strpbrk(unit, "bB") ? 0
                                          : 10);
}

static void *stand_by(void *user) {
  recruit *own = user;
#ifdef SYS_gettid
  own->task = syscall(SYS_gettid);
#endif
  pthread_mutex_lock(own->gate);
  pthread_mutex_unlock(own->gate);
  return NULL;
}

static void dismiss(const recruit *own) {
  pthread_join(own->thread, NULL);
#ifdef SYS_tgkill
  /* Linux counts a joined thread against its limits a little longer. Signal 0 only asks. */
  for (int turn = 0; turn < 10000 && !syscall(SYS_tgkill, getpid(), own->task, 0); turn++)
    sched_yield();
#endif
}

/* Starts up to `wanted` threads side by side, and ends them again. */
static int count_startable(int wanted) {
  recruit *recruits = calloc((size_t)wanted, sizeof *recruits);
  pthread_attr_t attributes;
  if (!recruits || pthread_attr_init(&attributes)) {
    free(recruits);
    return 0;
  }
  if (stack_bytes())
    pthread_attr_setstacksize(&attributes, stack_bytes());
  pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&gate);
  int count = 0;
  for (; count < wanted; count++) {
    recruits[count].gate = &gate;
    if (pthread_create(&recruits[count].thread, &attributes, stand_by, &recruits[count]))
      break;
  }
  pthread_mutex_unlock(&gate);
  for (int index = 0; index < count; index++)
    dismiss(&recruits[index]);
  pthread_mutex_destroy(&gate);
  pthread_attr_destroy(&attributes);
  free(recruits);
  return count;
}

static int grow(int size, int wanted) {
  lock();
  /* Where room is short, half is left for the job's arrays and the host's own threads. */
  const int more = wanted - size, found = count_startable(more + 1);
  size += found > more ? more : found / 2;
  if (size > 1) {
#pragma omp parallel num_threads(size)
    sched_yield(); /* An empty region would be optimised away. */
  }
  unlock();
  return size;
}

static kept_team *team_of_this_thread(void) {
  pthread_once(&once, set_up);
  kept_team *team = has_key ? pthread_getspecific(team_key) : NULL;
  if (team || !has_key)
    return team;
  team = malloc(sizeof *team);
  if (team && !pthread_setspecific(team_key, team)) {
    *team = (kept_team){getpid(), 1, 1};
    return team;
  }
  free(team);
  return NULL;
}

int strew_muster_team(int wanted) {
  kept_team *team = wanted > 1 ? team_of_this_thread() : NULL;
  if (!team || team->process != getpid())
    return 1;
  if (wanted != team->wanted)
    team->size = wanted > team->size ? grow(team->size, wanted) : wanted;
  team->wanted = wanted;
  return team->size;
}
