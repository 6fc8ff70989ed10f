/* Vectorised kernels on OpenMP's threads. */
#include <fenv.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "instruction_sets.h"
#include "kernel_fingerprint.h"
#include "muster.h"
#include "pace.h"
#include "patience.h"
#include "pieces.h"

static void read_cpu_name(char *name, size_t size) {
  snprintf(name, size, "CPU");
  FILE *file = fopen("/proc/cpuinfo", "re");
  if (!file)
    return;
  char line[256];
  for (int lines = 0; lines < 16 && fgets(line, sizeof line, file); lines++) {
    const char *colon = strstr(line, ": ");
    if (colon && !strncmp(line, "model name", 10)) {
      snprintf(name, size, "%.*s", (int)strcspn(colon + 2, "\n"), colon + 2);
      break;
    }
  }
  fclose(file);
}

static size_t list(strew_driver_device *devices, size_t capacity, strew_reason *reason) {
  (void)capacity;
  const instruction_set *set = strew_choose_instruction_set(reason);
  if (!set)
    return 0;
  const int threads = omp_get_max_threads();
  devices[0] = (strew_driver_device){
      .info = {.platform = "host", .compute_units = (uint32_t)threads},
      .speed = set->speed * threads,
  };
  read_cpu_name(devices[0].info.name, sizeof devices[0].info.name);
  snprintf(devices[0].info.features, sizeof devices[0].info.features, "%s", set->name);
  return 1;
}

typedef struct openmp_session {
  const instruction_set *set;
  bool adapts; /* False if the user has said how threads wait. */
  patience patience;
  float paces[MOST_PACES];
} openmp_session;

static strew_status open_device(size_t index, void **device, strew_reason *reason) {
  (void)index;
  const instruction_set *set = strew_choose_instruction_set(reason);
  if (!set)
    return STREW_ERROR_BACKEND;
  openmp_session *session = *device = malloc(sizeof *session);
  if (!session) {
    *reason = (strew_reason){"out of memory"};
    return STREW_ERROR_MEMORY;
  }
  const char *policy = getenv("OMP_WAIT_POLICY");
  *session = (openmp_session){.set = set, .adapts = !policy || !*policy};
  return STREW_OK;
}

typedef struct team_times {
  double piece; /* One piece's, on the calling thread. */
  double stall; /* How long that thread stood idle, beyond what uneven pieces explain. */
} team_times;

static team_times run_as_team(const pieces *all, uint32_t first, int team) {
  const double start = omp_get_wtime();
  double piece = 0, explained = 0;
  stretches shared;
  strew_stretches_deal(&shared, all, first, team);
#pragma omp parallel num_threads(team)
  {
    /* A pooled thread may have inherited flush-to-zero from the host program. */
    fenv_t saved;
    fegetenv(&saved);
    fesetenv(FE_DFL_ENV);
    const double begun = omp_get_wtime();
    const double taken = strew_stretches_work(&shared, all, omp_get_thread_num());
    if (omp_get_thread_num() == 0 && taken > 0) {
      piece = (omp_get_wtime() - begun) / taken;
      explained = piece * (taken + 2);
    }
    fesetenv(&saved);
  }
  return (team_times){piece, omp_get_wtime() - start - explained};
}

/* Returns about how long one thread would have taken. */
static double run_pieces(openmp_session *session, const pieces *all, int team) {
  const double start = omp_get_wtime();
  const double alone = patience_at(&session->patience, start);
  uint32_t done = 0;
  /* Alone for as long as the rest, at the pace so far, is too short to be worth a stall. */
  while (alone > 0 && done < all->count &&
         (done == 0 || (omp_get_wtime() - start) * (all->count - done) <= alone * done))
    strew_pieces_run(all, done++);
  if (done == all->count)
    return omp_get_wtime() - start;
  const team_times times = run_as_team(all, done, team);
  if (session->adapts)
    patience_learn(&session->patience, omp_get_wtime(), times.stall);
  return times.piece * all->count;
}

static strew_status launch(void *device, const strew_kernel *kernel, const void *args,
                           void *const *memories, strew_items items, int threads,
                           strew_reason *reason) {
  (void)reason;
  openmp_session *session = device;
  pieces all = {.entry =
                    kernel->own_entry ? kernel->own_entry : session->set->entries[kernel->index],
                .args = args,
                .memories = memories,
                .items = items};
  const uint32_t items_per_call = kernel->uses_lanes ? WIDEST_LANES : 1;
  const uint64_t calls = (uint64_t)items.width * items.height / items_per_call;
  const int wanted = threads ? threads : omp_get_max_threads();
  if (wanted == 1 || calls <= 1) {
    all.entry(args, memories, items);
    return STREW_OK;
  }
  /* Host work, which has no source, comes in grains that are worth a thread. */
  float *pace = calls < FEW_CALLS && kernel->source ? &session->paces[kernel->index % MOST_PACES]
                                                    : &(float){0};
  const int team = pace_is_short(*pace, (double)calls) ? 1 : strew_muster_team(wanted);
  if (team == 1) {
    const double start = omp_get_wtime();
    all.entry(args, memories, items);
    pace_learn(pace, (double)calls, omp_get_wtime() - start);
  } else {
    strew_pieces_cut(&all, items_per_call, (uint32_t)team * (calls < FEW_CALLS ? 16 : 48));
    pace_learn(pace, (double)calls, run_pieces(session, &all, team));
  }
  return STREW_OK;
}

const strew_driver strew_driver_entry = {
    .version = STREW_DRIVER_VERSION,
    .kernels = KERNEL_FINGERPRINT,
    .list = list,
    .open = open_device,
    .close = free,
    .launch = launch,
};
