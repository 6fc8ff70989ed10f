/* Vectorised kernels on OpenMP's threads. */
#include <fenv.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "instruction_sets.h"
#include "kernel_fingerprint.h"

/* Small enough that threads end together, large enough to hide the cost of handing pieces out. */
enum { PIECES_PER_THREAD = 16, LEAST_CALLS_PER_PIECE = 64 };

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

static strew_status open_device(size_t index, void **device, strew_reason *reason) {
  (void)index;
  *device = (void *)strew_choose_instruction_set(reason);
  return *device ? STREW_OK : STREW_ERROR_BACKEND;
}

static uint32_t divide_up(uint64_t amount, uint64_t share) {
  return (uint32_t)((amount + share - 1) / share);
}

static uint32_t fitting(uint32_t wanted, uint32_t room) { return wanted < room ? wanted : room; }

static strew_status launch(void *device, const strew_kernel *kernel, const void *args,
                           void *const *memories, strew_items items, int threads,
                           strew_reason *reason) {
  (void)reason;
  strew_host_entry *const entry = ((const instruction_set *)device)->entries[kernel->index];
  const int team = threads ? threads : omp_get_max_threads();
  const uint64_t count = (uint64_t)items.width * items.height;
  const uint32_t least = LEAST_CALLS_PER_PIECE * (kernel->uses_lanes ? 16 : 1);
  if (team == 1 || count <= least) {
    entry(args, memories, items);
    return STREW_OK;
  }
  const uint32_t share = divide_up(count, (uint64_t)team * PIECES_PER_THREAD);
  const uint32_t piece_items = share > least ? share : least;
  const uint32_t width = divide_up(fitting(piece_items, items.width), 16) * 16;
  const uint32_t height = divide_up(piece_items, fitting(width, items.width));
  const uint32_t across = divide_up(items.width, width);
  const uint32_t pieces = across * divide_up(items.height, height);
#pragma omp parallel num_threads(team)
  {
    /* A pooled thread may have inherited flush-to-zero from the host program. */
    fenv_t saved;
    fegetenv(&saved);
    fesetenv(FE_DFL_ENV);
#pragma omp for schedule(dynamic) nowait
    for (uint32_t piece = 0; piece < pieces; piece++) {
      const uint32_t x = piece % across * width;
      const uint32_t y = piece / across * height;
      entry(args, memories,
            (strew_items){items.x + x, items.y + y, fitting(width, items.width - x),
                          fitting(height, items.height - y)});
    }
    fesetenv(&saved);
  }
  return STREW_OK;
}

const strew_driver strew_driver_entry = {
    .version = STREW_DRIVER_VERSION,
    .kernels = KERNEL_FINGERPRINT,
    .list = list,
    .open = open_device,
    .launch = launch,
};
