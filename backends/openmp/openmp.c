/* Vectorised kernels on OpenMP's threads. */
#include <fenv.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "instruction_sets.h"
#include "kernel_fingerprint.h"
#include "muster.h"
#include "patience.h"
#include "pieces.h"

/* Below this many calls a launch may be over before a team has started. */
enum { FEW_CALLS = 4096 };
#define LEAST_TEAM_SECONDS 6e-6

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

/* Returns how long the calling thread stood idle, beyond what uneven pieces explain. */
static double run_as_team(const pieces *all, uint32_t first, int team) {
  const double start = omp_get_wtime();
  double explained = 0;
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
    if (omp_get_thread_num() == 0 && taken > 0)
      explained = (omp_get_wtime() - begun) * (1 + 2 / taken);
    fesetenv(&saved);
  }
  return omp_get_wtime() - start - explained;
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
  const int team = calls > 1 ? strew_muster_team(threads ? threads : omp_get_max_threads()) : 1;
  if (team == 1) {
    all.entry(args, memories, items);
    return STREW_OK;
  }
  strew_pieces_cut(&all, items_per_call, (uint32_t)team * (calls < FEW_CALLS ? 8 : 48));

  const double start = omp_get_wtime();
  const double patient = patience_at(&session->patience, start);
  const double alone = patient > 0 ? patient : calls < FEW_CALLS ? LEAST_TEAM_SECONDS : 0;
  uint32_t done = 0;
  /* Alone for as long as the rest, at the pace so far, is too short to be worth a team. */
  while (alone > 0 && done < all.count &&
         (done == 0 || (omp_get_wtime() - start) * (all.count - done) <= alone * done))
    for (const uint32_t until = 2 * done + 1; done < until && done < all.count; done++)
      strew_pieces_run(&all, done);
  if (done == all.count)
    return STREW_OK;
  const double stall = run_as_team(&all, done, team);
  if (session->adapts)
    patience_learn(&session->patience, omp_get_wtime(), stall);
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
